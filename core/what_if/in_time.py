"""The share of T1 and T2 patients in time under the best plan found, and what the rest lack."""

import math
from collections import Counter
from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from core.algorithms.board import Board
from core.algorithms.counted_runs import counted_best
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest, soonest
from core.clinical.needs import named
from core.clinical.suitability import LEVEL1, demands_of, suits
from core.clinical.survival import deadline_min, is_in_time
from core.model import Incident, InputError, Kpis, Patient, Plan, Result
from core.model.settings import Curve
from core.referee import scene_of, score
from core.text import msg
from core.what_if.casualties import urgent

# Steps of `best` for each patient. Above `USUAL_PATIENTS` the same total is spread over more.
QUICK, CAREFUL, THOROUGH = 700, 2000, 4000
USUAL_PATIENTS = 120
# So much of the search follows a curve that is down to half at this multiple of the deadline.
GUIDED_SHARE, HALF_AT, STEEPNESS = 0.75, 1.17, 20
MOST_UNGUIDED = 15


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


def most_in_time(
    incident: Incident, steps_each: int, starts: Sequence[Plan] = (), stop: Event | None = None
) -> Result:
    """No worse than the rule `soonest`, or than what applies here of any of the `starts`."""
    scene = scene_of(incident)
    known = [by_rule(incident), *(carried_over(incident, start) for start in starts)]
    best = max(known, key=merit)
    if share_in_time(best.outcome.kpis) == 1:
        return best
    steps_each = min(steps_each, 1 + steps_each * USUAL_PATIENTS // max(1, len(scene.due)))
    plan = best.plan
    if len(scene.due) > MOST_UNGUIDED:
        guided = int(GUIDED_SHARE * steps_each)
        plan = counted_best(_softened(incident), "survivors", guided, previous=plan, stop=stop).plan
        steps_each -= guided
    found = counted_best(incident, "in_time", steps_each, previous=plan, stop=stop)
    return max(found, best, key=merit)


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
        freed = most_in_time(free, QUICK, [Plan(trips=tuple(fresh))], stop)
    board = Board(Request(scene_of(free), seconds=math.inf))
    care = {trip.patient: trip.care_min for trip in freed.outcome.trips}
    late = (p for p in urgent(free) if not is_in_time(p, care.get(p.id), free.settings))
    counts = Counter(_why_late(board, patient) for patient in late)
    counts["ambulances", ""] = freed.outcome.kpis.in_time - result.outcome.kpis.in_time
    return [Shortage(cause, n, needs) for (cause, needs), n in counts.most_common() if n > 0]


def _why_late(empty: Board, patient: Patient) -> tuple[str, str]:
    demands, scene = demands_of(patient), empty.scene
    suitable = [hospital for hospital in scene.hospitals.values() if suits(hospital, patient)]
    if not suitable:
        return ("no_offer", named(demands)) if demands else ("room", "")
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
