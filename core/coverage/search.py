"""Choosing a placement: the formulas suggest, and the simulation decides.

The work is counted in steps and not in seconds, so that a seed repeats it. The clock only cuts it
short.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from core.algorithms.legs import Ints
from core.coverage import cover_models
from core.coverage.cover_models import Gains
from core.coverage.placements import Clock, flat_gains, period_gains
from core.coverage.region import Region
from core.coverage.simulation import Trial, Use

Mask = NDArray[np.bool_]
# The formulas underrate how often neighbours are busy together, so other busy shares are tried too.
BUSY_SHARES = (0.2, 0.4, 0.6, 0.8)
MOVES_TRIED, MOST_STEPS = 20, 25
# With more bases, local busyness takes minutes to solve exactly.
MOST_BASES_EXACT = 40


class Search:
    """For one period and one size of fleet. `room` is the most ambulances at each base.

    `kept` is the fewest: those that stay where they are, as part of the fleet.
    """

    def __init__(
        self,
        region: Region,
        period: int,
        fleet: int,
        room: Ints,
        seed: int,
        left: Clock,
        *,
        kept: Ints | None = None,
    ) -> None:
        self._kept = np.zeros_like(room) if kept is None else kept
        self._region, self._period, self._fleet, self._room = region, period, fleet, room
        self._left = left
        self._choosing = Trial(region, period, seed, Use.CHOOSE)
        self._confirming = Trial(region, period, seed, Use.CONFIRM)
        self._regional = period_gains(region, period, fleet, local=False, room=room)
        self._local = period_gains(region, period, fleet, local=True, room=room)

    def best(self, *others: Ints) -> Ints:
        """The best of these and the models' placements, and then of one move after another."""
        placement = self._choosing.best_of([*others, *self._by_formula()])
        for _ in range(MOST_STEPS):
            if not self._left():
                break
            moved = self._choosing.best_of([placement, *self._moved(placement)])
            if self._confirming.gain(placement, moved).value <= 0:
                break
            placement = moved
        return placement

    def nearest_as_good(self, best: Ints, present: Ints) -> Ints:
        """`best` with moves from `present` undone, cheapest first, until that clearly loses."""
        placement, present = best, np.minimum(present, self._room)
        while self._left():
            undone = self._moved(placement, placement > present, placement < present)
            if not undone:
                break
            nearer = self._choosing.best_of(undone)
            if self._confirming.gain(nearer, best).is_clear_gain:
                break
            placement = nearer
        return placement

    def steps_from(self, placement: Ints) -> Iterator[Ints]:
        """The placement after each next best move, for as long as that is a clear gain."""
        while self._left():
            moved = self._choosing.best_of([placement, *self._moved(placement)])
            if not self._confirming.gain(placement, moved).is_clear_gain:
                return
            placement = moved
            yield placement

    def _by_formula(self) -> Iterator[Ints]:
        calls = self._region.calls[self._period]
        for busy in BUSY_SHARES:
            gains = flat_gains(self._region, calls, busy, self._fleet, self._room)
            yield cover_models.greedy(gains, self._room, self._fleet, self._kept)
        for gains in (self._regional, self._local):
            if self._kept.any() or (gains is self._local and len(self._room) > MOST_BASES_EXACT):
                yield cover_models.greedy(gains, self._room, self._fleet, self._kept)
                continue
            model = cover_models.Model(self._region, self._room)
            model.add_period(gains, self._fleet)
            yield model.solve(self._left).placements[0]

    def _moved(
        self, placement: Ints, may_give: Mask | None = None, may_take: Mask | None = None
    ) -> list[Ints]:
        """The placements one move away that either formula rates highest."""
        origins = np.flatnonzero(placement > self._kept if may_give is None else may_give)
        targets = np.flatnonzero(placement < self._room if may_take is None else may_take)
        pairs: set[tuple[int, int]] = set()
        for gains in (self._regional, self._local):
            worth = move_worth(gains, placement, origins, targets)
            for flat in np.argsort(-worth, axis=None, kind="stable")[:MOVES_TRIED].tolist():
                pairs.add((origins[flat // len(targets)], targets[flat % len(targets)]))
        one = np.eye(len(placement), dtype=np.int64)
        return [placement - one[a] + one[b] for a, b in sorted(pairs) if a != b]


def move_worth(gains: Gains, placement: Ints, origins: Ints, targets: Ints) -> np.ndarray:
    """By origin and target, the calls that the formula gains by moving one ambulance."""
    # Column k is then what the kth ambulance in reach adds.
    table = np.pad(gains.gains, ((0, 0), (1, 1)))
    groups, within = np.arange(len(table)), gains.reaches @ placement
    last, following = (
        table[groups, np.minimum(k, table.shape[1] - 1)] for k in (within, within + 1)
    )
    leaving, coming = (gains.reaches[:, bases].astype(float) for bases in (origins, targets))
    # A group that both bases reach neither loses nor gains.
    shared = (leaving.T * (last - following)) @ coming
    worth = following @ coming - (last @ leaving)[:, None] + shared
    return np.where(origins[:, None] == targets, -np.inf, worth)
