import random

import pytest

import core
from core.referee import scene_of
from core.referee.queue import care_starts, visit_of
from core.referee.ward import Ward
from tests.incidents import destinations, incident, random_incident, with_crews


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


KTW = {"id": "ktw", "seats": 2, "carries": ["T2", "T3"]}
BUS = {"id": "bus", "seats": 20, "carries": ["T3"]}


def rides(patients, fleet, method="nearest"):
    """Each patient's vehicle and departure. The hospital is 10 minutes away."""
    given = incident([{"id": "H"}], patients, fleet, carry_t3=True)
    trips = sorted(core.solve(given, method).outcome.trips, key=lambda trip: int(trip.patient))
    return [(trip.vehicle, trip.depart_min) for trip in trips]


@pytest.mark.parametrize("method", ["nearest", "soonest"])
def test_each_class_goes_in_the_vehicle_that_is_meant_for_it(method):
    fleet = [{"id": "A"}, {"id": "B"}, {"id": "C"}, KTW, BUS | {"ready_min": 30}]
    found = rides(["T3", "T3", "T3", "T2", "T2", "T1"], fleet, method)
    assert found == [("bus", 30)] * 3 + [("ktw", 0)] * 2 + [("A", 0)]


@pytest.mark.parametrize(("ready", "expected"), [(5, ("ktw", 5)), (6, ("A", 0))])
def test_a_t2_waits_only_briefly_for_a_ktw(ready, expected):
    assert rides(["T2"], [{"id": "A"}, KTW | {"ready_min": ready}]) == [expected]


def test_an_ambulance_stays_for_a_t2_who_is_about_to_be_ready():
    fleet = [{"id": "A"}, BUS | {"ready_min": 200}]
    assert rides(["T3", {"triage": "T2", "ready_min": 10}], fleet) == [("A", 30), ("A", 10)]


def test_a_bus_waits_half_an_hour_for_more_passengers():
    patients = [{"triage": "T3", "ready_min": minute} for minute in (0, 12, 25, 40)]
    assert rides(patients, [BUS]) == [("bus", 25)] * 3 + [("bus", 45)]


def test_no_t3_holds_up_a_t2_where_there_is_a_bus():
    assert rides(["T2", "T3"], [KTW, BUS | {"ready_min": 15}]) == [("ktw", 0), ("bus", 15)]


def test_the_bus_takes_no_bed_that_a_t1_needs_later():
    hospitals = [{"id": "near", "beds": 2}, {"id": "far", "minutes": 30}]
    patients = ["T3", "T3", *[{"triage": "T1", "ready_min": 20}] * 2]
    given = incident(hospitals, patients, [{"id": "A"}, BUS], carry_t3=True)
    expected = {"1": "far", "2": "far", "3": "near", "4": "near"}
    assert destinations(core.solve(given, "nearest")) == expected


def test_limits_on_whom_vehicles_carry_leave_nobody_behind_who_has_one():
    for seed in range(60):
        rng = random.Random(seed)
        patients = [
            {"triage": rng.choice(("T1", "T2", "T3")), "ready_min": rng.randint(0, 90)}
            for _ in range(15)
        ]
        fleet = [{"id": f"V{n}", "ready_min": rng.randint(0, 90)} for n in range(4)]
        given = with_crews(incident([{"id": "H"}], patients, fleet), seed)
        scene = scene_of(given)
        stranded = {
            p.id for p in scene.due if not any(v.may_take(p.triage) for v in scene.carriers)
        }
        assert {left.patient for left in core.solve(given, "soonest").outcome.left} == stranded
