"""How right and how quick the main roads are: python -m benchmarks.roads NODES.csv MATRIX.csv

The files are nodes_Utrecht_2021.csv and siren_driving_matrix_2022.csv of NanneD/ELASPY. Exits
with 1 if a target is missed.
"""

import csv
import sys
import time
from pathlib import Path

import numpy as np
import psutil

from benchmarks.measuring import print_table
from core import Incident
from core.model.settings import Settings
from core.places.times import distance_km
from core.places.towns import Position

MOST_ERROR_MIN, MOST_SECONDS, MOST_MB = 1.5, 0.5, 100
SEED = 1


def from_dutch_grid(x: float, y: float) -> Position:
    """The leading terms of Schreutelkamp and Strang van Hees's series, good to some metres here."""
    east, north = (x - 155_000) / 1e5, (y - 463_000) / 1e5
    lat = 3235.65389 * north - 32.58297 * east**2 - 0.2475 * north**2 - 0.84978 * east**2 * north
    lon = 5260.52916 * east + 105.94684 * east * north + 2.45656 * east * north**2
    return 52.1551744 + lat / 3600, 5.38720621 + lon / 3600


def cold_start() -> bool:
    """Five stations in Twente and fifty hospitals within about 100 km, before any road code ran."""
    rng = np.random.default_rng(SEED)

    def places(name: str, count: int, degrees: float) -> list[dict[str, object]]:
        spots = np.array((52.24, 6.58)) + rng.uniform(-degrees, degrees, (count, 2))
        return [{"id": f"{name}{n}", "lat": lat, "lon": lon} for n, (lat, lon) in enumerate(spots)]

    parts = {"stations": places("S", 5, 0.05), "hospitals": places("H", 50, 0.9)}
    incident = Incident.from_dict({"format": 1, "name": "roads", **parts})
    process = psutil.Process()
    memory, started, cpu_started = (
        process.memory_info().rss,
        time.perf_counter(),
        time.process_time(),
    )
    from core.places.roads import with_road_times

    legs = len(with_road_times(incident).travel)
    seconds, cpu_seconds = time.perf_counter() - started, time.process_time() - cpu_started
    added_mb = (process.memory_info().rss - memory) / 1e6
    print_table(
        "5 stations and 50 hospitals, with imports and reading the network",
        ("Legs", "Seconds", "Processor seconds", "Memory added, MB"),
        [(legs, f"{seconds:.2f}", f"{cpu_seconds:.2f}", f"{added_mb:.0f}")],
    )
    return bool(seconds < MOST_SECONDS and added_mb < MOST_MB)


def accuracy(nodes_path: Path, matrix_path: Path) -> bool:
    """The postcodes are split at random, and no drive of one half touches the other."""
    from core.places.roads.main_roads import SIREN_PACE, MainRoads, Pace, shipped_network

    with nodes_path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    positions = [from_dutch_grid(float(row["x"]), float(row["y"])) for row in rows]
    matrix = np.loadtxt(matrix_path, delimiter=",", skiprows=1)[:, 1:]
    fitted_on, held_out = np.array_split(np.random.default_rng(SEED).permutation(len(rows)), 2)
    settings = Settings()

    def errors(half: np.ndarray, pace: Pace | None) -> np.ndarray:
        """Estimated less listed minutes. The straight line counts wherever the product uses it."""
        roads, found = MainRoads(*shipped_network(), pace or SIREN_PACE), []
        for number, a in enumerate(half):
            for b in half[:number]:
                origin, destination = positions[int(a)], positions[int(b)]
                km = distance_km(*origin, *destination)
                line = settings.ambulance_start_min + settings.ambulance_min_per_km * km
                drive = roads.drive(origin, destination) if pace else None
                minutes = drive.minutes if drive else line
                found += [minutes - matrix[a, b], minutes - matrix[b, a]]
        return np.array(found)

    fits = []
    for off_road in (1.0, 1.1, 1.2):
        for on_road in (0.60, 0.63, 0.66):
            missed = errors(fitted_on, Pace(3, off_road, on_road))
            # The median is the shift with the least mean error.
            shift = float(np.median(missed))
            fits.append(
                (np.abs(missed - shift).mean(), Pace(round(3 - shift, 1), off_road, on_road))
            )
    fitted = min(fits)[1]
    paces = {f"Fitted: {tuple(fitted)}": fitted, "As shipped": SIREN_PACE, "Straight line": None}
    results = {name: np.abs(errors(held_out, pace)) for name, pace in paces.items()}
    print_table(
        "Error in minutes on the other half of Utrecht's siren matrix",
        ("Estimate", "Mean", "95th percentile"),
        [(name, f"{e.mean():.2f}", f"{np.percentile(e, 95):.1f}") for name, e in results.items()],
    )
    return bool(next(iter(results.values())).mean() <= MOST_ERROR_MIN)


if __name__ == "__main__":
    is_quick = cold_start()
    is_right = accuracy(Path(sys.argv[1]), Path(sys.argv[2]))
    sys.exit(0 if is_quick and is_right else 1)
