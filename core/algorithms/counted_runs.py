"""`best` as the analyses need it: stopped by a count, so that an answer repeats."""

import time
from collections.abc import Mapping
from threading import Event

from core.algorithms.best import stand_in, why_no_planner
from core.algorithms.request import Request
from core.model import Goal, Incident, Plan, Result, Trip
from core.referee import scene_of, score

# A safety net for very large incidents; at the size of an exercise the count ends a run first.
MOST_SECONDS = 30.0


def counted_best(
    incident: Incident,
    goal: Goal,
    steps_each: int,
    *,
    previous: Plan | None = None,
    fixed: tuple[Trip, ...] = (),
    now: float = 0.0,
    not_before: Mapping[str, float] | None = None,
    tighten: bool = False,
    seconds: float = MOST_SECONDS,
    stop: Event | None = None,
) -> Result:
    """With `not_before`, only the patients it names are carried, none leaving before their minute.

    The bound then speaks of those plans alone, and is kept only if it names everyone and every
    departure takes equally long to load.
    """
    has_planner = not why_no_planner()
    if has_planner:
        from core.algorithms.best.planner import compile_loops, plan_best

        compile_loops()
    planned, began = incident, time.monotonic()
    if not_before is not None:
        planned = _delayed(incident, not_before, {trip.patient for trip in fixed})
    scene = scene_of(planned)
    request = Request(
        scene,
        goal,
        seconds,
        parameters={"iterations": steps_each * max(5, len(scene.due) - len(fixed))},
        previous=previous,
        fixed=fixed,
        now=now,
        stop=stop or Event(),
    )
    proposal = plan_best(request, (), tighten=tighten) if has_planner else stand_in(request, ())
    plan = proposal.plan
    if not_before is not None:
        trips = score(planned, plan).trips[len(fixed) :]
        held = (trip.planned.replace(depart_min=trip.depart_min) for trip in trips)
        plan = Plan(trips=(*fixed, *held))
    whole = len(scene.due) == len(scene_of(incident).due)
    if not_before is not None and (scene.can_share or len(_loading_times(incident)) > 1):
        whole = False
    return Result(
        "best",
        plan,
        score(incident, plan),
        goal,
        proposal.bound if whole else None,
        proposal.proven and whole,
        seconds=time.monotonic() - began,
    )


def _loading_times(incident: Incident) -> set[float]:
    scene = scene_of(incident)
    return {scene.load_min(vehicle) for vehicle in scene.carriers}


def _delayed(incident: Incident, not_before: Mapping[str, float], fixed: set[str]) -> Incident:
    load = min(_loading_times(incident), default=0.0)
    patients = tuple(
        p if p.id in fixed else p.replace(ready_min=max(p.ready_min, not_before[p.id] - load))
        for p in incident.patients
        if p.id in not_before or p.id in fixed
    )
    kept = {patient.id for patient in patients}
    events = [event for event in incident.events if event.patient in kept or not event.patient]
    return incident.replace(patients=patients, events=events)
