"""`best` against its targets, beside release 0.1 and the other methods in the same run.

python -m benchmarks.best [PART ...] [--seeds N]     every part takes about a quarter of an hour

The search was tuned on seeds above 100, and these count from 1.
"""

import argparse
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import core
from benchmarks.flow_model import flow_bound
from benchmarks.make_incident import MIXES, VARIANTS
from benchmarks.measuring import generated, print_table
from benchmarks.release import ROOT, first_release, printed_by
from core.algorithms.registry import ALGORITHMS
from core.model import GOALS, Goal

# The flow model's last minute: past every deadline in a city, and past all care in a region.
END_MIN = {"region": 260} | dict.fromkeys(MIXES, 90)
PROGRAM = """
import json, sys, core
from benchmarks.measuring import generated, peak_memory
for name, seed, goal, seconds, scale in json.loads(sys.argv[1]):
    incident = generated(name, seed, scale) if seed else core.load(name)
    result = core.solve(incident, "best", goal=goal, seconds=seconds)
    print(json.dumps([result.value, result.bound, result.seconds, peak_memory()]))
"""


class Case(NamedTuple):
    """A family and a seed, or a sample and 0."""

    name: str
    seed: int
    goal: Goal
    seconds: float = 5
    scale: int = 1

    def incident(self) -> core.Incident:
        return generated(self.name, self.seed, self.scale) if self.seed else core.load(self.name)


class Found(NamedTuple):
    value: float
    bound: float
    seconds: float
    peak_memory: str

    @property
    def gap(self) -> float:
        return abs(self.bound - self.value) / self.value


def solved_by(source: Path, cases: Sequence[Case]) -> list[Found]:
    lines = printed_by(source, PROGRAM, json.dumps(cases)).splitlines()
    return [Found(*json.loads(line)) for line in lines]


def spread(values: Sequence[float], form: str) -> str:
    if len(values) == 1:
        return f"{values[0]:{form}}"
    return f"{fmean(values):{form}} ({max(values):{form}})"


def row(work: str, old: Sequence[float], new: Sequence[float], form: str) -> list[str]:
    return [work, spread(old, form), spread(new, form), f"{fmean(new) / fmean(old):.2f}"]


def targets(seeds: range) -> None:
    rows = []
    with first_release() as release:

        def both(cases: Sequence[Case]) -> list[list[Found]]:
            return [solved_by(source, cases) for source in (release, ROOT)]

        cases = [Case(family, seed, "survivors", 1) for family in END_MIN for seed in seeds]
        flows = [flow_bound(case.incident(), "survivors", END_MIN[case.name]) for case in cases]
        for seconds in (1, 5):
            found = both([case._replace(seconds=seconds) for case in cases])
            old, new = ([1 - a.value / b for a, b in zip(f, flows, strict=True)] for f in found)
            rows.append(row(f"`survivors`, {seconds} s: under the flow bound", old, new, ".3%"))
        old, new = ([one.seconds for one in some] for some in found)
        rows.append(row("The same: seconds used", old, new, ".2f"))

        found = both([Case(family, seed, "rescued", 2) for family in MIXES for seed in seeds])
        bounds = [min(a.bound, b.bound) for a, b in zip(*found, strict=True)]
        old, new = ([b - a.value for a, b in zip(f, bounds, strict=True)] for f in found)
        rows.append(row("`rescued`, 2 s: patients under the bound", old, new, ".2f"))

        for case in (Case("region", 0, "survivors", 25, 10), Case("city", 0, "rescued", 25, 10)):
            found = both([case._replace(seed=seed) for seed in seeds[:2]])
            old, new = ([one.gap for one in some] for some in found)
            rows.append(row(f"Tenfold `{case.name}`, `{case.goal}`, 25 s: gap", old, new, ".2%"))
            rows.append(["The same: peak memory", *(some[-1].peak_memory for some in found), ""])

        old, new = ([some[0].gap] for some in both([Case("shanghai", 0, "time")]))
        rows.append(row("`shanghai`, `time`, 5 s: gap", old, new, ".2%"))
        found = both([Case("goor", 0, "survivors")] * 3)
        old, new = ([one.seconds for one in some] for some in found)
        rows.append(row("`goor`, `survivors`, 5 s: seconds used", old, new, ".2f"))
        old, new = ([one.gap for one in some] for some in found)
        rows.append(row("The same: gap", old, new, ".2%"))
    print_table(f"{len(seeds)} seeds: mean (worst)", ["Work", "0.1", "Now", "Ratio"], rows)


def needs(seeds: range) -> None:
    """Needs, deadlines and seats. The target for `region-needs` is a gap of 0.5%."""
    _gaps(("region-needs", "region-seats", "schiphol"), ("survivors", "in_time"), 5, seeds)


def crews(seeds: range) -> None:
    """KTWs, a bus and practice times. The target for `survivors` is a gap of 0.5%."""
    _gaps(("region-crews", "call-crews"), ("survivors", "in_time", "time"), 2, seeds)


def _gaps(names: Sequence[str], goals: Sequence[Goal], seconds: float, seeds: range) -> None:
    rows = []
    for name in names:
        for goal in goals:
            own_seeds = seeds if name in VARIANTS else [0]
            cases = [Case(name, seed, goal, seconds) for seed in own_seeds]
            ours = solved_by(ROOT, cases)
            rule = [core.solve(case.incident(), "soonest", goal=goal) for case in cases]
            rows.append(
                [
                    f"`{name}`",
                    f"`{goal}`",
                    f"{fmean(result.value for result in rule):.2f}",
                    f"{fmean(result.value for result in ours):.2f}",
                    spread([result.gap for result in ours], ".2%"),
                ]
            )
    header = ["Incident", "Goal", "`soonest`", "`best`", "Gap"]
    print_table(f"In {seconds} s, {len(seeds)} seeds: mean (worst)", header, rows)


def others(_: range) -> None:
    """Whether any method does better, each with its default limit."""
    names = dict.fromkeys(("goor", "crash", "schiphol", "collapse", "shanghai", "drill-3"), 0)
    names |= dict.fromkeys((*END_MIN, *VARIANTS), 1)
    rows = []
    for name, seed in names.items():
        incident = Case(name, seed, "survivors").incident()
        theirs = {m: core.solve(incident, m).outcome for m in ALGORITHMS if m != "best"}
        cells = []
        for goal in GOALS:
            ours = core.solve(incident, "best", goal=goal).outcome.merit(goal)
            cells.append(", ".join(m for m in theirs if theirs[m].merit(goal) > ours) or "none")
        rows.append([f"`{name}`", *cells])
    print_table("Methods that do better than `best`", ["Incident", *GOALS], rows)


PARTS: dict[str, Callable[[range], None]] = {
    part.__name__: part for part in (targets, needs, crews, others)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--seeds", type=int, default=5)
    arguments = parser.parse_args()
    for part in arguments.parts or PARTS:
        PARTS[part](range(1, arguments.seeds + 1))
