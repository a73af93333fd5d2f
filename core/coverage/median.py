"""The lowest mean response time: exactly as a p-median, and by Dewi's search."""

from collections.abc import Callable

import numpy as np
import pulp

from core.algorithms.highs import solve_model
from core.algorithms.legs import Floats, Ints

MOST_STEPS = 40_000
ORGANISMS, GENERATIONS = 30, 120


def total_minutes(drive: Floats, calls: Floats, chosen: Ints) -> float:
    """The drives of all calls, each from its nearest chosen base. `drive` is by base and place."""
    return float(calls @ drive[chosen].min(axis=0))


def _greedy(drive: Floats, calls: Floats, count: int) -> Ints:
    chosen: list[int] = []
    nearest = drive.max(axis=0)
    for _ in range(count):
        totals = np.minimum(drive, nearest) @ calls
        totals[chosen] = np.inf
        chosen.append(int(totals.argmin()))
        nearest = np.minimum(nearest, drive[chosen[-1]])
    return np.array(chosen)


def p_median(
    drive: Floats, calls: Floats, count: int, seconds_left: Callable[[], float]
) -> tuple[Ints, bool]:
    """The bases to open, and whether that is proven best.

    z_ir says that none of place i's r nearest bases is open, and costs the step to the next one
    (Elloumi, 2010). A large model keeps only the first steps, and is proven if no more are used.
    """
    if count == len(drive) or not calls.any():
        return np.arange(count), True
    lp, terms = pulp.LpProblem("median"), []
    is_open = [lp.add_variable(f"x{j}", 0, 1, "Integer") for j in range(len(drive))]
    lp += pulp.lpSum(is_open) == count
    depth = min(len(drive) - count, max(2, MOST_STEPS // len(calls)))
    order, shares = np.argsort(drive, axis=0, kind="stable"), 1000 * calls / calls.sum()
    for i in np.flatnonzero(calls):
        before = 1
        for r in range(depth):
            z = lp.add_variable(f"z{i}_{r}", 0)
            lp += z >= before - is_open[order[r, i]]
            before = z
            terms.append((z, shares[i] * (drive[order[r + 1, i], i] - drive[order[r, i], i])))
    lp.setObjective(pulp.LpAffineExpression(terms))
    status, quick = solve_model(lp, seconds_left), _greedy(drive, calls, count)
    if status == "none":
        return quick, False
    chosen = np.flatnonzero([x.value() > 0.5 for x in is_open])
    within = np.isin(order[: depth + 1, calls > 0], chosen).any(axis=0).all()
    best = min(chosen, quick, key=lambda some: total_minutes(drive, calls, some))
    return best, status == "optimal" and bool(within)


def symbiotic_search(
    drive: Floats, calls: Floats, count: int, seed: int, seconds_left: Callable[[], float]
) -> Ints:
    """An organism scores each base from 0 to 1, and opens those with the highest scores."""
    rng, bases = np.random.default_rng(seed), len(drive)

    def opened(organism: Floats) -> Ints:
        return np.argsort(-organism, kind="stable")[:count]

    ecosystem = rng.random((ORGANISMS, bases))
    minutes = np.array([total_minutes(drive, calls, opened(one)) for one in ecosystem])

    def challenge(i: int, rival: Floats) -> None:
        rival = np.clip(rival, 0, 1)
        found = total_minutes(drive, calls, opened(rival))
        if found < minutes[i]:
            ecosystem[i], minutes[i] = rival, found

    for turn in range(GENERATIONS * ORGANISMS):
        if not seconds_left():
            break
        i, best = turn % ORGANISMS, ecosystem[minutes.argmin()].copy()
        partner, other, host = (i + rng.integers(1, ORGANISMS, 3)) % ORGANISMS
        mutual = (ecosystem[i] + ecosystem[partner]) / 2
        for one in (i, partner):  # Mutualism
            challenge(
                one, ecosystem[one] + rng.random(bases) * (best - mutual * rng.integers(1, 3))
            )
        # Commensalism, then parasitism
        challenge(i, ecosystem[i] + rng.uniform(-1, 1, bases) * (best - ecosystem[other]))
        changed = rng.permutation(bases) <= rng.integers(max(1, bases // 4))
        challenge(host, np.where(changed, rng.random(bases), ecosystem[i]))
    return opened(ecosystem[minutes.argmin()])
