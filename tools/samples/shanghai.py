"""Liu et al.'s peak day: a grid of 4 by 4, four hospitals, 96 slots of 15 minutes."""

from itertools import product
from typing import Any

import numpy as np

SLOT_MIN, SLOTS = 15, 96
# Critical, serious and cared-for patients expected in a slot.
REGULAR, PEAK = (1, 1, 3), (2, 1, 3)
TAGS = (("T1", True), ("T2", False), ("T3", False))
# 120 beds and stays of 24 hours free 5 beds an hour. A tenth of the beds is free at first.
FREE_BEDS, DISCHARGES_PER_HOUR = 12, 5
# Approximate positions.
HOSPITALS = (
    ("a", "Changhai Hospital", 31.310, 121.520, 1),
    ("b", "Tongji Hospital", 31.265, 121.425, 2),
    ("c", "Renji Hospital East", 31.208, 121.517, 2),
    ("d", "Sixth People's Hospital", 31.179, 121.420, 1),
)
CELLS = {f"{'ABCD'[column]}{row + 1}": (row, column) for row, column in product(range(4), repeat=2)}


def make(seed: int = 2015, rates: tuple[int, int, int] = PEAK) -> dict[str, Any]:
    rng = np.random.RandomState(seed)
    patients = []
    for slot, (rate, (triage, level1)) in product(range(SLOTS), zip(rates, TAGS, strict=True)):
        for _ in range(rng.poisson(rate)):
            minute = slot * SLOT_MIN + 1 + int(rng.randint(SLOT_MIN))
            patients.append(
                {"station": list(CELLS)[rng.randint(len(CELLS))], "triage": triage,
                 "needs_level1": level1, "injured_min": minute, "ready_min": minute}
            )  # fmt: skip
    patients.sort(key=lambda patient: (patient["ready_min"], rng.random_sample()))
    return {
        "format": 1,
        "name": "Peak day, Shanghai",
        "start": "2026-05-12T00:00",
        "notes": "Real hospitals at approximate positions. Levels, beds and patients are invented.",
        "settings": {"carry_t3": True, "load_min": 0, "handover_min": 0},
        "stations": [
            {"id": name, "name": f"District {name}", "lat": round(31.305 - 0.042 * row, 3),
             "lon": round(121.405 + 0.044 * column, 3)}
            for name, (row, column) in CELLS.items()
        ],
        "hospitals": [
            {"id": code, "name": name, "lat": lat, "lon": lon, "level": level, "beds": FREE_BEDS,
             "discharges_per_hour": DISCHARGES_PER_HOUR}
            for code, name, lat, lon, level in HOSPITALS
        ],
        "patients": [{"id": f"{i:03}", **patient} for i, patient in enumerate(patients, 1)],
    }  # fmt: skip
