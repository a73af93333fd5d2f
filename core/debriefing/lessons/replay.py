"""A team's rides, and the same rides driven again with only what is known at each departure."""

import math
from bisect import insort
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from core.clinical.suitability import suits
from core.model import Kind, Outcome, Patient, Plan, ScoredTrip, Trip, Vehicle
from core.referee import Scene
from core.referee.fleet import Facts, Fleet
from core.referee.helipad import next_landing, takes
from core.referee.queue import care_starts, visit_of
from core.referee.scene import History

# Another hospital is better only if care starts this much sooner there.
CLEAR_MIN = 5.0
MOST_HOSPITALS = 30


@dataclass(frozen=True, eq=False)
class Ride:
    """`pace_min` is how much longer it took than the given time. `timed`: a time is logged."""

    patients: tuple[str, ...]
    station: str
    hospital: str
    vehicle: Vehicle | None
    depart_min: float
    trips: tuple[ScoredTrip, ...] = ()
    pace_min: float = 0.0
    timed: bool = True
    judged: bool = True

    @property
    def kind(self) -> Kind:
        return kind_of(self.vehicle)


class Choice(NamedTuple):
    """A hospital where care would have started sooner, and the habit that passing it shows."""

    habit: str
    better: str
    gain_min: float


def kind_of(vehicle: Vehicle | None) -> Kind:
    return vehicle.kind if vehicle else "ambulance"


def rides_of(
    scene: Scene, outcome: Outcome, facts: Mapping[str, Facts] | None, unjudged: Collection[str]
) -> list[Ride]:
    """In order of departure."""
    together: dict[object, list[ScoredTrip]] = defaultdict(list)
    for number, trip in enumerate(outcome.trips):
        together[trip.planned.ride or number].append(trip)
    rides = []
    for trips in together.values():
        first, names = trips[0], tuple(trip.patient for trip in trips)
        usual = scene.travel.minutes(first.station, first.hospital, first.kind)
        rides.append(
            Ride(
                names,
                first.station,
                first.hospital,
                scene.vehicles[first.vehicle] if first.vehicle else None,
                first.depart_min,
                tuple(trips),
                max(trip.arrive_min for trip in trips) - first.depart_min - usual,
                timed=facts is None or any(name in facts for name in names),
                judged=not any(name in unjudged for name in names),
            )
        )
    return sorted(rides, key=lambda ride: ride.depart_min)


class Replay:
    """Rides are sent one by one. The referee's fleet and queue give every time."""

    def __init__(self, scene: Scene, in_use: Collection[str]) -> None:
        self.scene = scene
        self.facts = dict.fromkeys(scene.patients, Facts())
        self.fleet = Fleet(scene, (), self.facts)
        self.trips: list[Trip] = []
        self._arrivals: dict[str, list[tuple[str, float]]] = defaultdict(list)
        self._landings: dict[str, list[float]] = defaultdict(list)
        self._usable = [
            h.id
            for h in scene.hospitals.values()
            if h.id in in_use or not (h.min_patients or scene.rivals[h.id])
        ]

    def then(self, patient: str, minute: float) -> Patient:
        """As tagged at that minute."""
        return self.scene.patient_history[patient].at(minute)

    def waits_from(self, patient: str) -> float:
        """From when they are both known and ready."""
        own = self.scene.patients[patient]
        return max(own.ready_min, own.known_min)

    def earliest(self, ride: Ride, vehicle: Vehicle | None) -> float:
        """The first departure of these patients with this vehicle."""
        there = self.fleet.pickup(self.scene.patients[ride.patients[0]], vehicle, 0).at_station_min
        loads = max(there, *map(self.waits_from, ride.patients))
        return loads + len(ride.patients) * self.scene.load_min(vehicle)

    def arrival(self, ride: Ride, vehicle: Vehicle | None, hospital: str, depart: float) -> float:
        minutes = self.scene.travel.minutes(ride.station, hospital, kind_of(vehicle))
        return depart + max(0.0, minutes + self._pace(ride, vehicle))

    def may_go(self, ride: Ride, vehicle: Vehicle | None, hospital: str, depart: float) -> bool:
        if vehicle is None:
            return True
        place = self.scene.hospitals[hospital]
        if vehicle.kind == "helicopter":
            lands = self.arrival(ride, vehicle, hospital, depart)
            if not takes(place, vehicle.kind):
                return False
            if next_landing(place, self._landings[hospital], lands) > lands:
                return False
        works = self.scene.vehicle_history[vehicle.id].at(depart).available
        return works and vehicle.may_go_to(hospital) and len(ride.patients) <= vehicle.seats

    def expected_care(self, ride: Ride, hospital: str, arrive: float, depart: float) -> float:
        """The mean start of care, by the limits, the tags and the rides known at the departure.

        A bed that is taken from someone who is already on the way is no bed.
        """
        state = self.scene.hospital_history[hospital].at(depart)
        arrivals = [*self._arrivals[hospital], *((name, arrive) for name in ride.patients)]
        visits = [visit_of(self.then(who, depart), at, i) for i, (who, at) in enumerate(arrivals)]
        care = dict(care_starts(History(state), visits))
        earlier, new = visits[: -len(ride.patients)], visits[-len(ride.patients) :]
        if len(care) < len(visits) and any(
            visit not in care for visit, _ in care_starts(History(state), earlier)
        ):
            return math.inf
        own = fmean(care.get(visit, math.inf) for visit in new)
        if state.available and self.suits(ride, hospital, depart):
            return own
        return own + self.scene.settings.transfer_min

    def has_place(self, ride: Ride, vehicle: Vehicle | None, depart: float) -> bool:
        """Whether the ride's own hospital is open, and has a landing and a bed for it."""
        hospital = ride.hospital
        arrive = self.arrival(ride, vehicle, hospital, depart)
        return (
            self.scene.hospital_history[hospital].at(depart).available
            and self.may_go(ride, vehicle, hospital, depart)
            and self.expected_care(ride, hospital, arrive, depart) < math.inf
        )

    def suits(self, ride: Ride, hospital: str, minute: float) -> bool:
        place = self.scene.hospitals[hospital]
        return all(suits(place, self.then(name, minute)) for name in ride.patients)

    def soonest(
        self, ride: Ride, vehicle: Vehicle | None, depart: float, before: float = math.inf
    ) -> tuple[str, float] | None:
        """The suitable, open hospital where care is expected first, if that is `before` then."""
        found = None
        arrivals = sorted((self.arrival(ride, vehicle, h, depart), h) for h in self._usable)
        suited = [pair for pair in arrivals if self.suits(ride, pair[1], depart)]
        for arrive, name in suited[:MOST_HOSPITALS]:
            if arrive >= before:
                break
            is_open = self.scene.hospital_history[name].at(depart).available
            if is_open and self.may_go(ride, vehicle, name, depart):
                care = self.expected_care(ride, name, arrive, depart)
                if care < before:
                    found, before = (name, care), care
        return found

    def choice(self, ride: Ride, vehicle: Vehicle | None, depart: float) -> Choice | None:
        """None if the ride's own hospital is as good as any."""
        arrive = self.arrival(ride, vehicle, ride.hospital, depart)
        care = self.expected_care(ride, ride.hospital, arrive, depart)
        found = self.soonest(ride, vehicle, depart, care - CLEAR_MIN + 1e-6)
        if not found or not ride.judged:
            return None
        better, sooner = found
        if not self.suits(ride, ride.hospital, depart):
            return Choice("need", better, care - sooner)
        if care - arrive >= CLEAR_MIN:
            return Choice("overload", better, care - sooner)
        nearer = self.arrival(ride, vehicle, better, depart)
        # Where the capacity is our guess, the team may have known better.
        known = "capacity_unknown" not in self.scene.hospitals[better].assumed
        has_room = known and sooner - nearer < 1 and nearer <= arrive - CLEAR_MIN + 1e-6
        return Choice("too_far", better, care - sooner) if has_room else None

    def send(self, ride: Ride, vehicle: Vehicle | None, hospital: str, depart: float) -> None:
        same = (vehicle, hospital) == (ride.vehicle, ride.hospital)
        kept = ride.trips if same and abs(depart - ride.depart_min) < 1e-6 else ()
        for name in ride.patients:
            self.facts[name] = Facts(depart, None, self._pace(ride, vehicle))
        for logged in kept:
            self.facts[logged.patient] = Facts(logged.depart_min, logged.arrive_min)
        holds = {logged.patient: logged.planned.care_not_before_min for logged in kept}
        trips = [
            Trip(
                patient=name,
                hospital=hospital,
                vehicle=vehicle.id if vehicle else None,
                depart_min=depart,
                care_not_before_min=holds.get(name),
                ride=ride.patients[0] if ride.patients[1:] else None,
            )
            for name in ride.patients
        ]
        self.fleet.expect(trips)
        journeys = [self.fleet.drive(trip) for trip in trips]
        self._arrivals[hospital] += [(one.trip.patient, one.arrive_min) for one in journeys]
        if kind_of(vehicle) == "helicopter":
            insort(self._landings[hospital], journeys[0].arrive_min)
        self.trips += trips

    @property
    def plan(self) -> Plan:
        return Plan(trips=tuple(self.trips))

    def _pace(self, ride: Ride, vehicle: Vehicle | None) -> float:
        return ride.pace_min if kind_of(vehicle) == ride.kind else 0.0
