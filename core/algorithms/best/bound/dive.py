"""A plan from the network's prices, by fixing one trip after another.

While the prices move, each vehicle's best path changes with them. The share of passes in which it
begins with some trip stands for that trip's share in the linear program. The surest trips are
fixed, the network loses what they take, and the prices move on.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.bound.network import LANDINGS, STARTS, T1_STARTS, Network, Relaxed, relax
from core.algorithms.best.bound.pricing import NO_ONE
from core.algorithms.best.search.arrays import Layout
from core.algorithms.best.search.plans import with_routes
from core.algorithms.compiled import helper, lean
from core.algorithms.legs import Floats, Ints
from core.algorithms.request import Request
from core.model.record import COUNTING

# Passes between two rounds of fixing, and the length of their steps beside a descent's first.
LEAST_TURNS, BOLDNESS = 10, 0.05
# A trip with this share is fixed whatever else is.
SURE = 0.97
# Added to each share at random, so that no two dives are alike.
NOISE = 0.05


@helper
def _is_open(n: Network, trip: Ints) -> bool:
    """Whether a trip that was once the best is still allowed."""
    g, load, h, care = trip[0], trip[1], trip[2], trip[4]
    return bool(g != NO_ONE and n.ready[g] <= load and n.takes[h, int(n.is_t1[g]), care])


@lean
def _favourites(n: Network, firsts: Ints, trips: Ints, shares: Floats) -> None:
    """For each vehicle the make, group and hospital that it began with most, at the usual steps."""
    for v in range(len(firsts)):
        shares[v], most = 0.0, 0
        for one in firsts[v]:
            if not _is_open(n, one):
                continue
            alike = same = 0
            for other in firsts[v]:
                if other[0] == one[0] and other[2] == one[2] and other[5] == one[5]:
                    alike += 1
                    same += other[1] == one[1] and other[4] == one[4]
            if alike * firsts.shape[1] + same > most:
                most, shares[v] = alike * firsts.shape[1] + same, alike / firsts.shape[1]
                for i in range(len(one)):
                    trips[v, i] = one[i]


@helper
def _book(n: Network, line: int, step: int) -> None:
    """Take one from each limit that spans this step, and shut the spans that are then full."""
    limits, groups = n.limits, len(n.worth)
    for i in range(n.line_from[line], n.line_from[line + 1]):
        first, end = limits.first[i], limits.end[i]
        if first <= step < end:
            limits.most[i] = max(0.0, limits.most[i] - 1)
        if limits.most[i] > 0:
            continue
        if line < groups:
            n.ready[line] = max(n.ready[line], end)
            if end == n.worth.shape[1]:
                n.lost[line] = 0
        elif (line - groups) % 3 != LANDINGS:
            # A full line of starts shuts out both kinds of patient, and that of T1s only them.
            for is_t1 in range((line - groups) % 3, 2):
                for t in range(first, end):
                    n.takes[(line - groups) // 3, is_t1, t] = False


@lean
def _take(n: Network, trip: Ints, flies: int) -> bool:
    """Take a trip out of the network, if it is still allowed."""
    if not _is_open(n, trip):
        return False
    g, line = trip[0], len(n.worth) + 3 * trip[2]
    _book(n, g, trip[1])
    _book(n, line + STARTS, trip[4])
    if n.is_t1[g]:
        _book(n, line + T1_STARTS, trip[4])
    if flies:
        _book(n, line + LANDINGS, trip[3])
    return True


def for_diving(request: Request, x: Layout, step: float, end: float, prize: float) -> Relaxed:
    """With a start for each vehicle. Where a count is the goal, no time is rounded down."""
    counting = request.goal in COUNTING
    relaxed = relax(request, x, step, end, prize, "up" if counting else "nearest")
    n = relaxed.network
    if counting:  # Survival as a tie-break steadies the prices.
        chances = relax(replace(request, goal="survivors"), x, step, end, 0).network.worth
        shared = min(chances.shape[1], n.worth.shape[1])
        n.worth[:, :shared] *= 1 + 0.1 * chances[:, :shared]
    rows = np.repeat(np.arange(len(n.starts)), n.starts[:, 1])
    starts = n.starts[rows]
    starts[:, 1] = 1
    return relaxed._replace(
        network=n._replace(starts=starts, start_steps=n.start_steps[rows]),
        vehicles=[[v] for start in relaxed.vehicles for v in start],
    )


class Dive:
    """It uses up the pricer's network, which must be one `for_diving`."""

    def __init__(self, pricer: Pricer, x: Layout, seed: int) -> None:
        self.pricer, self.x, self.rng = pricer, x, np.random.default_rng(seed)
        self.n, self.step_min = pricer.relaxed.network, pricer.relaxed.step_min
        self.vehicles = [v for (v,) in pricer.relaxed.vehicles]
        # The exact minute at which each vehicle can be at each station, so no rounding adds up.
        fleet = x.fleet[self.vehicles]
        self.there = fleet["free_min"][:, None] + x.fetch[fleet["kind"], :, fleet["place"]]
        # For each patient: the step of loading, the vehicle, the seat, the group and the hospital.
        self.fixed: list[tuple[int, int, int, int, int]] = []

    def run(self, turns: int, hurry: Callable[[], float]) -> Layout:
        """In about so many passes. `hurry` gives the share of trips due, or infinity to stop."""
        patients = len(self.x.people) - int(self.x.rules[0]["fixed"])
        between = max(LEAST_TURNS, turns // patients)
        at_once = max(1, round(patients * between / turns))
        firsts = self.pricer.firsts
        trips, shares = np.zeros_like(firsts[:, 0]), np.zeros(len(firsts))
        self.pricer.step(firsts.shape[1], BOLDNESS)
        while hurry() < np.inf:
            _favourites(self.n, firsts, trips, shares)
            if not shares.any():
                break
            self._fix_surest(trips, shares, max(at_once, hurry() * patients - len(self.fixed)))
            self.pricer.step(between, BOLDNESS)
        # Each group's patients go in the order in which they are ready.
        members = [iter(group) for group in self.pricer.relaxed.members]
        stops, joining = [], []
        for _, v, seat, g, h in sorted(self.fixed):
            p = next(members[g])
            stops.append((v, p, h))
            if seat:
                joining.append(p)
        return with_routes(self.x, stops, joining)

    def _fix_surest(self, trips: Ints, shares: Floats, count: float) -> None:
        """Early trips go first, as later ones depend on them."""
        lateness = trips[:, 1] / self.n.worth.shape[1]
        merit = shares - lateness + self.rng.uniform(0, NOISE, len(shares))
        for i in np.argsort(-merit).tolist():
            if shares[i] > SURE or (shares[i] > 0 and count > 0):
                count -= self._fix(i, trips[i])

    def _fill_seats(self, trip: Ints) -> list[int]:
        """Take those who ride along out of the network, the most worthwhile first, by group."""
        n, along = self.n, list[int]()
        g, load, h, _, care, make = trip.tolist()
        if n.riders[make] == 1:
            return along
        may_join = n.carries[make] & n.suits[:, h] & (n.station == n.station[g])
        seat, last = trip.copy(), n.worth.shape[1] - 1
        for wave, riders in enumerate(np.cumsum(n.waves[make, h]).tolist()):
            seat[4] = min(last, care + wave * n.hour)
            earns = self.pricer.net_worth(load, int(seat[4]))
            # One of a later wave may be better off on the next trip.
            groups = np.flatnonzero(may_join & (n.lost > seat[4]) & ((earns > 0) | (wave == 0)))
            for other in groups[np.argsort(-earns[groups])].tolist():
                seat[0] = other
                while 1 + len(along) < riders and _take(n, seat, 0):
                    along.append(other)
        return along

    def _fix(self, i: int, trip: Ints) -> int:
        """Returns how many patients it takes."""
        n, x, vehicle = self.n, self.x, self.x.fleet[self.vehicles[i]]
        kind = vehicle["kind"]
        if not _take(n, trip, kind):
            return 0
        g, load, h = trip[:3].tolist()
        riders = [g, *self._fill_seats(trip)]
        s = n.station[g]
        loads = self.there[i, s]
        if load > n.start_steps[i, s]:
            loads = load * self.step_min
        leaves = loads + len(riders) * vehicle["load_min"]
        free = leaves + x.carry[kind, s, h] + vehicle["handover_min"]
        self.there[i] = free + x.fetch[kind, :, x.rules[0]["first_hospital"] + h]
        n.start_steps[i] = self.pricer.relaxed.steps(self.there[i])
        self.pricer.firsts[i] = NO_ONE
        self.fixed += [(load, self.vehicles[i], seat, one, h) for seat, one in enumerate(riders)]
        return len(riders)
