"""The share in time for the same incident at each of many places."""

import math
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import NamedTuple

import numpy as np

from core.algorithms.registry import prepare_methods
from core.model import Incident, InputError, Result
from core.places.times import distance_km
from core.places.towns import Position, Town, towns_within
from core.text import msg
from core.what_if import in_time
from core.what_if.in_time import Case, Shortage, share_in_time
from core.what_if.relocation import given_times, moved_to, require_positions
from core.what_if.runner import Report, run_all

KM_A_DEGREE = 111.2
MOST_PLACES, MOST_RADIUS_KM = 5000, 1000
MOST_TOWNS = 30_000
# With fewer towns than this around it, the region is covered with bare points.
FEWEST_TOWNS = 5


class Spot(NamedTuple):
    name: str
    lat: float
    lon: float
    share_in_time: float
    t1_in_time: int
    t1_due: int


@dataclass(frozen=True)
class Sweep:
    """`spots` come weakest first, and are fewer than `planned` after a stop.

    `here` is the present site. If the incident gives travel times, it `is_estimated` like the rest.
    """

    here: Spot
    spots: tuple[Spot, ...]
    planned: int
    radius_km: float
    is_estimated: bool = False


@dataclass(frozen=True)
class Move:
    """The best plans found here and there, and what the late patients there lack.

    `estimated` is here with travel times estimated like those there, if the incident gives any.
    """

    here: Result
    estimated: Result | None
    there: Case
    shortages: tuple[Shortage, ...]


def compare_move(
    incident: Incident,
    position: Position,
    stop: Event | None = None,
    report: Report | None = None,
    *,
    base: Result | None = None,
) -> Move | None:
    """None once stopped, as a search that was cut short would make a place look weak.

    `base` is the result of `plan_as_it_is`, if it is at hand.
    """
    in_time.require_urgent(incident)
    places = [moved_to(incident, position)]
    if given_times(incident):
        places.append(moved_to(incident, require_positions(incident)))
    prepare_methods("best")
    here = base or in_time.plan_as_it_is(incident, stop)
    results = []
    for done, one in enumerate(places):
        if report:
            report((done, len(places)))
        results.append(in_time.most_in_time(one, in_time.CAREFUL, [here], stop))
    there, *estimated = results
    lacking = tuple(in_time.shortages(places[0], there, stop))
    if stop and stop.is_set():
        return None
    here = in_time.with_best_of(incident, here, there)
    return Move(here, next(iter(estimated), None), Case(places[0], there), lacking)


def sweep(
    incident: Incident,
    radius_km: float,
    places: int,
    stop: Event | None = None,
    report: Report | None = None,
    *,
    scheduler: str | None = None,
    base: Result | None = None,
) -> Sweep:
    """Move the incident to up to `places` towns within the radius, and plan it at each.

    `scheduler` is the address of a Dask cluster. Without one, this computer does the work.
    `base` is as for `compare_move`.
    """
    if not (1 <= places <= MOST_PLACES and 1 <= radius_km <= MOST_RADIUS_KM):
        raise InputError(
            msg(
                "a sweep takes 1 to {places:,} places within 1 to {km:,} km",
                places=MOST_PLACES,
                km=MOST_RADIUS_KM,
            )
        )
    in_time.require_urgent(incident)
    site = require_positions(incident)
    towns = places_around(site, radius_km, places)
    prepare_methods("best")
    if report:
        report((0, len(towns)))
    base = base or in_time.plan_as_it_is(incident)
    work, is_estimated = partial(_spot, incident, base), bool(given_times(incident))
    here = work(Town("", "", *site)) if is_estimated else spot_of("", site, base)
    spots = run_all(work, towns, stop, report, scheduler=scheduler)
    spots.sort(key=lambda spot: (spot.share_in_time, spot.t1_in_time))
    return Sweep(here, tuple(spots), len(towns), radius_km, is_estimated)


def _spot(incident: Incident, base: Result, town: Town) -> Spot:
    position = (town.lat, town.lon)
    best = in_time.most_in_time(moved_to(incident, position), in_time.CAREFUL, [base])
    return spot_of(town.name, position, best)


def spot_of(name: str, position: Position, result: Result) -> Spot:
    """A place with the figures of the plan that was made for it."""
    kpis = result.outcome.kpis
    t1 = kpis.by_class["T1"]
    return Spot(name, *position, share_in_time(kpis), t1.in_time, t1.due)


def places_around(site: Position, radius_km: float, most: int) -> list[Town]:
    """The largest town, and then each time the one furthest from those before.

    So the first ones already span the region, should the sweep be stopped.
    """
    up = radius_km / KM_A_DEGREE
    side = up / max(0.05, math.cos(math.radians(site[0])))
    boxed = towns_within(site[0] - up, site[1] - side, site[0] + up, site[1] + side, MOST_TOWNS)
    towns = [town for town in boxed if distance_km(*site, town.lat, town.lon) <= radius_km]
    if len(towns) < min(most, FEWEST_TOWNS):
        towns = _sunflower(site, up, side, most)
    lat, lon = np.array([(town.lat, town.lon) for town in towns]).T
    away, chosen = np.full(len(towns), np.inf), list[Town]()
    while len(chosen) < most and away.max() > 0:
        chosen.append(towns[int(away.argmax())])
        away = np.minimum(away, distance_km(chosen[-1].lat, chosen[-1].lon, lat, lon))
    return chosen


def _sunflower(site: Position, up: float, side: float, count: int) -> list[Town]:
    """Points spread evenly over a disc."""
    points = []
    for n in range(count):
        reach, angle = math.sqrt((n + 0.5) / count), n * math.pi * (3 - math.sqrt(5))
        lat = min(90.0, max(-90.0, site[0] + up * reach * math.sin(angle)))
        lon = (site[1] + side * reach * math.cos(angle) + 180) % 360 - 180
        points.append(Town(f"{lat:.2f}, {lon:.2f}", "", lat, lon))
    return points
