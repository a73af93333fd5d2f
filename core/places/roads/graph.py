"""Points joined by roads, and the quickest ways over them."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from core.model.assumed import Code
from core.places.times import distance_km
from core.places.towns import Position

KM_A_DEGREE = 111.2
Numbers = NDArray[np.float64]
Indices = NDArray[np.intp]


class Drive(NamedTuple):
    """Minutes with siren, and the assumption under which an incident stores them."""

    minutes: float
    source: Code


class Roads(Protocol):
    """A source of driving times."""

    def drives(
        self, station: Position, others: list[Position]
    ) -> list[tuple[Drive | None, Drive | None]]:
        """For each other place the drive there and the drive back, or None where it is unknown."""


class Access(NamedTuple):
    """The nodes at which a place joins the roads, and the minutes between it and each."""

    nodes: Indices
    minutes: Numbers


class Ways(NamedTuple):
    """The quickest ways from one place: the minutes to each node, and the node before it."""

    minutes: Numbers
    previous: Indices

    def minutes_to(self, access: Access) -> float:
        """Infinite if no road leads there."""
        return float(np.min(self.minutes[access.nodes] + access.minutes, initial=np.inf))

    def nodes_to(self, access: Access) -> list[int]:
        """In the order driven. A road must lead there."""
        node = int(access.nodes[np.argmin(self.minutes[access.nodes] + access.minutes)])
        nodes = []
        while node < len(self.minutes):
            nodes.append(node)
            node = int(self.previous[node])
        return nodes[::-1]


class Graph:
    """Each link leads one way, from its tail to its head."""

    def __init__(
        self, lat: Numbers, lon: Numbers, tails: Indices, heads: Indices, minutes: Numbers
    ) -> None:
        self.lat, self.lon = lat, lon
        by_tail = np.argsort(tails, kind="stable")
        self._heads, self._minutes = heads[by_tail], minutes[by_tail]
        self._first_link = np.searchsorted(tails[by_tail], np.arange(len(lat) + 1))
        self._northwards = np.argsort(lat)
        self._sorted_lat = lat[self._northwards]

    def nodes_within(self, position: Position, km: float) -> tuple[Indices, Numbers]:
        """The nodes and their distances in a straight line, nearest first."""
        lat, lon = position
        degrees = km / KM_A_DEGREE
        first, last = np.searchsorted(self._sorted_lat, (lat - degrees, lat + degrees))
        nodes = self._northwards[first:last]
        nodes = nodes[np.abs(self.lon[nodes] - lon) * np.cos(np.radians(lat)) <= degrees]
        away = distance_km(lat, lon, self.lat[nodes], self.lon[nodes])
        nearest_first = np.argsort(away, kind="stable")[: np.count_nonzero(away <= km)]
        return nodes[nearest_first], away[nearest_first]

    def ways_from(self, access: Access) -> Ways:
        """Dijkstra's method, from one more node that stands for the place itself."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        place = len(self.lat)
        minutes = np.concatenate((self._minutes, access.minutes))
        heads = np.concatenate((self._heads, access.nodes)).astype(np.int32)
        first_link = np.append(self._first_link, len(heads)).astype(np.int32)
        links = csr_array((minutes, heads, first_link), shape=(place + 1, place + 1))
        reached, previous = dijkstra(links, indices=place, return_predecessors=True)
        return Ways(reached[:place], previous)
