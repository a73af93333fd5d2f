"""Print a seeded benchmark incident as JSON: python -m benchmarks.make_incident FAMILY SEED [SCALE]

city, city-rapid, city-slow  Mizumoto et al., tables II-V: 100 red patients, 20 stations,
                             8 hospitals, 24 ambulances. The paper gives no map and no bed
                             count; these choices land within a few patients of its tables.
region                       One scene, 102 patients, 32 hospitals with hourly limits and
                             24 returning ambulances: the size of Draijer's exercise.
region-needs                 The same, with specialties, needs and patients' own deadlines.
region-seats                 The same as region, with two seats in every third ambulance.
region-crews                 The same as region, with practice times, a command vehicle, a KTW for
                             every third ambulance, a bus and 40 T3s.
call-crews                   Those crews at a smaller incident: 8 T1, 15 T2, 30 T3 and half the
                             fleet, with a helicopter, and drives that are not in whole minutes.
SCALE multiplies patients, stations, hospitals and ambulances.
"""

import json
import math
import random
import sys
from collections.abc import Callable
from typing import Any

from core.model import practice

Json = dict[str, Any]

MIXES = {"city": (25, 25, 25, 25), "city-rapid": (40, 30, 20, 10), "city-slow": (10, 20, 30, 40)}
MINUTES_FROM_FULL_TO_ZERO = (55, 65, 75, 90)


def place(name: str, x_km: float, y_km: float) -> Json:
    lat, lon = 52.24 + y_km / 111.2, 6.58 + x_km / 68.1
    return {"id": name, "name": name, "lat": round(lat, 5), "lon": round(lon, 5)}


def city(rng: random.Random, mix: tuple[int, ...], scale: int) -> Json:
    side = 12 * math.sqrt(scale)
    spots = {f"S{i + 1}": (rng.uniform(0, side), rng.uniform(0, side)) for i in range(20 * scale)}
    sites = {f"H{i + 1}": (rng.uniform(0, side), rng.uniform(0, side)) for i in range(8 * scale)}
    km = {(s, h): math.dist(a, b) for s, a in spots.items() for h, b in sites.items()}
    low, high = min(km.values()), max(km.values())
    per_km = 15 * math.sqrt(scale) / (high - low)
    lives = [
        m
        for m, share in zip(MINUTES_FROM_FULL_TO_ZERO, mix, strict=True)
        for _ in range(share * scale)
    ]
    rng.shuffle(lives)
    return {
        "settings": {"load_min": 0, "handover_min": 0},
        "stations": [place(s, *xy) for s, xy in spots.items()],
        "hospitals": [{**place(h, *xy), "level": 1, "beds": 25} for h, xy in sites.items()],
        "vehicles": [
            {"id": f"{h}-A{k + 1}", "kind": "ambulance", "base": h, "ready_min": 0}
            for h in sites
            for k in range(3)
        ],
        "patients": [
            {
                "id": f"P{i + 1:03}",
                "station": f"S{i // 5 + 1}",
                "triage": "T1",
                "survival": round(rng.uniform(0.7, 0.9), 4),
                "decline_per_min": round(1 / life, 6),
            }
            for i, life in enumerate(lives)
        ],
        "travel": [
            {"from": s, "to": h, "ambulance_min": round(3 + (d - low) * per_km)}
            for (s, h), d in km.items()
        ],
    }


def region(rng: random.Random, scale: int) -> Json:
    scenes = {f"S{i + 1}": (rng.uniform(-8, 8), rng.uniform(-8, 8)) for i in range(scale)}
    hospitals, travel = [], []
    for i in range(32 * scale):
        km, angle = 14 + 110 * ((i + rng.random()) / (32 * scale)) ** 1.2, rng.uniform(0, math.tau)
        xy = (km * math.cos(angle), km * math.sin(angle))
        level = 1 if i % 4 == 1 else rng.choice((2, 2, 3))
        red = rng.randint(3, 6) if level == 1 else rng.randint(1, 3)
        hospitals.append(
            {
                **place(f"H{i + 1}", *xy),
                "level": level,
                "t1_per_hour": red,
                "total_per_hour": red + rng.randint(2, 6),
            }
        )
        travel += [
            {"from": s, "to": f"H{i + 1}", "ambulance_min": round(3 + 0.6 * math.dist(at, xy))}
            for s, at in scenes.items()
        ]
    travel += [
        {"from": a, "to": b, "ambulance_min": round(3 + 0.6 * math.dist(scenes[a], scenes[b]))}
        for a in scenes
        for b in scenes
        if a < b
    ]
    kinds = [("T1", True)] * 16 + [("T1", False)] * 26 + [("T2", False)] * 60
    return {
        "settings": {"load_min": 2, "handover_min": 5},
        "stations": [place(s, *xy) for s, xy in scenes.items()],
        "hospitals": hospitals,
        "vehicles": [
            {"id": f"{s}-A{k + 1}", "kind": "ambulance", "base": s, "ready_min": rng.randint(0, 40)}
            for s in scenes
            for k in range(24)
        ],
        "patients": [
            {
                "id": f"{s}-P{i + 1:03}",
                "station": s,
                "triage": triage,
                "needs_level1": level1,
                "ready_min": rng.randint(0, 60),
            }
            for s in scenes
            for i, (triage, level1) in enumerate(kinds)
        ],
        "travel": travel,
    }


def with_needs(rng: random.Random, body: Json) -> Json:
    """A quarter of the patients need a specialty, and a third have a deadline of their own."""
    major = [hospital for hospital in body["hospitals"] if hospital["level"] == 1]
    for i, hospital in enumerate(major):
        hospital["offers"] = ["neuro", "children"] if i % 2 else ["neuro"]
    for hospital in rng.sample(major, len(major) // 4):
        hospital["offers"].append("burns")
    for patient in body["patients"]:
        if rng.random() < 1 / 4:
            patient["needs"] = [rng.choice(("neuro", "neuro", "burns", "children"))]
        if rng.random() < 1 / 3:
            choices = (60, 75, 120) if patient["triage"] == "T1" else (120, 180)
            patient["deadline_min"] = rng.choice(choices)
    return body


def with_seats(_: random.Random, body: Json) -> Json:
    for vehicle in body["vehicles"][::3]:
        vehicle["seats"] = 2
    return body


def with_crews(rng: random.Random, body: Json, t3s: int = 40) -> Json:
    body["format"] = 3
    body["settings"] = {
        "load_min": practice.LOAD_MIN,
        "handover_min": practice.HANDOVER_MIN,
        "carry_t3": True,
    }
    min(body["vehicles"][1::3], key=lambda vehicle: vehicle["ready_min"])["role"] = "command"
    for vehicle in body["vehicles"][::3]:
        vehicle |= practice.VEHICLES["ktw"]
    for scene in (station["id"] for station in body["stations"]):
        bus = {"id": f"{scene}-bus", "base": scene, "ready_min": 45}
        body["vehicles"].append(bus | practice.VEHICLES["bus"])
        body["patients"] += [
            {"id": f"{scene}-W{i + 1:03}", "station": scene, "triage": "T3", "ready_min": minute}
            for i, minute in enumerate(rng.choices(range(61), k=t3s))
        ]
    return body


def as_call(rng: random.Random, body: Json) -> Json:
    # Of each scene's 102: four T1s who need level 1, four other T1s and fifteen T2s.
    kept = {*range(12, 20), *range(42, 57)}
    body["patients"] = [one for i, one in enumerate(body["patients"]) if i % 102 in kept]
    body["vehicles"] = body["vehicles"][::2]
    for leg in body["travel"]:
        leg["ambulance_min"] += round(rng.random(), 1)
    body = with_crews(rng, body, t3s=30)
    helicopter = {"id": "helicopter", "base": "H2", "ready_min": 10}
    body["vehicles"].append(helicopter | practice.VEHICLES["helicopter"])
    return body


VARIANTS: dict[str, Callable[[random.Random, Json], Json]] = {
    "region-needs": with_needs,
    "region-seats": with_seats,
    "region-crews": with_crews,
    "call-crews": as_call,
}


def make(family: str, seed: int, scale: int = 1) -> Json:
    rng = random.Random(seed)
    body = city(rng, MIXES[family], scale) if family in MIXES else region(rng, scale)
    if family in VARIANTS:
        return {"format": 2, "name": f"{family} {seed}", **VARIANTS[family](rng, body)}
    return {"format": 1, "name": f"{family} {seed}", **body}


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or sys.argv[1] not in (*MIXES, "region", *VARIANTS):
        sys.exit(__doc__)
    print(json.dumps(make(sys.argv[1], *map(int, sys.argv[2:]))))
