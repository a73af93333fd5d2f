import pytest

from core.model import Hospital
from core.referee.helipad import next_landing, takes
from tests.incidents import AT


def pad(per_hour):
    return Hospital(id="H", helicopters_per_hour=per_hour, **AT)


def test_no_helipad_keeps_out_helicopters_only():
    assert (takes(pad(0), "ambulance"), takes(pad(0), "helicopter")) == (True, False)
    assert takes(pad(1), "helicopter")


@pytest.mark.parametrize(
    ("per_hour", "landings", "first"),
    [(1, [], 20), (1, [10], 70), (1, [80], 20), (1, [10, 100], 160), (2, [5, 10], 65)],
)
def test_the_next_landing_from_minute_20(per_hour, landings, first):
    assert next_landing(pad(per_hour), landings, 20) == first
