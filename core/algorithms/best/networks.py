"""Networks of a size that fits the time, and descents in them."""

import time
from collections.abc import Callable, Iterator

import numpy as np

from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.bound.network import step_for, work_of
from core.algorithms.best.incumbent import Keeper
from core.algorithms.best.objective import stake_of, worth
from core.algorithms.best.search.annealing import LOOK_SECONDS
from core.algorithms.request import Request
from core.model.record import COUNTING

# Operations in a second, by which work is sized without a clock, and the most in one pass.
WORK_A_SECOND, MOST_WORK = 400_000_000, 20_000_000
# What a pass costs however small the network is.
LEAST_WORK = 5000
# The passes in which prices are found from nothing.
FIRST_TURNS = 250
# Patients are first priced at the worth of care this far into the plan.
GUESS_SHARE = 0.63
# A network reaches this factor, and then these minutes, beyond the best plan's last care.
_END_FACTOR, _END_SLACK_MIN = 1.15, 20


def _last_that_counts(request: Request, end: float) -> float:
    """A minute after which no care is in time, or rescues anyone."""
    settings, minutes = request.scene.settings, np.arange(0, end + 5, (end + 5) / 100)
    stakes = {stake_of(patient, settings) for patient in request.scene.due}
    counts = sum(worth(stake, minutes, request.goal, settings, 0) for stake in stakes)
    return float(np.append(minutes, end)[np.count_nonzero(counts)])


class Networks:
    """They reach as far in time as a good plan can, going by the best plan so far."""

    def __init__(self, keeper: Keeper, over: Callable[[], bool]) -> None:
        self._request, self._x, self._over = keeper.request, keeper.empty, over
        request, outcome, injured = keeper.request, keeper.outcome, keeper.empty.people["injured"]
        self._last_care = max((trip.care_min or 0 for trip in outcome.trips), default=request.now)
        self.end, self.prize = _END_FACTOR * self._last_care + _END_SLACK_MIN, 0.0
        if request.goal == "time":
            self.prize = (self.end - injured.min()) * (3 if outcome.left else 1)
        else:
            self.end = min(self.end, max(0, injured.max() + request.scene.settings.horizon_min))
        if request.goal in COUNTING:
            self.end = min(self.end, _last_that_counts(request, self.end))
        self._work = work_of(self._x, self.end)

    def step_for(self, turns: int, seconds: float) -> float | None:
        """The finest step at which so many passes fit in the time."""
        return step_for(self._x, self.end, min(MOST_WORK, WORK_A_SECOND * seconds / turns))

    def seconds_for(self, turns: int, step: float) -> float:
        """About how long so many passes take at steps of `step` minutes. It reads no clock."""
        return turns * (self._work / step + LEAST_WORK) / WORK_A_SECOND

    def turns_in(self, seconds: float, step: float) -> int:
        """The passes that fit in the time by that estimate, and at least ten."""
        return max(10, int(seconds / self.seconds_for(1, step)))

    def guess(self, pricer: Pricer) -> None:
        """Give the pricer its first prices, going by the best plan so far."""
        pricer.guess(0 if self._request.goal in COUNTING else GUESS_SHARE * self._last_care)

    def descend(
        self, pricer: Pricer, turns: int, seconds: float | None, boldness: float = 1.0
    ) -> Iterator[float]:
        """So many passes, or as many as fit in `seconds`. Yields the bound as it falls."""
        together = int(LOOK_SECONDS / self.seconds_for(1, pricer.relaxed.step_min))
        together = max(1, min(together, turns // 25))
        return pricer.descend(self.progress(turns // together, seconds), boldness, together)

    def progress(self, count: int, seconds: float | None) -> Iterator[float]:
        """From 0 towards 1 in so many parts, or by the clock if that is further."""
        began = time.monotonic()
        for part in range(count):
            done = part / count
            if seconds:
                done = max(done, (time.monotonic() - began) / seconds)
            if done >= 1 or self._over():
                return
            yield done
