"""Reading a large table, a debrief's findings, and the stress test on one core and two.

python -m benchmarks.analysis
"""

import random
import time
from collections.abc import Callable
from functools import partial

import core
from benchmarks.measuring import median_seconds, peak_memory, print_table
from core.analysis.debrief import review
from core.analysis.findings import findings
from core.analysis.logs import scored
from core.analysis.spreading import stress_test
from core.analysis.stress import Stress, repeatable_plan
from core.analysis.variations import draijer_scenarios
from core.analysis.what_if import plan_base, plan_variation
from core.files.export import csv_bytes, xlsx_bytes
from core.files.fitting import fitted
from core.files.logs import log_of
from core.files.plans import read_plan_table
from core.files.tables.opening import sheets_of
from core.files.tables.reader import read_table
from sample_data import SAMPLES

RUNS = 1000


def reading_row(count: int) -> list[str]:
    rng = random.Random(1)
    header = ["Name", "Latitude", "Longitude", "Level", "Beds", *(f"Other {i}" for i in range(15))]
    rows = [
        [
            f"Hospital {i}",
            rng.uniform(48, 53),
            rng.uniform(6, 14),
            "Level II",
            i % 90,
            *["text"] * 15,
        ]
        for i in range(count)
    ]

    def read(content: bytes) -> None:
        assert len(read_table(sheets_of(content)[0], "hospitals").rows) == count

    files = (csv_bytes(header, rows), xlsx_bytes({"Hospitals": [header, *rows]}))
    return [f"{count:,}", *(f"{median_seconds(partial(read, one), 1):.2f} s" for one in files)]


def timed(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


if __name__ == "__main__":
    print_table("Hospital tables", ["Rows", "CSV", "Excel"], map(reading_row, (3000, 20_000)))
    print(f"\nPeak memory: {peak_memory()}")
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
