"""The world's towns of 1,000 people or more, without internet. Data: GeoNames, CC BY 4.0."""

import gzip
import re
from collections import defaultdict
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.record import plain
from core.travel.times import distance_km

Position = tuple[float, float]
NEARBY_KM = 300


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
    packed = (files("core.travel") / "towns.tsv.gz").read_bytes()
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
    return Town(name, country, float(lat), float(lon))


@cache
def _settled() -> frozenset[tuple[int, int]]:
    return frozenset(zip(*np.floor(_positions()).astype(int).T.tolist(), strict=True))


def has_town_near(position: Position, degrees: int) -> bool:
    lat, lon, around = int(position[0] // 1), int(position[1] // 1), range(-degrees, degrees + 1)
    return any((lat + up, lon + side) in _settled() for up in around for side in around)


def towns_within(south: float, west: float, north: float, east: float, most: int) -> list[Town]:
    """The largest towns in a box, largest first."""
    lat, lon = _positions().T
    inside = (south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)
    return [_town(number) for number in np.flatnonzero(inside)[:most]]


def towns_named(text: str, near: Position | None = None) -> list[Town]:
    """Towns called "Goor" or "Goor, NL": those around `near` first, and larger before smaller."""
    name, country = text, None
    if match := re.fullmatch(r"(.+),\s*([A-Za-z]{2})\s*", text):
        name, country = match[1], match[2].upper()
    found = [_town(number) for number in _by_name().get(plain(name), ())]
    found = [town for town in found if country in (None, town.country)]
    if near is not None:
        found.sort(key=lambda town: bool(distance_km(*near, town.lat, town.lon) > NEARBY_KM))
    return found
