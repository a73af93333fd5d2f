"""The register's hospitals around a place, as rows of an incident."""

import re
from collections import Counter
from collections.abc import Collection
from functools import cache

from core.clinical.needs import BURNS
from core.model import Hospital, InputError
from core.model.edits import fresh_ids
from core.places.register import RegisteredHospital, entries_near, register
from core.places.times import distance_km
from core.places.towns import Position, towns_around
from core.text import msg

NEAREST_KM, CENTRE_KM = 60, 150
# The German list has every site, so only so many of a town's count, or a third in a large city.
MOST_IN_A_TOWN = 3
# T1s and all patients an hour, by level. Invented: no register holds them.
STANDING = {1: (4, 7), 2: (2, 4)}
# The German list does not say who has an emergency department, so the name must.
_GENERAL = re.compile(
    r"klinikum|krankenhaus|hospital\b|kliniken|kreisklinik|universitätsmed|uniklinik|^BG |"
    r"charité|^(asklepios|helios|sana)\b.*klinik",
    re.IGNORECASE,
)
_SPECIALIST = re.compile(
    r"fach|privat|zentrum|nerven|neuro|ortho|herz(?!-jesu)|lunge|frauen|außenstelle|haut|hno|"
    r"\bkbo\b|internist|alexianer|bezirks|median|zahn|tropen|entzug|naturheil|endo-",
    re.IGNORECASE,
)
_MAJOR = re.compile(r"^(universit|uniklinik|BG |charit|klinikum (der univ|rechts))", re.IGNORECASE)


def nearby_hospitals(position: Position, count: int, taken: Collection[str] = ()) -> list[Hospital]:
    """The nearest, and beyond them two of level 1 and a burn centre. No id is among `taken`.

    What the register does not know is made up, and marked as assumed.
    """
    entries = _general_hospitals(position)
    if not entries or _km(position, entries[0]) > NEAREST_KM or _is_abroad(position):
        raise InputError(
            msg(
                "The register has no hospital near latitude {lat:g}, longitude {lon:g}. It holds "
                "Dutch and German ones.",
                lat=position[0],
                lon=position[1],
            )
        )
    in_reach = [entry for entry in entries if _km(position, entry) < CENTRE_KM]
    majors = [entry for entry in in_reach if _level(entry) == 1]
    burns = [entry for entry in in_reach if BURNS in entry.offers]
    wanted = {*entries[:count], *majors[:2], *burns[:1]}
    chosen = (entry for entry in entries if entry in wanted)
    return [*map(_row, chosen, fresh_ids("hospitals", taken))]


def hospitals_within(position: Position, km: float, taken: Collection[str] = ()) -> list[Hospital]:
    """As `nearby_hospitals`, with all that lie so near in a straight line, and at least one."""
    count = sum(_km(position, entry) <= km for entry in _general_hospitals(position))
    return nearby_hospitals(position, max(1, count), taken)


def _is_abroad(position: Position) -> bool:
    """There its own hospitals would be missing. A place on the border is not abroad."""
    countries = {town.country for town in towns_around(position, degrees=0.2, most=500)[:3]}
    return bool(countries) and countries.isdisjoint(("NL", "DE"))


def _general_hospitals(position: Position) -> list[RegisteredHospital]:
    """Nearest first, each name once."""
    kept: dict[str, RegisteredHospital] = {}
    kept_in_town = Counter[str]()
    for entry in entries_near(position):
        town = _town(entry)
        quota = max(MOST_IN_A_TOWN, _sites_by_town()[town] // 3)
        has_place = kept_in_town[town] < quota or _level(entry) == 1
        takes_casualties = entry.emergency or (has_place and _is_general(entry))
        if takes_casualties and _name(entry) not in kept:
            kept[_name(entry)] = entry
            kept_in_town[town] += 1
    return list(kept.values())


def _is_general(entry: RegisteredHospital) -> bool:
    town, name = _town(entry), entry.name
    is_small = _sites_by_town()[town] <= MOST_IN_A_TOWN
    the_towns = "klinik" in name.lower() and town in name and (is_small or name.startswith(town))
    return bool(the_towns or _GENERAL.search(name)) and not _SPECIALIST.search(name)


def _town(entry: RegisteredHospital) -> str:
    """Without an addition, as in "Halle(Saale)" or "Wesel am Rhein"."""
    return re.split(r" ?\(| [a-z]", entry.town)[0]


@cache
def _sites_by_town() -> Counter[str]:
    return Counter(map(_town, register()))


def _name(entry: RegisteredHospital) -> str:
    name = re.sub(
        r"(?i) (& Co|gmbh|A\.ö\.R|AöR|- Körperschaft|\((alleiniger|Bezeichnung)).*| (?=,)",
        "",
        entry.name,
    )
    return name if _town(entry).lower() in name.lower() else f"{name}, {_town(entry)}"


def _level(entry: RegisteredHospital) -> int:
    """In Germany, level 1 is a university's main site, a BG clinic or a city's own Klinikum."""
    if entry.level or entry.emergency:
        return entry.level or 2
    town = _town(entry)
    at_home = town in entry.name or entry.name.startswith(("BG ", "Charit"))
    is_its_own = entry.name.removeprefix("Städtisches ") == f"Klinikum {town}"
    of_a_city = is_its_own and _sites_by_town()[town] > MOST_IN_A_TOWN
    if of_a_city or (at_home and _MAJOR.search(entry.name)):
        return 1
    return 2


def _km(position: Position, entry: RegisteredHospital) -> float:
    return float(distance_km(*position, entry.lat, entry.lon))


def _row(entry: RegisteredHospital, name: str) -> Hospital:
    level = _level(entry)
    assumed = ["capacity_invented"]
    if entry.level:
        assumed.append("level_from_register")
    elif level == 1:
        assumed.append("care_invented")
    else:
        assumed.append("level_unknown")
    if entry.offers:
        assumed.append("offers_from_register")
    return Hospital.from_dict(
        {
            "id": name,
            "name": _name(entry),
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
