"""The register's hospitals around a place, as rows of an incident."""

import re
from collections import Counter
from collections.abc import Collection

from core.clinical.needs import BURNS
from core.model import Hospital, InputError
from core.model.edits import fresh_ids
from core.text import msg
from core.travel.register import Entry, entries_near
from core.travel.times import distance_km
from core.travel.towns import Position

NEAREST_KM, CENTRE_KM, MOST_IN_A_TOWN = 60, 150, 3
# T1s and all patients an hour, by level. Invented: no register holds them.
STANDING = {1: (4, 7), 2: (2, 4)}
# The German list does not say who has an emergency department, so the name must.
_GENERAL = re.compile(
    r"klinikum|krankenhaus|hospital\b|kliniken|kreisklinik|universitätsmed|uniklinik|^BG ",
    re.IGNORECASE,
)
_SPECIALIST = re.compile(
    r"fach|privat|zentrum|nerven|neuro|ortho|herz(?!-jesu)|lunge|frauen|außenstelle|haut|hno|"
    r"\bkbo\b|internist|alexianer|bezirks|median",
    re.IGNORECASE,
)
_MAJOR = re.compile(r"^(universit|uniklinik|BG |charit|klinikum (der univ|rechts))", re.IGNORECASE)


def nearby_hospitals(position: Position, count: int, taken: Collection[str] = ()) -> list[Hospital]:
    """The nearest, and beyond them two of level 1 and a burn centre. No id is among `taken`.

    The capacities are invented, and a German university hospital counts as level 1.
    """
    entries = _general(position)
    if not entries or _km(position, entries[0]) > NEAREST_KM:
        raise InputError(
            msg("The register has no hospital near this place. It holds Dutch and German ones.")
        )
    in_reach = [entry for entry in entries if _km(position, entry) < CENTRE_KM]
    majors = [entry for entry in in_reach if _level(entry) == 1]
    burns = [entry for entry in in_reach if BURNS in entry.offers]
    wanted = {*entries[:count], *majors[:2], *burns[:1]}
    chosen = (entry for entry in entries if entry in wanted)
    return [*map(_row, chosen, fresh_ids("hospitals", taken))]


def _general(position: Position) -> list[Entry]:
    """Nearest first, each name once."""
    kept, towns = dict[str, Entry](), Counter[str]()
    for entry in entries_near(position):
        general = _GENERAL.search(entry.name) and not _SPECIALIST.search(entry.name)
        has_place = towns[entry.town] < MOST_IN_A_TOWN or _level(entry) == 1
        if (entry.emergency or (general and has_place)) and str(entry) not in kept:
            kept[str(entry)] = entry
            towns[entry.town] += 1
    return list(kept.values())


def _level(entry: Entry) -> int:
    return entry.level or (1 if not entry.emergency and _MAJOR.search(entry.name) else 2)


def _km(position: Position, entry: Entry) -> float:
    return float(distance_km(*position, entry.lat, entry.lon))


def _row(entry: Entry, name: str) -> Hospital:
    level = _level(entry)
    assumed = ["capacity_unknown", "level_from_register" if level == 1 else "level_unknown"]
    if entry.offers:
        assumed.append("offers_from_register")
    return Hospital.from_dict(
        {
            "id": name,
            "name": str(entry),
            "lat": entry.lat,
            "lon": entry.lon,
            "level": level,
            "offers": entry.offers,
            "t1_per_hour": STANDING[level][0],
            "total_per_hour": STANDING[level][1],
            "helicopters_per_hour": 3 if level == 1 else 1,
            "assumed": assumed,
        }
    )
