import pytest

from core.training.script import scripted
from core.training.state import State
from tests.incidents import incident, random_incident

GIVEN = incident(
    [{"id": "far", "minutes": 30, "total_per_hour": 8}, {"id": "near", "total_per_hour": 20}],
    ["T1"] * 4 + ["T2"] * 10 + ["T3"] * 6,
    [{"id": "here"}, {"id": "post", "base": "far"}, {"id": "later", "ready_min": 5}],
)


@pytest.mark.parametrize("seed", range(5))
def test_the_reports_close_in_on_the_count(seed):
    first, second, last = scripted(GIVEN, "unaided", seed)[1].reports
    assert (last.t1, last.t2, last.t3, last.counted) == (4, 10, 6, True)
    assert abs(first.t2 - 10) > abs(second.t2 - 10) > 0


def test_vehicles_that_are_not_at_the_scene_are_the_reserve():
    assert scripted(GIVEN, "guided")[1].reserve == ("post", "later")


def test_half_of_the_t3s_fill_the_nearest_hospital():
    real, script = scripted(GIVEN, "guided")
    assert (script.nearest, script.walk_ins) == ("near", 3)
    assert real.hospitals[1].total_per_hour + 3 in (10, 15, 20, 26)


def test_the_trainee_first_sees_the_handbook():
    for seed in range(10):
        given = random_incident(seed)
        real, script = scripted(given, "real", seed)
        assert State(real, script=script).known.hospitals == given.hospitals, seed


def test_only_real_time_has_surprises():
    calm, rough = (scripted(GIVEN, level)[0] for level in ("unaided", "real"))
    assert (calm.patients, calm.events) == (GIVEN.patients, ())
    assert len(rough.patients) == 20 + 1 + 14 // 8
    assert [event.subject[0] for event in rough.events] == ["vehicle"]


def test_who_will_get_worse_is_reported_as_before_but_leaves_only_after_that():
    worsens = {"at_min": 18, "patient": "1", "set": {"triage": "T1"}}
    given = incident([{"id": "A"}], [{"triage": "T2", "ready_min": 5}, "T2"], events=[worsens])
    patients = scripted(given, "guided")[0].patients
    assert [(patient.known_min, patient.ready_min) for patient in patients] == [(5, 18), (0, 0)]
