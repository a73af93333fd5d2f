"""Mizumoto et al.'s table II, set in Amsterdam: 20 stations, 100 red patients, 8 hospitals."""

import random
from typing import Any

# Positions from RIVM's 2019 list of emergency departments.
HOSPITALS = (
    ("AMC", "Amsterdam UMC, AMC", 52.2928, 4.9570, 1),
    ("VUM", "Amsterdam UMC, VUmc", 52.3353, 4.8611, 1),
    ("OLO", "OLVG Oost", 52.3584, 4.9150, 2),
    ("OLW", "OLVG West", 52.3717, 4.8399, 2),
    ("BIJ", "BovenIJ", 52.4044, 4.9222, 2),
    ("ZMC", "Zaans MC", 52.4534, 4.8246, 2),
    ("AMS", "Amstelland", 52.2933, 4.8734, 2),
    ("SPH", "Spaarne Hoofddorp", 52.3226, 4.6537, 2),
)
DISTRICTS = (
    ("Dam", 52.373, 4.893), ("Westerpark", 52.387, 4.872), ("Sloterdijk", 52.389, 4.837),
    ("Geuzenveld", 52.378, 4.800), ("Osdorp", 52.358, 4.798), ("Nieuw Sloten", 52.345, 4.812),
    ("Vondelpark", 52.358, 4.868), ("RAI", 52.341, 4.889), ("Amstelstation", 52.346, 4.918),
    ("Indische Buurt", 52.363, 4.940), ("IJburg", 52.355, 4.997), ("Diemen", 52.339, 4.962),
    ("Bijlmer", 52.315, 4.950), ("Gein", 52.296, 4.988), ("NDSM", 52.401, 4.893),
    ("Nieuwendam", 52.393, 4.950), ("Oostzaan", 52.438, 4.876), ("Halfweg", 52.383, 4.753),
    ("Badhoevedorp", 52.337, 4.783), ("Schiphol", 52.309, 4.762),
)  # fmt: skip
MINUTES_FROM_FULL_TO_ZERO = (55, 65, 75, 90)


def make() -> dict[str, Any]:
    rng = random.Random(2011)
    lives = list(MINUTES_FROM_FULL_TO_ZERO) * 25
    rng.shuffle(lives)
    return {
        "format": 1,
        "name": "City disaster, Amsterdam",
        "start": "2026-05-12T09:00",
        "notes": "Real hospitals (RIVM, 2019). Capacities and casualties are invented.",
        "settings": {"load_min": 0, "handover_min": 0},
        "stations": [
            {"id": f"S{i}", "name": name, "lat": lat, "lon": lon}
            for i, (name, lat, lon) in enumerate(DISTRICTS, 1)
        ],
        "hospitals": [
            {"id": code, "name": name, "lat": lat, "lon": lon, "level": level, "beds": 25}
            for code, name, lat, lon, level in HOSPITALS
        ],
        "vehicles": [
            {"id": f"{code}-{i}", "kind": "ambulance", "base": code}
            for code, *_ in HOSPITALS
            for i in (1, 2, 3)
        ],
        "patients": [
            {"id": f"{i + 1:03}", "station": f"S{i // 5 + 1}", "triage": "T1",
             "survival": round(rng.uniform(0.7, 0.9), 2), "decline_per_min": round(1 / life, 5)}
            for i, life in enumerate(lives)
        ],
    }  # fmt: skip
