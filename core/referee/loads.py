"""How hard a hospital is pressed: what arrives, against its limits."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence

from core.model import EPSILON, HOUR, Hospital, HospitalLoad, ScoredTrip
from core.referee.queue import beds_at
from core.referee.scene import History


class Arrivals:
    """The arrivals at one hospital, counted at any minute."""

    def __init__(self, history: History[Hospital], trips: Sequence[ScoredTrip]) -> None:
        self._history = history
        self._trips = sorted(trips, key=lambda trip: trip.arrive_min)
        self._all = [trip.arrive_min for trip in self._trips]
        self._t1 = [trip.arrive_min for trip in self._trips if trip.triage == "T1"]

    def load_at(self, minute: float) -> float | None:
        """The highest share of a limit that arrivals ask for; None if there is no limit.

        A limit of 0 gives no share: those sent regardless show as waiting or as a breach.
        """
        hospital = self._history.at(minute)
        hour_start, so_far = _last_hour(self._all, minute)
        t1_hour_start, t1_so_far = _last_hour(self._t1, minute)
        asked = (
            (so_far - hour_start, hospital.total_per_hour),
            (t1_so_far - t1_hour_start, hospital.t1_per_hour),
            (so_far, beds_at(hospital, minute)),
            (t1_so_far, hospital.t1_beds),
        )
        return max((count / limit for count, limit in asked if limit), default=None)

    def summary(self) -> HospitalLoad:
        """The totals and the worst moments. There must be at least one arrival."""
        hours = (_last_hour(self._all, minute) for minute in self._all)
        first, end = max(hours, key=lambda hour: hour[1] - hour[0])
        loads = (self.load_at(minute) for minute in self._all)
        return HospitalLoad(
            sent=dict(Counter(trip.triage for trip in self._trips)),
            busiest_hour=dict(Counter(trip.triage for trip in self._trips[first:end])),
            peak_load=max((load for load in loads if load is not None), default=None),
            longest_wait_min=max(trip.wait_min or 0.0 for trip in self._trips),
        )


def _last_hour(times: list[float], minute: float) -> tuple[int, int]:
    """The slice of sorted times that lie in the 60 minutes up to and including `minute`."""
    return bisect_right(times, minute - HOUR + EPSILON), bisect_right(times, minute + EPSILON)
