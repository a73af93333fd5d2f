"""Random calls played against a placement.

The nearest free ambulance answers, however far, and is back after `service_min` on average. A call
that finds none free is missed. Calls and service times are memoryless, as in Larson's hypercube
model, and each period is played as if it lasted for ever.
"""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from core.algorithms.legs import Floats, Ints
from core.coverage.region import ROWS_AT_ONCE, Region

# Calls in a row depend on each other, so the margin comes from the means of long batches.
BATCHES, STUDENTS_T = 40, 2.023
SNAPSHOTS = 4000
# A smaller gain is not worth a move, however sure it is.
LEAST_GAIN = 0.002


class Use(IntEnum):
    """Each has calls of its own, as a winner looks too good on the calls that chose it."""

    CHOOSE = 0
    CONFIRM = 1
    REPORT = 2


CALLS = {Use.CHOOSE: 100_000, Use.CONFIRM: 200_000, Use.REPORT: 400_000}


class Estimate(NamedTuple):
    """A share of the calls, with half the width of its 95% confidence interval."""

    value: float
    margin: float

    @classmethod
    def of(cls, batches: Floats) -> "Estimate":
        """From the share of each of the `BATCHES`, for whose number `STUDENTS_T` holds."""
        error = batches.std(ddof=1) / np.sqrt(len(batches))
        return cls(float(batches.mean()), float(STUDENTS_T * error))

    @property
    def is_clear_gain(self) -> bool:
        """Whether this difference is beyond its margin, and large enough for a move."""
        return self.value > self.margin and self.value >= LEAST_GAIN


class Simulated(NamedTuple):
    """`chances` is each place's chance that an ambulance within its limit is free."""

    placement: Ints
    share: Estimate
    mean_response_min: float | None
    chances: Floats


def _play(
    placement: Ints, nearest: Any, minutes: Floats, places: Ints, services: Floats, every: int
) -> tuple[Any, Any]:
    """The base that answers each call, or -1; and which bases have one free at every nth call."""
    back_at = np.zeros((len(placement), max(1, placement.max())))
    first_back = np.where(placement > 0, 0.0, np.inf)
    answered = np.full(len(places), -1, np.int32)
    free = np.zeros((len(places) // every, len(placement)), np.float32)
    for snapshot in range(len(free)):
        for base in range(len(placement)):
            free[snapshot, base] = first_back[base] <= minutes[snapshot * every]
        for call in range(snapshot * every, (snapshot + 1) * every):
            now = minutes[call]
            for base in nearest[places[call]]:
                if first_back[base] > now:
                    continue
                vehicle = 0
                while back_at[base, vehicle] > now:
                    vehicle += 1
                back_at[base, vehicle] = now + services[call]
                first_back[base] = np.inf
                for vehicle in range(placement[base]):
                    first_back[base] = min(first_back[base], back_at[base, vehicle])
                answered[call] = base
                break
    return answered, free


try:
    from core.algorithms.compiled import compiled
except (ImportError, OSError):
    # Without numba fewer calls are played, and the margins are wider.
    CALLS = {use: count // 20 for use, count in CALLS.items()}
else:
    _play = compiled(_play)


class Trial:
    """One series of calls. Every placement meets the same, so that differences are sharp."""

    def __init__(
        self, region: Region, period: int, seed: int, use: Use, *, busier: float = 1
    ) -> None:
        self._region, self._batch = region, CALLS[use] // BATCHES
        self._has_calls = bool(region.calls[period].any())
        weights = region.calls[period] if self._has_calls else np.ones(len(region.limits))
        rng = np.random.default_rng([seed, period, use])
        # One batch more, as at first every ambulance is free.
        count = self._batch * (BATCHES + 1)
        # Time runs in mean gaps between calls, so that a call takes `load` on average.
        self._minutes = np.cumsum(rng.standard_exponential(count))
        self._services = rng.standard_exponential(count) * region.load(period) * busier
        self._places = rng.choice(len(weights), count, p=weights / weights.sum())
        self._known: dict[tuple[int, ...], Floats] = {}

    def _played(self, placement: Ints, every: int) -> tuple[Any, Any]:
        order = self._region.nearest_bases
        return _play(
            placement.astype(np.int64), order, self._minutes, self._places, self._services, every
        )

    def _batches(self, placement: Ints) -> Floats:
        """The share in time of each batch. With no calls none is missed."""
        if not self._has_calls:
            return np.ones(BATCHES)
        key = tuple(placement.tolist())
        if key not in self._known:
            bases, _ = self._played(placement, self._batch)
            in_time = self._region.reaches[bases, self._places] & (bases >= 0)
            self._known[key] = in_time.reshape(-1, self._batch)[1:].mean(axis=1)
        return self._known[key]

    def share(self, placement: Ints) -> Estimate:
        """The share of calls reached in time. `placement` holds each base's ambulances."""
        return Estimate.of(self._batches(placement))

    def gain(self, before: Ints, after: Ints) -> Estimate:
        """The change in the share in time, with the margin of the paired differences."""
        return Estimate.of(self._batches(after) - self._batches(before))

    def best_of(self, placements: list[Ints]) -> Ints:
        """The first of those that reach most calls in time."""
        return placements[int(np.argmax([self._batches(one).mean() for one in placements]))]

    def simulated(self, placement: Ints) -> Simulated:
        """All the figures of a placement. The first batch only warms up, and is left out."""
        region, every = self._region, self._batch * BATCHES // SNAPSHOTS
        bases, free = self._played(placement, every)
        bases, places = bases[self._batch :], self._places[self._batch :]
        drives = region.drive[bases, places][bases >= 0]
        mean = float(drives.mean()) if len(drives) and self._has_calls else None
        chances = [
            (free[-SNAPSHOTS:] @ region.reaches[:, low : low + ROWS_AT_ONCE] > 0).mean(axis=0)
            for low in range(0, len(region.limits), ROWS_AT_ONCE)
        ]
        return Simulated(placement, self.share(placement), mean, np.concatenate(chances))
