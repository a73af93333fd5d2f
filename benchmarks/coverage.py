"""The coverage models on public data, beside the known optima, a simulation and spopt.

python -m benchmarks.coverage FOLDER     docs/coverage.md says what FOLDER holds
"""

import csv
import json
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any

import numpy as np
import pulp

from benchmarks.measuring import median_seconds, peak_memory, print_table
from core.coverage.advice import CUT_SHORT, answer
from core.coverage.models import ADVICE, CHOICES
from core.coverage.placements import cover
from core.coverage.problem import Coverage, load_coverage
from core.coverage.region import Region

# Vehicles, and the optimum driving base to demand, and with the matrix turned round.
UTRECHT = ((20, 0.856949, 0.852089), (23, 0.884183, 0.879357), (24, 0.891347, 0.886632))
NOWHERE = {"lat": 0, "lon": 0}


def rows_of(folder: Path, pattern: str) -> list[dict[str, str]]:
    with next(folder.glob(pattern)).open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def problem(vehicles: int, **parts: Any) -> Coverage:
    periods = [{"name": "Day", "minutes": 1440, "vehicles": vehicles}]
    return Coverage.from_dict({"format": 1, "periods": periods, **parts})


def utrecht(folder: Path, vehicles: int, *, turned: bool = False, calls: float = 1) -> Coverage:
    matrix, ends = rows_of(folder, "utrecht/siren*"), ("to", "from") if turned else ("from", "to")
    return problem(
        vehicles,
        busy=0.6 if calls == 1 else None,
        bases=[
            {"id": row["Base Locations"], **NOWHERE} for row in rows_of(folder, "utrecht/RAVU*")
        ],
        demand=[
            {"id": row["postal code"], "calls": calls * float(row["inhabitants"]), **NOWHERE}
            for row in rows_of(folder, "utrecht/nodes*")
        ],
        travel=[
            {ends[0]: row["postal code"], ends[1]: code, "ambulance_min": minutes}
            for row in matrix
            for code, minutes in list(row.items())[1:]
        ],
    )


def on_utrecht(folder: Path) -> Iterator[list[str]]:
    for vehicles, *known in UTRECHT:
        found = [
            cover(utrecht(folder, vehicles, turned=turned), "mexclp") for turned in (False, True)
        ]
        cells = [
            f"{f.periods[0].coverage:.6f} ({best})" for f, best in zip(found, known, strict=True)
        ]
        yield [str(vehicles), *cells, f"{found[1].seconds:.2f} s"]


def on_san_francisco(folder: Path) -> Iterator[list[str]]:
    """Metres stand in for minutes."""
    legs = rows_of(folder, "san-francisco/SF_network*")
    people = {leg["DestinationName"]: int(leg["demand"]) for leg in legs}
    given = problem(
        4,
        busy=0,
        limit_min=5000,
        bases=[{"id": name, **NOWHERE} for name in Counter(leg["name"] for leg in legs)],
        demand=[{"id": name, "calls": count, **NOWHERE} for name, count in people.items()],
        travel=[
            {"from": r["name"], "to": r["DestinationName"], "ambulance_min": r["distance"]}
            for r in legs
        ],
    )
    seconds = median_seconds(lambda: cover(given, "mexclp"))
    covered = cover(given, "mexclp").periods[0].coverage * sum(people.values())
    yield ["`mexclp`, people covered", f"{covered:,.0f} (875,247)", f"{seconds:.3f} s"]
    yield _spopt(Region(given))
    for model in ("p-median", "sos"):
        found = cover(given, model)
        yield [
            f"`{model}`, mean metres",
            f"{found.periods[0].mean_response_min:,.3f} (2,982.127)",
            f"{found.seconds:.2f} s",
        ]


def _spopt(region: Region) -> list[str]:
    try:
        from spopt.locate import MCLP
    except ImportError:
        return ["spopt's MCLP", "not installed", ""]

    def solve() -> Any:
        model = MCLP.from_cost_matrix(region.drive.T, region.calls[0], 5000, p_facilities=4)
        return model.solve(pulp.HiGHS(msg=False), results=False)

    covered = solve().problem.objective.value()
    return ["spopt's MCLP, also with HiGHS", f"{covered:,.0f}", f"{median_seconds(solve):.3f} s"]


def netherlands(folder: Path) -> Coverage:
    posts = json.loads(next(folder.glob("netherlands/ambulance*.geojson")).read_text("utf-8"))
    points = (post["geometry"]["coordinates"] for post in posts["features"])
    return problem(
        400,
        bases=[{"id": f"B{i}", "lat": lat, "lon": lon} for i, (lon, lat) in enumerate(points)],
        demand=[
            {
                "id": r["pc4"],
                "lat": r["lat"],
                "lon": r["lon"],
                "calls": 0.07 / 365 * int(r["population"] or 0),
            }
            for r in rows_of(folder, "netherlands/postcode*")
        ],
    )


def predictions(name: str, given: Coverage) -> list[str]:
    """Over every model's placement in every period: predicted less simulated, in points."""
    region, errors, simulated = Region(given), [], []
    for model in CHOICES:
        checks = answer(given, model).checks
        shares = [check.proposed.share.value for check in checks]
        simulated.append(np.average(shares, weights=region.calls.sum(axis=1)))
        for i, check in enumerate(checks if model != ADVICE else ()):
            predicted = (
                region.coverage(i, check.proposed.placement, local=v) for v in (False, True)
            )
            errors.append([100 * (share - shares[i]) for share in predicted])
    cells = [
        f"{fmean(column):+.1f} ({fmean(map(abs, column)):.1f})"
        for column in zip(*errors, strict=True)
    ]
    return [name, *cells, *(f"{share:.1%}" for share in simulated)]


def speed(name: str, given: Coverage, model: str) -> list[str]:
    began, cpu = time.perf_counter(), time.process_time()
    result = answer(given, model)
    seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
    first = result.checks[0].proposed.share
    return [
        f"{name}, `{model}`",
        f"{seconds:.1f} s",
        f"{cpu:.1f} s",
        f"{first.value:.1%} ± {100 * first.margin:.2f}",
        "cut short" if CUT_SHORT in result.found.notes else "",
    ]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    data, twente = Path(sys.argv[1]), load_coverage("twente")
    print_table(
        "Utrecht: ours (known)",
        ["Ambulances", "Base to demand", "Turned round", "Time"],
        on_utrecht(data),
    )
    print_table("San Francisco: ours (known)", ["Model", "Result", "Time"], on_san_francisco(data))
    country = netherlands(data)
    answer(twente, "mexclp")  # Compiles the simulation.
    rows = [speed("`twente`", twente, model) for model in (ADVICE, "hybrid")]
    rows += [speed("The Netherlands", country, model) for model in (ADVICE, "mexclp")]
    header = ["Problem", "Time", "CPU", "Simulated, first period", ""]
    print_table(f"Speed; peak memory {peak_memory()}", header, rows)
    print_table(
        "Mean error of each formula (mean size), and each model's simulated coverage",
        ["Problem", "Region's busyness", "Local busyness", *(f"`{model}`" for model in CHOICES)],
        [
            predictions("`twente`", twente),
            predictions("Utrecht, 20 ambulances", utrecht(data, 20, calls=240)),
        ],
    )
