"""Two questions on a placement: what a larger fleet buys, and what an incident leaves."""

from itertools import islice
from threading import Event
from typing import NamedTuple

import numpy as np

from core.algorithms.legs import Ints
from core.coverage.placements import Move, changes_between, countdown
from core.coverage.problem import Coverage
from core.coverage.region import Region
from core.coverage.search import Search
from core.coverage.simulation import Estimate, Simulated, Trial, Use
from core.model import Incident, Outcome
from core.places.times import distance_km
from core.referee import scene_of

CURVE_POINTS, SECONDS_EACH = 12, 5.0
# An ambulance belongs to the region if it starts this near to one of its bases.
SAME_BASE_KM = 4.0
# For one that starts at the scene: the scene must lie this near.
SCENE_KM = 40.0
MOST_MOVES = 5


def by_fleet_size(
    problem: Coverage, period: int, seed: int = 0, stop: Event | None = None
) -> list[tuple[int, Estimate]]:
    """The simulated share of the best placement found, up to a fleet half as large again."""
    region = Region(problem)
    own = region.fleet[period]
    largest = min(5000, max(own + 3, round(1.5 * own)))
    rooms = (base.max_vehicles for base in problem.bases)
    room = np.array([largest if most is None else most for most in rooms])
    sizes = np.linspace(0, min(largest, room.sum()), CURVE_POINTS).round().astype(int).tolist()
    trial, curve = Trial(region, period, seed, Use.REPORT), []
    for fleet in sorted({own, *sizes}):
        search = Search(region, period, fleet, room, seed, countdown(SECONDS_EACH, stop))
        curve.append((fleet, trial.share(search.best())))
    return curve


def drained(
    problem: Coverage, placement: Ints, incident: Incident, outcome: Outcome, minute: float
) -> tuple[Ints, int]:
    """The placement without those away at this minute, and how many came from elsewhere.

    Each is taken from the base nearest its start that still has one.
    """
    scene = scene_of(incident)
    # For each ambulance: where it starts, when it first sets off, and when it is last free.
    spans: dict[tuple[str | None, str], tuple[str, float, float]] = {}
    for trip in (trip for trip in outcome.trips if trip.kind == "ambulance"):
        key: tuple[str | None, str]
        if trip.vehicle:
            key, leaves = (trip.vehicle, ""), trip.set_off_min
        else:  # A fresh ambulance makes one trip only.
            key, leaves = (None, trip.patient), trip.depart_min - incident.settings.load_min
        origin, first, _ = spans.get(key, (trip.origin, leaves, 0))
        spans[key] = (origin, first, trip.free_min)
    left, outside = placement.copy(), 0
    lats, lons = np.array([(base.lat, base.lon) for base in problem.bases]).T
    for origin in (origin for origin, first, last in spans.values() if first <= minute < last):
        place = scene.places[origin]
        km = distance_km(*(place.position or (np.nan, np.nan)), lats, lons)
        reach_km = SCENE_KM if place in incident.stations else SAME_BASE_KM
        if left.any() and km.min() <= reach_km:
            left[np.where(left > 0, km, np.inf).argmin()] -= 1
        else:
            outside += 1
    return left, outside


class Restored(NamedTuple):
    """`moves` lead here from what the incident left."""

    simulated: Simulated
    moves: list[Move]


def restoring(
    problem: Coverage, period: int, left: Ints, seed: int = 0, stop: Event | None = None
) -> list[Restored]:
    """What no move, one move, two and so on give, for as long as each is a clear gain."""
    region, clock = Region(problem), countdown(MOST_MOVES * SECONDS_EACH, stop)
    search = Search(region, period, int(left.sum()), np.maximum(region.room, left), seed, clock)
    trial = Trial(region, period, seed, Use.REPORT)
    steps = [Restored(trial.simulated(left), [])]
    for placement in islice(search.steps_from(left), MOST_MOVES):
        if not trial.gain(steps[-1].simulated.placement, placement).is_clear_gain:
            break
        steps.append(Restored(trial.simulated(placement), changes_between(region, left, placement)))
    return steps
