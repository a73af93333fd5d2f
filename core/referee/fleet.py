"""Rules 1 to 3: when vehicles set off, depart, arrive and are free again."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from core.model import InputError, Kind, Patient, ScoredTrip, Trip, Vehicle
from core.referee.rides import may_carry
from core.referee.scene import Scene
from core.text import msg


def kind_of(vehicle: Vehicle | None) -> Kind:
    """None is a fresh ambulance."""
    return vehicle.kind if vehicle else "ambulance"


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
    """A trip with its times. `rides_along` is true for all but the first trip of a ride."""

    trip: Trip
    pickup: Pickup
    depart_min: float
    arrive_min: float
    free_min: float
    rides_along: bool = False


class Facts(NamedTuple):
    """What a log says of one trip. Unlike a plan's holds, these times stand whatever happens.

    `delay_min` is added to the travel time where there is no arrival.
    """

    depart_min: float | None = None
    arrive_min: float | None = None
    delay_min: float = 0.0


class Fleet:
    """Where each vehicle is, and from when it is free, after the trips driven so far.

    A ride leaves as a whole at its first trip, so `trips` must hold all that share one.
    `facts` are by patient.
    """

    def __init__(
        self, scene: Scene, trips: Iterable[Trip] = (), facts: Mapping[str, Facts] | None = None
    ) -> None:
        self._scene = scene
        self.facts: dict[str, Facts] = {}
        self.place = {name: vehicle.base for name, vehicle in scene.vehicles.items()}
        self.free_min = {name: vehicle.ready_min for name, vehicle in scene.vehicles.items()}
        self._rides: dict[str | None, list[Trip]] = {}
        self._gone: dict[str, Journey] = {}
        trips = list(trips)
        self.expect(trips, facts)
        # Those that may be given a trip that names none. In a log, one on call was not called
        # unless the log names it.
        self._ambulances = scene.ambulances
        if any(one[:2] != (None, None) for one in self.facts.values()):
            named = {trip.vehicle for trip in trips}
            called = [v for v in scene.ambulances if not v.on_call or v.id in named]
            self._ambulances = called or scene.ambulances

    def expect(self, trips: Iterable[Trip], facts: Mapping[str, Facts] | None = None) -> None:
        """Learn of rides and their patients' facts, before the first of their trips is driven."""
        for trip in trips:
            if trip.ride:
                self._rides.setdefault(trip.ride, []).append(trip)
            if facts and trip.patient in facts:
                self.facts[trip.patient] = facts[trip.patient]

    def pickup(self, patient: Patient, vehicle: Vehicle | None, dispatch_min: float) -> Pickup:
        """What would happen if this vehicle went for this patient next. Changes nothing."""
        origin, set_off, there = patient.station, dispatch_min, dispatch_min
        if vehicle is not None:
            # As `at_station_min`, written out because every offer of a board passes here.
            origin = self.place[vehicle.id] or origin
            set_off = max(self.free_min[vehicle.id], dispatch_min)
            there = set_off + self._scene.travel.minutes(origin, patient.station, vehicle.kind)
        depart = max(there, patient.ready_min) + self._scene.load_min(vehicle)
        return Pickup(patient, vehicle, origin, set_off, there, depart)

    def at_station_min(self, vehicle: Vehicle | None, station: str, dispatch_min: float) -> float:
        """When it could be there if it went there next. A fresh ambulance is there at once."""
        if vehicle is None:
            return dispatch_min
        origin = self.place[vehicle.id] or station
        set_off = max(self.free_min[vehicle.id], dispatch_min)
        return set_off + self._scene.travel.minutes(origin, station, vehicle.kind)

    def finish_approach(self, trip: ScoredTrip) -> None:
        """The vehicle has set off for this trip, so it is free again only at the trip's station."""
        if trip.vehicle is not None:
            self.place[trip.vehicle] = trip.station
            self.free_min[trip.vehicle] = trip.at_station_min

    def drive(self, trip: Trip) -> Journey:
        """Move the vehicle on by this trip. A later trip of a ride gets the times of its first."""
        if trip.patient in self._gone:
            return self._gone[trip.patient]
        scene = self._scene
        vehicle = scene.vehicle_of(trip) or self.ambulance_for(trip)
        pickup = self.pickup(scene.patients[trip.patient], vehicle, trip.dispatch_min or 0.0)
        minutes = scene.travel.minutes(pickup.patient.station, trip.hospital, pickup.kind)
        if trip.ride in self._rides or trip.patient in self.facts:
            journeys = self._together(self._rides.get(trip.ride, [trip]), vehicle, minutes)
            self._gone |= {journey.trip.patient: journey for journey in journeys}
            journey = journeys[0]
        else:
            depart = max(pickup.depart_min, trip.depart_min or 0.0)
            arrive = depart + minutes
            journey = Journey(trip, pickup, depart, arrive, arrive + scene.handover_min(vehicle))
        if vehicle is not None:
            self.place[vehicle.id], self.free_min[vehicle.id] = trip.hospital, journey.free_min
        return journey

    def _together(
        self, trips: list[Trip], vehicle: Vehicle | None, minutes: float
    ) -> list[Journey]:
        """One ride, with the times that are logged for it."""
        scene, patients = self._scene, self._scene.patients
        last_ready = max((patients[trip.patient] for trip in trips), key=lambda p: p.ready_min)
        pickup = self.pickup(last_ready, vehicle, max(trip.dispatch_min or 0.0 for trip in trips))
        loaded = pickup.depart_min + scene.loading_min(vehicle, len(trips) - 1)
        facts = [self.facts.get(trip.patient, Facts()) for trip in trips]
        left = [one.depart_min for one in facts if one.depart_min is not None]
        came = [one.arrive_min for one in facts if one.arrive_min is not None]
        minutes = max(0.0, minutes + facts[0].delay_min)
        if left:
            depart = left[0]
        elif came:
            depart = max(0.0, min(came) - minutes)
        else:
            depart = max(loaded, *(trip.depart_min or 0.0 for trip in trips))
        arrive = max(came, default=depart + minutes)
        # A vehicle that is logged as leaving was there, whatever the travel times say.
        there = min(pickup.at_station_min, depart)
        pickup = pickup._replace(
            set_off_min=min(pickup.set_off_min, there), at_station_min=there, depart_min=loaded
        )
        return [
            Journey(
                trip,
                pickup._replace(patient=patients[trip.patient]),
                depart,
                arrive if own.arrive_min is None else own.arrive_min,
                arrive + scene.handover_min(vehicle),
                rides_along=trip is not trips[0],
            )
            for trip, own in zip(trips, facts, strict=True)
        ]

    def ambulance_for(self, trip: Trip) -> Vehicle | None:
        """For a trip that names none: the first to be there that may make it, or else the first.

        None is a fresh ambulance. Raises `InputError` if the incident has no ambulance.
        """
        scene = self._scene
        if scene.settings.unlimited_ambulances:
            return None
        if not scene.ambulances:
            raise InputError(
                msg(
                    "the trip of patient {who} names no vehicle, and the incident has no ambulance",
                    who=trip.patient,
                )
            )
        patient = scene.patients[trip.patient]
        pickups = [self.pickup(patient, v, trip.dispatch_min or 0.0) for v in self._ambulances]
        # Rounded, so that arrivals within the tolerance tie and go by the order of the list.
        pickups.sort(key=lambda pickup: round(pickup.at_station_min, 9))
        for pickup in pickups:
            assert pickup.vehicle is not None
            depart = max(pickup.depart_min, trip.depart_min or 0.0)
            then = scene.vehicle_history[pickup.vehicle.id].at(depart)
            if then.available and may_carry(then, [patient], trip.hospital):
                return pickup.vehicle
        return pickups[0].vehicle


def loading_starts_min(scene: Scene, ride: Sequence[ScoredTrip]) -> float:
    """When the first patient of this ride is loaded, counted back from its departure."""
    return ride[0].depart_min - scene.loading_min(ride[0].vehicle, len(ride))


def set_off_in_time(scene: Scene, origin: str, pickup: Pickup) -> float:
    """When the vehicle must leave `origin` to be at the station as early as in this pickup."""
    drive_min = scene.travel.minutes(origin, pickup.patient.station, pickup.kind)
    return max(0.0, pickup.at_station_min - drive_min)


def extra_travel_min(scene: Scene, trip: ScoredTrip, arrive_min: float) -> float:
    """How much longer than by the given travel times it took, if it arrived at that minute."""
    usual = scene.travel.minutes(trip.station, trip.hospital, trip.kind)
    return arrive_min - trip.depart_min - usual
