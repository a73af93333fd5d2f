"""Rules 1 to 3: when vehicles set off, depart, arrive and are free again."""

from typing import NamedTuple

from core.model import InputError, Kind, Patient, Trip, Vehicle
from core.referee.scene import Scene


class Pickup(NamedTuple):
    """A vehicle fetching a patient. A `vehicle` of None is a fresh ambulance at the station."""

    patient: Patient
    vehicle: Vehicle | None
    origin: str
    set_off_min: float
    at_station_min: float
    depart_min: float

    @property
    def kind(self) -> Kind:
        return self.vehicle.kind if self.vehicle else "ambulance"


class Journey(NamedTuple):
    trip: Trip
    pickup: Pickup
    depart_min: float
    arrive_min: float
    free_min: float


class Fleet:
    """Where each vehicle is, and from when it is free, after the trips driven so far."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self.place = {name: vehicle.base for name, vehicle in scene.vehicles.items()}
        self.free_min = {name: vehicle.ready_min for name, vehicle in scene.vehicles.items()}

    def pickup(self, patient: Patient, vehicle: Vehicle | None, dispatch_min: float) -> Pickup:
        """What would happen if this vehicle went for this patient next. Changes nothing."""
        origin, set_off, there = patient.station, dispatch_min, dispatch_min
        if vehicle is not None:
            origin = self.place[vehicle.id] or origin
            set_off = max(self.free_min[vehicle.id], dispatch_min)
            there = set_off + self._scene.travel.minutes(origin, patient.station, vehicle.kind)
        depart = max(there, patient.ready_min) + self._scene.settings.load_min
        return Pickup(patient, vehicle, origin, set_off, there, depart)

    def drive(self, trip: Trip) -> Journey:
        scene = self._scene
        patient = scene.patients[trip.patient]
        vehicle = scene.vehicles[trip.vehicle] if trip.vehicle else self.ambulance_for(trip)
        pickup = self.pickup(patient, vehicle, trip.dispatch_min or 0.0)
        depart = max(pickup.depart_min, trip.depart_min or 0.0)
        arrive = depart + scene.travel.minutes(patient.station, trip.hospital, pickup.kind)
        free = arrive + scene.settings.handover_min
        if vehicle is not None:
            self.place[vehicle.id], self.free_min[vehicle.id] = trip.hospital, free
        return Journey(trip, pickup, depart, arrive, free)

    def ambulance_for(self, trip: Trip) -> Vehicle | None:
        scene = self._scene
        if scene.settings.unlimited_ambulances:
            return None
        if not scene.ambulances:
            raise InputError(
                f"the trip of patient {trip.patient} names no vehicle, "
                "and the incident has no ambulance"
            )
        patient = scene.patients[trip.patient]
        pickups = [self.pickup(patient, v, trip.dispatch_min or 0.0) for v in scene.ambulances]
        pickups.sort(key=lambda pickup: round(pickup.at_station_min, 9))
        for pickup in pickups:
            assert pickup.vehicle is not None
            depart = max(pickup.depart_min, trip.depart_min or 0.0)
            then = scene.vehicle_history[pickup.vehicle.id].at(depart)
            if then.available and then.may_go_to(trip.hospital):
                return pickup.vehicle
        return pickups[0].vehicle
