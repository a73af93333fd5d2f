"""Zubairi and Idwan's building collapse at Ras Al Khaimah, with table 3's spread of RTS."""

import random
from typing import Any

# Patients in each half point of RTS from 0 to 4.
BANDS = (67, 53, 151, 95, 120, 83, 77, 54)
# Approximate positions. The ranks follow the paper's order; their values are ours.
HOSPITALS = (
    ("RAK", "RAK Hospital", 25.7560, 55.9250, 2, 3),
    ("SAI", "Saif Hospital", 25.8120, 55.9830, 2, 4),
    ("SAQ", "Saqr Hospital", 25.7930, 55.9740, 1, 5),
)


def make(seed: int = 2017) -> dict[str, Any]:
    rng = random.Random(seed)
    scores = [
        (50 * band + rng.randrange(50)) / 100
        for band, count in enumerate(BANDS)
        for _ in range(count)
    ]
    rng.shuffle(scores)
    return {
        "format": 1,
        "name": "Building collapse, Ras Al Khaimah",
        "start": "2026-05-12T09:00",
        "notes": "Real hospitals, roughly placed. Ranks, staff and casualties are invented.",
        "stations": [{"id": "site", "name": "Al Hamra", "lat": 25.69, "lon": 55.785}],
        "hospitals": [
            {"id": code, "name": name, "lat": lat, "lon": lon, "level": level, "trauma_rank": rank,
             "physicians": 70, "total_per_hour": 70}
            for code, name, lat, lon, level, rank in HOSPITALS
        ],
        "patients": [
            {"id": f"{i + 1:03}", "station": "site", "triage": "T1", "rts": rts,
             "ready_min": i // 4}
            for i, rts in enumerate(scores)
        ],
    }  # fmt: skip
