"""The share of T1 and T2 patients in time under the best plan found, and what the rest lack."""

import math
from collections import Counter
from collections.abc import Sequence
from threading import Event
from typing import NamedTuple

from core.algorithms.board import Board
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest, soonest
from core.analysis.casualties import urgent
from core.analysis.counted_runs import counted_best
from core.clinical.needs import named
from core.clinical.suitability import LEVEL1, demands_of, suits
from core.clinical.survival import is_in_time
from core.model import Incident, InputError, Kpis, Patient, Plan, Result
from core.referee import scene_of, score
from core.text import msg

# Steps of `best` for each patient. Above `USUAL_PATIENTS` the same total is spread over more.
QUICK, CAREFUL, THOROUGH = 700, 2000, 6000
USUAL_PATIENTS = 120
# The causes that more vehicles or more room would remove.
RESOURCES = ("ambulances", "level1_room", "specialty_room", "t1_room", "room")


class Shortage(NamedTuple):
    """So many patients are late for this `cause`. `needs` are in words, where they matter."""

    cause: str
    patients: int
    needs: str = ""


def require_urgent(incident: Incident) -> None:
    if not urgent(incident):
        raise InputError(msg("the incident has no T1 or T2 patient"))


def share_in_time(kpis: Kpis) -> float:
    return kpis.in_time / max(1, kpis.by_class["T1"].due + kpis.by_class["T2"].due)


def by_rule(incident: Incident) -> Result:
    plan = soonest(Request(scene_of(incident), seconds=math.inf)).plan
    return Result("soonest", plan, score(incident, plan), "in_time")


def most_in_time(
    incident: Incident, steps_each: int, starts: Sequence[Plan] = (), stop: Event | None = None
) -> Result:
    """No worse than the rule `soonest`, or than what applies here of any of the `starts`."""
    scene, known = scene_of(incident), [by_rule(incident)]
    for start in starts:
        trips = (t for t in start.trips if t.patient in scene.patients)
        plan = Plan(trips=tuple(t for t in trips if t.vehicle in scene.vehicles or not t.vehicle))
        known.append(Result("best", plan, score(incident, plan), "in_time"))
    best = max(known, key=lambda result: result.outcome.merit("in_time"))
    if share_in_time(best.outcome.kpis) == 1:
        return best
    steps_each = min(steps_each, 1 + steps_each * USUAL_PATIENTS // max(1, len(scene.due)))
    found = counted_best(incident, "in_time", steps_each, previous=best.plan, stop=stop)
    return max(found, best, key=lambda result: result.outcome.merit("in_time"))


def shortages(incident: Incident, result: Result, stop: Event | None = None) -> list[Shortage]:
    """Why this plan's late patients are late, the commonest cause first.

    Ambulances are short by as many as an ambulance for everyone would bring in time. Whoever is
    late even then lacks room, unless they would be late as the only patient.
    """
    free, freed = incident, result
    if not incident.settings.unlimited_ambulances:
        free = incident.replace(settings=incident.settings.replace(unlimited_ambulances=True))
        fresh = [
            trip.planned.replace(vehicle=None, ride=None, depart_min=trip.depart_min)
            if trip.kind == "ambulance"
            else trip.planned
            for trip in result.outcome.trips
        ]
        freed = most_in_time(free, QUICK, [Plan(trips=tuple(fresh))], stop)
    board = Board(Request(scene_of(free), seconds=math.inf))
    care = {trip.patient: trip.care_min for trip in freed.outcome.trips}
    late = (p for p in urgent(free) if not is_in_time(p, care.get(p.id), free.settings))
    counts = Counter(_cause(board, patient) for patient in late)
    counts["ambulances", ""] = freed.outcome.kpis.in_time - result.outcome.kpis.in_time
    return [Shortage(cause, n, needs) for (cause, needs), n in counts.most_common() if n > 0]


def _cause(empty: Board, patient: Patient) -> tuple[str, str]:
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
    return ("t1_room" if patient.triage == "T1" and t1_limits else "room"), ""
