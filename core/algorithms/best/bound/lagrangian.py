"""Lagrangian relaxation: any prices on the limits give a bound, and a descent finds good ones."""

import math
from collections.abc import Iterator

import numpy as np

from core.algorithms.best.bound.network import Network, Relaxed
from core.algorithms.best.bound.pricing import Sheets, price_out, sheets_for
from core.algorithms.compiled import lean
from core.algorithms.legs import Floats, Ints

# Limits on a part of the time overlap, so their prices move slower than those on a total.
HOURLY_PACE, READY_PACE = 0.064, 0.5
# How fast Adam forgets the excess and its square.
DRIFT_RATE, SPREAD_RATE = 0.1, 0.06
# The last step of a descent, as a share of the first.
LAST_STRIDE = 0.0007
# Rows of a descent's state, with an entry for each limit.
PRICES, BEST_PRICES, PACE, EXCESS, DRIFT, SPREAD = range(6)


@lean
def _descend(
    n: Network, w: Sheets, state: Floats, turn: int, turns: int, stride: float, most: float
) -> float:
    """Adam's steps: the price of a limit that is passed rises, and the others fall towards 0.

    Returns the lowest bound, `most` included, and keeps BEST_PRICES at those that gave it.
    """
    prices, pace, excess = state[PRICES], state[PACE], state[EXCESS]
    drift, spread = state[DRIFT], state[SPREAD]
    for now in range(turn + 1, turn + turns + 1):
        bound = price_out(n, w, prices, excess, now)
        if bound < most:
            most = bound
            for i in range(len(prices)):
                state[BEST_PRICES, i] = prices[i]
        unbiased = 1 / (1 - (1 - SPREAD_RATE) ** now)
        for i in range(len(prices)):
            drift[i] += DRIFT_RATE * (excess[i] - drift[i])
            spread[i] += SPREAD_RATE * (excess[i] * excess[i] - spread[i])
            step = stride * pace[i] * drift[i] / (math.sqrt(spread[i] * unbiased) + 0.27)
            prices[i] = max(0.0, prices[i] + step)
    return most


class Pricer:
    """`most` is the lowest bound so far. `firsts` are those of the `Sheets`."""

    def __init__(self, relaxed: Relaxed, minute_worth: float) -> None:
        self.relaxed, self._n = relaxed, relaxed.network
        self._sheets = sheets_for(self._n)
        limits, (groups, steps) = self._n.limits, self._n.worth.shape
        of_group, self._is_total = limits.line < groups, limits.end >= steps
        self._state, self._turn = np.zeros((SPREAD + 1, len(limits.line))), 0
        self._state[PACE] = np.where(of_group, READY_PACE, HOURLY_PACE)
        self._state[PACE, self._is_total] = 1
        self._stride = max(10 * minute_worth, float(np.ptp(self._n.worth, axis=1).mean()) / 30)
        self.most, self.firsts = math.inf, self._sheets.firsts

    def guess(self, minute: float) -> None:
        """Start with each patient priced at the worth of care at this minute."""
        worth, lines = self._n.worth, self._n.limits.line
        step = min(worth.shape[1] - 1, int(minute / self.relaxed.step_min))
        totals = self._is_total & (lines < len(worth))
        self._state[PRICES, totals] = np.maximum(0, worth[lines[totals], step])

    def take_over(self, other: "Pricer") -> None:
        """Start from the prices of the same incident in steps of another length.

        Each goes to the first limit of its kind that ends no sooner.
        """
        kinds, keys = self._kinds_and_keys()
        their_kinds, their_keys = other._kinds_and_keys()
        order = np.argsort(keys, kind="stable")
        ours = order[np.minimum(np.searchsorted(keys[order], their_keys), len(keys) - 1)]
        alike = kinds[ours] == their_kinds
        self._state[PRICES] = np.bincount(ours[alike], other._state[BEST_PRICES, alike], len(keys))

    def _kinds_and_keys(self) -> tuple[Ints, Floats]:
        """A kind is a line's total, or its other limits. Keys sort by kind, and then by end."""
        limits = self._n.limits
        kinds = 2 * limits.line + self._is_total
        minutes = np.where(self._is_total, 0, limits.end * self.relaxed.step_min)
        return kinds, 1e7 * kinds + minutes

    def net_worth(self, load: int, care: int) -> Floats:
        """By group: the worth of care at that step, less the last price of loading at this one."""
        worth = self._n.worth
        return np.asarray(worth[:, care] - self._sheets.price[: len(worth), load])

    def step(self, turns: int, boldness: float) -> None:
        """So many passes in one call, during which other threads can run Python."""
        stride = self._stride * boldness
        self.most = _descend(
            self._n, self._sheets, self._state, self._turn, turns, stride, self.most
        )
        self._turn += turns

    def descend(
        self, progress: Iterator[float], boldness: float = 1.0, turns: int = 1
    ) -> Iterator[float]:
        """Steps that shrink as `progress` goes from 0 to 1. Yields the bound after each `turns`."""
        for done in progress:
            self.step(turns, boldness * (LAST_STRIDE / boldness) ** (done**2.3))
            yield self.most

    def close(self, target: float, progress: Iterator[float]) -> Iterator[float]:
        """Polyak's steps, which reach `target` exactly if the network is worth no more."""
        prices, excess = self._state[BEST_PRICES].copy(), self._state[EXCESS]
        direction = np.zeros(len(prices))
        for _ in progress:
            most = price_out(self._n, self._sheets, prices, excess, 0)
            self.most, over = min(self.most, most), most - target
            yield self.most
            slope = np.where(prices > 0, excess, np.maximum(0, excess))
            direction = np.where(prices > 0, direction, np.maximum(0, direction))
            against = (slope * direction).sum()
            if against < 0:
                slope = slope - against / (direction**2).sum() * direction
            direction, size = slope, (slope**2).sum()
            if over <= 0 or size < 1e-9:
                return
            prices = np.maximum(0, prices + over / size * slope)
