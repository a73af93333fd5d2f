"""An incident made ready for look-up, with its events played out."""

import math
from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Iterable
from functools import cached_property
from typing import Generic, TypeVar

from core.clinical.suitability import NONE, MakingDo, demands_of, least_lacking
from core.clinical.survival import survival
from core.clinical.triage import is_due
from core.model import EPSILON, Event, Hospital, Incident, Patient, ScoredTrip, Trip, Vehicle
from core.places.times import Travel

T = TypeVar("T", Hospital, Vehicle, Patient)


class History(Generic[T]):
    """One hospital, vehicle or patient over time: `states[i]` holds from `times[i]` on."""

    def __init__(self, first: T, events: Iterable[Event] = ()) -> None:
        self.times: list[float] = [-math.inf]
        self.states: list[T] = [first]
        for event in events:
            state = self.states[-1].replace(**event.set)
            if event.at_min == self.times[-1]:
                self.states[-1] = state
            else:
                self.times.append(event.at_min)
                self.states.append(state)

    def index_at(self, minute: float) -> int:
        """The position in `states` and `times` of what holds at this minute."""
        return bisect_right(self.times, minute + EPSILON) - 1

    def at(self, minute: float) -> T:
        """An event counts from its own minute on."""
        return self.states[self.index_at(minute)]


def next_available(history: History[Hospital] | History[Vehicle], minute: float) -> float:
    """The first moment from `minute` on at which it is available; infinite if there is none."""
    now = history.index_at(minute)
    for index in range(now, len(history.states)):
        if history.states[index].available:
            return minute if index == now else history.times[index]
    return math.inf


class Scene:
    """`patients` holds each patient's last values, by which they are scored."""

    def __init__(self, incident: Incident) -> None:
        self.incident = incident
        self.settings = incident.settings
        self.travel = Travel(incident)
        self.places = {place.id: place for place in incident.places}
        self.hospitals = {hospital.id: hospital for hospital in incident.hospitals}
        self.vehicles = {vehicle.id: vehicle for vehicle in incident.vehicles}
        # Those that a method may use, so without the command vehicles.
        transport = [v for v in incident.vehicles if v.role != "command"]
        self.ambulances = [v for v in transport if v.kind == "ambulance"]
        self.helicopters = [v for v in transport if v.kind == "helicopter"]
        # Who can carry a patient. None is a fresh ambulance, which leaves the listed ones unused.
        self.carriers: list[Vehicle | None] = list(transport)
        if self.settings.unlimited_ambulances:
            self.carriers = [None, *self.helicopters]

        events: dict[tuple[str, str], list[Event]] = defaultdict(list)
        for event in sorted(incident.events, key=lambda event: event.at_min):
            events[event.subject].append(event)
        self.hospital_history = {
            h.id: History(h, events.get(("hospital", h.id), ())) for h in incident.hospitals
        }
        self.vehicle_history = {
            v.id: History(v, events.get(("vehicle", v.id), ())) for v in incident.vehicles
        }
        self.patient_history = {
            p.id: History(p, events.get(("patient", p.id), ())) for p in incident.patients
        }
        self._make_do()
        self.patients = {name: past.states[-1] for name, past in self.patient_history.items()}
        self.due = [p for p in self.patients.values() if is_due(p, self.settings)]

        # Exclusion works both ways, whichever of the two hospitals states it.
        self.rivals: dict[str, set[str]] = {name: set() for name in self.hospitals}
        for hospital in incident.hospitals:
            for other in hospital.excludes:
                self.rivals[hospital.id].add(other)
                self.rivals[other].add(hospital.id)

    def _make_do(self) -> None:
        """A need that no hospital meets binds no plan, so that every method and the bound agree."""
        unmet = {NONE: NONE}
        for history in self.patient_history.values():
            for index, patient in enumerate(history.states):
                demands = demands_of(patient)
                if demands not in unmet:
                    unmet[demands] = least_lacking(self.hospitals.values(), demands)
                if unmet[demands]:
                    values = {**dict(patient), "without": unmet[demands]}
                    history.states[index] = MakingDo.model_construct(**values)

    @property
    def can_share(self) -> bool:
        """Whether a plan without a breach can put two patients who are due in one vehicle."""
        roomy = any(vehicle.seats > 1 for vehicle in (*self.ambulances, *self.helicopters))
        return roomy and sum(patient.triage != "T1" for patient in self.due) > 1

    @cached_property
    def survivors_at_best(self) -> float:
        """If each patient had care the moment they were ready."""
        return math.fsum(survival(p, p.ready_min, self.settings) or 0.0 for p in self.due)

    def vehicle_of(self, trip: Trip | ScoredTrip) -> Vehicle | None:
        """The vehicle that the trip names, if it names one."""
        return self.vehicles[trip.vehicle] if trip.vehicle else None

    def load_min(self, vehicle: Vehicle | str | None) -> float:
        """For each patient. A vehicle may be given by its id; None is a fresh ambulance."""
        own = self.vehicles[vehicle] if isinstance(vehicle, str) else vehicle
        return self.settings.load_min if own is None or own.load_min is None else own.load_min

    def loading_min(self, vehicle: Vehicle | str | None, patients: int) -> float:
        """How long it takes to load so many patients, one after another."""
        return patients * self.load_min(vehicle)

    def handover_min(self, vehicle: Vehicle | str | None) -> float:
        """Once for a ride. The vehicle is given as for `load_min`."""
        own = self.vehicles[vehicle] if isinstance(vehicle, str) else vehicle
        if own is None or own.handover_min is None:
            return self.settings.handover_min
        return own.handover_min

    def label(self, place: str) -> str:
        """The name to show for a place's id."""
        return self.places[place].label


_recent: deque[Scene] = deque(maxlen=8)


def scene_of(incident: Incident) -> Scene:
    """Incidents are frozen, so the last few scenes are kept and found again by identity."""
    for scene in tuple(_recent):
        if scene.incident is incident:
            return scene
    scene = Scene(incident)
    _recent.append(scene)
    return scene
