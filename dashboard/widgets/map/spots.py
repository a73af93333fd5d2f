"""Where each place is drawn. If the scene has no position, the map is a sketch of travel times."""

import math

from core import Incident
from core.places.towns import Position
from core.referee import scene_of

DEGREES_A_MINUTE = 0.01


def is_sketch(incident: Incident) -> bool:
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
        reach = DEGREES_A_MINUTE * min(240, 4 + travel.minutes(first, hospital.id))
        spots[hospital.id] = (reach * math.cos(angle), reach * math.sin(angle))
    return spots
