"""Random calls played against a placement, to check the formulas."""

from heapq import heapreplace
from typing import NamedTuple

import numpy as np

from core.algorithms.legs import Ints
from core.coverage.region import Region
from core.model import EPSILON

CALLS, WARM_UP = 30_000, 500


class Simulated(NamedTuple):
    coverage: float
    mean_response_min: float | None


def simulate(
    region: Region, period: int, placement: Ints, seed: int = 0, count: int = CALLS
) -> Simulated:
    """The nearest free ambulance answers, however far, and is back after `service_min` on average.

    Calls and service times are memoryless. A call that finds none free is missed.
    """
    calls, problem = region.calls[period], region.problem
    if not (calls.any() and placement.any()):
        return Simulated(float(not calls.any()), None)
    rng, total, staffed = np.random.default_rng(seed), count + WARM_UP, np.flatnonzero(placement)
    minutes = np.cumsum(rng.exponential(problem.periods[period].minutes / calls.sum(), total))
    places = rng.choice(len(calls), total, p=calls / calls.sum())
    services = rng.exponential(problem.service_min, total)
    nearest = staffed[np.argsort(region.drive[staffed], axis=0, kind="stable")].T.tolist()
    free_at, answered = [[0.0] * vehicles for vehicles in placement], np.full(total, -1)
    for i, (minute, place, service) in enumerate(
        zip(minutes.tolist(), places.tolist(), services.tolist(), strict=True)
    ):
        for base in nearest[place]:
            if free_at[base][0] <= minute:
                heapreplace(free_at[base], minute + service)
                answered[i] = base
                break
    bases, places = answered[WARM_UP:], places[WARM_UP:]
    drives, limits = region.drive[bases, places][bases >= 0], region.limits[places][bases >= 0]
    mean = float(drives.mean()) if len(drives) else None
    return Simulated(float((drives <= limits + EPSILON).sum() / count), mean)
