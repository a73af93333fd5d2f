"""Two questions on a placement: what a larger fleet buys, and what an incident leaves."""

from threading import Event
from typing import NamedTuple

import numpy as np

from core.algorithms.legs import Ints
from core.coverage import cover_models
from core.coverage.placements import Move, countdown, moves_between, period_gains
from core.coverage.problem import Coverage
from core.coverage.region import Region
from core.model import Incident, Outcome
from core.referee import scene_of
from core.travel.times import distance_km

CURVE_POINTS, SECONDS_EACH = 12, 3.0
# An ambulance belongs to the region if it starts this near to one of its bases.
SAME_BASE_KM = 4.0
# For one that starts at the scene: the scene must lie this near.
SCENE_KM = 40.0
MOST_MOVES = 5


def by_fleet_size(
    problem: Coverage, period: int, local: bool, stop: Event | None = None
) -> list[tuple[int, float]]:
    """The best coverage of fleets from small to half as large again as the period's own."""
    own = problem.periods[period].vehicles
    largest = problem.periods[period].replace(vehicles=min(5000, max(own + 3, round(1.5 * own))))
    region = Region(
        problem.replace(
            periods=[largest if i == period else p for i, p in enumerate(problem.periods)]
        )
    )
    sizes = {*np.linspace(0, region.fleet[period], CURVE_POINTS).round().astype(int).tolist()}
    curve = []
    for fleet in sorted(sizes | {min(own, region.fleet[period])}):
        model = cover_models.Model(region)
        model.add_period(period_gains(region, period, fleet, local=local), fleet)
        placement = model.solve(countdown(SECONDS_EACH, stop)).placements[0]
        curve.append((fleet, region.coverage(period, placement, local=local)))
    return curve


def drained(
    problem: Coverage, placement: Ints, incident: Incident, outcome: Outcome, minute: float
) -> tuple[Ints, int]:
    """The placement without those away at this minute, and how many came from elsewhere.

    Each is taken from the base nearest its start that still has one.
    """
    scene, spans = scene_of(incident), dict[tuple[str | None, str], tuple[str, float, float]]()
    for trip in (trip for trip in outcome.trips if trip.kind == "ambulance"):
        key = (trip.vehicle, "" if trip.vehicle else trip.patient)
        leaves = trip.set_off_min if trip.vehicle else trip.depart_min - incident.settings.load_min
        origin, first, _ = spans.get(key, (trip.origin, leaves, 0))
        spans[key] = (origin, first, trip.free_min)
    left, outside = placement.copy(), 0
    lats, lons = np.array([(base.lat, base.lon) for base in problem.bases]).T
    for origin in (origin for origin, first, last in spans.values() if first <= minute < last):
        place = scene.places[origin]
        km = distance_km(*(place.position or (np.nan, np.nan)), lats, lons)
        if left.any() and km.min() <= (SCENE_KM if place in incident.stations else SAME_BASE_KM):
            left[np.where(left > 0, km, np.inf).argmin()] -= 1
        else:
            outside += 1
    return left, outside


class Restored(NamedTuple):
    placement: Ints
    coverage: float
    moves: list[Move]


def restoring(
    problem: Coverage, period: int, left: Ints, local: bool, stop: Event | None = None
) -> list[Restored]:
    """The best that no move, one move, two and so on can do, for as long as each adds something."""
    region, fleet = Region(problem), int(left.sum())
    region.room = np.maximum(region.room, left)
    gains = period_gains(region, period, fleet, local=local)
    steps = [Restored(left, region.coverage(period, left, local=local), [])]
    for moves in range(1, min(MOST_MOVES, fleet) + 1):
        model = cover_models.Model(region)
        model.add_period(gains, fleet)
        model.stay_near(left, moves)
        placement = model.solve(countdown(SECONDS_EACH, stop)).placements[0]
        coverage = region.coverage(period, placement, local=local)
        if coverage > steps[-1].coverage + 1e-4 and np.maximum(0, left - placement).sum() <= moves:
            away, come = np.maximum(0, left - placement), np.maximum(0, placement - left)
            steps.append(Restored(placement, coverage, moves_between(region, away, come)))
    return steps
