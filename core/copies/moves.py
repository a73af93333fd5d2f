"""Changes to a copy of a plan: moving one patient, and having the rest planned around the pins."""

from collections.abc import Callable, Mapping, Sequence
from threading import Event
from typing import NamedTuple

from core.algorithms.solver import solve_watched
from core.clinical.suitability import suits
from core.copies.scoring import as_driven, dropped_patients, score_copy
from core.model import Goal, Incident, Plan, Result, Trip
from core.model.plan import ride_names
from core.model.plan_copy import PlanCopy, Version
from core.referee import scene_of, score
from core.referee.rides import Ride, may_carry, rides_of


class Turn(NamedTuple):
    """A place among a vehicle's rides: after that of `patient`, or `along` in it. None is first."""

    patient: str | None = None
    along: bool = False


class Mover:
    """Moves of one patient. Each gives the copy after the move, and pins the patient."""

    def __init__(self, incident: Incident, copy: PlanCopy, patient: str) -> None:
        self._incident, self._copy, self._patient = incident, copy, patient
        self._scored = score_copy(incident, copy).outcome
        self._trips = as_driven(self._scored)
        self.trip = next((trip for trip in self._trips if trip.patient == patient), None)
        self._others = rides_of(trip for trip in self._trips if trip is not self.trip)

    def _rides_by(self, vehicle: str | None) -> list[Ride[Trip]]:
        return [ride for ride in self._others if vehicle and ride[0].vehicle == vehicle]

    @property
    def turn(self) -> Turn:
        """The present one."""
        turn = Turn()
        if self.trip is None:
            return turn
        place = {trip.patient: number for number, trip in enumerate(self._trips)}
        for lead, *_ in self._rides_by(self.trip.vehicle):
            if lead.ride and lead.ride == self.trip.ride:
                return Turn(lead.patient, along=True)
            if place[lead.patient] < place[self._patient]:
                turn = Turn(lead.patient)
        return turn

    def turns(self) -> list[Turn]:
        """Those in the patient's vehicle. Riding along takes the same way, and `may_carry`."""
        turns = [Turn()]
        if self.trip is None or self.trip.vehicle is None:
            return turns
        scene, present = scene_of(self._incident), self.turn
        vehicle, patient = scene.vehicles[self.trip.vehicle], scene.patients[self._patient]
        way = (patient.station, self.trip.hospital)
        for ride in self._rides_by(self.trip.vehicle):
            lead = ride[0]
            same_way = (scene.patients[lead.patient].station, lead.hospital) == way
            together = [*(scene.patients[trip.patient] for trip in ride), patient]
            fits = same_way and may_carry(vehicle, together, lead.hospital)
            if fits or present == Turn(lead.patient, along=True):
                turns.append(Turn(lead.patient, along=True))
            turns.append(Turn(lead.patient))
        return turns

    def to_hospital(self, hospital: str | None) -> PlanCopy:
        """The departure stays, unless the ride was shared. With None the patient stays behind."""
        if hospital == (self.trip.hospital if self.trip else None):
            return self._copy
        if hospital is None:
            return self._with(self._others, retimed=True)
        if self.trip is None:
            trip = Trip(patient=self._patient, hospital=hospital)
            plan = Plan(trips=(*self._trips, trip))
            vehicle = score(self._incident, plan).trips[-1].vehicle
            return self._with([*self._others, [trip.replace(vehicle=vehicle)]], retimed=True)
        if self.turn.along:
            return self._placed(hospital, self.trip.vehicle, Turn(self.turn.patient))
        trip = self.trip.replace(
            hospital=hospital, ride=None, physician=None, care_not_before_min=None
        )
        rides = rides_of(trip if one is self.trip else one for one in self._trips)
        return self._with(rides, retimed=False)

    def to_vehicle(self, vehicle: str | None) -> PlanCopy:
        """As soon as it is back from those of its rides that left before the patient did."""
        if self.trip is None or vehicle == self.trip.vehicle:
            return self._copy
        left = {trip.patient: trip.depart_min for trip in self._scored.trips}
        turn = Turn()
        for lead, *_ in self._rides_by(vehicle):
            if left[lead.patient] < left[self._patient]:
                turn = Turn(lead.patient)
        return self._placed(self.trip.hospital, vehicle, turn)

    def to_turn(self, turn: Turn) -> PlanCopy:
        """In the same vehicle and to the same hospital. `turn` is one of `turns()`."""
        if self.trip is None or turn == self.turn:
            return self._copy
        return self._placed(self.trip.hospital, self.trip.vehicle, turn)

    def _placed(self, hospital: str, vehicle: str | None, turn: Turn) -> PlanCopy:
        trip = Trip(patient=self._patient, hospital=hospital, vehicle=vehicle)
        rides = list(self._others)
        leads = [ride[0].patient for ride in rides]
        if turn.patient is None:
            rides.insert(0, [trip])
        elif turn.along:
            at = leads.index(turn.patient)
            name = rides[at][0].ride or next(ride_names(self._copy.present.trips))
            rides[at] = [one.replace(ride=name) for one in (*rides[at], trip)]
        else:
            rides.insert(leads.index(turn.patient) + 1, [trip])
        return self._with(rides, retimed=True)

    def _with(self, rides: list[Ride[Trip]], *, retimed: bool) -> PlanCopy:
        version = self._copy.present
        trips = [trip for ride in rides for trip in ride]
        changes = {
            "trips": self._with_dropped(trips, retimed=retimed),
            "pinned": sorted({*version.pinned, self._patient}),
        }
        if retimed:
            changes["retimed"] = sorted({*version.retimed, self._patient})
        return self._copy.then(version.replace(**changes))

    def _with_dropped(self, trips: Sequence[Trip], *, retimed: bool) -> list[Trip]:
        """Trips that cannot be made for now keep their turn, as Undo may make them possible."""
        dropped = set(dropped_patients(self._incident, self._copy))
        stored = list(self._copy.present.trips)
        if retimed:
            stored = [trip for trip in stored if trip.patient != self._patient]
        merged = list(trips)
        for place, trip in enumerate(stored):
            if trip.patient in dropped:
                order = [one.patient for one in merged]
                merged.insert(order.index(stored[place - 1].patient) + 1 if place else 0, trip)
        return [trip for ride in rides_of(merged) for trip in ride]


def replanned(
    incident: Incident,
    copy: PlanCopy,
    goal: Goal,
    options: Mapping[str, float],
    stop: Event | None = None,
    report: Callable[[Result], None] | None = None,
) -> PlanCopy:
    """The best plan in which each pinned patient keeps their hospital, or stays as they did.

    A pin fixes neither vehicle nor time, so a late trip keeps no vehicle waiting. One that no plan
    can keep without breaking a rule is kept all the same, at the end of the plan.
    """
    scene, present = scene_of(incident), score_copy(incident, copy).plan
    going = {trip.patient: trip.hospital for trip in copy.present.trips}
    # A pin on a hospital that is gone says nothing of where its patient should go now.
    homeless = {trip.patient for trip in copy.present.trips if trip.hospital not in scene.hospitals}
    pinned = tuple(patient for patient in copy.present.pinned if patient not in homeless)
    pins = {patient: going.get(patient) for patient in pinned if patient in scene.patients}
    bound = _with_pins(incident, pins)
    trips = solve_watched(bound, "best", goal, options, stop, report, previous=present).plan.trips
    kept = [trip for trip in trips if pins.get(trip.patient, trip.hospital) == trip.hospital]
    carried = {trip.patient for trip in kept}
    kept += [
        Trip(patient=trip.patient, hospital=trip.hospital, vehicle=trip.vehicle)
        for trip in present.trips
        if trip.patient in pins and trip.patient not in carried
    ]
    outcome = score(incident, Plan(trips=tuple(kept)))
    # A trip that cannot be made for now stays stored, unless its patient was given another.
    waiting = set(dropped_patients(incident, copy)) - {trip.patient for trip in kept}
    dropped = [
        Trip(patient=trip.patient, hospital=trip.hospital, vehicle=trip.vehicle)
        for trip in copy.present.trips
        if trip.patient in waiting
    ]
    all_trips = (*as_driven(outcome), *dropped)
    return copy.then(Version(trips=all_trips, pinned=pinned, replanned=True))


def _with_pins(incident: Incident, pins: Mapping[str, str | None]) -> Incident:
    """Each pinned patient needs a word that only their hospital offers. Who stays is left out."""
    scene = scene_of(incident)
    words = {name: f"pinned to #{number}" for number, name in enumerate(scene.hospitals)}
    # The user's choice goes before what the patient needs; the referee then names the breach.
    overruled = {
        name
        for name, hospital in pins.items()
        if hospital and not suits(scene.hospitals[hospital], scene.patients[name])
    }
    patients = []
    for patient in incident.patients:
        if patient.id not in pins:
            patients.append(patient)
        elif hospital := pins[patient.id]:
            level1 = patient.needs_level1 and patient.id not in overruled
            level1 = level1 and scene.hospitals[hospital].level == 1
            patients.append(patient.replace(needs=[words[hospital]], needs_level1=level1))
    events = []
    for event in incident.events:
        if event.patient in overruled and "needs_level1" in event.set:
            events.append(event.replace(set=event.set | {"needs_level1": False}))
        elif event.patient not in pins or pins[event.patient or ""]:
            events.append(event)
    hospitals = [
        one.replace(offers=[*one.offers, words[one.id]]) if one.id in pins.values() else one
        for one in incident.hospitals
    ]
    return incident.replace(patients=patients, hospitals=hospitals, events=events)
