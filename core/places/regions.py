"""A region: an incident with hospitals, bases, vehicles and settings, and no station or patient."""

from collections.abc import Collection, Sequence

import numpy as np

from core.model import Hospital, Incident, InputError, Place, Vehicle
from core.model.edits import PLACE_PARTS, followed
from core.model.parts import LIMITS
from core.model.practice import new_work
from core.model.settings import TriageRule
from core.places.nearby import hospitals_within
from core.places.positions import find_place
from core.places.region_fleet import fleet_around
from core.places.times import distance_km
from core.places.towns import Position, towns_around
from core.text import msg
from core.text.catalogue import ENGLISH, said

SMALLEST_RADIUS_KM, LARGEST_RADIUS_KM = 1, 150
# Without a radius, a region takes the first of these that holds so many hospitals. With the
# vehicles that is enough for some 50 T1s and T2s, and still a table that is soon checked.
_USUAL_RADII_KM = range(5, 55, 5)
_USUAL_HOSPITALS, _USUAL_AMBULANCES, _USUAL_HELICOPTERS = 10, 30, 2
# A place is near a region up to this far beyond the circle that holds most of its places.
NEAR_KM = 25
_MOST_PLACES_SHARE = 0.75
_TRIAGE_RULES: dict[str, TriageRule] = {"NL": "sieve", "BE": "sieve", "DE": "mstart"}
_TOWN_SEARCH_DEGREES = (0.1, 0.5)
NOTES = msg(
    "The hospitals are real. Their capacities, the vehicles and the times are our guess, and stay "
    "marked as assumed until you confirm or change them."
)


def make_region(place: str, radius_km: float | None = None, language: str = ENGLISH) -> Incident:
    """A start to be corrected, around a town or coordinates. What is our guess is marked.

    The nearest level 1 and burn centres and the helicopters may lie beyond the radius.
    """
    if radius_km is not None and not SMALLEST_RADIUS_KM <= radius_km <= LARGEST_RADIUS_KM:
        raise InputError(
            msg(
                "the radius must be {least} to {most} km",
                least=SMALLEST_RADIUS_KM,
                most=LARGEST_RADIUS_KM,
            )
        )
    position, town = named_place(place)
    km = radius_km or _usual_radius_km(position)
    region = region_around(
        position,
        hospitals_within(position, km, by_road=radius_km is None),
        ambulances=1 if radius_km else _USUAL_AMBULANCES,
        helicopters=_USUAL_HELICOPTERS,
        posts_km=radius_km or 0,
        language=language,
    )
    name = msg("Region {place}", place=town)
    return region.replace(name=said(name, language), notes=said(NOTES, language))


def region_around(
    position: Position,
    hospitals: Sequence[Hospital],
    *,
    ambulances: int,
    helicopters: int,
    posts_km: float = 0,
    language: str = ENGLISH,
) -> Incident:
    """A nameless region of these hospitals, with a fleet as `fleet_around` makes it."""
    bases, vehicles = fleet_around(position, posts_km, ambulances, helicopters, language)
    region = new_work("", hospitals=hospitals, bases=bases, vehicles=vehicles)
    return region.replace(settings=region.settings.replace(triage_rule=_rule_taught(position)))


def _rule_taught(position: Position) -> TriageRule:
    """By the country of the nearest town."""
    for degrees in _TOWN_SEARCH_DEGREES:
        if towns := towns_around(position, degrees, most=500):
            return _TRIAGE_RULES.get(towns[0].country, "start")
    return "start"


def named_place(text: str, near: Position | None = None) -> tuple[Position, str]:
    """The position of a town or of coordinates, and a town's name to call it by."""
    if not text.strip():
        raise InputError(msg("Name a Dutch, Belgian or German town, or give coordinates."))
    position, town, _ = find_place(text.strip(), near)
    if not town:
        around = towns_around(position, degrees=0.1, most=500)
        town = around[0].name if around else text.strip()
    return position, town


def _usual_radius_km(position: Position) -> float:
    hospitals = hospitals_within(position, _USUAL_RADII_KM[-1])
    away = [km_to(position, hospital) for hospital in hospitals]
    enough = (km for km in _USUAL_RADII_KM if sum(one <= km for one in away) >= _USUAL_HOSPITALS)
    return next(enough, _USUAL_RADII_KM[-1])


def km_to(position: Position, place: Place) -> float:
    """In a straight line. A place without a position is infinitely far."""
    return float(distance_km(*position, *place.position)) if place.position else np.inf


def is_region(incident: Incident) -> bool:
    return not incident.stations and not incident.patients


def region_of(incident: Incident) -> Incident:
    """Without what held for that day alone. A region comes back as it is.

    A vehicle that started at a station has no base, so it starts at the next scene.
    """
    if is_region(incident) and not incident.events and not incident.injects:
        return incident
    stations = {station.id for station in incident.stations}
    return incident.replace(
        start=None,
        notes="",
        stations=(),
        patients=(),
        events=(),
        injects=(),
        hospitals=[_standing_hospital(hospital) for hospital in incident.hospitals],
        vehicles=[_standing_vehicle(vehicle, stations) for vehicle in incident.vehicles],
        travel=[
            leg for leg in incident.travel if stations.isdisjoint((leg.origin, leg.destination))
        ],
        assumed=incident.confirmed("start_unknown", "date_unknown").assumed,
    )


def _standing_hospital(hospital: Hospital) -> Hospital:
    """One that only a log named had beds for those who were sent, which is no capacity."""
    if "not_in_handbook" not in hospital.assumed:
        return hospital
    standing = hospital.replace(beds=None, assumed=hospital.confirmed("not_in_handbook").assumed)
    has_limit = any(getattr(standing, limit) is not None for limit in LIMITS)
    return standing if has_limit else standing.assuming("capacity_unknown")


def _standing_vehicle(vehicle: Vehicle, stations: Collection[str]) -> Vehicle:
    """Who took command and who had to be called depended on where the scene was."""
    base = None if vehicle.base in stations else vehicle.base
    assumed = vehicle.confirmed("not_in_handbook").assumed
    return vehicle.replace(base=base, role=None, on_call=False, assumed=assumed)


def middle_of(region: Incident) -> Position | None:
    """None if no hospital or post has a position. A far burn centre does not move it."""
    positions = _own_positions(region)
    if not positions:
        return None
    lat, lon = np.median(positions, axis=0)
    return float(lat), float(lon)


def is_near(region: Incident, position: Position) -> bool:
    """Whether an incident there would be the region's own."""
    middle = middle_of(region)
    if middle is None:
        return False
    away = distance_km(*middle, *np.transpose(_own_positions(region)))
    reach_km = np.quantile(away, _MOST_PLACES_SHARE) + NEAR_KM
    return bool(distance_km(*middle, *position) <= reach_km)


def _own_positions(region: Incident) -> list[Position]:
    """Without the helicopters' bases, which serve many regions."""
    airfields = {vehicle.base for vehicle in region.vehicles if vehicle.kind == "helicopter"}
    posts = [base for base in region.bases if base.id not in airfields]
    return [place.position for place in (*region.hospitals, *posts) if place.position]


def without_unplaced(region: Incident) -> tuple[Incident, list[str]]:
    """Without the places that have no position and the vehicles that need them, and their names.

    No drive from a new scene to such a place can be worked out.
    """
    unplaced = {place.id: place.label for place in region.places if not place.position}
    stranded = [
        vehicle.id
        for vehicle in region.vehicles
        if vehicle.base in unplaced or (vehicle.only_to and unplaced.keys() >= {*vehicle.only_to})
    ]
    lists = dict(region)
    lists["vehicles"] = [vehicle for vehicle in region.vehicles if vehicle.id not in stranded]
    for part in PLACE_PARTS:
        kept = [place for place in lists[part] if place.position]
        lists |= followed(lists, part, kept, dict.fromkeys(unplaced))
    return region.replace(**lists), [*unplaced.values(), *stranded]
