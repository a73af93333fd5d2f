import time

import pytest

from core.algorithms.best.incumbent import Keeper
from core.algorithms.best.search.arrays import layout_of
from core.algorithms.request import Request
from core.referee import scene_of
from tests.incidents import incident, plan

# Care after 10 minutes leaves a chance of 0.9, and after 20 of 0.8. The first bound is 1.8.
PATIENT = {"triage": "T1", "survival": 1, "decline_per_min": 0.01}


def keeper_with(far_min, spent=10, seconds=60, iterations=0):
    given = incident([{"id": "near"}, {"id": "far", "minutes": far_min}], [PATIENT] * 2)
    request = Request(
        scene_of(given),
        seconds=seconds,
        parameters={"iterations": iterations},
        started=time.monotonic() - spent,
    )
    return Keeper(request, layout_of(request), plan(("1", "near"), ("2", "far")))


@pytest.mark.parametrize(("far_min", "settled"), [(19, True), (21, False)])
def test_a_gap_under_a_tenth_of_a_survivor_settles_it(far_min, settled):
    assert keeper_with(far_min).is_settled() == settled


def test_a_long_limit_buys_a_longer_search():
    assert not keeper_with(19, seconds=6000).is_settled()


def test_a_counted_run_is_settled_only_by_proof():
    assert not keeper_with(19, iterations=1).is_settled()
    assert keeper_with(10, spent=0, iterations=1).is_settled()


def test_the_other_methods_still_run_while_the_first_plan_is_the_best():
    assert not keeper_with(19).is_out_of_reach()
