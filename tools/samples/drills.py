"""Three drills of rising difficulty in Twente. Capacities and casualties are invented."""

import random
from itertools import cycle
from typing import Any

from core.clinical import injuries as hurt
from core.clinical.needs import BURNS, CHILDREN, NEURO
from core.model import practice
from tools.samples.goor import DUTCH, POSTS

Row = dict[str, Any]
NOTES = (
    "Real hospitals and posts (RIVM, 2019). Capacities, specialties, vehicles and casualties are "
    "invented."
)
OFFERS = {"MST": [NEURO], "ZWO": [NEURO, CHILDREN], "DEV": [CHILDREN], "MAR": [BURNS]}
# A sign in a wave: the tag, and the injuries that it stands for in turn. "c" is a child.
SIGNS = {
    "!": ("T1", (hurt.HEAD, hurt.PELVIS)),
    "1": ("T1", (hurt.CHEST, hurt.BELLY)),
    "2": ("T2", (hurt.THIGH, hurt.RIBS, hurt.SHIN, hurt.BACK, hurt.WOUND)),
    "c": ("T2", (hurt.SHIN, hurt.THIGH)),
    "b": ("T2", (hurt.HANDS,)),
    "3": ("T3", (hurt.CUTS, hurt.WRIST, hurt.NECK)),
}
# From a vehicle's call until it leaves its post.
TURN_OUT_MIN, TAKE_OFF_MIN = 2, 8


def _drill(name: str, start: str, stations: list[Row], limits: dict[str, tuple[int, int]]) -> Row:
    hospitals = [
        {"id": code, "name": label, "lat": lat, "lon": lon, "level": level,
         "t1_per_hour": limits[code][0], "total_per_hour": limits[code][1],
         "offers": OFFERS.get(code, [])}
        for code, label, lat, lon, level, _, _ in DUTCH
        if code in limits
    ]  # fmt: skip
    return {
        "format": 3, "name": name, "start": f"2026-05-12T{start}", "notes": NOTES,
        "settings": {"load_min": practice.LOAD_MIN, "handover_min": practice.HANDOVER_MIN},
        "assumed": ["times_assumed"],
        "stations": stations, "hospitals": hospitals,
    }  # fmt: skip


def _patients(*waves: tuple[int, str, str]) -> list[Row]:
    """Each wave is a minute, a station and its signs."""
    rng, rows = random.Random(1), list[Row]()
    turns = {sign: cycle(injuries) for sign, (_, injuries) in SIGNS.items()}
    for minute, station, signs in waves:
        for sign in signs:
            injury, is_child = next(turns[sign]), sign == "c"
            rows.append(
                {
                    "id": f"{len(rows) + 1:03}",
                    "station": station,
                    "triage": SIGNS[sign][0],
                    "age": rng.randint(6, 12) if is_child else rng.randint(18, 70),
                    "injury": str(injury.text),
                    "needs": [CHILDREN] if is_child else injury.needs,
                    "needs_level1": injury.level1,
                    "ready_min": minute,
                }
            )
    return rows


def _fleet(station: str, there: int, posts: dict[str, int], *, helicopter: bool = True) -> Row:
    """So many ambulances are `there`, the first for command. More than it takes are on call."""
    homes = [station] * there + [name for name, count in posts.items() for _ in range(count)]
    vehicles = [
        {"id": f"A{number}", "kind": "ambulance", "base": home,
         "ready_min": 0 if home == station else TURN_OUT_MIN, "on_call": home != station}
        for number, home in enumerate(homes, 1)
    ]  # fmt: skip
    vehicles[0]["role"] = "command"
    if helicopter:
        own = {"id": "Lifeliner", "base": "MST", "ready_min": TAKE_OFF_MIN, "on_call": True}
        vehicles.append({**practice.VEHICLES["helicopter"], **own})
    bases = [
        {"id": name, "name": f"Post {name}", "lat": lat, "lon": lon}
        for name, lat, lon, _ in POSTS
        if name in posts
    ]
    return {"bases": bases, "vehicles": vehicles}


def van() -> Row:
    site = [{"id": "road", "name": "N346, Delden", "lat": 52.262, "lon": 6.68}]
    return _drill(
        "Drill 1: van crash", "09:00", site, {"ALM": (1, 3), "HEN": (0, 2), "MST": (2, 3)}
    ) | {
        "patients": _patients((0, "road", "22!3"), (6, "road", "12"), (15, "road", "12")),
        **_fleet(
            "road", 3, {"Goor": 2, "Hengelo": 3, "Almelo": 3, "Enschede": 2}, helicopter=False
        ),
    }


def bus() -> Row:
    site = [{"id": "road", "name": "A1, Rijssen", "lat": 52.285, "lon": 6.52}]
    limits = {"ALM": (2, 4), "HEN": (0, 3), "MST": (3, 5), "DEV": (2, 4), "ZWO": (3, 6)}
    posts = {
        "Markelo": 2, "Goor": 2, "Nijverdal": 2, "Almelo": 4, "Hengelo": 4, "Deventer": 3,
        "Zutphen": 3, "Enschede": 4,
    }  # fmt: skip
    return _drill("Drill 2: coach crash", "16:30", site, limits) | {
        "patients": _patients(
            (0, "road", "12c233"), (5, "road", "!22"), (12, "road", "1123"), (20, "road", "!c2"),
            (32, "road", "!122"),
        ),
        **_fleet("road", 4, posts),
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
        "ZUT": (1, 3), "APE": (2, 5), "MAR": (2, 4),
    }  # fmt: skip
    rng = random.Random(3)
    waves = [
        (minute, "stage" if minute < 25 or rng.random() < 0.4 else "camp",
         "".join(rng.sample(tags, len(tags))))
        for minute, tags in (
            (0, "1222233"), (4, "!122"), (9, "1b23"), (14, "!22"), (25, "!11c2"), (30, "!1222"),
            (38, "11c2"), (50, "!22"),
        )
    ]  # fmt: skip
    posts = {name: count for name, _, _, count in POSTS}
    return _drill("Drill 3: storm at a festival", "20:15", sites, limits) | {
        "patients": _patients(*waves),
        **_fleet("stage", 5, posts),
        "events": [
            {"at_min": 20, "hospital": "ZWO", "set": {"t1_per_hour": 2}},
            {"at_min": 33, "vehicle": "Lifeliner", "set": {"available": False}},
            {"at_min": 45, "hospital": "DEV", "set": {"available": False}},
            {"at_min": 70, "hospital": "DEV", "set": {"available": True}},
            {"at_min": 75, "vehicle": "Lifeliner", "set": {"available": True}},
        ],
    }
