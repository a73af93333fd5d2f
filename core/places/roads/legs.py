"""Road times as the legs of an incident."""

from collections.abc import Callable, Collection, Iterator

from core.model import Incident, Leg, Place
from core.model.assumed import Code
from core.places.roads.graph import Drive, Roads
from core.places.roads.main_roads import main_roads

ROAD_CODES: tuple[Code, ...] = ("drives_by_road", "drives_from_extract", "no_road")
Ends = tuple[str, str]


def is_road_leg(leg: Leg) -> bool:
    """Whether its ambulance time was worked out from roads, and not given."""
    return any(code in ROAD_CODES for code in leg.assumed)


def uses_roads(incident: Incident) -> bool:
    return any(is_road_leg(leg) for leg in incident.travel)


def with_road_times(
    incident: Incident, roads: Roads | None = None, *, of_places: Collection[str] | None = None
) -> Incident:
    """With the drives that plans can need and the incident lacks, by default on the main roads.

    Those are the drives between each station and every other place, or only the ones that touch
    `of_places`. A time that the user or a log gave stays. An earlier road time gives way only to
    `roads` that are passed. Where the roads know no way, nothing is stored, so the estimate from
    the straight line counts.
    """
    legs = {(leg.origin, leg.destination): leg for leg in incident.travel}
    for station, others in _open_drives(incident, of_places, replaces_roads=roads is not None):
        assert station.position
        positions = [other.position for other in others if other.position]
        drives = (roads or main_roads()).drives(station.position, positions)
        for other, (there, back) in zip(others, drives, strict=True):
            if there and back:
                _store(legs, (station.id, other.id), there)
                # A leg serves both ways, unless the reverse has a time of its own.
                reverse = legs.get((other.id, station.id))
                if back != there or (reverse and reverse.ambulance_min is not None):
                    _store(legs, (other.id, station.id), back)
    travel = tuple(legs.values())
    return incident if travel == incident.travel else incident.replace(travel=travel)


def without_road_times(incident: Incident, stale: Callable[[Leg], bool]) -> Incident:
    """Without the road times of the `stale` legs. Flights and given times stay."""
    travel = []
    for leg in incident.travel:
        if not (is_road_leg(leg) and stale(leg)):
            travel.append(leg)
        elif leg.helicopter_min is not None:
            travel.append(leg.replace(ambulance_min=None))
    return incident.replace(travel=travel)


def renew_road_times(before: Incident, after: Incident) -> Incident:
    """`after`, with fresh road times for the places that an edit added or moved.

    Nothing happens unless the incident used roads. Times that came with the edit itself stay, as
    do those of a place that only got another id.
    """
    if not uses_roads(before):
        return after
    known = {(place.id, place.position) for place in before.places}
    changed = {place.id for place in after.places if (place.id, place.position) not in known}
    if not changed:
        return after
    old = {leg for leg in before.travel if {leg.origin, leg.destination} & changed}
    return with_road_times(without_road_times(after, old.__contains__), of_places=changed)


def needed_drives(incident: Incident) -> Iterator[tuple[Place, tuple[Place, ...]]]:
    """Each station with the places after it, so that every pair comes once."""
    places = incident.places
    for number, station in enumerate(incident.stations, 1):
        yield station, places[number:]


def _open_drives(
    incident: Incident, of_places: Collection[str] | None, *, replaces_roads: bool
) -> Iterator[tuple[Place, list[Place]]]:
    """The needed drives between places with a position, less those whose time must stay."""
    settled = {
        frozenset((leg.origin, leg.destination))
        for leg in incident.travel
        if leg.ambulance_min is not None
        and "drives_unknown" not in leg.assumed
        and not (replaces_roads and is_road_leg(leg))
    }
    for station, others in needed_drives(incident):
        wants_all = of_places is None or station.id in of_places
        wanted = [
            other
            for other in others
            if other.position
            and (wants_all or other.id in (of_places or ()))
            and frozenset((station.id, other.id)) not in settled
        ]
        if station.position and wanted:
            yield station, wanted


def _store(legs: dict[Ends, Leg], ends: Ends, drive: Drive) -> None:
    """A flight on the same leg stays."""
    leg = legs.get(ends) or Leg.from_dict({"from": ends[0], "to": ends[1]})
    others = [code for code in leg.assumed if code not in (*ROAD_CODES, "drives_unknown")]
    legs[ends] = leg.replace(ambulance_min=round(drive.minutes, 1), assumed=[*others, drive.source])
