"""A debrief's findings, and the stress test on one core and two.

python -m benchmarks.analysis
"""

import time
from collections.abc import Callable
from functools import partial

import core
from benchmarks.measuring import median_seconds, print_table
from core.analysis.debrief import review
from core.analysis.findings import findings
from core.analysis.logs import scored
from core.analysis.stress import Stress, repeatable_plan
from core.analysis.stress_pool import stress_test
from core.analysis.variations import draijer_scenarios
from core.analysis.what_if import plan_base, plan_variation
from core.files.log_fit import fitted
from core.files.logs import log_of
from core.files.plans import read_plan_table
from sample_data import SAMPLES

RUNS = 1000


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


if __name__ == "__main__":
    goor = core.load("goor")
    log = log_of("", read_plan_table(SAMPLES["goor"].log() or b"", goor), goor)
    seen = fitted(goor, [log])
    team, base = scored(seen, log), plan_base(goor, "survivors")
    began = time.perf_counter()
    plans = {m: repeatable_plan(goor, m, "survivors", 0, {}) for m in ("soonest", "ilp", "best")}
    planning = time.perf_counter() - began
    one, two = (timed(partial(stress_test, Stress(goor, plans), RUNS, cores=n)) for n in (1, 2))
    seconds = {
        "Findings": median_seconds(
            partial(findings, seen, team.outcome, "survivors", team.facts), 3
        ),
        "Findings, and the cost of hospital choice": median_seconds(
            partial(review, seen, team, "survivors"), 3
        ),
        "One variation": timed(partial(plan_variation, goor, base, draijer_scenarios(goor)[-1])),
        "Making three plans for the stress test": planning,
        f"{RUNS:,} runs of them on one core": one,
        f"The same on two, {one / two:.2f} times as fast": two,
    }
    print_table("On `goor`", ["Work", "Time"], ([k, f"{v:.1f} s"] for k, v in seconds.items()))
