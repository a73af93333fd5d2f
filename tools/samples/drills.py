"""Three drills of rising difficulty in Twente. Capacities and casualties are invented."""

import random
from typing import Any

from tools.samples.goor import DUTCH

Row = dict[str, Any]
NOTES = "Real hospitals (RIVM, 2019). Capacities and casualties are invented."


def _drill(name: str, start: str, stations: list[Row], limits: dict[str, tuple[int, int]]) -> Row:
    hospitals = [
        {"id": code, "name": label, "lat": lat, "lon": lon, "level": level,
         "t1_per_hour": limits[code][0], "total_per_hour": limits[code][1]}
        for code, label, lat, lon, level, _, _ in DUTCH
        if code in limits
    ]  # fmt: skip
    return {
        "format": 1, "name": name, "start": f"2026-05-12T{start}", "notes": NOTES,
        "stations": stations, "hospitals": hospitals,
    }  # fmt: skip


def _patients(*waves: tuple[int, str, str]) -> list[Row]:
    """Each wave is a minute, a station and its tags; "!" is a T1 who needs level 1."""
    rows = [
        {"station": station, "triage": "T1" if tag == "!" else f"T{tag}",
         "needs_level1": tag == "!", "ready_min": minute}
        for minute, station, tags in waves
        for tag in tags
    ]  # fmt: skip
    return [{"id": f"{number:03}", **row} for number, row in enumerate(rows, 1)]


def _ambulances(*groups: tuple[int, str, int]) -> list[Row]:
    """Each group is a minute, a place and a number."""
    rows = [(minute, base) for minute, base, count in groups for _ in range(count)]
    return [
        {"id": f"A{number}", "kind": "ambulance", "base": base, "ready_min": minute}
        for number, (minute, base) in enumerate(rows, 1)
    ]


def _helicopter(minute: int) -> Row:
    return {"id": "Lifeliner", "kind": "helicopter", "base": "MST", "ready_min": minute}


def van() -> Row:
    site = [{"id": "road", "name": "N346, Delden", "lat": 52.262, "lon": 6.68}]
    return _drill(
        "Drill 1: van crash", "09:00", site, {"ALM": (1, 3), "HEN": (0, 2), "MST": (2, 3)}
    ) | {
        "patients": _patients((0, "road", "2213"), (6, "road", "!2"), (15, "road", "12")),
        "vehicles": _ambulances((0, "road", 2), (6, "road", 1), (12, "HEN", 1)),
    }


def bus() -> Row:
    site = [{"id": "road", "name": "A1, Rijssen", "lat": 52.285, "lon": 6.52}]
    limits = {"ALM": (2, 4), "HEN": (0, 3), "MST": (3, 5), "DEV": (2, 4), "ZWO": (3, 6)}
    return _drill("Drill 2: coach crash", "16:30", site, limits) | {
        "patients": _patients(
            (0, "road", "122233"), (5, "road", "!22"), (12, "road", "1123"), (20, "road", "!22"),
            (32, "road", "!122"),
        ),
        "vehicles": [*_ambulances((0, "road", 3), (5, "ALM", 2), (15, "DEV", 2)), _helicopter(10)],
        "events": [
            {"at_min": 18, "patient": "009", "set": {"triage": "T1"}},
            {"at_min": 30, "hospital": "ALM", "set": {"available": False}},
        ],
    }  # fmt: skip


def festival() -> Row:
    sites = [
        {"id": "stage", "name": "Main stage", "lat": 52.372, "lon": 6.465},
        {"id": "camp", "name": "Campsite", "lat": 52.335, "lon": 6.385},
    ]
    limits = {
        "ALM": (3, 6), "HEN": (0, 3), "MST": (3, 6), "DEV": (2, 5), "ZWO": (4, 7), "HAR": (1, 3),
        "ZUT": (1, 3), "APE": (2, 5),
    }  # fmt: skip
    rng = random.Random(3)
    waves = [
        (minute, "stage" if minute < 25 or rng.random() < 0.4 else "camp",
         "".join(rng.sample(tags, len(tags))))
        for minute, tags in (
            (0, "1222233"), (4, "!122"), (9, "1223"), (14, "!22"), (25, "!1122"), (30, "!1222"),
            (38, "1122"), (50, "!22"),
        )
    ]  # fmt: skip
    fleet = _ambulances((0, "stage", 4), (6, "ALM", 3), (12, "DEV", 2), (35, "ZWO", 3))
    return _drill("Drill 3: storm at a festival", "20:15", sites, limits) | {
        "patients": _patients(*waves),
        "vehicles": [*fleet, _helicopter(8)],
        "events": [
            {"at_min": 20, "hospital": "ZWO", "set": {"t1_per_hour": 2}},
            {"at_min": 33, "vehicle": "Lifeliner", "set": {"available": False}},
            {"at_min": 45, "hospital": "DEV", "set": {"available": False}},
            {"at_min": 70, "hospital": "DEV", "set": {"available": True}},
            {"at_min": 75, "vehicle": "Lifeliner", "set": {"available": True}},
        ],
    }
