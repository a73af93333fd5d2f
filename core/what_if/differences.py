"""The best plan for a variation, set against the best plan for the incident as it is."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from threading import Event

import numpy as np

from core.model import EPSILON, Incident, Outcome, Plan, Result, ScoredTrip, Trip
from core.referee import scene_of, score
from core.what_if import in_time
from core.what_if.in_time import Case
from core.what_if.variations import Variation

MOST_MATCHED = 1500
# Patients who are equal but for these fields can swap trips.
_BLANKED = {
    "id": "",
    "ready_min": 0,
    "reported_min": None,
    "notes": "",
    "injury": "",
    "true_triage": None,
}
# Against a cost of 1 for a change of hospital: nobody leaves unready, and a tie swaps nobody.
_UNREADY_COST, _OWN_TRIP_BONUS = 1e6, 1e-4


def plan_variation(
    incident: Incident, base: Result, variation: Variation, stop: Event | None = None
) -> Result:
    """The best plan found for the variation, starting from `base`.

    Trips that left before `variation.from_min` stay, and like patients keep their hospital where
    that costs nothing.
    """
    varied, now = variation.applied_to(incident), variation.from_min
    scene = scene_of(varied)
    trips = (trip for trip in base.outcome.trips if trip.patient in scene.patients)
    usable = [t for t in trips if t.vehicle is None or t.vehicle in scene.vehicles]
    result = in_time.searched(
        varied,
        in_time.THOROUGH,
        Plan(trips=tuple(trip.planned for trip in usable)),
        stop,
        fixed=_left_before(varied, usable, now),
        not_before=dict.fromkeys(scene.patients, now) if now else None,
        tighten=True,
    )
    plan = _least_moved(varied, result.outcome, base.outcome, now)
    outcome = score(varied, plan)
    same = np.allclose(outcome.merit("in_time"), in_time.merit(result), rtol=0, atol=1e-6)
    return replace(result, plan=plan, outcome=outcome) if same else result


def settled(base: Case, varied: Sequence[tuple[Variation, Case]]) -> tuple[Case, list[Case]]:
    """The same cases, after each has tried the plans of those that it can be compared with.

    A search can be lucky on the worse of two cases, which would make bad news look good.
    """
    for _, case in varied:
        base = _borrowing(base, case)
    cases = []
    for variation, case in varied:
        for other_variation, other in varied:
            # Another variation's plan may have sent off other patients before a closure.
            if not variation.from_min and _are_alike(variation, other_variation):
                case = _borrowing(case, other)
        cases.append(_borrowing(case, base))
    for case in cases:
        base = _borrowing(base, case)
    return base, cases


def _borrowing(case: Case, other: Case) -> Case:
    """Among the same patients, a plan that does worse at home is not worth trying."""
    is_worse = in_time.merit(other.result) <= in_time.merit(case.result)
    if is_worse and urgent_due(other.result) == urgent_due(case.result):
        return case
    return case._replace(result=in_time.with_best_of(case.incident, case.result, other.result))


def _are_alike(one: Variation, other: Variation) -> bool:
    """Whether they change some of the same things, such as the number of ambulances."""
    subjects = {(change.kind, change.place) for change in one.changes}
    return any((change.kind, change.place) in subjects for change in other.changes)


def urgent_due(result: Result) -> int:
    """How many T1 and T2 patients the plan's incident has."""
    classes = result.outcome.kpis.by_class
    return classes["T1"].due + classes["T2"].due


def _left_before(varied: Incident, trips: list[ScoredTrip], now: float) -> tuple[Trip, ...]:
    """Those that still leave before this minute when the other changes apply too."""
    early = Plan(trips=tuple(trip.planned for trip in trips if trip.depart_min < now - EPSILON))
    return tuple(t.planned for t in score(varied, early).trips if t.depart_min < now - EPSILON)


def _least_moved(incident: Incident, outcome: Outcome, base: Outcome, now: float) -> Plan:
    """Like patients can swap trips at no cost, so let each keep their hospital where possible."""
    from scipy.optimize import linear_sum_assignment

    scene, before = scene_of(incident), destinations(base)
    patients, aboard = scene.patients, Counter(trip.planned.ride for trip in outcome.trips)

    def loading_starts(trip: ScoredTrip) -> float:
        count = aboard[trip.planned.ride] if trip.planned.ride else 1
        return trip.depart_min - count * scene.load_min(scene.vehicles.get(trip.vehicle or ""))

    trips, groups = [trip.planned for trip in outcome.trips], defaultdict(list)
    for i, trip in enumerate(outcome.trips):
        if trip.depart_min >= now - EPSILON:
            groups[patients[trip.patient].model_copy(update=_BLANKED)].append(i)
    for group in (group for group in groups.values() if 1 < len(group) <= MOST_MATCHED):
        own = [outcome.trips[i] for i in group]
        leaves = np.array([loading_starts(trip) for trip in own])
        ready = np.array([patients[trip.patient].ready_min for trip in own])
        was = np.array([before.get(trip.patient, "") for trip in own])
        moves = was[:, None] != np.array([trip.hospital for trip in own])
        unready = ready[:, None] > leaves + EPSILON
        cost = moves + _UNREADY_COST * unready - _OWN_TRIP_BONUS * np.eye(len(own))
        for who, slot in zip(*linear_sum_assignment(cost), strict=True):
            if who != slot:
                taken = {"patient": own[who].patient, "depart_min": own[slot].depart_min}
                trips[group[slot]] = own[slot].planned.replace(**taken)
    return Plan(trips=tuple(trips))


def destinations(outcome: Outcome) -> dict[str, str]:
    """The hospital's id for each patient with a trip."""
    return {trip.patient: trip.hospital for trip in outcome.trips}


def moved(base: Outcome, other: Outcome) -> list[tuple[str, str | None, str | None]]:
    """Each patient whose hospital differs, with the one before and after; None is no trip."""
    before, after = destinations(base), destinations(other)
    pairs = ((name, before.get(name), after.get(name)) for name in sorted({*before, *after}))
    return [pair for pair in pairs if pair[1] != pair[2]]
