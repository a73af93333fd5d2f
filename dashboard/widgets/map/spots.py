"""Where each place is drawn. If the scene has no position, the map is a sketch of travel times."""

import math

from core import Incident
from core.places.towns import Position
from core.referee import scene_of

DEGREES_A_MINUTE = 0.01
# In a sketch, no hospital lies on top of the scene, and none so far that the rest are a dot.
NEAREST_MINUTES = 4
FARTHEST_MINUTES = 240


def is_sketch(incident: Incident) -> bool:
    """Whether there are stations, and none of them has a position."""
    return bool(incident.stations) and not any(station.position for station in incident.stations)


def spots_of(incident: Incident) -> dict[str, Position | None]:
    """By id. A place without a spot is listed beside the map."""
    if not is_sketch(incident):
        return {place.id: place.position for place in incident.places}
    travel, first = scene_of(incident).travel, incident.stations[0].id
    spots: dict[str, Position | None] = dict.fromkeys(place.id for place in incident.places)
    for number, station in enumerate(incident.stations):
        spots[station.id] = (0.0, number * DEGREES_A_MINUTE / 2)
    for number, hospital in enumerate(incident.hospitals):
        angle = 2 * math.pi * number / len(incident.hospitals)
        minutes = NEAREST_MINUTES + travel.minutes(first, hospital.id)
        reach = DEGREES_A_MINUTE * min(FARTHEST_MINUTES, minutes)
        spots[hospital.id] = (reach * math.cos(angle), reach * math.sin(angle))
    return spots
