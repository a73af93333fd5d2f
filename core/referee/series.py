"""An outcome over time, for charts."""

import math
from bisect import bisect_right
from collections.abc import Sequence

from core.model import HOUR, Outcome, ScoredTrip, Triage
from core.referee.loads import Arrivals
from core.referee.outcomes import group_by_hospital
from core.referee.queue import beds_at
from core.referee.scene import Scene


def care_minutes(outcome: Outcome, triage: Triage) -> list[float]:
    """When the first, second and each further patient of a class is in care."""
    trips = (trip for trip in outcome.trips if trip.triage == triage)
    return sorted(trip.care_min for trip in trips if trip.care_min is not None)


def load_over_time(
    scene: Scene, outcome: Outcome, minutes: Sequence[float]
) -> dict[str, list[float | None]]:
    """Each used hospital's load at each of these minutes, as a share of its tightest limit."""
    loads = {}
    for name, trips in group_by_hospital(outcome.trips).items():
        arrivals = Arrivals(scene.hospital_history[name], trips)
        loads[name] = [arrivals.load_at(minute) for minute in minutes]
    return loads


def occupancy(scene: Scene, outcome: Outcome, hospital: str, minutes: Sequence[float]) -> list[int]:
    """Patients whose care has started, less the beds that discharges have freed since minute 0."""
    own = (trip for trip in outcome.trips if trip.hospital == hospital)
    starts = sorted(trip.care_min for trip in own if trip.care_min is not None)
    rate = scene.hospitals[hospital].discharges_per_hour / HOUR
    return [bisect_right(starts, minute) - math.floor(minute * rate) for minute in minutes]


def room_ahead(
    scene: Scene, trips: Sequence[ScoredTrip], hospital: str, now: float, within: float = HOUR
) -> tuple[int | None, int | None]:
    """How many more patients, and T1s among them, can start care `within` so many minutes.

    `trips` are those sent there. None is no limit.
    """
    state = scene.hospital_history[hospital].at(now)
    t1s = [trip for trip in trips if trip.triage == "T1"]
    hour_before = now + (within - HOUR)

    def left(some: Sequence[ScoredTrip], hourly: int | None, beds: int | None) -> list[int]:
        coming = sum(trip.care_min is None or trip.care_min > hour_before for trip in some)
        limits = ((hourly, coming), (beds, len(some)))
        return [max(0, limit - used) for limit, used in limits if limit is not None]

    anyone = left(trips, state.total_per_hour, beds_at(state, now + within))
    t1 = left(t1s, state.t1_per_hour, state.t1_beds)
    return min(anyone, default=None), min(anyone + t1, default=None)
