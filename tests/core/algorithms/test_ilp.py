from itertools import product

import pytest

import core
from core.referee import scene_of
from tests.incidents import destinations, incident, plan, random_incident


def least_time_without_waiting(given):
    """By enumeration: Draijer's model has nobody wait, for a vehicle or at a hospital."""
    due = sorted(scene_of(given).due, key=lambda patient: patient.ready_min)
    ways = list(product([h.id for h in given.hospitals], [None, *(v.id for v in given.vehicles)]))
    best = None
    for choice in product(ways, repeat=len(due)):
        outcome = core.score(
            given, plan(*((p.id, *way) for p, way in zip(due, choice, strict=True)))
        )
        prompt = all(
            trip.wait_min == 0 and trip.depart_min == patient.ready_min + given.settings.load_min
            for trip, patient in zip(outcome.trips, due, strict=True)
        )
        if prompt and not outcome.breaches and (best is None or outcome.kpis.weighted_time < best):
            best = outcome.kpis.weighted_time
    return best


@pytest.mark.parametrize("flying", [False, True])
def test_it_equals_enumeration(flying):
    compared = 0
    for seed in range(90):
        given = random_incident(seed, patients=4 if flying else 5, hospitals=3, vehicles=0)
        if flying:
            station = given.stations[0].id
            given = given.replace(
                vehicles=[{"id": "L", "kind": "helicopter", "base": station}],
                patients=[
                    patient.replace(station=station, injured_min=0) for patient in given.patients
                ],
            )
        if (expected := least_time_without_waiting(given)) is not None:
            outcome = core.solve(given, "ilp").outcome
            assert outcome.kpis.unplaced == 0, seed
            if (
                flying
            ):  # The dispatch rule may let a patient wait for a flight that is still quicker.
                assert outcome.kpis.weighted_time <= expected + 1e-6, seed
            else:
                assert outcome.kpis.weighted_time == pytest.approx(expected), seed
            compared += 1
    assert compared >= 40


def test_it_keeps_the_near_slot_for_a_later_t1():
    hospitals = [{"id": "near", "total_per_hour": 1}, {"id": "far", "minutes": 30}]
    result = core.solve(incident(hospitals, ["T2", {"triage": "T1", "ready_min": 5}]), "ilp")
    assert destinations(result) == {"1": "far", "2": "near"}
    assert result.outcome.kpis.weighted_time == 30 + 8 * 15
    assert (result.model_proven, result.proven, result.bound) == (True, False, None)


def test_it_opens_a_hospital_with_a_minimum_where_that_places_everyone():
    hospitals = [
        {"id": "near", "beds": 4},
        {"id": "major", "minutes": 40, "min_patients": 3, "excludes": ["umc"]},
        {"id": "umc", "minutes": 20, "beds": 1},
    ]
    sent = sorted(destinations(core.solve(incident(hospitals, ["T2"] * 6), "ilp")).values())
    assert sent == ["major"] * 3 + ["near"] * 3


def test_those_over_go_where_care_comes_soonest():
    result = core.solve(incident([{"id": "H", "total_per_hour": 1}], ["T2", "T1"]), "ilp")
    assert {trip.patient: trip.care_min for trip in result.outcome.trips} == {"1": 70, "2": 10}


def test_out_of_time_it_still_gives_a_plan_and_says_so():
    result = core.solve(core.load("goor"), "ilp", seconds=0.01)
    assert (result.outcome.kpis.placed, result.model_proven) == (102, False)
    assert "time limit" in result.notes[0]
