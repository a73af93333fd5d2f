"""What the benchmarks share."""

import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence

from benchmarks.make_incident import make
from core import Incident


def generated(family: str, seed: int, scale: int = 1) -> Incident:
    return Incident.from_dict(make(family, seed, scale))


def median_seconds(work: Callable[[], object], runs: int = 5) -> float:
    """After one run that is not timed, which pays for imports and compiling."""
    work()
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def peak_memory() -> str:
    if sys.platform == "win32":
        return "not measured on Windows"
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:,.0f} MB"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for the docs."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
