"""What the service centre knows of a hospital: free beds, the reservation and the queue."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from enum import Enum
from typing import NamedTuple

from core.algorithms.board import Board
from core.clinical.suitability import LEVEL1
from core.model import EPSILON, HOUR, Patient
from core.referee.queue import beds_at

# Equation 8's weights, and equation 7's chance.
ALPHA, BETA = 0.6, 0.4
SURE_ENOUGH = 0.8
PLENTY = 10**9


class Need(Enum):
    CRITICAL, SERIOUS, CARED = range(3)


def need_of(patient: Patient) -> Need:
    """The paper's class: a T1 who needs level 1 is critical, and other T1s and T2s serious."""
    if patient.triage == "T1" and patient.needs_level1:
        return Need.CRITICAL
    return Need.SERIOUS if patient.triage in ("T1", "T2") else Need.CARED


def reservation(last: float, before: float, earlier: float, extra: float = 0) -> float:
    """Equation 8, from the critical patients of the last three slots."""
    return max(0.0, last + (ALPHA * (last - before) + BETA * (before - earlier)) / 2 + extra)


def queue_places(discharges: float) -> int:
    """Equation 7: the most beds that come free with a chance over 80%, if so many are expected."""
    if discharges <= 0:
        return 0
    # Far below the mean the chances add up to nothing.
    places, fewer = max(0, int(discharges - 10 * math.sqrt(discharges))), 0.0
    while True:
        fewer += math.exp(places * math.log(discharges) - discharges - math.lgamma(places + 1))
        if 1 - fewer <= SURE_ENOUGH:
            return places
        places += 1


class Seats(NamedTuple):
    """`count` like places at one hospital. A place in the queue has the minute of its bed."""

    hospital: str
    count_free: int
    takes_t1: bool
    only_for: Need | None = None
    bed_min: float | None = None

    def suit(self, need: Need, is_t1: bool) -> bool:
        """Whether such a patient may take one of these places."""
        return self.only_for in (None, need) and (self.takes_t1 or not is_t1)


class Beds:
    """Counts on the bookings made so far. With `scale` 0 nothing is reserved."""

    def __init__(self, bookings: Board, scale: float, extra: float, *, queues: bool) -> None:
        self._bookings, self._scale, self._extra, self._queues = bookings, scale, extra, queues
        self._critical: Counter[tuple[str, int]] = Counter()
        self._queued: dict[str, list[float]] = defaultdict(list)
        self._places: dict[str, int] = {}

    def note_critical(self, station: str, slot: int) -> None:
        """A critical patient counts towards the nearest level 1 hospital, wherever they end up."""
        for name in self._bookings.nearest_first(station, "ambulance", frozenset([LEVEL1]))[:1]:
            self._critical[name, slot] += 1

    def note_queued(self, name: str, bed_min: float) -> None:
        """A patient joins this hospital's queue, for a bed that comes free at `bed_min`."""
        self._queued[name].append(bed_min)

    def reserved(self, name: str, slot: int) -> int:
        """The beds kept for critical patients in this slot. Only level 1 keeps any."""
        if not self._scale or self._bookings.scene.hospitals[name].level != 1:
            return 0
        last, before, earlier = (self._critical[name, slot - back] for back in (1, 2, 3))
        return math.floor(self._scale * reservation(last, before, earlier, self._extra) + 0.5)

    def seats(self, name: str, minute: float, slot: int, *, hourly: bool = True) -> list[Seats]:
        """Reserved places first, then common ones, then the queue's."""
        ward = self._bookings.wards[name]
        state = ward.history.at(minute)
        queued = sum(bed_min > minute + EPSILON for bed_min in self._queued.get(name, ()))
        beds = beds_at(state, minute)
        free = PLENTY if beds is None else max(0, beds - len(ward.visits) + queued)
        t1_free = PLENTY if state.t1_beds is None else max(0, state.t1_beds - ward.t1s)
        room = PLENTY
        if hourly:
            room = self._room_this_hour(name, state.total_per_hour, minute, False)
            t1_free = min(t1_free, self._room_this_hour(name, state.t1_per_hour, minute, True))
        usable = min(free, room)
        reserved = min(self.reserved(name, slot), usable, t1_free)
        common = max(0, usable - reserved - queued)
        for_t1 = min(common, t1_free - reserved)
        seats = [
            Seats(name, reserved, True, Need.CRITICAL),
            Seats(name, for_t1, True),
            Seats(name, common - for_t1, False),
        ]
        if self._queues and state.beds is not None and state.discharges_per_hour:
            ahead = len(ward.visits) + common + reserved - state.beds
            for place in range(min(self._queue_places(name) - queued, room - usable)):
                bed_min = (ahead + place + 1) * HOUR / state.discharges_per_hour
                takes_t1 = t1_free > reserved + for_t1 + place
                seats.append(Seats(name, 1, takes_t1, Need.SERIOUS, bed_min))
        return [some for some in seats if some.count_free > 0]

    def _room_this_hour(self, name: str, limit: int | None, minute: float, t1: bool) -> int:
        if limit is None:
            return PLENTY
        starts = self._bookings.wards[name].started(t1_only=t1)
        return max(0, limit - len(starts) + bisect_right(starts, minute - HOUR + EPSILON))

    def _queue_places(self, name: str) -> int:
        if name not in self._places:
            scene = self._bookings.scene
            minutes = scene.travel.outward(name, "ambulance")
            others = (minutes[scene.travel.index[o]] for o in scene.hospitals if o != name)
            rate = scene.hospitals[name].discharges_per_hour
            self._places[name] = min(queue_places(rate * min(others, default=0) / HOUR), 1000)
        return self._places[name]
