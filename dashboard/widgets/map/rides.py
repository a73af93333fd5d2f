"""The line along which a ride is drawn."""

from core import Incident
from core.places.roads import route, uses_roads
from core.places.towns import Position

# About ten metres.
DECIMALS = 4


class RoadLines:
    """The roads between an incident's places, if its drives are timed on roads."""

    def __init__(self, incident: Incident) -> None:
        places = incident.places if uses_roads(incident) else ()
        self._positions = {place.id: place.position for place in places}

    def between(self, station: str, other: str) -> list[Position] | None:
        """From the station to the other place, by id. None where the line is straight."""
        start, end = self._positions.get(station), self._positions.get(other)
        road = route(start, end) if start and end else None
        if not road:
            return None
        return [(round(lat, DECIMALS), round(lon, DECIMALS)) for lat, lon in road]
