"""Whole routes from the network: column generation, fixing the most certain route each time.

Where deadlines decide, as for `rescued`, this finds plans that annealing does not. The linear
program knows patients, vehicles and beds; hourly limits keep the prices that the bound found.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import highspy
import numpy as np

from core.algorithms.best.bound.network import STARTS, T1_STARTS, Relaxed, relax
from core.algorithms.best.bound.pricing import follow, price_out, sheets_for
from core.algorithms.best.search.arrays import Layout
from core.algorithms.best.search.plans import Stop
from core.algorithms.legs import Floats, Ints
from core.algorithms.libraries import HIGHS_OPTIONS
from core.algorithms.request import Request
from core.model.record import COUNTING

NEW_ROUTES = 50
FIRST_ROUNDS, LATER_ROUNDS = 200, 12
WORTH_ADDING = 1e-4
TAKEN = 1e6
# The most operations in one pass over a network that is dived in.
DIVE_WORK = 1_500_000


class Route(NamedTuple):
    """`stops` holds group, load step and hospital; `rows` and `counts` are its column."""

    start: int
    stops: tuple[tuple[int, int, int], ...]
    rows: Ints
    counts: Floats
    worth: float


class Diver:
    """Keeps the routes that it has found from one dive to the next."""

    def __init__(self, relaxed: Relaxed, prices: Floats, seed: int) -> None:
        """`prices` are those of the hospitals' limits, which follow the groups' own."""
        self.relaxed, self.n = relaxed, relaxed.network
        self.prices = np.append(np.zeros(len(self.n.limits.line) - len(prices)), prices)
        self.sheets, self.rng = sheets_for(self.n), np.random.default_rng(seed)
        limits = self.n.limits
        self.known = np.flatnonzero(limits.first == 0)
        self.rows_of: dict[int, list[tuple[int, int]]] = {}
        for row, limit in enumerate(self.known):
            self.rows_of.setdefault(int(limits.line[limit]), []).append((row, limits.end[limit]))
        self.most: Floats = np.append(limits.most[self.known], self.n.starts[:, 1])
        self.unit = max(float(self.n.worth.max()), 1e-9)
        self.routes: list[Route] = []
        self.spans = self.n.ready.copy(), self.n.until.copy()
        self.uses: list[list[tuple[int, int]]] = [[] for _ in relaxed.members]
        self.lp = highspy.Highs()
        for name, value in {"output_flag": False, "presolve": "off", **HIGHS_OPTIONS}.items():
            self.lp.setOptionValue(name, value)
        empty = np.zeros(0, np.int32)
        low = np.full(len(self.most), -np.inf)
        self.lp.addRows(len(low), low, self.most, 0, empty, empty, np.zeros(0))

    def dive(self, kept: list[Route], over: Callable[[], bool]) -> list[Route]:
        """Routes for the vehicles that `kept` leaves free, and those kept."""
        chosen, room = list(kept), self.most.copy()
        for route in kept:
            room[route.rows] -= route.counts
        self.n.ready[:], self.n.until[:] = self.spans
        self._allow(np.arange(len(self.routes)), np.inf)
        rounds = 3 * LATER_ROUNDS if self.routes else FIRST_ROUNDS
        while not over():
            shares = self._solve(room, rounds, over)
            rounds, cut, before = LATER_ROUNDS, False, len(chosen)
            used = np.flatnonzero(shares > 1e-6)
            for i in used[np.argsort(-shares[used] * self.rng.uniform(0.8, 1, len(used)))]:
                route = self.routes[i]
                if (route.counts > room[route.rows]).any():
                    cut = (len(chosen) == before and self._cut(route, room, shares)) or cut
                elif not cut and (len(chosen) == before or shares[i] > 0.999):
                    chosen.append(route)
                    room[route.rows] -= route.counts
                elif cut:
                    break
            if len(chosen) == before and not cut:
                break
        return chosen

    def _allow(self, routes: Ints, most: float) -> None:
        size = len(routes)
        self.lp.changeColsBounds(size, routes.astype(np.int32), np.zeros(size), np.full(size, most))

    def _cut(self, route: Route, room: Floats, shares: Floats) -> bool:
        """A path may take one patient twice. Keep them to the time at which they mostly go."""
        ready, until, done = self.n.ready, self.n.until, False
        for g in {g for g, _, _ in route.stops}:
            loads = [t for one, t, _ in route.stops if one == g and ready[g] <= t < until[g]]
            if len(loads) > max(1, room[self.rows_of[g][-1][0]]):
                middle = (loads[0] + loads[-1] + 1) // 2
                columns, steps = np.array(self.uses[g]).T
                flow = shares[columns] * self.rng.uniform(0.9, 1, len(columns))
                if flow[steps < middle].sum() > flow[steps >= middle].sum():
                    until[g] = middle
                else:
                    ready[g] = middle
                self._allow(np.unique(columns[(steps < ready[g]) | (steps >= until[g])]), 0)
                done = True
        return done

    def stops(self, routes: list[Route]) -> Iterator[Stop]:
        """Each group's patients go in the order in which they are ready."""
        members = [iter(group) for group in self.relaxed.members]
        vehicles = [iter(start) for start in self.relaxed.vehicles]
        drivers = [next(vehicles[route.start]) for route in routes]
        trips = [(t, v, g, h) for v, r in zip(drivers, routes, strict=True) for g, t, h in r.stops]
        for _, v, g, h in sorted(trips):
            yield v, next(members[g]), h

    def _solve(self, room: Floats, rounds: int, over: Callable[[], bool]) -> Floats:
        count = len(room)
        self.lp.changeRowsBounds(
            count, np.arange(count, dtype=np.int32), np.full(count, -np.inf), room
        )
        duals, shares = np.zeros(count), np.zeros(0)
        for turn in range(rounds + 1):
            if self.routes:
                self.lp.setOptionValue("simplex_strategy", 4 if turn else 1)
                self.lp.run()
                solution = self.lp.getSolution()
                shares = np.array(solution.col_value)
                duals = np.maximum(0, -np.array(solution.row_dual))
            duals[room <= 0] = TAKEN
            if turn == rounds or over() or not self._add_routes(duals):
                break
        return shares

    def _add_routes(self, duals: Floats) -> bool:
        n, sheets, known = self.n, self.sheets, len(self.known)
        self.prices[self.known] = duals[:known] * self.unit
        price_out(n, sheets, self.prices, np.zeros(len(self.prices)))
        stations = np.arange(n.start_steps.shape[1])
        gains = sheets.gain[n.starts[:, :1], stations, n.start_steps] / self.unit
        net = gains - duals[known:, None]
        new = []
        for index in np.argsort(-net, axis=None)[:NEW_ROUTES].tolist():
            start, s = divmod(index, len(stations))
            if net[start, s] > WORTH_ADDING:
                count = follow(n, sheets, n.starts[start, 0], s, n.start_steps[start, s])
                new.append(self._route(start, sheets.route[:count].tolist(), net[start, s], duals))
        if new:
            sizes = np.cumsum([0, *(len(route.rows) for route in new)], dtype=np.int32)
            self.lp.addCols(
                len(new),
                np.array([-route.worth for route in new]),
                np.zeros(len(new)),
                np.full(len(new), np.inf),
                sizes[-1],
                sizes[:-1],
                np.concatenate([route.rows for route in new]).astype(np.int32),
                np.concatenate([route.counts for route in new]),
            )
            for number, route in enumerate(new, len(self.routes)):
                for g, load, _ in route.stops:
                    self.uses[g].append((number, load))
            self.routes += new
        return bool(new)

    def _route(self, start: int, stops: list[list[int]], net: float, duals: Floats) -> Route:
        column = {len(self.known) + start: 1}
        for g, load, h, _, care in stops:
            line = len(self.n.worth) + 3 * h
            uses = [
                (g, load),
                (line + STARTS, care),
                *[(line + T1_STARTS, care)] * int(self.n.is_t1[g]),
            ]
            for used, step in uses:
                for row, end in self.rows_of.get(used, ()):
                    if step < end:
                        column[row] = column.get(row, 0) + 1
        rows, counts = np.array(list(column)), np.array(list(column.values()), float)
        trips = tuple((g, load, h) for g, load, h, _, _ in stops)
        return Route(start, trips, rows, counts, net + float(duals[rows] @ counts))


def for_diving(request: Request, x: Layout, step: float, end: float, prize: float) -> Relaxed:
    relaxed = relax(request, x, step, end, prize, up=True)
    if request.goal in COUNTING:  # Survival as a tie-break steadies the linear program.
        chances = relax(replace(request, goal="survivors"), x, step, end, 0)
        relaxed.network.worth[:] *= 1 + 0.1 * chances.network.worth
    return relaxed
