"""Liu et al.: a regular and a peak day on the grid, and the reservation sweep."""

from collections.abc import Mapping
from statistics import fmean

import core
from benchmarks.measuring import print_table
from core.algorithms.haep.matching import CRITICAL_WEIGHT
from core.algorithms.registry import ALGORITHMS
from tools.samples import shanghai

METHODS = ("fcfs", "fcfs-res", "km", "haep")
DAYS, STEP_MIN = 10, 5
CELL_OF = {"a": (0, 3), "b": (1, 0), "c": (2, 3), "d": (3, 0)}
FURTHEST_MIN = 6 * STEP_MIN
PAPER_PEAK_SAVING = {"fcfs": "30%", "fcfs-res": "10%", "km": "16%"}


def _day(seed: int, rates: tuple[int, int, int]) -> core.Incident:
    travel = [
        {"from": name, "to": other, "ambulance_min": STEP_MIN * (abs(a - c) + abs(b - d))}
        for name, (a, b) in (shanghai.CELLS | CELL_OF).items()
        for other, (c, d) in CELL_OF.items()
        if name != other
    ]
    return core.Incident.from_dict(shanghai.make(seed, rates) | {"travel": travel})


def _measure(
    days: list[core.Incident], method: str, parameters: Mapping[str, float]
) -> tuple[float, float, float]:
    """A day's cost, unplaced critical patients and unplaced others."""
    own = ALGORITHMS[method].own({"slot_min": shanghai.SLOT_MIN, **parameters})
    costs, critical, others = [], [], []
    for day in days:
        outcome = core.solve(day, method, parameters=own).outcome
        minutes = {t.patient: (t.care_min or 0) - t.depart_min for t in outcome.trips}
        costs.append(
            sum(
                minutes.get(p.id, FURTHEST_MIN) * (CRITICAL_WEIGHT if p.needs_level1 else 1)
                for p in day.patients
            )
        )
        worst = outcome.kpis.by_class["T1_level1"]
        critical.append(worst.due - worst.placed)
        others.append(outcome.kpis.unplaced - critical[-1])
    return fmean(costs), fmean(critical), fmean(others)


def run() -> None:
    rows = []
    for name, rates in (("Regular", shanghai.REGULAR), ("Peak", shanghai.PEAK)):
        days = [_day(seed, rates) for seed in range(DAYS)]
        found = {method: _measure(days, method, {}) for method in METHODS}
        for method, (cost, critical, others) in found.items():
            saving = f"{1 - found['haep'][0] / cost:.0%}" if method != "haep" else ""
            if name == "Peak" and saving:
                saving += f" ({PAPER_PEAK_SAVING[method]})"
            rows.append(
                [name, f"`{method}`", f"{cost:,.0f}", saving, f"{critical:.1f}", f"{others:.1f}"]
            )
    print_table(
        f"HAEP, means of {DAYS} days: ours (the paper's)",
        ["Day", "Method", "Cost", "`haep` saves", "Critical unplaced", "Others unplaced"],
        rows,
    )
    shares = (0, 50, 100, 150, 200, 300, 500)
    sweep = [_measure(days, "haep", {"reserve_percent": share}) for share in shares]
    print_table(
        "The reservation sweep on peak days",
        ["Reservation", *(f"{share}%" for share in shares)],
        [
            ["Cost", *(f"{cost:,.0f}" for cost, _, _ in sweep)],
            ["Critical unplaced", *(f"{critical:.1f}" for _, critical, _ in sweep)],
        ],
    )
