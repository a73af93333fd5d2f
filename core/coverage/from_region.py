"""A coverage problem from a region: its posts and ambulances, and calls that we estimate."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from core.coverage.from_tables import KM_A_DEGREE, PERIODS, Assumptions
from core.coverage.problem import (
    ESTIMATED_CALLS,
    FORMAT,
    PERIOD_HOURS,
    Base,
    Coverage,
    Demand,
    Period,
)
from core.model import Incident, InputError
from core.model.edits import fresh_ids
from core.places.population import towns_with_people
from core.places.times import distance_km
from core.text import msg

# A town further than this from every post is taken to be a neighbouring region's.
SERVED_KM = 10


def coverage_of(region: Incident) -> Coverage:
    """Today's placement is the same in every period. Raises `InputError` if there is none."""
    ambulances = Counter(
        one.base for one in region.vehicles if one.type_name in ("ambulance", "ktw")
    )
    airfields = {one.base for one in region.vehicles if one.kind == "helicopter"}
    posts = [post for post in region.bases if post.id not in airfields or ambulances[post.id]]
    posts += [hospital for hospital in region.hospitals if ambulances[hospital.id]]
    bases = [
        Base(
            id=post.id,
            name=post.name,
            lat=post.position[0],
            lon=post.position[1],
            today=(ambulances[post.id],) * len(PERIODS),
        )
        for post in posts
        if post.position
    ]
    fleet = sum(ambulances[base.id] for base in bases)
    if not fleet:
        raise InputError(msg("Coverage needs a post on the map with an ambulance at it."))
    return Coverage(
        format=FORMAT,
        name=region.name,
        notes=ESTIMATED_CALLS,
        periods=tuple(
            Period(name=name, minutes=60 * PERIOD_HOURS, vehicles=fleet) for name, _, _ in PERIODS
        ),
        bases=tuple(bases),
        demand=tuple(_demand_around(bases)),
    )


def _demand_around(bases: Sequence[Base]) -> list[Demand]:
    """A post serves only its own country, which is that of the town nearest to it."""
    lats, lons = np.array([(base.lat, base.lon) for base in bases]).T
    margin = 2 * SERVED_KM / KM_A_DEGREE
    people = towns_with_people(
        lats.min() - margin, lons.min() - margin, lats.max() + margin, lons.max() + margin
    )
    if not people:
        raise InputError(msg("No town is known near the region's posts."))
    towns = list(people)
    km = np.array([distance_km(town.lat, town.lon, lats, lons) for town in towns])
    countries = np.array([towns[nearest].country for nearest in km.argmin(axis=0)])
    served = [
        town
        for town, to_posts in zip(towns, km, strict=True)
        if np.any((to_posts <= SERVED_KM) & (countries == town.country))
    ]
    daily_rate = Assumptions().yearly_rate / 1000 / 365
    ids = fresh_ids("patients", {base.id for base in bases})
    return [
        Demand(
            id=next(ids),
            name=town.name,
            lat=town.lat,
            lon=town.lon,
            calls=tuple(round(people[town] * daily_rate * share, 4) for _, _, share in PERIODS),
        )
        for town in served
    ]
