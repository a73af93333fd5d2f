"""The world's towns of 1,000 people or more, without internet. Data: GeoNames, CC BY 4.0."""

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
from core.places.times import distance_km
from core.text import msg

Position = tuple[float, float]
NEARBY_KM, DISTRICT_KM = 300, 25
HOME = ("NL", "DE", "BE")
# The first so many towns have about 40,000 people or more.
CITIES = 15_000
# Abroad, only a city of this rank competes with a town at home.
_WORLD_CITIES = CITIES / 10
# A city of this rank is also meant by a foreign spelling of its name.
_LARGE_CITIES = CITIES / 5
# A namesake stays in the running up to twice as far as the nearest, plus this.
_CITY_SLACK_KM, _VILLAGE_SLACK_KM = 60, 10
# A namesake whose rank is more than so many times that of the largest is not meant.
_RANK_RATIO = 4
# An island or a municipality goes by its main village.
_ALSO = {
    "sgravenhage": "denhaag", "texel": "denburg", "vlieland": "oostvlieland", "ameland": "hollum",
    "terschelling": "westterschelling", "sylt": "westerland", "fohr": "wykauffohr",
    "rugen": "bergenaufrugen", "noordwijk": "noordwijkbinnen",
}  # fmt: skip
_COUNTRIES = {
    "nederland": "NL", "netherlands": "NL", "niederlande": "NL",
    "deutschland": "DE", "germany": "DE", "duitsland": "DE",
    "belgie": "BE", "belgium": "BE", "belgien": "BE",
}  # fmt: skip
_OWN_NAMES = {
    "The Hague": "Den Haag", "Munich": "München", "Nuremberg": "Nürnberg", "Antwerp": "Antwerpen",
}  # fmt: skip


class Town(NamedTuple):
    name: str
    country: str
    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{self.name}, {self.country}"


@cache
def _lines() -> list[str]:
    """Largest town first: name, country, latitude, longitude, and its plain names."""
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
    name, country, lat, lon, _ = _lines()[number].split("\t")
    return Town(_OWN_NAMES.get(name, name), country, float(lat), float(lon))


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


def towns_around(position: Position, degrees: float, most: int) -> list[Town]:
    """The `most` largest within so many degrees of latitude, nearest first."""
    lat, lon = position
    # Around 51° north, a degree of latitude is as long as 1.6 of longitude.
    wide = 1.6 * degrees
    towns = towns_within(lat - degrees, lon - wide, lat + degrees, lon + wide, most)
    return sorted(towns, key=lambda town: _km(position, town))


def towns_named(text: str, near: Position | None = None) -> list[Town]:
    """The towns that "Goor" or "Goor, NL" may well mean: one, unless there is a real doubt.

    Around `near`, or else in the Netherlands, Germany and Belgium, a town goes before any
    elsewhere. Its own name goes before a foreign spelling, and a city before a village.
    """
    name, country = text, None
    if match := re.fullmatch(r"(.+),\s*([A-Za-z]{2})\s*", text):
        name, country = match[1], match[2].upper()
    elif (match := re.fullmatch(r"(.+),(.+)", text)) and plain(match[2]) in _COUNTRIES:
        name, country = match[1], _COUNTRIES[plain(match[2])]
    elif district := _district(text):
        return [district]
    elif match := re.fullmatch(r"(.+?)(?:,| near| bij| bei) (.+)", text):
        beside = towns_named(match[2], near)
        if beside:
            landmark = beside[0].lat, beside[0].lon
            some = map(_town, _ranks_of(match[1]))
            return sorted(some, key=lambda town: _km(landmark, town))[:1]
    towns = {rank: _town(rank) for rank in _ranks_of(name)}
    in_country = {rank: town for rank, town in towns.items() if country in (None, town.country)}
    return _likeliest(in_country, name, near)


def _likeliest(towns: dict[int, Town], name: str, near: Position | None) -> list[Town]:
    """Narrow down namesakes, which go by rank in size. A step that would leave none is skipped."""
    if not towns:
        return []
    ranks = list(towns)
    if near is None:
        ranks = [n for n in ranks if towns[n].country in HOME or n < _WORLD_CITIES] or ranks
    else:
        km = {n: _km(near, towns[n]) for n in ranks}
        ranks = [n for n in ranks if km[n] <= NEARBY_KM] or ranks
        nearest_km = min(km[n] for n in ranks)
        ranks = [n for n in ranks if km[n] <= 2 * nearest_km + _slack_km(n)] or ranks
    ranks = [n for n in ranks if plain(towns[n].name) == plain(name) or n < _LARGE_CITIES] or ranks
    ranks = [n for n in ranks if n < CITIES] or ranks
    ranks = [n for n in ranks if towns[n].name.casefold() == name.strip().casefold()] or ranks
    return [towns[n] for n in ranks if n <= _RANK_RATIO * min(ranks)]


def _slack_km(rank: int) -> int:
    return _CITY_SLACK_KM if rank < CITIES else _VILLAGE_SLACK_KM


def _district(text: str) -> Town | None:
    """The part of a city that "Berlin-Spandau" names, if the list has it."""
    city, _, part = (plain(word) for word in text.partition("-"))
    if not part or plain(text) in _by_name():
        return None
    for centre in (_town(n) for n in _by_name().get(city, []) if n < CITIES):
        for town in map(_town, _by_name().get(part, [])):
            if _km((centre.lat, centre.lon), town) < DISTRICT_KM:
                return town
    return None


def _ranks_of(name: str) -> list[int]:
    """A merged municipality, or a name with an addition in brackets, goes by its first part."""
    name = re.sub(r"^\s*(\d{5}|\d{4} ?[A-Z]{2}) +", "", name)  # A postcode.
    first = re.split(r"\s*[(/]|(?<=\w{4})-| (?:a/d|an der|aan den?|am|im) ", name)[0]
    saints = (re.sub(r"(?i)^st\b", saint, name) for saint in ("sankt", "sint"))
    for key in map(plain, (name, first, *saints)):
        if numbers := _by_name().get(_ALSO.get(key, key)):
            return numbers
    return []


def namesakes(name: str) -> list[Town]:
    """All of that name in the Netherlands, Germany and Belgium, largest first."""
    return [town for town in map(_town, _ranks_of(name)) if town.country in HOME]


def spelt_like(text: str) -> list[str]:
    """Up to three Dutch, German or Belgian towns that a mistyped or shortened name may mean."""
    rows = (line.split("\t", 2) for line in _lines())
    own = (_OWN_NAMES.get(name, name) for name, country, _ in rows if country in HOME)
    names, key = {plain(name): name for name in own}, plain(text)
    longer = [name for name in names if len(key) > 4 and name.startswith(key)]
    return [names[name] for name in longer[:3] or get_close_matches(key, names, cutoff=0.82)]


def _km(position: Position, town: Town) -> float:
    return float(distance_km(*position, town.lat, town.lon))


def described(town: Town) -> str:
    """In a form that `towns_named` takes for this town alone, as "Elst near Arnhem"."""
    around = towns_within(town.lat - 0.3, town.lon - 0.5, town.lat + 0.3, town.lon + 0.5, 9)
    others = (other for other in around if other.name != town.name)
    larger = min(others, key=lambda other: _km((town.lat, town.lon), other), default=None)
    return msg("{town} near {larger}", town=town.name, larger=larger.name) if larger else str(town)
