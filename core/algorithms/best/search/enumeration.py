"""Every plan of a tiny incident: each choice of patients, vehicles, order and hospitals."""

import math
from collections.abc import Callable, Iterator, Sequence
from heapq import nlargest
from itertools import combinations, combinations_with_replacement, permutations, product

from core.algorithms.best.search.arrays import NOBODY, Layout
from core.algorithms.best.search.plans import Stop, with_routes
from core.algorithms.best.search.queues import evaluate

# About a third of a second's work.
MOST_PLANS = 15_000
_MOST_PATIENTS = 8
KEPT = 4


def _vehicles(x: Layout) -> list[int]:
    """One fresh ambulance stands for all, as each of its trips starts anew."""
    fresh = x.fleet["fresh"].tolist()
    return [v for v, is_fresh in enumerate(fresh) if not is_fresh or v == fresh.index(1)]


def plans_in(x: Layout) -> int:
    """How many plans `best_of_all` would try. With many patients, just over `MOST_PLANS`."""
    patients, vehicles = len(x.people) - int(x.rules[0]["fixed"]), len(_vehicles(x))
    if patients > _MOST_PATIENTS:
        return MOST_PLANS + 1
    return sum(
        math.perm(patients, k)
        * math.comb(k + vehicles - 1, k)
        * len(x.wards) ** k
        * len(_joinings(x, range(k)))
        for k in range(patients + 1)
    )


def _joinings(x: Layout, patients: Sequence[int]) -> list[tuple[int, ...]]:
    """Each choice of those who ride with the patient before them."""
    sizes = range(max(1, len(patients)) if x.rules[0]["shares"] else 1)
    return [some for size in sizes for some in combinations(patients[1:], size)]


def _routings(x: Layout) -> Iterator[list[tuple[int, int]]]:
    waiting = range(x.rules[0]["fixed"], len(x.people))
    for size in range(len(waiting), -1, -1):
        for order in permutations(waiting, size):
            for drivers in combinations_with_replacement(_vehicles(x), size):
                yield list(zip(drivers, order, strict=True))


def best_of_all(empty: Layout, over: Callable[[], bool]) -> list[Layout]:
    """The best few without holds, which annealing may then add. Fewer if the time is `over`."""

    def valued() -> Iterator[tuple[float, list[Stop], tuple[int, ...]]]:
        for routing in _routings(empty):
            if over():
                return
            chosen = [p for _, p in routing]
            for joining in _joinings(empty, chosen):
                x = with_routes(empty, [(v, p, NOBODY) for v, p in routing], joining)
                for hospitals in product(range(len(x.wards)), repeat=len(routing)):
                    x.people["hospital"][chosen] = hospitals
                    stops = [(v, p, h) for (v, p), h in zip(routing, hospitals, strict=True)]
                    yield evaluate(x), stops, joining

    found = nlargest(KEPT, valued(), lambda one: one[0])
    return [with_routes(empty, stops, joining) for _, stops, joining in found]
