"""Where each vehicle is bound between rides. After a handover it returns to the station it left."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from core.model import EPSILON, ScoredTrip, Vehicle
from core.referee.scene import Scene

# The minute at which a vehicle is sent ahead, and the station to which.
SentAhead = tuple[float, str]


class Whereabouts(NamedTuple):
    """It is at `station` from `there_min`; None is any. `left_min` is its last departure."""

    vehicle: Vehicle
    station: str | None
    there_min: float
    left_min: float
    available: bool

    def is_at(self, station: str, now: float) -> bool:
        """Whether it can start loading there at this minute."""
        has_arrived = self.there_min <= now + EPSILON
        return self.available and self.station in (None, station) and has_arrived


def whereabouts_after(
    scene: Scene, trips: Iterable[ScoredTrip], ahead: Mapping[str, Sequence[SentAhead]], now: float
) -> list[Whereabouts]:
    """For each listed vehicle that a person may send, so a command vehicle too.

    `ahead` is by vehicle, in time order.
    """
    last_trips = {trip.vehicle: trip for trip in trips}
    return [
        _of_vehicle(scene, vehicle, last_trips.get(vehicle.id), ahead.get(vehicle.id, ()), now)
        for vehicle in scene.vehicles.values()
        if vehicle.kind == "helicopter" or not scene.settings.unlimited_ambulances
    ]


def minutes_from_call(scene: Scene, vehicle: Vehicle, station: str) -> float:
    """How long a vehicle of the reserve takes to turn out and come to this station."""
    return vehicle.ready_min + scene.travel.minutes(vehicle.base or station, station, vehicle.kind)


def _of_vehicle(
    scene: Scene, vehicle: Vehicle, last: ScoredTrip | None, ahead: Sequence[SentAhead], now: float
) -> Whereabouts:
    place, free_min, left_min = vehicle.base, vehicle.ready_min, 0.0
    bound_for = place
    if last is not None:
        place, free_min, left_min = last.hospital, last.free_min, last.depart_min
        bound_for = last.station
    elif place is not None and all(station.id != place for station in scene.incident.stations):
        bound_for = scene.incident.stations[0].id

    for minute, station in ahead:
        if minute < left_min:
            continue
        if minute > free_min and place and bound_for:  # It has set off, and gets there first.
            there_min = free_min + scene.travel.minutes(place, bound_for, vehicle.kind)
            place, free_min = bound_for, max(minute, there_min)
        bound_for = station

    drive_min = 0.0
    if place and bound_for:
        drive_min = scene.travel.minutes(place, bound_for, vehicle.kind)
    available = scene.vehicle_history[vehicle.id].at(now).available
    return Whereabouts(vehicle, bound_for, free_min + drive_min, left_min, available)
