import pytest

from core.model import Hospital
from core.referee.queue import beds_at, care_starts, ever_fits, visit_of
from core.referee.scene import History
from tests.incidents import AT, incident


def hospital(**limits):
    return Hospital(id="H", **limits, **AT)


def test_discharges_free_whole_beds():
    ward = hospital(beds=3, discharges_per_hour=2)
    assert [beds_at(ward, minute) for minute in (29, 30, 75)] == [3, 4, 5]


@pytest.mark.parametrize(
    ("limits", "fits"),
    [
        ({"t1_beds": 2}, True),
        ({"t1_beds": 1}, False),
        ({"beds": 2}, False),
        ({"beds": 2, "discharges_per_hour": 1}, True),
        ({"t1_per_hour": 0}, False),
    ],
)
def test_whether_three_patients_with_two_t1s_ever_fit(limits, fits):
    assert ever_fits(hospital(**limits), 3, 2) is fits


def test_a_queue_taken_up_in_the_middle_starts_no_care_in_the_past():
    visit = visit_of(incident([{"id": "H"}], ["T2"]).patients[0], 10, 0)
    assert list(care_starts(History(hospital()), [visit], from_min=25)) == [(visit, 25)]
