"""What every registered algorithm must do."""

import pytest

import core
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Request
from core.algorithms.solver import under_way
from core.referee import scene_of
from tests.incidents import incident, plan, random_incident, with_crews

pytestmark = pytest.mark.parametrize("name", ALGORITHMS)


def seeds(name):
    """Fewer for the methods that search, which have tests of their own."""
    return range(12 if ALGORITHMS[name].timed else 40)


def solve(given, name, **options):
    has_rounds = any(one.name == "iterations" for one in ALGORITHMS[name].parameters)
    return core.solve(given, name, parameters={"iterations": 300} if has_rounds else {}, **options)


def test_a_need_that_no_hospital_offers_goes_to_the_best_place_there_is(name):
    hospitals = [{"id": "near"}, {"id": "far", "minutes": 20, "offers": ["neuro"]}]
    patient = {"triage": "T1", "needs_level1": True, "needs": ["neuro", "burns"]}
    result = solve(incident(hospitals, [patient]), name)
    (trip,) = result.outcome.trips
    assert (trip.hospital, trip.care_min, result.outcome.breaches) == ("far", 20, ())
    assert result.outcome.kpis.by_class["T1_level1"].due == 1
    assert result.bound is None or result.bound >= trip.survival - 1e-6


def test_no_breach_and_everyone_accounted_for(name):
    for seed in seeds(name):
        given = random_incident(seed)
        outcome = solve(given, name).outcome
        assert outcome.breaches == (), seed
        accounted = [row.patient for row in (*outcome.trips, *outcome.left)]
        assert sorted(accounted) == sorted(patient.id for patient in scene_of(given).due), seed
        assert all(left.reason for left in outcome.left), seed


def test_replanning_keeps_earlier_trips_and_sends_nobody_in_the_past(name):
    for seed in seeds(name):
        given, now = random_incident(seed), 15 + seed
        previous = solve(given, "nearest").plan
        kept = under_way(given, previous, now)
        result = solve(given, name, previous=previous, now=now)
        assert result.plan.trips[: len(kept.trips)] == kept.trips, seed
        assert all(trip.set_off_min >= now for trip in result.outcome.trips[len(kept.trips) :]), (
            seed
        )
        inherited = {breach.rule for breach in core.score(given, kept).breaches}
        assert {breach.rule for breach in result.outcome.breaches} <= inherited, seed


def test_vehicles_carry_only_whom_they_may_and_the_command_vehicle_nobody(name):
    for seed in seeds(name):
        given = with_crews(random_incident(seed, vehicles=6), seed)
        command = {vehicle.id for vehicle in given.vehicles if vehicle.role == "command"}
        outcome = solve(given, name).outcome
        assert outcome.breaches == (), seed
        assert command.isdisjoint(trip.vehicle for trip in outcome.trips), seed


def test_each_waits_for_a_vehicle_that_may_take_them(name):
    fleet = [
        {"id": "command", "role": "command"},
        {"id": "bus", "seats": 20, "carries": ["T3"]},
        {"id": "ktw", "seats": 2, "carries": ["T2"], "ready_min": 5},
        {"id": "called", "carries": ["T1"], "on_call": True, "ready_min": 8},
    ]
    given = incident([{"id": "H"}], ["T1", "T2", "T3"], fleet, carry_t3=True)
    trips = {t.triage: (t.vehicle, t.depart_min) for t in solve(given, name).outcome.trips}
    assert trips == {"T1": ("called", 8), "T2": ("ktw", 5), "T3": ("bus", 0)}


def test_no_bed_is_kept_for_someone_whom_no_vehicle_may_take(name):
    given = incident([{"id": "H", "beds": 1}], ["T1", "T2"], [{"id": "K", "carries": ["T2"]}])
    assert [trip.patient for trip in solve(given, name).outcome.trips] == ["2"]


def test_the_same_seed_gives_the_same_plan(name):
    for seed in range(4):
        assert solve(random_incident(seed), name).plan == solve(random_incident(seed), name).plan


def test_ten_t1s_for_six_beds(name):
    outcome = solve(incident([{"id": "H", "beds": 6}], ["T1"] * 10), name).outcome
    assert (outcome.kpis.placed, outcome.kpis.unplaced) == (6, 4)
    assert {left.reason for left in outcome.left} == {"No hospital has a bed"}


@pytest.mark.parametrize(
    ("given", "reasons"),
    [
        (incident([{"id": "H"}]), []),
        (incident([{"id": "H"}], ["dead", "unknown", "T4", "T3"]), []),
        (incident([], ["T1"]), ["There is no hospital"]),
        (incident([{"id": "H", "available": False}], ["T2"]), ["No hospital is open"]),
        (incident([{"id": "H"}], ["T2"], unlimited_ambulances=False), ["No vehicle is available"]),
        (core.Incident(format=1, name="empty"), []),
    ],
)
def test_nothing_to_do_says_what_happened(name, given, reasons):
    outcome = solve(given, name).outcome
    assert outcome.trips == ()
    assert [left.reason for left in outcome.left] == reasons


def test_a_patient_waits_for_a_hospital_that_opens_later(name):
    opens = {"at_min": 30, "hospital": "H", "set": {"available": True}}
    for fleet in ([], [{"id": "A"}]):
        given = incident([{"id": "H", "available": False}], ["T2"], fleet, [opens])
        assert [trip.care_min for trip in solve(given, name).outcome.trips] == [40]


def test_a_minimum_opened_by_fixed_trips_is_made_up(name):
    hospitals = [{"id": "near"}, {"id": "major", "minutes": 30, "min_patients": 3}]
    given = incident(hospitals, ["T2", *[{"triage": "T2", "ready_min": 10}] * 3])
    assert solve(given, name, previous=plan(("1", "major")), now=5).outcome.breaches == ()


def test_bad_options_get_a_message(name):
    given = incident([{"id": "H"}], ["T1"])
    for options in (
        {"seconds": 0},
        {"seconds": float("nan")},
        {"goal": "x"},
        {"parameters": {"x": 1}},
    ):
        with pytest.raises(core.InputError):
            core.solve(given, name, **options)
    for parameter in ALGORITHMS[name].parameters:
        with pytest.raises(core.InputError, match=f"{parameter.name} must be"):
            core.solve(given, name, parameters={parameter.name: parameter.high + 1})


def test_a_method_whose_time_is_up_says_so_and_breaks_no_rule(name):
    method, goor = ALGORITHMS[name], core.load("goor")
    defaults = {parameter.name: parameter.default for parameter in method.parameters}
    proposal = method.run(Request(scene_of(goor), seconds=1, started=-100, parameters=defaults))
    if name in ("baseline", "greedy", "dkbfs", "fcfs", "haep", "medtoc"):
        assert any(note.startswith("The time limit ran out") for note in proposal.notes)
    assert core.score(goor, proposal.plan).breaches == ()
