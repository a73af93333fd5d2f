"""A variation, and the stress test on one core and two. Or large debriefs, and those of files.

python -m benchmarks.analysis
python -m benchmarks.analysis debrief [EXERCISE]...
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import core
from benchmarks.lessons import DOCTRINE, simulated
from benchmarks.measuring import print_table
from core.debriefing.assembly import assemble_debrief
from core.debriefing.review import review
from core.model.log import Log
from core.what_if.differences import plan_variation
from core.what_if.in_time import plan_as_it_is
from core.what_if.stress import Stress, repeatable_plan
from core.what_if.stress_pool import stress_test
from core.what_if.variations import draijer_scenarios

RUNS = 1000
PATIENTS = 1000


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def processor_seconds(work: Callable[[], object]) -> str:
    began = time.process_time()
    work()
    return f"{time.process_time() - began:.1f} s"


def debrief_of(incident: core.Incident, log: Log) -> None:
    review(assemble_debrief(incident, [log]).team(log))


def debriefs(files: list[str]) -> None:
    """A file's time includes reading it."""
    rows = [[name, processor_seconds(partial(core.debrief, name))] for name in files]
    for habit in (DOCTRINE, "overload", "order", "idle", "triage"):
        work = partial(debrief_of, *simulated(habit, 1, PATIENTS))
        rows.append([f"{PATIENTS:,} patients, habit `{habit}`", processor_seconds(work)])
    print_table("Debriefs", ["Log", "Processor time"], rows)


def what_ifs() -> None:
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


if __name__ == "__main__":
    if sys.argv[1:2] == ["debrief"]:
        debriefs(sys.argv[2:])
    else:
        what_ifs()
