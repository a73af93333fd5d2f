"""The one way to plan a case, for the most T1s and T2s in time, and what the late ones lack."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from threading import Event
from typing import NamedTuple

from core.algorithms.board import Board
from core.algorithms.counted_runs import counted_best
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest, soonest
from core.clinical.needs import named
from core.clinical.suitability import LEVEL1, demands_of, suits
from core.clinical.survival import deadline_min, is_in_time
from core.model import Incident, InputError, Kpis, Patient, Plan, Result, Trip
from core.model.settings import Curve
from core.referee import scene_of, score
from core.text import msg
from core.what_if.casualties import urgent

# Steps of `best` for each patient. Above `USUAL_PATIENTS` the same total is spread over more.
QUICK, CAREFUL, THOROUGH, AS_IT_IS = 700, 2000, 4000, 8000
USUAL_PATIENTS = 120
# So much of the search follows a curve that is down to half at this multiple of the deadline.
GUIDED_SHARE, HALF_AT, STEEPNESS = 0.75, 1.17, 20
MOST_UNGUIDED = 15


class Case(NamedTuple):
    """An incident as a question changed it, with the best plan found for it."""

    incident: Incident
    result: Result


class Shortage(NamedTuple):
    """So many patients are late for this `cause`. `needs` are in words, where they matter."""

    cause: str
    patients: int
    needs: str = ""


def require_urgent(incident: Incident) -> None:
    """Raises `InputError` if the incident has no T1 or T2 patient."""
    if not urgent(incident):
        raise InputError(msg("the incident has no T1 or T2 patient"))


def share_in_time(kpis: Kpis) -> float:
    """From 0 to 1, of all T1 and T2 patients, with or without a trip. 0 if there are none."""
    return kpis.in_time / max(1, kpis.by_class["T1"].due + kpis.by_class["T2"].due)


def t1s_passed_over(case: Case) -> list[str]:
    """The late T1s who stood ready while a vehicle that may carry them left with a T2."""
    scene, trips = scene_of(case.incident), case.result.outcome.trips
    with_t2s = [
        trip
        for trip in trips
        if trip.triage == "T2" and trip.vehicle and scene.vehicles[trip.vehicle].may_take("T1")
    ]
    passed = []
    for trip in trips:
        patient = scene.patients[trip.patient]
        if trip.triage != "T1" or is_in_time(patient, trip.care_min, scene.settings):
            continue
        departures = (other.depart_min for other in with_t2s if other.station == trip.station)
        if any(patient.ready_min < minute < trip.depart_min for minute in departures):
            passed.append(trip.patient)
    return passed


def by_rule(incident: Incident) -> Result:
    """The plan of the rule `soonest`, scored on the goal `in_time`."""
    plan = soonest(Request(scene_of(incident), seconds=math.inf)).plan
    return Result("soonest", plan, score(incident, plan), "in_time")


def carried_over(incident: Incident, plan: Plan) -> Result:
    """Those trips of another incident's plan whose patient and vehicle this one has too."""
    scene = scene_of(incident)
    trips = (trip for trip in plan.trips if trip.patient in scene.patients)
    kept = Plan(trips=tuple(t for t in trips if t.vehicle in scene.vehicles or not t.vehicle))
    return Result("best", kept, score(incident, kept), "in_time")


def merit(result: Result) -> tuple[float, ...]:
    """A sort key on the goal `in_time`, in which higher is better."""
    return result.outcome.merit("in_time")


def with_best_of(incident: Incident, known: Result, other: Result) -> Result:
    """`known`, unless the plan of another case does better here. The bound of `known` stays.

    So a plan for a worse case also counts for the better one. Patients whom that plan does not
    carry follow by the rule `soonest`, as leaving them behind would flatter it.
    """
    borrowed = carried_over(incident, other.plan)
    if merit(borrowed) < merit(other) and merit(known) < merit(other):
        held = carried_over(incident, _with_same_arrivals(incident, other))
        borrowed = max(borrowed, held, key=merit)
    if merit(borrowed) > merit(known) and borrowed.outcome.kpis.unplaced:
        request = Request(scene_of(incident), seconds=math.inf, fixed=borrowed.plan.trips)
        borrowed = carried_over(incident, soonest(request).plan)
    if merit(borrowed) <= merit(known):
        return known
    if known.bound is not None and borrowed.value > known.bound:
        return borrowed
    return replace(known, plan=borrowed.plan, outcome=borrowed.outcome)


def _with_same_arrivals(incident: Incident, other: Result) -> Plan:
    """On quicker roads each trip waits, as arriving in another order can upset a queue."""
    travel, trips = scene_of(incident).travel, []
    for trip in other.outcome.trips:
        leaves = trip.arrive_min - travel.minutes(trip.station, trip.hospital, trip.kind)
        trips.append(trip.planned.model_copy(update={"depart_min": max(0.0, leaves)}))
    return Plan(trips=tuple(trips))


def plan_as_it_is(incident: Incident, stop: Event | None = None) -> Result:
    """The plan for the unchanged incident, from which every question starts. It repeats."""
    ruled = by_rule(incident)
    found = searched(incident, AS_IT_IS, ruled.plan, stop, tighten=True)
    return with_best_of(incident, found, ruled)


def most_in_time(
    incident: Incident, steps_each: int, starts: Sequence[Result] = (), stop: Event | None = None
) -> Result:
    """No worse than the rule `soonest`, or than what applies here of any of the `starts`."""
    best = by_rule(incident)
    for start in starts:
        best = with_best_of(incident, best, start)
    if share_in_time(best.outcome.kpis) == 1:
        return best
    return max(searched(incident, steps_each, best.plan, stop), best, key=merit)


def searched(
    incident: Incident,
    steps_each: int,
    start: Plan,
    stop: Event | None,
    *,
    fixed: tuple[Trip, ...] = (),
    not_before: Mapping[str, float] | None = None,
    tighten: bool = False,
) -> Result:
    """`best` on the goal `in_time`, from this plan on. The keywords are as for `counted_best`."""
    due = len(scene_of(incident).due)
    steps_each = min(steps_each, 1 + steps_each * USUAL_PATIENTS // max(1, due))
    search = partial(counted_best, fixed=fixed, not_before=not_before, stop=stop)
    plan = start
    if due > MOST_UNGUIDED:
        guided = int(GUIDED_SHARE * steps_each)
        plan = search(_softened(incident), "survivors", guided, previous=plan).plan
        steps_each -= guided
    return search(incident, "in_time", steps_each, previous=plan, tighten=tighten)


def _softened(incident: Incident) -> Incident:
    """With survival that falls steeply just after each deadline, to guide the search.

    A count of patients in time cannot tell a near miss from a hopeless one, and this can.
    """
    settings = incident.settings
    longest = max(1.0, settings.t1_deadline_min, settings.t2_deadline_min)

    def curve(deadline: float) -> Curve:
        return Curve(start=1, half_min=HALF_AT * max(1.0, deadline), steepness=STEEPNESS)

    def on_class_curve(patient: Patient) -> Patient:
        """An own deadline becomes an earlier or later injury."""
        own = deadline_min(patient, settings) or 0.0
        usual = deadline_min(patient.model_copy(update={"deadline_min": None}), settings) or 0.0
        injured = patient.injured_min + own - usual
        update = {"survival": None, "decline_per_min": None, "injured_min": injured}
        return patient.model_copy(update=update)

    soft = {
        "t1_curve": curve(settings.t1_deadline_min),
        "t2_curve": curve(settings.t2_deadline_min),
        "horizon_min": 2 * longest,
    }
    patients = tuple(map(on_class_curve, incident.patients))
    return incident.model_copy(
        update={"settings": settings.model_copy(update=soft), "patients": patients}
    )


def shortages(incident: Incident, result: Result, stop: Event | None = None) -> list[Shortage]:
    """Why this plan's late patients are late, the commonest cause first.

    Ambulances are short by as many as an ambulance for everyone would bring in time. Whoever is
    late even then lacks room, unless they would be late as the only patient.
    """
    free, freed = incident, result
    if not incident.settings.unlimited_ambulances:
        free = incident.replace(settings=incident.settings.replace(unlimited_ambulances=True))
        fresh = []
        for trip in result.outcome.trips:
            planned = trip.planned
            if trip.kind == "ambulance":
                planned = planned.replace(vehicle=None, ride=None, depart_min=trip.depart_min)
            fresh.append(planned)
        freed = most_in_time(free, QUICK, [carried_over(free, Plan(trips=tuple(fresh)))], stop)
    board = Board(Request(scene_of(free), seconds=math.inf))
    care = {trip.patient: trip.care_min for trip in freed.outcome.trips}
    late = (p for p in urgent(free) if not is_in_time(p, care.get(p.id), free.settings))
    counts = Counter(_why_late(board, patient) for patient in late)
    counts["ambulances", ""] = freed.outcome.kpis.in_time - result.outcome.kpis.in_time
    return [Shortage(cause, n, needs) for (cause, needs), n in counts.most_common() if n > 0]


def _why_late(empty: Board, patient: Patient) -> tuple[str, str]:
    demands, scene = demands_of(patient), empty.scene
    suitable = [hospital for hospital in scene.hospitals.values() if suits(hospital, patient)]
    alone = choose_soonest(empty, empty.offers(empty.fleet.pickup(patient, None, 0.0)))
    if alone and not is_in_time(patient, empty.care_min(alone), scene.settings):
        return "reach", ""
    if demands - {LEVEL1}:
        return "specialty_room", named(demands - {LEVEL1})
    if demands:
        return "level1_room", ""
    t1_limits = any(h.t1_per_hour is not None or h.t1_beds is not None for h in suitable)
    if patient.triage == "T1" and t1_limits:
        return "t1_room", ""
    return "room", ""
