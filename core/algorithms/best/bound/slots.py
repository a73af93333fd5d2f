"""Patients matched to each hospital's first, second, ... start of care: a bound, and a plan.

Vehicles and the limits on T1s are left out, but no time is rounded. With unlimited ambulances and
only beds as a limit, the best matching is therefore the best plan.
"""

from typing import NamedTuple

import numpy as np

from core.algorithms.best.bound.ceiling import earliest_arrivals
from core.algorithms.best.bound.network import highest
from core.algorithms.best.objective import Stake, worth
from core.algorithms.best.search.arrays import Layout
from core.algorithms.best.search.plans import with_routes
from core.algorithms.legs import Floats
from core.algorithms.request import Request
from core.model import EPSILON, HOUR

# The most pairs of a patient and a slot; and patients times pairs in a second, at worst.
MOST_PAIRS, WORK_A_SECOND = 5_000_000, 1_500_000_000


class Matching(NamedTuple):
    """`most` is a bound on the worth of every plan. There is a `layout` if ambulances are fresh."""

    most: float
    layout: Layout | None


def _slots(arrivals: Floats, beds: int, discharges: float, hourly: int) -> Floats:
    """The earliest minute of the first start, the second, and so on."""
    minutes = np.sort(arrivals[arrivals < np.inf])
    if not hourly:
        return minutes[:0]
    if discharges:
        minutes = np.maximum(minutes, (np.arange(len(minutes)) + 1 - beds) * HOUR / discharges)
    else:
        minutes = minutes[:beds]
    for k in range(hourly, len(minutes)):
        minutes[k] = max(minutes[k], minutes[k - hourly] + HOUR - EPSILON)
    return minutes


def best_matching(request: Request, x: Layout, prize_min: float, seconds: float) -> Matching | None:
    """None if it might take longer than `seconds`, as it cannot be interrupted."""
    from scipy.optimize import linear_sum_assignment

    arrivals = np.maximum(earliest_arrivals(x), x.wards["opens"])
    limits = (highest(x, "beds"), x.wards["discharges"], highest(x, "total_per_hour"))
    slots = [_slots(*hospital) for hospital in zip(arrivals.T, *limits, strict=True)]
    hospital = np.repeat(np.arange(len(slots)), [len(some) for some in slots])
    pairs = len(x.people) * len(hospital)
    if not 0 < pairs <= min(MOST_PAIRS, WORK_A_SECOND * seconds / len(x.people)):
        return None
    care = np.maximum(arrivals[:, hospital], np.concatenate(slots))
    values = np.zeros_like(care)
    for p, row in enumerate(x.people[list(Stake._fields)].tolist()):
        can = care[p] < np.inf
        gained = worth(Stake(*row), care[p, can], request.goal, request.scene.settings, prize_min)
        values[p, can] = np.maximum(0, gained)
    people, columns = linear_sum_assignment(values, maximize=True)
    most = float(values[people, columns].sum())
    if not x.rules[0]["unlimited"]:
        return Matching(most, None)
    starts = [
        (care[p, slot], p, hospital[slot])
        for p, slot in zip(people, columns, strict=True)
        if values[p, slot] > 0 and p >= x.rules[0]["fixed"]
    ]
    return Matching(most, _in_order(x, sorted(starts), arrivals))


def _in_order(empty: Layout, starts: list[tuple[float, int, int]], arrivals: Floats) -> Layout:
    """Whoever has to wait lets the patient who starts before them go first."""
    fresh = np.flatnonzero(empty.fleet["fresh"])
    x = with_routes(empty, [(fresh[i % len(fresh)], p, h) for i, (_, p, h) in enumerate(starts)])
    before: dict[int, int] = {}
    for care, p, h in starts:
        if h in before and care > arrivals[p, h]:
            x.people["after"][p] = before[h]
        before[h] = p
    return x
