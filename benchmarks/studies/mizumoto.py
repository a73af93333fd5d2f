"""Mizumoto et al., tables III to V and the effect of k."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean

import core
from benchmarks.measuring import generated, print_table

METHODS = ("dkbfs", "baseline", "jotshi-g", "jotshi-r", "greedy")
# For each method: mean, least and most rescued; mean survival of the rescued, and of all.
PAPER = {
    "city": (
        (92, 85, 98, 43, 40), (89, 80, 98, 41, 37), (68, 39, 82, 46, 30), (59, 47, 68, 60, 36),
        (64, 44, 95, 57, 36),
    ),
    "city-rapid": (
        (85, 74, 95, 43, 37), (82, 70, 95, 41, 33), (63, 43, 78, 44, 28), (54, 44, 63, 61, 33),
        (51, 37, 73, 64, 33),
    ),
    "city-slow": (
        (97, 89, 100, 43, 42), (96, 86, 100, 42, 41), (76, 46, 90, 47, 36), (65, 52, 77, 60, 39),
        (89, 44, 100, 46, 41),
    ),
}  # fmt: skip


def _one(family: str, method: str, k: int | None, seed: int) -> tuple[int, float, float]:
    parameters = {} if k is None else {"k": k}
    result = core.solve(generated(family, seed), method, seed=seed, parameters=parameters)
    kpis = result.outcome.kpis
    mean = kpis.mean_survival_rescued or 0
    # The paper's mean over all counts 0 for anyone who is not rescued.
    return kpis.rescued, 100 * mean, 100 * mean * kpis.rescued / (kpis.placed + kpis.unplaced)


def run(incidents: int) -> None:
    seeds = range(1, incidents + 1)
    with ProcessPoolExecutor() as pool:
        rows = []
        for family, published in PAPER.items():
            for method, (mean, least, most, of_rescued, of_all) in zip(
                METHODS, published, strict=True
            ):
                runs = pool.map(partial(_one, family, method, None), seeds, chunksize=10)
                rescued, chances, overall = zip(*runs, strict=True)
                rows.append(
                    [
                        f"`{family}`",
                        f"`{method}`",
                        f"{fmean(rescued):.1f} ({mean})",
                        f"{min(rescued)}–{max(rescued)} ({least}–{most})",
                        f"{fmean(chances):.0f} ({of_rescued})",
                        f"{fmean(overall):.0f} ({of_all})",
                    ]
                )
        print_table(
            f"Mizumoto et al., {incidents} incidents a family: ours (the paper's)",
            ["Family", "Method", "Rescued", "Range", "Survival of rescued, %", "Of all, %"],
            rows,
        )
        depths = (0, 1, 2, 3, 5, 7, 10)
        means = [
            fmean(run[0] for run in pool.map(partial(_one, "city", "dkbfs", k), seeds))
            for k in depths
        ]
        print_table(
            "The effect of k on `city`; the paper sees little gain above 5",
            ["k", *map(str, depths)],
            [["Rescued", *(f"{mean:.1f}" for mean in means)]],
        )
