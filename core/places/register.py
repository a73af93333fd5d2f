"""Dutch, German and Belgian hospitals by name, without internet. Sources: docs/credits.md."""

import gzip
import json
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from statistics import median
from typing import Any, NamedTuple

from core.model import Settings
from core.model.words import initials_of, is_part_of, telling, words_of
from core.places.times import distance_km
from core.places.towns import Position

REGION_KM, ONE_CAMPUS_KM = 200, 3
_ONE_GROUP_KM = 35
# Beyond this no list is one region's handbook, and a name alone says too little.
MOST_MATCHED = 300
# A site fits a given drive if our estimate is off by no more than these minutes plus this share.
_DRIVE_SLACK_MIN, _DRIVE_SLACK_SHARE = 12, 0.7
# Two sites whose fit differs by no more than this cannot be told apart.
_CLOSE_CALL_MIN = 8
# What exercises call their invented hospitals.
_DIRECTIONS = frozenset(
    ("noord", "oost", "zuid", "west", "nord", "ost", "sud", "mitte", "north", "east", "south")
)
# What they number them with: "Hospital B", "Ziekenhuis 2", "Klinik IV", "Hospital H1".
_NUMBERING = re.compile(r"[a-z]|[a-z]?\d+[a-z]?|[ivx]+|nr|no")


class RegisteredHospital(NamedTuple):
    """A site. Only a general hospital with an emergency department is `emergency`.

    `level` is 1 or unknown. `aliases` are short names in daily use, `listed_as` is what the lists
    call it or a clinic on its grounds, and `also_at` where they put it. `others` are the names of
    its owner, and other spellings of its town.
    """

    name: str
    town: str
    lat: float
    lon: float
    country: str
    emergency: bool = False
    level: int | None = None
    beds: int | None = None
    offers: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    listed_as: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    also_at: tuple[Position, ...] = ()
    only_in_disasters: bool = False

    def __str__(self) -> str:
        town = re.split(r" ?[(/]| [a-z]", self.town)[0]
        return self.name if town.lower() in self.name.lower() else f"{self.name}, {self.town}"

    @property
    def position(self) -> Position:
        return self.lat, self.lon

    @property
    def own_names(self) -> tuple[str, ...]:
        return self.name, *self.aliases, *self.listed_as

    @property
    def names(self) -> tuple[str, ...]:
        """Its own name first, then its other names, and its town last."""
        return *self.own_names, *self.others, self.town


class Wanted(NamedTuple):
    """A user's hospital. `minutes` is its drive from the scene, if that is known."""

    name: str
    town: str = ""
    minutes: float | None = None


@cache
def register() -> list[RegisteredHospital]:
    """Every site, read once. Callers share the list, and must not change it."""
    packed = (files("core.places") / "hospitals.json.gz").read_bytes()
    return [RegisteredHospital(*_frozen(fields)) for fields in json.loads(gzip.decompress(packed))]


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


@cache
def _by_position() -> dict[Position | None, RegisteredHospital]:
    found: dict[Position | None, RegisteredHospital] = {}
    for entry in register():
        found |= {at: entry for at in entry.also_at if at not in found}
        found[entry.position] = entry
    return found


def entry_at(position: Position | None) -> RegisteredHospital | None:
    """The site with exactly these coordinates, as this or an earlier release gave them out."""
    return _by_position().get(position)


def site_of(name: str, position: Position) -> RegisteredHospital | None:
    """The site with these very coordinates, or else the only one of that name on this campus."""
    if entry := entry_at(position):
        return entry
    named = [entry for entry in candidates(name)[0] if _km(position, entry) < ONE_CAMPUS_KM]
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=8)
def entries_near(position: Position | None) -> list[RegisteredHospital]:
    """Those of the region, nearest first; without a position, all."""
    if position is None:
        return register()
    km = distance_km(*position, [e.lat for e in register()], [e.lon for e in register()])
    return [register()[i] for i in km.argsort() if km[i] < 1.5 * REGION_KM]


@cache
def _words(entry: RegisteredHospital) -> frozenset[str]:
    return frozenset(word for name in entry.names for word in words_of(name))


@cache
def _initials(entry: RegisteredHospital) -> frozenset[str]:
    return frozenset(letters for name in entry.names[:-1] for letters in initials_of(name))


@cache
def _towns() -> frozenset[str]:
    """The register's towns whose name is one word."""
    names = (words_of(entry.town) for entry in register())
    return frozenset(words[0] for words in names if len(words) == 1)


@cache
def _by_first_letters() -> dict[str, list[RegisteredHospital]]:
    index = defaultdict(list)
    for entry in register():
        for opening in {word[:3] for word in _words(entry) | _initials(entry)}:
            index[opening].append(entry)
    return index


@lru_cache(maxsize=2000)
def candidates(name: str, town: str = "") -> tuple[list[RegisteredHospital], bool]:
    """The entries that explain every telling word, and whether more than initials says so."""
    words = telling(name)
    if all(word in _DIRECTIONS or _NUMBERING.fullmatch(word) for word in words):
        return [], False
    some = _by_first_letters().get(words[0][:3], [])
    # Mainz is no typing error for Main.
    some = [entry for entry in some if _towns() & {*words} <= _words(entry)]
    if town:
        some = [entry for entry in some if is_part_of(telling(town), _words(entry))]
    exact = [entry for entry in some if _words(entry).issuperset(words)]
    spelt = exact or [entry for entry in some if is_part_of(words, _words(entry))]
    lettered = [entry for entry in some if (_words(entry) | _initials(entry)).issuperset(words)]
    found = lettered if name.isupper() or not spelt else spelt
    if len(words_of(name)) > 1:
        found = _best_named(found, name)
    # A group's name may hold the towns of all its sites.
    found = [entry for entry in found if words_of(entry.town) == words_of(town)] or found
    found = _without_branches(found)
    if found and all(_km((found[0].lat, found[0].lon), entry) < ONE_CAMPUS_KM for entry in found):
        found = [min(found, key=lambda entry: (entry.level != 1, len(entry.name)))]
    return found, bool(exact or (lettered and (len(words) > 1 or town)))


def _best_named(entries: list[RegisteredHospital], name: str) -> list[RegisteredHospital]:
    """The very name goes before a site's other names, and those before its owner's."""
    return (
        [e for e in entries if e.emergency and words_of(e.name) == words_of(name)]
        or [entry for entry in entries if _is_called(entry, name, entry.own_names)]
        or [entry for entry in entries if _is_called(entry, name, entry.names)]
        or entries
    )


def _without_branches(entries: list[RegisteredHospital]) -> list[RegisteredHospital]:
    """A site with an emergency department goes before one without, if they may be of one group."""
    general = [entry for entry in entries if entry.emergency]
    if not general:
        return entries
    lats, lons = zip(*(entry.position for entry in general), strict=True)
    return [
        entry
        for entry in entries
        if entry.emergency or distance_km(*entry.position, lats, lons).min() > _ONE_GROUP_KM
    ]


def _is_called(entry: RegisteredHospital, name: str, names: Sequence[str]) -> bool:
    """Word for word, with or without its town."""
    town = set(words_of(entry.town))
    return any(set(words_of(name)) - town == set(words_of(one)) - town for one in names)


def match(
    wanted: Sequence[Wanted], scene: Position | None = None
) -> list[RegisteredHospital | None]:
    """Each hospital's entry, or None where none or several fit.

    Invented names meet a real one by chance, so nothing is matched unless the scene is known,
    or a third of the list is sure and lies in one region.
    """
    if len(wanted) > MOST_MATCHED:
        return [None] * len(wanted)
    found = [candidates(one.name, one.town) for one in wanted]
    sure = [some[0] for some, spelt in found if spelt and len(some) == 1]
    centre = scene
    if centre is None and sure:
        centre = median(entry.lat for entry in sure), median(entry.lon for entry in sure)
        if 3 * sum(_km(centre, entry) < REGION_KM for entry in sure) < len(wanted):
            centre = None
    chosen: list[RegisteredHospital | None] = []
    for one, (some, spelt) in zip(wanted, found, strict=True):
        if one.town and spelt and len(some) == 1:
            chosen.append(some[0])
        elif centre is None:
            chosen.append(None)
        else:
            # Initials alone are weaker evidence, so they count in a smaller circle.
            reach_km = REGION_KM if spelt else REGION_KM / 2
            near = [entry for entry in some if _km(centre, entry) < reach_km]
            free = [entry for entry in near if entry not in sure]
            if not free and len(some) == 1:
                free = near
            chosen.append(_clear_choice(free, centre, one.minutes if scene else None))
    return chosen


def _km(position: Position, entry: RegisteredHospital) -> float:
    return float(distance_km(*position, entry.lat, entry.lon))


def _clear_choice(
    entries: list[RegisteredHospital], centre: Position, minutes: float | None
) -> RegisteredHospital | None:
    """The one whose distance suits the drive or, without one, that is by far the nearest."""
    pace = Settings()

    def miss(entry: RegisteredHospital) -> float:
        drive = pace.ambulance_start_min + pace.ambulance_min_per_km * _km(centre, entry)
        return abs(drive - (minutes or 0))

    ranked = sorted(entries, key=miss)
    if minutes is not None:
        slack = _DRIVE_SLACK_MIN + _DRIVE_SLACK_SHARE * minutes
        ranked = [entry for entry in ranked if miss(entry) <= slack]
    if len(ranked) > 1:
        margin = _CLOSE_CALL_MIN if minutes is not None else 2 * miss(ranked[0])
        close = [entry for entry in ranked if miss(entry) - miss(ranked[0]) <= margin]
        # A group's name alone means its trauma centre.
        centres = [entry for entry in close if entry.level == 1]
        same_group = len({words_of(entry.name)[0] for entry in close}) == 1
        if len(close) > 1:
            return centres[0] if len(centres) == 1 and same_group else None
    return ranked[0] if ranked else None
