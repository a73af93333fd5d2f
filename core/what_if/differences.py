"""The best plan for a variation, set against the best plan for the incident as it is."""

from collections import Counter, defaultdict
from dataclasses import replace
from threading import Event
from typing import NamedTuple

import numpy as np

from core.algorithms.counted_runs import counted_best
from core.model import EPSILON, Goal, Incident, Outcome, Plan, Result, ScoredTrip, Trip
from core.referee import scene_of, score
from core.what_if.in_time import share_in_time
from core.what_if.variations import Variation

STEPS_EACH = 12_000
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


def plan_base(incident: Incident, goal: Goal, stop: Event | None = None) -> Result:
    """The best plan found for the incident as it is. It counts steps, so it is repeatable."""
    return counted_best(incident, goal, 2 * STEPS_EACH, tighten=True, stop=stop)


def plan_variation(
    incident: Incident, base: Result, variation: Variation, stop: Event | None = None
) -> Result:
    """The best plan found for the variation, starting from `base` and on its goal.

    Trips that left before `variation.from_min` stay, and like patients keep their hospital where
    that costs nothing.
    """
    varied, now = variation.applied_to(incident), variation.from_min
    scene = scene_of(varied)
    trips = (trip for trip in base.outcome.trips if trip.patient in scene.patients)
    usable = [t for t in trips if t.vehicle is None or t.vehicle in scene.vehicles]
    result = counted_best(
        varied,
        base.goal,
        STEPS_EACH,
        previous=Plan(trips=tuple(trip.planned for trip in usable)),
        fixed=_left_before(varied, usable, now),
        not_before=dict.fromkeys(scene.patients, now) if now else None,
        tighten=True,
        stop=stop,
    )
    plan = _least_moved(varied, result.outcome, base.outcome, now)
    outcome = score(varied, plan)
    same = np.allclose(outcome.merit(base.goal), result.outcome.merit(base.goal), rtol=0, atol=1e-6)
    return replace(result, plan=plan, outcome=outcome) if same else result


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


class ShareChange(NamedTuple):
    """`gain` is a difference of shares, in which more is better. `doubt` is the larger gap."""

    gain: float
    doubt: float | None


def needs_shares(base: Result, other: Result) -> bool:
    """Whether the goal's own sum would mislead, as it is over other patients."""
    ours, theirs = base.outcome.kpis, other.outcome.kpis
    if base.goal == "time" and ours.placed_weight != theirs.placed_weight:
        return True
    return any(ours.by_class[name].due != theirs.by_class[name].due for name in ("T1", "T2", "T3"))


def share_change(base: Result, other: Result) -> ShareChange:
    """In the share in time or rescued for those goals, and otherwise in the avoidable loss."""
    (before, gap), (after, other_gap) = _share(base), _share(other)
    if gap is None or other_gap is None:
        return ShareChange(after - before, None)
    return ShareChange(after - before, max(gap, other_gap))


def _share(result: Result) -> tuple[float, float | None]:
    """More is better. With the gap, as a share of the same whole."""
    kpis, gap = result.outcome.kpis, result.gap
    whole: float = max(1, kpis.by_class["T1"].due + kpis.by_class["T2"].due)
    if result.goal == "in_time":
        share = share_in_time(kpis)
    elif result.goal == "rescued":
        share = kpis.rescued / whole
    else:
        share = 1 - (kpis.avoidable_loss or 0.0)
        whole = kpis.expected_survivors / share if share else 0.0
    if gap is None or not whole or result.goal == "time":
        return share, None
    return share, gap / whole
