"""Which hospitals or posts are nearest by road."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from typing import Protocol, TypeVar

from core.model.settings import Settings
from core.places.roads.main_roads import SIREN_PACE, main_roads
from core.places.times import distance_km
from core.places.towns import Position


class Site(Protocol):
    @property
    def lat(self) -> float: ...

    @property
    def lon(self) -> float: ...


S = TypeVar("S", bound=Site)


def quickest_first(
    position: Position, sites: Iterable[S], factor: Callable[[S], float] | None = None
) -> Iterator[S]:
    """By the drive over the main roads, or the straight line's estimate where there is none.

    A site's drive counts `factor` times. No drive beats a straight main road, so a site is timed
    only once it could be next: taking the first few of a long list is quick.
    """
    listed = list(sites)
    factors = [factor(site) if factor else 1 for site in listed]
    km = distance_km(*position, [site.lat for site in listed], [site.lon for site in listed])
    at_best = SIREN_PACE.road_min_per_km * km * factors
    # Each entry is minutes, the site's number, and whether those minutes are its real drive.
    queue = [(minutes, number, False) for number, minutes in enumerate(at_best.tolist())]
    heapq.heapify(queue)
    while queue:
        _, number, is_timed = heapq.heappop(queue)
        if is_timed:
            yield listed[number]
        else:
            minutes = _minutes(position, listed[number], km[number])
            heapq.heappush(queue, (minutes * factors[number], number, True))


def _minutes(position: Position, site: Site, km: float) -> float:
    drive = main_roads().drive(position, (site.lat, site.lon))
    if drive:
        return drive.minutes
    usual = Settings()
    return usual.ambulance_start_min + usual.ambulance_min_per_km * km
