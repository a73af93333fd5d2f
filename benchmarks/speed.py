"""The referee and every published method, at their usual size and ten times that.

python -m benchmarks.speed
"""

from collections.abc import Iterator
from functools import partial

import core
from benchmarks.measuring import generated, median_seconds, peak_memory, print_table
from core.algorithms.registry import ALGORITHMS
from core.formats.samples import SAMPLES

METHODS = ("nearest", "soonest", "ilp")
PAPERS = {
    "city": ("baseline", "dkbfs", "greedy", "jotshi-g", "jotshi-r"),
    "collapse": ("medtoc",),
    "shanghai": ("fcfs", "fcfs-res", "km", "haep"),
}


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


def tenfold(incident: core.Incident) -> core.Incident:
    """Ten times the patients, with as many more beds and vehicles."""
    data = incident.to_dict()
    for part in ("patients", "vehicles"):
        data[part] = [
            {**row, "id": f"{row['id']}-{copy}"} for row in data.get(part, ()) for copy in range(10)
        ]
    for hospital in data["hospitals"]:
        for field in {"beds", "total_per_hour", "discharges_per_hour", "physicians"} & {*hospital}:
            hospital[field] *= 10
    return core.Incident.from_dict(data)


def paper_rows() -> Iterator[list[str]]:
    for name, methods in PAPERS.items():
        incident = core.load(name)
        large = tenfold(incident)
        for method in methods:
            own = ALGORITHMS[method].own(SAMPLES[name].parameters)
            usual = median_seconds(partial(core.solve, incident, method, parameters=own))
            slow = core.solve(large, method, parameters=own)
            cut = ", cut short by the limit of 5 s" * bool(slow.notes)
            yield [f"`{name}`", f"`{method}`", f"{usual:.2f} s", f"{slow.seconds:.1f} s{cut}"]


if __name__ == "__main__":
    print_table(
        "Median time, and as a multiple of the referee's", ["Incident", "Referee", *METHODS], rows()
    )
    print_table("The papers' methods", ["Sample", "Method", "Time", "Tenfold"], paper_rows())
    print(f"\nPeak memory: {peak_memory()}")
