"""A variation, and the stress test on one core and two.

python -m benchmarks.analysis
"""

import time
from collections.abc import Callable
from functools import partial

import core
from benchmarks.measuring import print_table
from core.what_if.differences import plan_variation
from core.what_if.in_time import plan_as_it_is
from core.what_if.stress import Stress, repeatable_plan
from core.what_if.stress_pool import stress_test
from core.what_if.variations import draijer_scenarios

RUNS = 1000


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


if __name__ == "__main__":
    goor = core.load("goor")
    base = plan_as_it_is(goor)
    began = time.perf_counter()
    plans = {m: repeatable_plan(goor, m, "survivors", 0, {}) for m in ("soonest", "ilp", "best")}
    planning = time.perf_counter() - began
    one, two = (timed(partial(stress_test, Stress(goor, plans), RUNS, cores=n)) for n in (1, 2))
    seconds = {
        "One variation": timed(partial(plan_variation, goor, base, draijer_scenarios(goor)[-1])),
        "Making three plans for the stress test": planning,
        f"{RUNS:,} runs of them on one core": one,
        f"The same on two, {one / two:.2f} times as fast": two,
    }
    print_table("On `goor`", ["Work", "Time"], ([k, f"{v:.1f} s"] for k, v in seconds.items()))
