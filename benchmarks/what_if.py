"""The planner's questions: how long each takes on `goor`, and what a card loses.

python -m benchmarks.what_if [times|cards|bound]
"""

import math
import os
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import core
from benchmarks.measuring import generated, print_table
from core.algorithms.counted_runs import counted_best
from core.algorithms.registry import prepare_methods
from core.model.card import Card
from core.what_if.card.trial import RUNS, scored_card, try_card, unseen
from core.what_if.runner import run_all
from core.what_if.sizing import find_size
from core.what_if.sweep import compare_move, sweep

ZWOLLE = (52.51, 6.09)
CHECKING_STEPS = 8000


def processor_seconds() -> float:
    """With that of the processes that have ended, except on Windows."""
    return sum(os.times()[:4])


def times(goor: core.Incident) -> Iterator[list[str]]:
    questions: dict[str, tuple[Callable[[], object], int]] = {
        "How many ambulances": (partial(find_size, goor, "ambulances", 0.9), 15),
        "How large an incident": (partial(find_size, goor, "casualties", 0.9), 15),
        "Move the scene": (partial(compare_move, goor, ZWOLLE), 15),
        "Make and try a card": (partial(try_card, goor, None, 0, RUNS), 15),
        "Sweep 100 places": (partial(sweep, goor, 30, 100), 60),
    }
    for name, (work, aim) in questions.items():
        began, used = time.perf_counter(), processor_seconds()
        work()
        seconds = (time.perf_counter() - began, processor_seconds() - used, aim)
        yield [name, *(f"{one:.0f} s" for one in seconds)]


def reached_and_bound(incident: core.Incident, card: Card, run: int) -> tuple[float, float]:
    other = unseen(incident, 0, run)
    best = counted_best(other, "survivors", CHECKING_STEPS, tighten=True)
    return scored_card(other, card).value, best.bound or math.nan


def loss_against_bound(incident: core.Incident) -> float:
    """On the same runs, against what no plan can pass. So a weak hindsight flatters nothing."""
    work = partial(reached_and_bound, incident, try_card(incident, None, 0, 0).card)
    reached, most = np.sum(run_all(work, range(RUNS)), axis=0)
    return float(1 - reached / most)


def cards() -> Iterator[list[str]]:
    incidents = {name: core.load(name) for name in ("goor", "schiphol", "drill-3")}
    incidents |= {f"region {seed}": generated("region", seed) for seed in (1, 2)}
    for name, incident in incidents.items():
        trial = try_card(incident, None, 0, RUNS)
        losses = [trial.losses[method].loss for method in ("card", "soonest", "nearest")]
        losses.append(trial.losses["card"].worst)
        yield [f"`{name}`", *(f"{loss:.1%}" for loss in losses)]


if __name__ == "__main__":
    parts = sys.argv[1:] or ["times", "cards", "bound"]
    prepare_methods("card", "best")
    if "times" in parts:
        print_table(
            "On `goor`", ["Question", "Time", "Processor time", "Aim"], times(core.load("goor"))
        )
    if "cards" in parts:
        header = ["Incident", "Card", "`soonest`", "`nearest`", "Card, worst run"]
        print_table("Expected survivors lost against hindsight", header, cards())
    if "bound" in parts:
        print(
            f"\nOn `goor` the card is {loss_against_bound(core.load('goor')):.1%} from the bound."
        )
