"""`best` against its targets, beside the other methods and HiGHS in the same run.

python -m benchmarks.best [PART ...] [--seeds N]     every part on 20 seeds takes over an hour
"""

import argparse
from collections.abc import Callable
from statistics import fmean

import core
from benchmarks.flow_model import solve_flow
from benchmarks.make_incident import MIXES, VARIANTS
from benchmarks.measuring import generated, peak_memory, print_table
from core.algorithms.registry import ALGORITHMS
from core.model import Goal

# The flow model's last minute: past every deadline in a city, and past all care in a region.
END_MIN = {"region": 260} | dict.fromkeys(MIXES, 90)


def best_other(incident: core.Incident, goal: Goal, seconds: float = 5) -> core.Result:
    others = (
        core.solve(incident, m, goal=goal, seconds=seconds) for m in ALGORITHMS if m != "best"
    )
    return max(others, key=lambda result: result.outcome.merit(goal))


def spread(values: list[float], form: str) -> str:
    return f"{fmean(values):{form}} ({max(values):{form}})"


def rescued(seeds: range) -> None:
    rows = []
    for family in MIXES:
        incidents = [generated(family, seed) for seed in seeds]
        ours = [core.solve(one, "best", goal="rescued", seconds=10) for one in incidents]
        theirs = [core.solve(one, "dkbfs").outcome.kpis.rescued for one in incidents]
        rows.append(
            [
                f"`{family}`",
                f"{fmean(theirs):.1f}",
                f"{fmean(result.value for result in ours):.1f}",
                f"{sum(a.value >= min(100, b + 6) for a, b in zip(ours, theirs, strict=True))}",
                spread([result.gap or 0 for result in ours], ".2f"),
                sum(result.proven for result in ours),
                f"{max(result.seconds for result in ours):.1f} s",
            ]
        )
    header = [
        "Family",
        "`dkbfs`",
        "`best`",
        "6 more, or all",
        "Under the bound",
        "Proven",
        "Longest",
    ]
    print_table(f"`rescued` in 10 s, {len(seeds)} seeds: mean (worst)", header, rows)


def survivors(seeds: range) -> None:
    rows = []
    for family in END_MIN:
        incidents = [generated(family, seed) for seed in seeds]
        ours = [core.solve(one, "best") for one in incidents]
        flows = [solve_flow(one, "survivors", END_MIN[family]) for one in incidents]
        under = [1 - a.value / (b or 1) for a, (b, _) in zip(ours, flows, strict=True)]
        rows.append(
            [
                f"`{family}`",
                f"{fmean(best_other(one, 'survivors').value for one in incidents):.2f}",
                f"{fmean(result.value for result in ours):.2f}",
                spread(under, ".2%"),
                spread([(result.gap or 0) / result.value for result in ours], ".2%"),
                f"{fmean(seconds for _, seconds in flows):.1f} s",
            ]
        )
    header = [
        "Family",
        "Best other",
        "`best`",
        "Under the flow bound",
        "Own gap",
        "Flow bound takes",
    ]
    print_table(f"`survivors` in 5 s, {len(seeds)} seeds: mean (worst)", header, rows)


def gaps(seeds: range) -> None:
    rows = []
    goals: tuple[Goal, ...] = ("survivors", "time")
    for name in ("region", "goor"):
        incidents = [generated(name, s) for s in seeds] if name == "region" else [core.load(name)]
        for goal in goals:
            ours = [core.solve(one, "best", goal=goal, seconds=30) for one in incidents]
            rows.append(
                [
                    f"`{name}`",
                    f"`{goal}`",
                    f"{fmean(best_other(one, goal).value for one in incidents):,.1f}",
                    f"{fmean(result.value for result in ours):,.1f}",
                    spread([(result.gap or 0) / result.value for result in ours], ".2%"),
                ]
            )
    header = ["Incident", "Goal", "Best other", "`best`", "Own gap"]
    print_table(f"In 30 s, {len(seeds)} seeds of `region`: mean (worst)", header, rows)


def needs(seeds: range) -> None:
    """Needs, deadlines and seats. The target for `region-needs` is a gap of 0.5%."""
    rows = []
    goals: tuple[Goal, ...] = ("survivors", "in_time")
    for name in (*VARIANTS, "schiphol"):
        incidents = [generated(name, s) for s in seeds] if name in VARIANTS else [core.load(name)]
        for goal in goals:
            ours = [core.solve(one, "best", goal=goal, seconds=5) for one in incidents]
            rule = [core.solve(one, "soonest", goal=goal) for one in incidents]
            gaps = [result.gap / result.value for result in ours if result.gap is not None]
            rows.append(
                [
                    f"`{name}`",
                    f"`{goal}`",
                    f"{fmean(result.value for result in rule):.2f}",
                    f"{fmean(result.value for result in ours):.2f}",
                    spread(gaps, ".2%") if len(gaps) == len(ours) else "no bound",
                ]
            )
    header = ["Incident", "Goal", "`soonest`", "`best`", "Own gap"]
    print_table(f"In 5 s, {len(seeds)} seeds: mean (worst)", header, rows)


def large(seeds: range) -> None:
    rows = []
    cases: tuple[tuple[str, Goal], ...] = (("region", "survivors"), ("city", "rescued"))
    for family, goal in cases:
        incidents = [generated(family, seed, 10) for seed in seeds]
        ours = [core.solve(one, "best", goal=goal, seconds=25) for one in incidents]
        others = [best_other(one, goal, 25) for one in incidents]
        rows.append(
            [
                f"`{family}`, `{goal}`",
                f"{fmean(result.value for result in others):.1f}",
                f"{fmean(result.value for result in ours):.1f}",
                sum(a.value > b.value for a, b in zip(ours, others, strict=True)),
                spread([(result.gap or 0) / result.value for result in ours], ".1%"),
                f"{max(result.seconds for result in ours):.1f} s",
            ]
        )
    header = ["Incident", "Best other", "`best`", "Wins", "Own gap", "Longest"]
    print_table(
        f"Ten times the size in 25 s, {len(seeds)} seeds; peak {peak_memory()}", header, rows
    )


def peer(_: range) -> None:
    limits, rows = (0.5, 2, 10, 30), []
    cases: tuple[tuple[str, Goal], ...] = (("region", "survivors"), ("city", "rescued"))
    for family, goal in cases:
        incident = generated(family, 1)
        ours = [core.solve(incident, "best", goal=goal, seconds=s).value for s in limits]
        theirs = [solve_flow(incident, goal, END_MIN[family], s, whole=True)[0] for s in limits]
        for name, values in (("`best`", ours), ("HiGHS", theirs)):
            cells = ["no plan" if one is None else f"{one:.4g}" for one in values]
            rows.append([f"`{family} 1`, `{goal}`", name, *cells])
    print_table("Quality against time", ["Incident", "Solver", *(f"{s:g} s" for s in limits)], rows)


PARTS: dict[str, Callable[[range], None]] = {
    part.__name__: part for part in (rescued, survivors, gaps, needs, large, peer)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
    parser.add_argument("--seeds", type=int, default=20)
    arguments = parser.parse_args()
    for part in arguments.parts or PARTS:
        PARTS[part](range(1, arguments.seeds + 1))
