import random

import pytest

from core.copies.moves import Mover, Turn, replanned
from core.copies.scoring import (
    copy_of_log,
    copy_of_plan,
    dropped_patients,
    effect,
    score_copy,
    score_original,
)
from core.debriefing.logs import score_log
from core.importing.log_additions import with_log_additions
from core.model.edits import replace_rows
from core.model.log import Log, LogRow
from core.model.plan_copy import PlanCopy
from core.model.scored_plan import ScoredPlan
from core.referee import score
from tests.incidents import incident, plan, random_incident, random_plan

HOSPITALS = [{"id": "A"}, {"id": "B", "minutes": 20}, {"id": "C", "minutes": 12}]
VEHICLES = [{"id": "X"}, {"id": "Y", "seats": 2}]
QUICK = {"seconds": 0.3}


def log_copy(given, *rows):
    fields = ("patient", "hospital", "vehicle", "depart_min", "arrive_min")
    rows = [LogRow(line=n, **dict(zip(fields, r, strict=False))) for n, r in enumerate(rows, 2)]
    return copy_of_log("copy", score_log(given, Log(name="team", rows=rows)))


def plan_copy(given, *trips):
    return copy_of_plan("copy", ScoredPlan("plan", plan(*trips), score(given, plan(*trips))))


def times(given, copy):
    trips = score_copy(given, copy).outcome.trips
    return {trip.patient: (trip.depart_min, trip.arrive_min) for trip in trips}


@pytest.fixture
def team():
    """X is back at 25 and leaves again at 30. Y drives 3 minutes longer than the handbook."""
    given = incident(HOSPITALS, ["T1", "T2", "T2"], VEHICLES)
    rows = ("1", "A", "X", 5, 15), ("2", "A", "X", 30, 40), ("3", "A", "Y", 8, 21)
    return given, log_copy(given, *rows)


@pytest.mark.parametrize("seed", range(25))
def test_an_unchanged_copy_scores_as_its_log_however_odd_and_also_when_stored(seed):
    given, rng = random_incident(seed), random.Random(seed)
    rows = []
    for line, trip in enumerate(random_plan(given, seed).trips):
        left = rng.choice([None, 10, 10, rng.randrange(90)])
        came = rng.choice([None, (left or 0) + rng.randrange(1, 40)])
        own = {"patient": trip.patient, "hospital": trip.hospital, "vehicle": trip.vehicle or ""}
        rows.append(LogRow(line=line, depart_min=left, arrive_min=came, **own))
    log = Log(name="team", rows=rows)
    given = with_log_additions(given, [log])
    logged = score_log(given, log)
    found = score_copy(given, PlanCopy.from_dict(copy_of_log("copy", logged).to_dict()))
    assert found.outcome.kpis == logged.outcome.kpis
    assert found.outcome.breaches == logged.outcome.breaches
    assert found.estimated == {
        (trip.patient, time)
        for trip in logged.scored.plan.trips
        for time in logged.unlogged_times(trip.patient)
    }


def test_a_ride_keeps_its_logged_times_while_its_vehicle_can_be_back(team):
    given, copy = team
    moved = Mover(given, copy, "1").to_hospital("C")  # Back at 5 + 12 + 12 = 29.
    assert times(given, moved) == {"1": (5, 17), "2": (30, 40), "3": (8, 21)}
    assert score_copy(given, moved).estimated == {("1", "arrive_min")}


def test_a_ride_that_became_impossible_leaves_when_it_can(team):
    given, copy = team
    moved = Mover(given, copy, "1").to_hospital("B")  # Back at 5 + 20 + 20 = 45.
    assert times(given, moved) == {"1": (5, 25), "2": (45, 55), "3": (8, 21)}
    original, found = score_original(given, moved), score_copy(given, moved)
    assert effect(original, found.outcome).minutes == 10 + 15
    assert moved.versions[0] == copy.present
    assert times(given, Mover(given, moved, "1").to_hospital("A")) == times(given, copy)


def test_a_move_is_not_credited_with_faster_driving(team):
    given, copy = team
    assert times(given, Mover(given, copy, "3").to_hospital("C"))["3"] == (8, 8 + 12 + 3)


def test_a_log_that_is_quicker_than_the_handbook_stays_so():
    given = incident(HOSPITALS, ["T2"] * 3, VEHICLES)
    copy = log_copy(given, ("1", "A", "X", 0, 10), ("2", "A", "X", 16, 26), ("3", "A", "Y", 0, 10))
    assert times(given, Mover(given, copy, "3").to_hospital("B"))["2"] == (16, 26)
    assert times(given, Mover(given, copy, "1").to_hospital("C"))["2"] == (16 + 4, 26 + 4)


def test_another_vehicle_or_turn_leaves_as_soon_as_it_can(team):
    given, copy = team
    assert times(given, Mover(given, copy, "2").to_vehicle("Y"))["2"] == (21 + 10, 41)
    mover = Mover(given, copy, "2")
    assert (mover.turn, mover.turns()) == (Turn("1"), [Turn(), Turn("1")])
    assert times(given, mover.to_turn(Turn())) == {"2": (0, 10), "1": (20, 30), "3": (8, 21)}


def test_joining_and_leaving_a_ride(team):
    given, copy = team
    mover = Mover(given, Mover(given, copy, "2").to_vehicle("Y"), "2")
    assert mover.turns() == [Turn(), Turn("3", along=True), Turn("3")]
    shared = mover.to_turn(Turn("3", along=True))
    assert times(given, shared) == {"1": (5, 15), "2": (8, 21), "3": (8, 21)}
    alone = Mover(given, shared, "2").to_hospital("B")
    assert times(given, alone) == {"1": (5, 15), "2": (31, 51), "3": (8, 21)}


def test_leaving_someone_gains_no_minutes_and_they_can_be_fetched_again(team):
    given, copy = team
    left = Mover(given, copy, "2").to_hospital(None)
    original, found = score_original(given, left), score_copy(given, left)
    lost = effect(original, found.outcome)
    assert (lost.minutes, lost.without_care, lost.in_time) == (0, 1, -1)
    assert lost.survivors < 0
    assert times(given, Mover(given, left, "2").to_hospital("B"))["2"] == (25, 45)


def test_only_a_rule_that_is_newly_broken_is_named():
    hospitals = [{"id": "A", "level": 1}, {"id": "B"}, {"id": "C", "available": False}]
    given = incident(hospitals, [{"triage": "T1", "needs_level1": True}, "T2"], [{"id": "X"}])
    copy = plan_copy(given, ("1", "A"), ("2", "C"))
    moved = Mover(given, Mover(given, copy, "1").to_hospital("B"), "2").to_turn(Turn())
    original, found = score_original(given, moved), score_copy(given, moved)
    assert [breach.rule for breach in effect(original, found.outcome).broken] == ["level"]


def test_a_trip_with_a_vehicle_that_is_gone_is_named(team):
    given, copy = team
    assert dropped_patients(given.replace(vehicles=given.vehicles[:1]), copy) == ("3",)


def test_the_original_outlasts_any_number_of_moves(team):
    given, copy = team
    moved = copy
    for hospital in "BCBC":
        moved = Mover(given, moved, "1").to_hospital(hospital)
    assert (len(moved.versions), moved.versions[0]) == (2, copy.present)


def test_a_pinned_late_trip_does_not_keep_its_vehicle_waiting():
    given = incident(HOSPITALS, [{"triage": "T2", "ready_min": 60}, "T1", "T2"], [{"id": "X"}])
    copy = plan_copy(given, ("1", "A"), ("3", "B"), ("2", "B"))
    best = replanned(given, Mover(given, copy, "1").to_hospital("B"), "time", QUICK)
    assert times(given, best) == {"2": (0, 10), "3": (20, 30), "1": (60, 80)}


def test_pins_hold_against_a_need_a_closed_door_and_the_wish_to_carry_everyone():
    hospitals = [{"id": "A", "level": 1}, {"id": "B"}, {"id": "C", "available": False}]
    patients = [{"triage": "T1", "needs_level1": True}, "T2", "T2"]
    given = incident(hospitals, patients, VEHICLES)
    copy = plan_copy(given, ("1", "A"), ("2", "A"), ("3", "A"))
    for patient, hospital in (("1", "B"), ("2", None), ("3", "C")):
        copy = Mover(given, copy, patient).to_hospital(hospital)
    outcome = score_copy(given, replanned(given, copy, "survivors", QUICK)).outcome
    assert {trip.patient: trip.hospital for trip in outcome.trips} == {"1": "B", "3": "C"}
    assert sorted(breach.rule for breach in outcome.breaches) == ["closed", "level"]


def test_a_patient_whose_pinned_hospital_or_vehicle_is_gone_is_planned_again():
    given = incident(HOSPITALS, ["T1", "T1"], [{"id": "X"}, {"id": "Y"}])
    copy = Mover(given, plan_copy(given, ("1", "A", "Y"), ("2", "A", "X")), "1").to_hospital("B")
    without_vehicle = given.replace(vehicles=given.vehicles[:1])
    without_hospital = replace_rows(given, "hospitals", given.hospitals[:1], dict.fromkeys("BC"))
    for changed, hospital in ((without_vehicle, "B"), (without_hospital, "A")):
        again = replanned(changed, copy, "survivors", QUICK)
        going = {trip.patient: trip.hospital for trip in score_copy(changed, again).outcome.trips}
        assert (going["1"], dropped_patients(changed, again)) == (hospital, ())


@pytest.mark.parametrize(("triage", "may_join"), [("T2", True), ("T1", False)])
def test_riding_along_is_offered_only_to_whom_the_vehicle_carries(triage, may_join):
    given = incident(HOSPITALS, ["T2", triage], [{"id": "K", "seats": 2, "carries": ["T2"]}])
    mover = Mover(given, plan_copy(given, ("1", "A", "K"), ("2", "A", "K")), "2")
    assert (Turn("1", along=True) in mover.turns()) == may_join
