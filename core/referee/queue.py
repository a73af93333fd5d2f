"""Rule 4: when care starts at one hospital."""

import math
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from core.model import EPSILON, HOUR, TRIAGES, Hospital, Patient
from core.referee.scene import History

_RANK = {triage: rank for rank, triage in enumerate(TRIAGES)}


class Visit(NamedTuple):
    """A patient at the door. Visits sort in the order in which waiting patients are tried."""

    rank: int
    arrive_min: float
    order: int
    from_min: float

    @property
    def is_t1(self) -> bool:
        return self.rank == 0


def visit_of(patient: Patient, arrive_min: float, order: int, hold: float | None = None) -> Visit:
    """`order` breaks ties between equal arrivals. Care starts no earlier than `hold`."""
    # Rounded, so that arrivals within the tolerance tie and go by plan order.
    return Visit(_RANK[patient.triage], round(arrive_min, 9), order, max(arrive_min, hold or 0.0))


def beds_at(hospital: Hospital, minute: float) -> int | None:
    """Whole-incident beds, with those that discharges have freed by this minute."""
    if hospital.beds is None:
        return None
    return hospital.beds + math.floor((minute + EPSILON) * hospital.discharges_per_hour / HOUR)


def ever_fits(hospital: Hospital, total: int, t1s: int) -> bool:
    """Whether so many patients, `t1s` of them T1, all reach care in the end under these limits."""
    return (
        hospital.total_per_hour != 0
        and (hospital.beds is None or total <= hospital.beds or hospital.discharges_per_hour > 0)
        and (not t1s or hospital.t1_per_hour != 0)
        and (hospital.t1_beds is None or t1s <= hospital.t1_beds)
    )


def room_from(
    hospital: Hospital, starts: list[float], t1_starts: list[float] | None = None
) -> float:
    """When one more patient fits under these limits, given the care started so far.

    Pass `t1_starts` for a T1. The answer may lie in the past, or be infinite.
    """
    moment = _hourly_room(hospital.total_per_hour, starts)
    if hospital.opens_min:
        moment = max(moment, hospital.opens_min)
    if hospital.beds is not None and len(starts) >= hospital.beds:
        if not hospital.discharges_per_hour:
            return math.inf
        needed = len(starts) + 1 - hospital.beds
        moment = max(moment, needed * HOUR / hospital.discharges_per_hour)
    if t1_starts is not None:
        if hospital.t1_beds is not None and len(t1_starts) >= hospital.t1_beds:
            return math.inf
        moment = max(moment, _hourly_room(hospital.t1_per_hour, t1_starts))
    return moment


def _hourly_room(limit: int | None, starts: list[float]) -> float:
    if limit is None or len(starts) < limit:
        return -math.inf
    return starts[-limit] + HOUR if limit else math.inf


def care_starts(
    history: History[Hospital],
    visits: Iterable[Visit],
    starts: list[float] | None = None,
    t1_starts: list[float] | None = None,
    from_min: float = 0.0,
) -> Iterator[tuple[Visit, float]]:
    """Each visit that reaches care and its minute, in time order.

    To go on from the middle of a queue, pass the sorted minutes of the care started before
    `from_min`; the lists are extended.
    """
    if starts is None:
        starts = []
    if t1_starts is None:
        t1_starts = []
    coming = sorted(visits, key=lambda visit: visit.from_min, reverse=True)
    t1s: list[Visit] = []
    others: list[Visit] = []
    changes = history.times
    if not coming:
        return
    minute = max(coming[-1].from_min, from_min)
    while minute < math.inf:
        while coming and coming[-1].from_min <= minute + EPSILON:
            visit = coming.pop()
            heappush(others if visit.rank else t1s, visit)
        state = history.index_at(minute) if len(changes) > 1 else 0
        hospital = history.states[state]
        while t1s and room_from(hospital, starts, t1_starts) <= minute + EPSILON:
            starts.append(minute)
            t1_starts.append(minute)
            yield heappop(t1s), minute
        while others and room_from(hospital, starts) <= minute + EPSILON:
            starts.append(minute)
            yield heappop(others), minute

        # On to the next arrival, the next room for someone who waits, or the next change.
        minute = coming[-1].from_min if coming else math.inf
        if t1s:
            minute = min(minute, room_from(hospital, starts, t1_starts))
        if others:
            minute = min(minute, room_from(hospital, starts))
        if (t1s or others) and state + 1 < len(changes):
            minute = min(minute, changes[state + 1])
