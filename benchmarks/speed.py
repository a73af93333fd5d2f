"""The referee and the general methods, at exercise size and ten times that.

python -m benchmarks.speed
"""

from collections.abc import Iterator
from functools import partial

import core
from benchmarks.measuring import generated, median_seconds, peak_memory, print_table

METHODS = ("nearest", "soonest", "ilp")


def rows() -> Iterator[list[str]]:
    for name, incident, runs in (
        ("`goor`", core.load("goor"), 7),
        ("`region 1`", generated("region", 1), 7),
        ("`region 1 10`", generated("region", 1, 10), 1),
    ):
        plan = core.solve(incident, "soonest").plan
        referee = median_seconds(partial(core.score, incident, plan), 21)
        solves = [median_seconds(partial(core.solve, incident, m), runs) for m in METHODS]
        cells = [f"{1000 * seconds:,.0f} ms ({seconds / referee:,.0f}×)" for seconds in solves]
        yield [name, f"{1000 * referee:.1f} ms", *cells]


if __name__ == "__main__":
    print_table(
        "Median time, and as a multiple of the referee's", ["Incident", "Referee", *METHODS], rows()
    )
    print(f"\nPeak memory: {peak_memory()}")
