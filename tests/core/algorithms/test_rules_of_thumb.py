import random

import pytest

import core
from core.referee import scene_of
from core.referee.queue import care_starts, visit_of
from core.referee.ward import Ward
from tests.incidents import destinations, incident, random_incident


def test_the_small_sample_by_hand():
    # Worked through in docs/rules.md.
    crash = core.load("crash")
    assert [t.care_min for t in core.solve(crash, "nearest").outcome.trips] == [22, 12, 72, 12, 72]
    assert [t.care_min for t in core.solve(crash, "soonest").outcome.trips] == [22, 12, 22, 12, 22]


def test_the_first_free_vehicle_takes_the_most_urgent_who_is_ready():
    patients = [
        "T2",
        "T1",
        {"triage": "T1", "needs_level1": True, "ready_min": 15},
        {"triage": "T1", "ready_min": 200},
        {"triage": "T2", "ready_min": 150},
    ]
    result = core.solve(incident([{"id": "H", "level": 1}], patients, [{"id": "A"}]), "nearest")
    assert [(trip.patient, trip.depart_min) for trip in result.outcome.trips] == [
        ("2", 0), ("3", 20), ("1", 40), ("5", 150), ("4", 200),
    ]  # fmt: skip
    assert all(trip.dispatch_min is None and trip.depart_min is None for trip in result.plan.trips)


@pytest.mark.parametrize(("patients", "used"), [(2, {"far"}), (3, {"major"})])
def test_a_hospital_short_of_its_minimum_is_dropped(patients, used):
    hospitals = [{"id": "major", "min_patients": 3}, {"id": "far", "minutes": 30}]
    result = core.solve(incident(hospitals, ["T2"] * patients), "nearest")
    assert set(destinations(result).values()) == used


def test_a_busy_helipad_sends_the_next_flight_elsewhere():
    hospitals = [{"id": "near"}, {"id": "far", "minutes": 30}]
    given = incident(
        hospitals, ["T1", "T1"], [{"id": "L", "kind": "helicopter"}], unlimited_ambulances=False
    )
    assert destinations(core.solve(given, "nearest")) == {"1": "near", "2": "far"}


@pytest.mark.parametrize("name", ["nearest", "soonest", "ilp"])
def test_all_of_goor_can_be_placed(name):
    goor = core.load("goor")
    kpis = core.solve(goor, name).outcome.kpis
    assert (len(goor.hospitals), kpis.placed, kpis.unplaced) == (32, 102, 0)


@pytest.mark.parametrize("seed", range(60))
def test_a_ward_foresees_what_the_referee_does(seed):
    rng, scene = random.Random(seed), scene_of(random_incident(seed))
    for history in scene.hospital_history.values():
        ward = Ward(history)
        for order, patient in enumerate(scene.patients.values()):
            visit = visit_of(patient, rng.randrange(0, 150, 10), order, rng.choice((None, 60)))
            before = dict(care_starts(history, ward.visits))
            after = dict(care_starts(history, [*ward.visits, visit]))
            assert ward.care_min(visit) == after.get(visit, float("inf"))
            assert ward.has_bed(visit) == (visit in after and before.keys() <= after.keys())
            if ward.has_bed(visit):
                ward.admit(visit)
