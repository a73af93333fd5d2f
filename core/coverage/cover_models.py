"""The covering models as integer programs.

With x_j ambulances at base j, and y_ik saying that at least k reach place i in time:

    maximise    sum_ik calls_i (q_ik - q_i,k-1) y_ik
    subject to  sum_k y_ik <= sum of x_j over the bases that reach i,  sum_j x_j = the fleet

Daskin's MEXCLP (1983) has q_ik = 1 - b^k. With local reliability b depends on i and k, the gains
no longer fall with k, and so the first y are binary and in order. Dewi's hybrid (2023) adds the
minutes of relocation between periods as a cost.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pulp

from core.algorithms.highs import solve_model
from core.algorithms.legs import Floats, Ints
from core.coverage.region import Region

# In a large model, gains beyond this many variables are left out and added to the bound.
MOST_LEVELS, NEGLIGIBLE = 30_000, 1e-11
MOST_MOVE_TARGETS = 40
# The objective is scaled to about this, whatever the calls are counted in.
SCALE = 1e4


class Gains(NamedTuple):
    """Places that the same bases reach are one group. `gains` is by group and k - 1."""

    reaches: Ints
    gains: Floats


class Solved(NamedTuple):
    """`bound` is on the model's objective, in covered calls."""

    placements: list[Ints]
    proven: bool
    bound: float | None


def gains_of(
    region: Region, calls: Floats, chances: Callable[[Ints], Floats], fleet: int, room: Ints
) -> Gains:
    """The calls that each further ambulance in reach covers, for each group of places.

    `chances` turns each place's number of ambulances in reach into its chance that one is free.
    `room` is the most ambulances at each base.
    """
    reaches, group = region.groups
    gains, before = [], np.zeros(len(calls))
    for k in range(1, fleet + 1):
        now = chances(np.full(len(calls), k))
        gains.append(np.bincount(group.ravel(), calls * (now - before), len(reaches)))
        before = now
        if now.min() > 1 - NEGLIGIBLE:
            break
    table = np.array(gains).reshape(len(gains), len(reaches)).T
    possible = np.arange(table.shape[1]) < (reaches @ room)[:, None]
    return Gains(reaches.astype(np.int64), np.where(possible, table, 0.0))


def greedy(gains: Gains, room: Ints, fleet: int, start: Ints | None = None) -> Ints:
    """One at a time where it adds most: the answer when time is too short for the solver."""
    placement = np.zeros(len(room), np.int64) if start is None else start.copy()
    # Looking past levels that gain nothing yet keeps local reliability from stalling it.
    ahead = np.maximum.accumulate(np.pad(gains.gains, ((0, 0), (0, 1)))[:, ::-1], axis=1)[:, ::-1]
    reaches = gains.reaches.astype(float)
    for _ in range(fleet - placement.sum()):
        level = np.minimum((reaches @ placement).astype(int), ahead.shape[1] - 1)
        added = ahead[np.arange(len(ahead)), level] @ reaches - 1e-12 * placement
        placement[np.argmax(np.where(placement < room, added, -np.inf))] += 1
    return placement


def staying_first(minutes: Floats) -> Floats:
    """Minutes between bases, tipped so that staying beats a move that takes no time."""
    return minutes + 1e-9 * (1 - np.eye(len(minutes)))


class Model:
    """One integer program: add each period, charge the moves if they count, and solve."""

    def __init__(self, region: Region, room: Ints | None = None) -> None:
        self._room = region.room if room is None else room
        self.region, self.lp = region, pulp.LpProblem("coverage", pulp.LpMaximize)
        self.placed: list[list[Any]] = []
        self._periods: list[tuple[Gains, int]] = []
        self._terms: list[tuple[Any, float]] = []
        self._left_out, self._whole, self._made = 0.0, True, 0

    def _variable(self, most: float | None, *, whole: bool = False) -> Any:
        self._made += 1
        return self.lp.add_variable(f"v{self._made}", 0, most, "Integer" if whole else "Continuous")

    def add_period(self, gains: Gains, fleet: int, periods: int = 1) -> None:
        """Place `fleet` ambulances. All `periods` of the model share `MOST_LEVELS` equally."""
        x = [self._variable(min(fleet, int(room)), whole=True) for room in self._room]
        self.lp += pulp.lpSum(x) == fleet
        self.placed.append(x)
        self._periods.append((gains, fleet))
        ahead = np.maximum.accumulate(gains.gains[:, ::-1], axis=1)[:, ::-1]
        least, ranked = NEGLIGIBLE * gains.gains.sum(), np.sort(ahead, axis=None)[::-1]
        most = MOST_LEVELS // periods
        if len(ranked) > most and ranked[most] > least:
            least, self._whole = ranked[most], False
        for reaches, row, keep in zip(gains.reaches, gains.gains, ahead > least, strict=True):
            self._left_out += row[~keep].sum()
            # Up to the last gain that rises, the solver would skip levels unless they are binary.
            ordered = int(max(np.flatnonzero(np.diff(row[keep]) > 0) + 2, default=0))
            y = [self._variable(1, whole=k < ordered) for k in range(keep.sum())]
            if y:
                self.lp += pulp.lpSum(y) <= pulp.lpSum(x[j] for j in np.flatnonzero(reaches))
            if ordered:
                for k in range(1, len(y)):
                    self.lp += y[k] <= y[min(k, ordered) - 1]
            self._terms += zip(y, row[keep].tolist(), strict=True)

    def charge_moves(self) -> None:
        """Those on duty in both periods stay or move; the rest start or end their shift."""
        minutes, cost = self.region.between_bases, self.region.problem.move_cost
        targets = np.argsort(staying_first(minutes), axis=1)[:, :MOST_MOVE_TARGETS]
        self._whole &= len(minutes) <= MOST_MOVE_TARGETS
        for (before, after), fleets in zip(
            pairwise(self.placed), pairwise(f for _, f in self._periods), strict=True
        ):
            arriving: list[list[Any]] = [[] for _ in after]
            for j, near in enumerate(targets.tolist()):
                flows = [self._variable(None) for _ in near]
                self.lp += pulp.lpSum(flows) <= before[j]
                for k, flow in zip(near, flows, strict=True):
                    arriving[k].append(flow)
                    self._terms.append((flow, -cost * minutes[j, k]))
            for flows, placed in zip(arriving, after, strict=True):
                self.lp += pulp.lpSum(flows) <= placed
            self.lp += pulp.lpSum(arriving) == min(fleets)

    def solve(self, seconds_left: Callable[[], float]) -> Solved:
        """A placement for each period added. If the solver finds none in time, the greedy one."""
        scale = SCALE / (sum(gains.gains.sum() for gains, _ in self._periods) or 1)
        self.lp.setObjective(
            pulp.LpAffineExpression(
                [(v, scale * c) for v, c in self._terms] or [(self.placed[0][0], 0)]
            )
        )
        status = solve_model(self.lp, seconds_left) if seconds_left() else "none"
        if status == "none":
            return Solved([greedy(g, self._room, fleet) for g, fleet in self._periods], False, None)
        placements = [np.array([round(v.value()) for v in x], np.int64) for x in self.placed]
        bound = abs(self.lp.solverModel.getInfo().mip_dual_bound) / scale + self._left_out
        limited = len(self.placed) > 1 and len(self.region.room) > MOST_MOVE_TARGETS
        proven = status == "optimal" and self._whole
        if limited or not np.isfinite(bound):
            return Solved(placements, proven, None)
        return Solved(placements, proven, float(bound))
