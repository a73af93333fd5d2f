"""Reading the roads of an OpenStreetMap file in the PBF format."""

import re
from array import array
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from core.model import InputError
from core.places.roads.graph import Indices, Numbers
from core.places.times import distance_km
from core.text import msg

# As for any upload. The largest takes about 700 MB of memory to read.
MOST_MB = 50
# A file of roads alone holds far more of them than a plain extract of that size.
MOST_POINTS = 3_000_000
# Assumed speeds with siren, in km/h, by OpenStreetMap's class of road. Others are not driven on.
SPEEDS = {
    "motorway": 120,
    "trunk": 100,
    "primary": 80,
    "secondary": 70,
    "tertiary": 60,
    "motorway_link": 60,
    "trunk_link": 50,
    "primary_link": 50,
    "secondary_link": 50,
    "tertiary_link": 50,
    "unclassified": 50,
    "residential": 30,
    "service": 20,
    "living_street": 15,
}
# A posted limit, times this, caps the speed of the class.
OVER_THE_LIMIT = 1.2
KM_A_MILE = 1.609
# The file is read in parts of about this size, to report progress between them.
PART_BYTES = 1_000_000
DAMAGED = msg("This is not a whole OpenStreetMap file (.osm.pbf). Download it again.")
Report = Callable[[tuple[int, int]], None]


class Streets(NamedTuple):
    """Points, and the one-way links between them."""

    lat: Numbers
    lon: Numbers
    tails: Indices
    heads: Indices
    minutes: Numbers


def read_streets(content: bytes, report: Report | None = None) -> Streets:
    """`report` is told how many of how many parts are read. Raises `InputError`."""
    import osmium

    if len(content) > MOST_MB * 1_000_000:
        raise InputError(msg("the file is larger than the limit of {limit} MB", limit=MOST_MB))
    parts, collector = list(_parts(content)), _Collector()
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("sparse_mem_array"))
    # An extract is cut out of the world, so a road may name points that it does not hold.
    locations.ignore_errors()
    roads_only = osmium.filter.TagFilter(*(("highway", kind) for kind in SPEEDS))
    for done, part in enumerate(parts):
        if report:
            report((done, len(parts)))
        try:
            with osmium.io.Reader(osmium.io.FileBuffer(part, "pbf")) as reader:
                osmium.apply(reader, locations, roads_only, collector)
        except (RuntimeError, IndexError, UnicodeError):
            raise InputError(DAMAGED) from None
    return collector.streets()


def _parts(content: bytes) -> Iterator[bytes]:
    """Smaller files that together hold the same. Each repeats the file's header block."""
    header_end = start = end = _end_of_block(content, 0)
    while end < len(content):
        end = _end_of_block(content, end)
        if end - start >= PART_BYTES or end == len(content):
            yield content[:header_end] + content[start:end]
            start = end


def _end_of_block(content: bytes, start: int) -> int:
    """A block is four bytes with the length of its heading, the heading, and then its data.

    The heading is a protocol buffer: the block's type, perhaps an index, and the data's size.
    """
    data_start = start + 4 + int.from_bytes(content[start : start + 4], "big")
    heading = re.fullmatch(
        rb"\x0a.OSM(?:Header|Data)(?:\x12.*)?\x18([\x80-\xff]{0,4}[\x00-\x7f])",
        content[start + 4 : data_start],
        re.DOTALL,
    )
    if heading is None:
        raise InputError(DAMAGED)
    end = data_start + sum((byte & 0x7F) << (7 * n) for n, byte in enumerate(heading[1]))
    if end > len(content):
        raise InputError(DAMAGED)
    return end


class _Collector:
    """The points of all roads in a row, each with the speeds from and to the point before it.

    A speed of 0 means that one cannot drive that way, as at the first point of a road.
    """

    def __init__(self) -> None:
        self._ids = array("q")
        self._lat, self._lon = array("d"), array("d")
        self._onward_kmh, self._back_kmh = array("f"), array("f")

    def way(self, way: Any) -> None:
        """Osmium calls this for each road."""
        onward, back = _speeds(way.tags)
        follows_a_point = False
        for node in way.nodes:
            location = node.location
            if location.valid():
                self._ids.append(node.ref)
                self._lat.append(location.lat)
                self._lon.append(location.lon)
                self._onward_kmh.append(onward if follows_a_point else 0)
                self._back_kmh.append(back if follows_a_point else 0)
            follows_a_point = location.valid()
        if len(self._ids) > MOST_POINTS:
            raise InputError(
                msg(
                    "The roads in this file have more than {limit:,} points. Take a smaller area.",
                    limit=MOST_POINTS,
                )
            )

    def streets(self) -> Streets:
        lat, lon = np.asarray(self._lat), np.asarray(self._lon)
        _, first_seen, nodes = np.unique(self._ids, return_index=True, return_inverse=True)
        km = distance_km(lat[:-1], lon[:-1], lat[1:], lon[1:])
        kmh = np.append(self._onward_kmh[1:], self._back_kmh[1:])
        is_open = kmh > 0
        tails = np.append(nodes[:-1], nodes[1:])[is_open]
        heads = np.append(nodes[1:], nodes[:-1])[is_open]
        minutes = 60 * np.tile(km, 2)[is_open] / kmh[is_open]
        return Streets(lat[first_seen], lon[first_seen], tails, heads, minutes)


def _speeds(tags: Any) -> tuple[float, float]:
    """In km/h, along the road as it is drawn and against that."""
    kind = tags["highway"]
    kmh: float = SPEEDS[kind]
    if posted := re.fullmatch(r"([1-9]\d{0,2})( ?mph)?", tags.get("maxspeed", "")):
        kmh = min(kmh, OVER_THE_LIMIT * int(posted[1]) * (KM_A_MILE if posted[2] else 1))
    is_usually_one_way = kind == "motorway" or tags.get("junction") in ("roundabout", "circular")
    one_way = tags.get("oneway", "yes" if is_usually_one_way else "no")
    if one_way in ("yes", "true", "1"):
        return kmh, 0
    return (0, kmh) if one_way in ("-1", "reverse") else (kmh, kmh)
