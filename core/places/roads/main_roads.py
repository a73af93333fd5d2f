"""The main roads of the Netherlands, Belgium and Germany. See docs/roads.md."""

import math
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from core.places.roads.graph import Access, Drive, Graph, Indices, Numbers, Ways
from core.places.roads.land import MAINLAND, Land, is_covered
from core.places.times import distance_km
from core.places.towns import Position

# The file holds whole numbers: so many to a degree, and metres.
UNITS_A_DEGREE = 1000
# A place can join a long link at points this far apart.
PIECE_KM = 2.0
# A place joins every node within JOIN_KM, or within JOIN_SLACK_KM more than the nearest. With only
# the nearest few, drives go far round.
JOIN_KM, JOIN_SLACK_KM = 3.0, 2.0
# The search for nodes widens in these steps. Further from a main road, the network is absent.
SEARCH_KM = (6.0, 20.0)
# A boat may make for any road up to LANDING_CHOICE times as far as the nearest.
MOST_BOAT_KM, LANDING_CHOICE = 80.0, 1.3
# Over dry land and beyond LOCAL_KM, a road this many times slower than going across country
# shows that the network lacks a link.
LOCAL_KM, ABSURD_DETOUR = 10.0, 1.3
# Assumptions for a place with no road: the wait for a boat with boarding it, and 30 km/h.
BOAT_WAIT_MIN, BOAT_MIN_PER_KM = 30.0, 2.0


class Pace(NamedTuple):
    """With siren. Kilometres off the main roads are measured in a straight line."""

    start_min: float
    off_road_min_per_km: float
    road_min_per_km: float


# Fitted by benchmarks/roads.py.
SIREN_PACE = Pace(2.6, 1.1, 0.63)


class Links(NamedTuple):
    """Junctions, and the two-way roads between them. A road's bends are in its length only."""

    lat: Numbers
    lon: Numbers
    tails: Indices
    heads: Indices
    km: Numbers


class _End(NamedTuple):
    """One end of a drive. `shore` is its position, moved onto land if it lies just off it."""

    position: Position
    shore: Position
    ground: int
    access: Access


class MainRoads:
    """Drives over main roads, with a straight line over land to reach them at each end."""

    def __init__(self, links: Links, land: Land, pace: Pace = SIREN_PACE) -> None:
        self._land, self._pace = land, pace
        lat, lon, tails, heads, km = _in_pieces(links)
        minutes = np.tile(km * pace.road_min_per_km, 2)
        self._graph = Graph(lat, lon, np.append(tails, heads), np.append(heads, tails), minutes)
        # A map asks for many routes between the same few places.
        self._end = lru_cache(maxsize=2048)(self._find_end)
        self._ways_from = lru_cache(maxsize=8)(self._find_ways)

    def drives(
        self, station: Position, others: list[Position]
    ) -> list[tuple[Drive | None, Drive | None]]:
        """The same both ways, as the network knows no one-way streets."""
        found = (self.drive(station, other) for other in others)
        return [(drive, drive) for drive in found]

    def drive(self, origin: Position, destination: Position) -> Drive | None:
        """None where the network is absent or plainly incomplete."""
        if not (is_covered(origin) and is_covered(destination)):
            return None
        start, end = self._end(origin), self._end(destination)
        by_road = self.minutes_by_road(origin, destination)
        across = self._minutes_across(start, end)
        if start.ground == end.ground != MAINLAND and math.isfinite(across):
            return Drive(self._pace.start_min + across, "drives_by_road")
        is_local = distance_km(*origin, *destination) <= LOCAL_KM
        if math.isinf(by_road) or (by_road > ABSURD_DETOUR * across and not is_local):
            return None
        minutes = self._pace.start_min + min(by_road, across)
        on_mainland = start.ground == end.ground == MAINLAND
        return Drive(minutes, "drives_by_road" if on_mainland else "no_road")

    def route(self, origin: Position, destination: Position) -> list[Position] | None:
        """The points of the drive that `drive` times, or None if that is by boat or unknown."""
        drive = self.drive(origin, destination)
        if drive is None or drive.source == "no_road":
            return None
        start, end, ways = self._end(origin), self._end(destination), self._ways_from(origin)
        if self._minutes_across(start, end) <= ways.minutes_to(end.access):
            return [origin, destination]
        nodes = ways.nodes_to(end.access)
        points = zip(self._graph.lat[nodes].tolist(), self._graph.lon[nodes].tolist(), strict=True)
        return [origin, *points, destination]

    def minutes_by_road(self, origin: Position, destination: Position) -> float:
        """Over the main roads however far round, without the start. Infinite if there are none."""
        return self._ways_from(origin).minutes_to(self._end(destination).access)

    def _minutes_across(self, start: _End, end: _End) -> float:
        """On minor roads alone. Infinite across water, unless both are on one island."""
        on_one_island = start.ground == end.ground > MAINLAND
        if not on_one_island and self._land.wet_share(start.shore, *end.shore).any():
            return math.inf
        return self._pace.off_road_min_per_km * float(distance_km(*start.position, *end.position))

    def _find_ways(self, origin: Position) -> Ways:
        return self._graph.ways_from(self._end(origin).access)

    def _find_end(self, position: Position) -> _End:
        shore = self._land.ashore(position)
        ground = self._land.ground_at(shore)
        if ground == MAINLAND:
            return _End(position, shore, ground, self._access_over_land(position, shore))
        return _End(position, shore, ground, self._access_by_boat(position))

    def _access_over_land(self, position: Position, shore: Position) -> Access:
        for search_km in SEARCH_KM:
            nodes, km = self._graph.nodes_within(position, search_km)
            is_dry = self._wet_share(shore, nodes) == 0
            nodes, km = nodes[is_dry], km[is_dry]
            if len(km) and km[0] + JOIN_SLACK_KM <= search_km:
                break
        is_near = km <= max(JOIN_KM, km.min(initial=np.inf) + JOIN_SLACK_KM)
        return Access(nodes[is_near], km[is_near] * self._pace.off_road_min_per_km)

    def _access_by_boat(self, position: Position) -> Access:
        nodes, km = self._graph.nodes_within(position, MOST_BOAT_KM)
        is_near = km <= LANDING_CHOICE * km.min(initial=np.inf)
        nodes, km = nodes[is_near], km[is_near]
        wet_km = km * self._wet_share(position, nodes)
        driving = (km - wet_km) * self._pace.off_road_min_per_km
        return Access(nodes, BOAT_WAIT_MIN + wet_km * BOAT_MIN_PER_KM + driving)

    def _wet_share(self, start: Position, nodes: Indices) -> Numbers:
        return self._land.wet_share(start, self._graph.lat[nodes], self._graph.lon[nodes])


def _in_pieces(links: Links) -> Links:
    """With each link cut into equal pieces of at most PIECE_KM. The new nodes come last."""
    counts = np.maximum(1, np.ceil(links.km / PIECE_KM)).astype(np.intp)
    link = np.repeat(np.arange(len(counts)), counts)
    step = np.arange(len(link)) - (np.cumsum(counts) - counts)[link]
    # Every piece but a link's first starts at a new node, and the piece before it ends there.
    is_new = step > 0
    tails = np.where(is_new, len(links.lat) + np.cumsum(is_new) - 1, links.tails[link])
    heads = np.where(step == counts[link] - 1, links.heads[link], np.roll(tails, -1))
    share = step / counts[link]

    def with_new_nodes(degrees: Numbers) -> Numbers:
        first, last = degrees[links.tails[link]], degrees[links.heads[link]]
        return np.append(degrees, (first + share * (last - first))[is_new])

    lat, lon = with_new_nodes(links.lat), with_new_nodes(links.lon)
    return Links(lat, lon, tails, heads, (links.km / counts)[link])


@cache
def shipped_network() -> tuple[Links, Land]:
    """What tools/make_roads.py wrote."""
    with (files("core.places.roads") / "network.npz").open("rb") as file, np.load(file) as stored:
        lat, lon = stored["junctions"] / UNITS_A_DEGREE
        tails, heads, metres = stored["links"].astype(np.intp)
        return Links(lat, lon, tails, heads, metres / 1000), Land(stored["land"])


@cache
def main_roads() -> MainRoads:
    """Read once, when first needed."""
    return MainRoads(*shipped_network())


def route(origin: Position, destination: Position) -> list[Position] | None:
    """The way along the main roads, with both ends. None where no road is known."""
    return main_roads().route(origin, destination)


def lines_within(south: float, west: float, north: float, east: float) -> list[list[Position]]:
    """The main roads that may touch this box, each from one junction to the next."""
    links, _ = shipped_network()
    ends = np.array((links.tails, links.heads))
    lat, lon = links.lat[ends], links.lon[ends]
    touches = (lat.max(axis=0) >= south) & (lat.min(axis=0) <= north)
    touches &= (lon.max(axis=0) >= west) & (lon.min(axis=0) <= east)
    lines = np.stack((lat.T[touches], lon.T[touches]), axis=-1).tolist()
    return [[tuple(first), tuple(last)] for first, last in lines]
