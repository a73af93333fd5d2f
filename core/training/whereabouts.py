"""Where each vehicle of a drill is bound. After a handover it returns to the station it left."""

from typing import NamedTuple

from core.model import EPSILON, Vehicle
from core.referee import scene_of
from core.training.state import State


class Whereabouts(NamedTuple):
    """It is at `station` from `there_min`; None is any. `left_min` is its last departure."""

    vehicle: Vehicle
    station: str | None
    there_min: float
    left_min: float
    available: bool

    def is_at(self, station: str, now: float) -> bool:
        return (
            self.available and self.station in (None, station) and self.there_min <= now + EPSILON
        )


def whereabouts(state: State) -> list[Whereabouts]:
    scene = scene_of(state.known)
    stations = [station.id for station in state.known.stations]
    last = {trip.vehicle: trip for trip in state.outcome.trips}
    found = []
    for vehicle in filter(None, scene.carriers):
        place, free, left = vehicle.base, vehicle.ready_min, 0.0
        station = place if place in (None, *stations) else stations[0]
        if trip := last.get(vehicle.id):
            place, free, left, station = trip.hospital, trip.free_min, trip.depart_min, trip.station
        for minute, ordered in state.ahead.get(vehicle.id, ()):
            if minute < left:
                continue
            if minute > free and place and station:  # It has set off, and gets there first.
                there = free + scene.travel.minutes(place, station, vehicle.kind)
                place, free = station, max(minute, there)
            station = ordered
        drive = scene.travel.minutes(place, station, vehicle.kind) if place and station else 0.0
        available = scene.vehicle_history[vehicle.id].at(state.now).available
        found.append(Whereabouts(vehicle, station, free + drive, left, available))
    return found
