import pytest

import core
from benchmarks.soundness import with_format_2
from core.algorithms.solver import solve_watched
from tests.incidents import incident, plan, random_incident, random_plan


def hinted(given, hint, iterations=1):
    options = {"seconds": 600, "iterations": iterations}
    return solve_watched(given, "best", "survivors", options, hint=hint)


def test_a_hint_for_the_same_incident_is_never_lost():
    given = core.load("drill-3")
    before = hinted(given, None, 50_000)
    assert hinted(given, before.plan).value >= before.value - 1e-9


def test_a_hint_to_a_closed_hospital_in_a_missing_vehicle_is_mended():
    hospitals = [{"id": "shut", "available": False}, {"id": "H"}]
    given = incident(hospitals, ["T1", "T2"], [{"id": "A"}])
    hint = plan(("2", "shut", "gone"), ("9", "H", "A"), ("1", "gone", "A"), ("2", "H", "A"))
    trips = hinted(given, hint).outcome.trips
    # Ten minutes each way, the T1 first.
    assert [(t.patient, t.hospital, t.care_min) for t in trips] == [("1", "H", 10), ("2", "H", 30)]


@pytest.mark.parametrize("seed", range(10))
def test_a_plan_for_another_incident_does_no_harm(seed):
    other = with_format_2(random_incident(seed + 1), seed)
    given = with_format_2(random_incident(seed), seed)
    hint = core.solve(other, "soonest").plan if seed % 2 else random_plan(other, seed)
    outcome = hinted(given, hint).outcome
    assert outcome.merit("survivors") >= core.solve(given, "soonest").outcome.merit("survivors")
