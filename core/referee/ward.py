"""One hospital while a plan is being built: what the referee's queue would do with one more."""

import math
from bisect import bisect_left, insort

from core.model import EPSILON, Hospital
from core.referee.helipad import next_landing
from core.referee.queue import Visit, care_starts, ever_fits, room_from
from core.referee.scene import History


class Ward:
    """The visits and the sorted landings booked so far. `hospital` is as it was at the start."""

    def __init__(self, history: History[Hospital]) -> None:
        self.history = history
        self.hospital = history.states[0]
        self.visits: list[Visit] = []
        self.t1s = 0
        self.landings: list[float] = []
        # The queue's result, in time order. It is brought up to date only when asked for.
        self._cared: list[Visit] = []
        self._starts: list[float] = []
        self._t1_starts: list[float] = []
        self._uncared: list[Visit] = []
        self._stale_from = math.inf

    def admit(self, visit: Visit, landing_min: float | None = None) -> None:
        """Book the visit, with or without a bed, and a helicopter's landing if one is given."""
        self.visits.append(visit)
        self.t1s += visit.is_t1
        self._uncared.append(visit)
        self._stale_from = min(self._stale_from, visit.from_min)
        if landing_min is not None:
            insort(self.landings, landing_min)

    def is_full(self, is_t1: bool) -> bool:
        """Whether it is sure that no further such patient will ever have a bed here."""
        total, hospital = len(self.visits), self.hospital
        if len(self.history.states) > 1 or not ever_fits(hospital, total, self.t1s):
            return False
        return not ever_fits(hospital, total + 1, self.t1s + is_t1)

    def has_bed(self, visit: Visit, *along: Visit) -> bool:
        """Whether they would ever fit, without taking an earlier patient's place.

        Those who ride `along` are no T1s.
        """
        total, t1s = len(self.visits) + 1 + len(along), self.t1s + visit.is_t1
        if ever_fits(self.history.states[-1], total, t1s):
            return True
        if not any(ever_fits(state, 1, visit.is_t1) for state in self.history.states):
            return False
        if len(self.history.states) == 1 and ever_fits(self.hospital, len(self.visits), self.t1s):
            return False
        self._update()
        cared = {cared for cared, _ in care_starts(self.history, [*self.visits, visit, *along])}
        return cared.issuperset([visit, *along, *self._cared])

    def care_min(self, visit: Visit) -> float:
        """When this patient's care would start, given those already sent."""
        self._update()
        minute = visit.from_min
        nobody_later = not self._starts or self._starts[-1] < minute - EPSILON
        if nobody_later and not self._uncared and len(self.history.states) == 1:
            t1_starts = self._t1_starts if visit.is_t1 else None
            return max(minute, room_from(self.hospital, self._starts, t1_starts))
        settled = bisect_left(self._starts, minute - EPSILON)
        settled_t1 = bisect_left(self._t1_starts, minute - EPSILON)
        queue = care_starts(
            self.history,
            [*self._cared[settled:], *self._uncared, visit],
            self._starts[:settled],
            self._t1_starts[:settled_t1],
            minute,
        )
        return next((start for cared, start in queue if cared is visit), math.inf)

    def started(self, *, t1_only: bool) -> list[float]:
        """The minutes at which care starts for those sent so far."""
        self._update()
        return self._t1_starts if t1_only else self._starts

    def next_landing(self, minute: float) -> float:
        """The first moment from `minute` on at which one more helicopter may land."""
        return next_landing(self.hospital, self.landings, minute)

    def _update(self) -> None:
        """Replay the queue from the first new arrival on; what started before that stands."""
        if self._stale_from == math.inf:
            return
        minute, self._stale_from = self._stale_from, math.inf
        settled = bisect_left(self._starts, minute - EPSILON)
        open_visits = {*self._cared[settled:], *self._uncared}
        del self._cared[settled:], self._starts[settled:]
        del self._t1_starts[bisect_left(self._t1_starts, minute - EPSILON) :]
        queue = care_starts(self.history, open_visits, self._starts, self._t1_starts, minute)
        self._cared += [visit for visit, _ in queue]
        self._uncared = list(open_visits.difference(self._cared[settled:]))
