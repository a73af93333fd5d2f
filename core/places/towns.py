"""The world's towns of 1,000 people or more, without internet. Data: GeoNames, CC BY 4.0.

A Dutch, German or Belgian town's `name` can be typed back: it has an addition if it needs one, as
"Hengelo (Gld)". Only a city that is far larger than its namesakes goes without.
"""

import gzip
import re
from collections import defaultdict
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.record import plain
from core.places.additions import NEAR_WORDS, Split, abbreviates, areas_named, is_spot, splits
from core.places.times import distance_km
from core.text import msg

Position = tuple[float, float]
HOME = ("NL", "DE", "BE")
CITY_PEOPLE = 50_000
# A town abroad competes with a namesake at home only if it is this large, or this near the scene.
WORLD_CITY_PEOPLE, CLOSE_KM = 200_000, 60
# How far a town may lie from the one that it is said to be near, or a district of.
BESIDE_KM = 30
# A namesake is out of the question at so many times the distance of the nearest, plus a slack.
_FAR_RATIO, _CITY_SLACK_KM, _VILLAGE_SLACK_KM = 3, 100, 30
# So is one with an eighth of the people, provided that it is clearly further away too.
_SIZE_RATIO, _FURTHER_RATIO = 8, 1.5
# Nearness says nothing if even the nearest lies further than this.
_REGION_KM = 300
_LONGEST_TEXT = 200
_POSTCODE = re.compile(r"(?:^|(?<=,))\s*(?:D-)?(?:\d{5}|\d{4}(?: ?[A-Z]{2})?) +")


class Town(NamedTuple):
    name: str
    country: str
    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{self.name}, {self.country}"


class Lookup(NamedTuple):
    """What a text may mean: one of `towns`, unless there is a real doubt.

    `passed_over` are the namesakes that size or distance ruled out, and `unused` is the part of
    the text that was not found, such as "station". The user must be told of both.
    """

    towns: list[Town]
    passed_over: tuple[Town, ...] = ()
    unused: str = ""


class _Entry(NamedTuple):
    """`own_keys` are the plain forms of its own name, as against its names in other languages."""

    town: Town
    area: str
    people: int
    own_keys: list[str]
    additions: list[str]


@cache
def _lines() -> list[str]:
    """Largest town first: the fields of `Town` and `_Entry`, and all plain names between bars."""
    packed = (files("core.places") / "towns.tsv.gz").read_bytes()
    return gzip.decompress(packed).decode().split("\n")


@cache
def _positions() -> NDArray[np.float64]:
    return np.loadtxt(_lines(), delimiter="\t", usecols=(2, 3), comments=None)


@cache
def _by_name() -> dict[str, list[int]]:
    index = defaultdict(list)
    for number, line in enumerate(_lines()):
        for name in line.split("|")[1:-1]:
            index[name].append(number)
    return index


def _town(number: int) -> Town:
    name, country, lat, lon, _ = _lines()[number].split("\t", 4)
    return Town(name, country, float(lat), float(lon))


def _entry(number: int) -> _Entry:
    town = _town(number)
    area, people, own_keys, additions = _lines()[number].split("\t")[4:8]
    own = own_keys.split() or [plain(town.name)]
    return _Entry(town, f"{town.country}.{area}", int(people), own, additions.split())


@cache
def _inhabited_squares() -> frozenset[tuple[int, int]]:
    return frozenset(zip(*np.floor(_positions()).astype(int).T.tolist(), strict=True))


def has_town_near(position: Position, degrees: int) -> bool:
    """Whether any town lies within about so many whole degrees. A quick and rough test."""
    lat, lon, around = int(position[0] // 1), int(position[1] // 1), range(-degrees, degrees + 1)
    return any((lat + up, lon + side) in _inhabited_squares() for up in around for side in around)


def towns_within(south: float, west: float, north: float, east: float, most: int) -> list[Town]:
    """The largest towns in a box, largest first."""
    lat, lon = _positions().T
    inside = (south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)
    return [_town(number) for number in np.flatnonzero(inside)[:most]]


def ranked_within(south: float, west: float, north: float, east: float) -> dict[int, Town]:
    """By their rank in size among all the world's towns, in which the largest has 1."""
    lats, lons = _positions().T
    inside = (south <= lats) & (lats <= north) & (west <= lons) & (lons <= east)
    return {number + 1: _town(number) for number in np.flatnonzero(inside).tolist()}


def towns_around(position: Position, degrees: float, most: int) -> list[Town]:
    """The `most` largest within so many degrees of latitude, nearest first."""
    lat, lon = position
    # Around 51° north, a degree of latitude is as long as 1.6 of longitude.
    wide = 1.6 * degrees
    towns = towns_within(lat - degrees, lon - wide, lat + degrees, lon + wide, most)
    return sorted(towns, key=lambda town: _km(position, town))


def towns_named(text: str, near: Position | None = None) -> list[Town]:
    """The towns of `look_up`, but only if the whole text was understood."""
    found = look_up(text, near)
    return [] if found.unused else found.towns


def look_up(text: str, near: Position | None = None) -> Lookup:
    """Find a name, with any addition that people give it, around `near` or else at home."""
    if len(text) > _LONGEST_TEXT:
        return Lookup([])
    text = _POSTCODE.sub("", text).strip()
    if entries := _entries_named(text):
        return _likeliest(entries, text, near)
    for split in splits(text):
        if found := _with_addition(split, near):
            return found
    return _after_a_spot(text, near)


def _entries_named(name: str) -> list[_Entry]:
    saints = (re.sub(r"(?i)^st\b", saint, name) for saint in ("sankt", "sint", "saint"))
    for key in map(plain, (name, *saints)):
        if key and key in _by_name():
            return [_entry(number) for number in _by_name()[key]]
    return []


def _with_addition(split: Split, near: Position | None) -> Lookup | None:
    """None if this is not the way to read the text."""
    entries = _entries_named(split.name)
    if not entries:
        return None
    if split.mark in ("-", "") and (district := _district(entries, split.addition)):
        return Lookup([district])
    if fitting := _fitting(entries, split):
        written = plain(split.name + split.addition)
        for town in (entry.town for entry in fitting):
            if plain(str(town)) == written and _is_known_to_all(town):
                return Lookup([town])
        return _likeliest(fitting, split.name, near)
    at_home = [entry for entry in entries if entry.town.country in HOME]
    if is_spot(split.addition):
        return _likeliest(entries, split.name, near)._replace(unused=split.addition)
    if not split.mark or not at_home:
        return None
    # The addition is there to tell namesakes apart, so neither size nor distance may choose.
    towns = [entry.town for entry in _rivals(at_home, split.name, near)]
    if split.mark != "-" and _is_a_place(split.addition):
        return Lookup([], tuple(towns), split.addition)
    return Lookup(towns, unused=split.addition)


def _is_a_place(addition: str) -> bool:
    cities = (e for e in _entries_named(addition) if e.people >= CITY_PEOPLE)
    return bool(areas_named(addition)) or any(city.town.country in HOME for city in cities)


def _fitting(entries: list[_Entry], split: Split) -> list[_Entry]:
    """Those that the addition points to, by the surest reading that fits any."""
    key, areas = plain(split.addition), areas_named(split.addition)
    in_full = [entry for entry in entries if key in entry.additions]
    in_area = [entry for entry in entries if areas & {entry.area, entry.town.country}]
    shortened = [e for e in entries if any(abbreviates(key, whole) for whole in e.additions)]
    # After "a.d." or "i.", a letter or two stand for a river or a region, and not for a province.
    if split.mark.endswith(".") and shortened:
        return in_full or shortened
    beside = _beside(entries, split.landmark) or _beside(entries, split.addition)
    # "near Groningen" is the city, and "(Groningen)" the province.
    if split.mark.lower() in NEAR_WORDS and beside:
        return beside
    return in_full or in_area or beside or ([] if areas else shortened)


def _beside(entries: list[_Entry], name: str) -> list[_Entry]:
    """The one that lies nearest to a town of that name, if it is near."""
    pairs = (
        (_km((landmark.town.lat, landmark.town.lon), entry.town), entry)
        for landmark in _entries_named(name)
        for entry in entries
    )
    km, nearest = min(pairs, default=(BESIDE_KM, None))
    return [nearest] if nearest and km <= BESIDE_KM else []


def _district(cities: list[_Entry], name: str) -> Town | None:
    """The part of a city that "Berlin-Spandau" names, if the list has it."""
    for city in (entry.town for entry in cities if entry.people >= CITY_PEOPLE):
        for part in _entries_named(name):
            if _km((city.lat, city.lon), part.town) <= BESIDE_KM:
                return part.town
    return None


def _after_a_spot(text: str, near: Position | None) -> Lookup:
    """As in "Station Apeldoorn" and "Markt 1, Goor"."""
    before, _, name = text.partition(",") if "," in text else text.partition(" ")
    is_address = "," in text and any(sign.isdigit() for sign in before)
    if name.strip() and (is_address or is_spot(before)):
        found = look_up(name, near)
        if found.towns:
            return found._replace(unused=f"{before} {found.unused}".strip())
    return Lookup([])


def _rivals(entries: list[_Entry], name: str, near: Position | None) -> list[_Entry]:
    """Those that deserve a thought: at home, or large, or close by, and really called so."""
    key = plain(name)

    def is_called_so(entry: _Entry) -> bool:
        is_home_city = entry.town.country in HOME and entry.people >= CITY_PEOPLE
        return key in entry.own_keys or is_home_city

    def is_in_view(entry: _Entry) -> bool:
        is_close = _is_close(near, entry.town)
        return entry.town.country in HOME or entry.people >= WORLD_CITY_PEOPLE or is_close

    if near is None or any(entry.town.country in HOME for entry in entries):
        entries = list(filter(is_in_view, entries)) or entries
    entries = list(filter(is_called_so, entries)) or entries
    if not name.isascii():  # "Munster" may be Münster, but not the other way round.
        entries = [
            e for e in entries if not e.town.name.isascii() or key not in e.own_keys
        ] or entries
    return entries


def _likeliest(entries: list[_Entry], name: str, near: Position | None) -> Lookup:
    """Leave out the namesakes that are plainly out of the question."""
    rivals = kept = _rivals(entries, name, near)
    owners = [
        e.town for e in rivals if e.town.country in HOME and plain(e.town.name) == plain(name)
    ]
    if owners:
        # We print this name for that town, so only a namesake close by raises a doubt.
        towns = [e.town for e in rivals if e.town in owners or _is_close(near, e.town)]
        return Lookup(towns, tuple(entry.town for entry in rivals if entry.town not in towns))
    km = {entry.town: _km(near, entry.town) if near else 0.0 for entry in rivals}
    nearest_km = min(km.values())
    is_local = near is not None and nearest_km <= _REGION_KM
    if is_local:
        kept = [e for e in rivals if km[e.town] <= _FAR_RATIO * nearest_km + _slack_km(e)]
    largest = kept[0]

    def is_dwarfed(entry: _Entry) -> bool:
        # A name in another language may be an obscure one, so it never dwarfs a town's own.
        if plain(name) in entry.own_keys and plain(name) not in largest.own_keys:
            return False
        if entry.town.country in HOME and largest.town.country not in HOME and not is_local:
            return False
        is_further = not is_local or km[entry.town] >= _FURTHER_RATIO * km[largest.town]
        return is_further and entry.people * _SIZE_RATIO < largest.people

    towns = [entry.town for entry in kept if not is_dwarfed(entry)]
    towns.sort(key=lambda town: town.country not in HOME)
    return Lookup(towns, tuple(entry.town for entry in rivals if entry.town not in towns))


def _is_close(near: Position | None, town: Town) -> bool:
    return near is not None and _km(near, town) <= CLOSE_KM


def _slack_km(entry: _Entry) -> int:
    return _CITY_SLACK_KM if entry.people >= CITY_PEOPLE else _VILLAGE_SLACK_KM


@cache
def _home_names() -> dict[str, list[str]]:
    """The names to print, by each plain form of a town's own name."""
    names = defaultdict(list)
    for number, line in enumerate(_lines()):
        if line.split("\t", 2)[1] in HOME:
            entry = _entry(number)
            for key in entry.own_keys:
                names[key].append(entry.town.name)
    return names


def spelt_like(text: str) -> list[str]:
    """Up to three Dutch, German or Belgian towns that a mistyped or shortened name may mean."""
    names, typed = _home_names(), plain(text)
    longer = [key for key in names if len(typed) > 4 and key.startswith(typed)]
    keys = longer or get_close_matches(typed, names, cutoff=0.82)
    return list(dict.fromkeys(name for key in keys for name in names[key]))[:3]


def _km(position: Position, town: Town) -> float:
    return float(distance_km(*position, town.lat, town.lon))


def _has_namesake(town: Town) -> bool:
    """One that its country does not tell apart, or for which its name has an addition."""
    compatriots = [e for e in _entries_named(town.name) if e.town.country == town.country]
    return "(" in town.name or len(_rivals(compatriots, town.name, None)) > 1


def _is_known_to_all(town: Town) -> bool:
    """A large city at home, such as Essen, which its name and country alone stand for."""
    large = [e.town for e in _entries_named(town.name) if e.people >= WORLD_CITY_PEOPLE]
    return town.country in HOME and [one for one in large if str(one) == str(town)] == [town]


def described(town: Town) -> str:
    """With a landmark, as "Elst (Gld) near Arnhem". `look_up` takes it for this town alone.

    A town without a namesake needs none, nor does a large city.
    """
    if not _has_namesake(town) or _is_known_to_all(town):
        return str(town)
    position = town.lat, town.lon
    around = towns_around(position, degrees=0.3, most=9)
    larger = next((other for other in around if other.name != town.name), None)
    if larger is None or _km(position, larger) > BESIDE_KM:
        return str(town)
    return msg("{town} near {larger}", town=town.name, larger=larger.name)
