"""The same incident at another place."""

from core.model import Incident, InputError, Leg, Place
from core.places.roads import uses_roads, with_road_times
from core.places.roads.legs import without_road_times
from core.places.towns import Position
from core.text import msg


def site_of(incident: Incident) -> Position | None:
    """The middle of the stations or, if none has a position, of the hospitals."""
    for places in (incident.stations, incident.hospitals):
        if spots := [place.position for place in places if place.position]:
            lats, lons = zip(*spots, strict=True)
            return sum(lats) / len(spots), sum(lons) / len(spots)
    return None


def given_times(incident: Incident) -> int:
    """How many times join a station to another kind of place, and cannot be had elsewhere."""
    staying = set(_legs_that_survive_a_move(incident))
    return sum(leg not in staying and not _is_from_main_roads(leg) for leg in incident.travel)


def _is_from_main_roads(leg: Leg) -> bool:
    return leg.helicopter_min is None and bool({"drives_by_road", "no_road"} & set(leg.assumed))


def require_positions(incident: Incident) -> Position:
    """Those that a move needs. Gives the present site."""
    homes = {vehicle.base for vehicle in incident.vehicles}
    needed = (*incident.hospitals, *(base for base in incident.bases if base.id in homes))
    missing = [place.label for place in needed if not place.position]
    site = site_of(incident)
    if missing or site is None:
        raise InputError(
            msg(
                "Given travel times do not move with the scene, so each hospital and base needs "
                "a position. These have none: {names}.",
                names=[*missing[:8], "…"] if len(missing) > 8 else missing,
            )
        )
    return site


def moved_to(incident: Incident, position: Position) -> Incident:
    """The stations keep their places among each other. Times to and from them are estimated.

    That is done over the main roads if the incident uses roads, and else from the straight line.
    """
    lat, lon = require_positions(incident)

    def moved(station: Place) -> Place:
        own_lat, own_lon = station.position or (lat, lon)
        new_lat = min(90.0, max(-90.0, position[0] + own_lat - lat))
        return station.replace(lat=new_lat, lon=(position[1] + own_lon - lon + 180) % 360 - 180)

    elsewhere = incident.replace(
        stations=[moved(station) for station in incident.stations],
        travel=_legs_that_survive_a_move(incident),
    )
    if not uses_roads(incident):
        return elsewhere
    stations = {station.id for station in incident.stations}
    return with_road_times(without_road_times(elsewhere, lambda leg: leg.origin in stations))


def _legs_that_survive_a_move(incident: Incident) -> list[Leg]:
    stations = {station.id for station in incident.stations}
    return [
        leg for leg in incident.travel if (leg.origin in stations) == (leg.destination in stations)
    ]
