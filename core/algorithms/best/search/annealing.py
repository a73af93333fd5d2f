"""One run of simulated annealing: from warm to cold, in steps between which the clock is read."""

import time
from collections.abc import Callable

import numpy as np

from core.algorithms.best.objective import Stake, worth
from core.algorithms.best.search.arrays import IN_TIME, RESCUED, TIME, Layout
from core.algorithms.best.search.moves import anneal
from core.algorithms.best.search.queues import evaluate
from core.algorithms.request import Request
from core.model import Goal

LOOK_SECONDS = 0.01
STAGES = 100
# The last part of a run accepts nothing worse.
FROZEN_SHARE = 0.04
# So large that no saving of minutes is worth a patient.
PRIZE_MIN = 1e6


def minute_worth(request: Request, x: Layout) -> float:
    """About what it costs the goal if one patient waits a minute longer, early on."""
    goal: Goal = "time" if request.goal == "time" else "survivors"
    losses = []
    for row in x.people[:: 1 + len(x.people) // 200]:
        stake = Stake(*(row[name] for name in Stake._fields))
        first = max(row["ready"], request.now)
        values = worth(stake, first + np.arange(0, 100, 20), goal, request.scene.settings, 0)
        losses.append(-np.diff(values).min() / 20)
    return max(float(np.mean(losses)), 1e-9)


def set_objective(x: Layout, tie: float | None = None) -> None:
    """`tie` weighs survival in a goal that counts; by default too little to outweigh a patient."""
    rules, count = x.rules[0], len(x.people)
    rules["prize_min"], rules["penalty"] = PRIZE_MIN, count + 1
    if rules["goal"] in (RESCUED, IN_TIME):
        rules["tie"] = 1 / (count + 1) if tie is None else tie
    if rules["goal"] == TIME:
        rules["penalty"] = PRIZE_MIN * (1 + x.people["weight"].sum())


def run(
    x: Layout, warm: float, cold: float, steps: int, seconds: float | None, over: Callable[[], bool]
) -> tuple[Layout, int]:
    """Cool over `steps`, or `seconds` if those end first. Gives the best plan and the steps."""
    best, best_value = x.copy(), evaluate(x)
    started, done, batch = time.monotonic(), 0, 200
    while True:
        before = time.monotonic()
        progress = done / steps
        if seconds:
            progress = max(progress, (before - started) / seconds)
        if progress >= 1 or over():
            break
        temperature = warm * (cold / warm) ** progress if progress < 1 - FROZEN_SHARE else 0.0
        # Batches are sized by the clock, but a counted run changes temperature at fixed steps.
        stage = max(1, steps // STAGES)
        left = min(stage, batch if seconds else steps - done)
        while left and not over():
            now, some = time.monotonic(), min(left, batch)
            anneal(x, some, temperature)
            left, done = left - some, done + some
            spent = max(time.monotonic() - now, 1e-6)
            look = min(LOOK_SECONDS, seconds / STAGES) if seconds else LOOK_SECONDS
            batch = max(10, min(4 * batch, int(some * look / spent)))
        value = evaluate(x)
        if value > best_value:
            best, best_value = x.copy(), value
    return best, done
