"""What the controller must keep track of. Every time in it is the referee's."""

import math
from functools import cached_property
from typing import Literal, NamedTuple

from core.model import Event, Inject, ScoredTrip, Trip, Vehicle
from core.referee import Scene, scene_of
from core.referee.fleet import Facts, Fleet
from core.referee.outcomes import timeline
from core.referee.series import room_ahead
from core.referee.whereabouts import minutes_from_call, whereabouts_after
from core.training.state import State
from core.training.whiteboard.entries import HospitalAnswer, calls_of, standing, tags_of

VehicleStatus = Literal["on_call", "coming", "here", "away", "out"]
DueKind = Literal["found", "ready", "arrives", "back"]


class VehicleNow(NamedTuple):
    """`there_min` is when it is at the scene. For one `on_call` it counts from the call."""

    vehicle: Vehicle
    status: VehicleStatus
    there_min: int
    has_driven: bool


class Due(NamedTuple):
    """The patients or the vehicles to which the same thing happens in one minute."""

    at_min: int
    kind: DueKind
    names: list[str]


def shown_minute(minute: float) -> int:
    """As a clock time shows it, so that a thing is due when the clock says its time."""
    return math.floor(minute + 0.5)


class Bookkeeping:
    """As of the whole minute `now`, which the clock shows."""

    def __init__(self, state: State) -> None:
        self.incident, self.now = state.incident, math.floor(state.now)
        self.entries = list(state.entries.values())
        self.scene = scene_of(state.incident)

    @cached_property
    def _trips(self) -> tuple[ScoredTrip, ...]:
        """Each patient's first departure, driven by the referee from the time that was entered."""
        scene, trips, facts = self.scene, [], {}
        for one in standing(self.entries, "departure"):
            patient, hospital = str(one.patient), str(one.hospital)
            if patient in scene.patients and hospital in scene.hospitals and patient not in facts:
                vehicle = one.vehicle if one.vehicle in scene.vehicles else None
                trips.append(Trip(patient=patient, hospital=hospital, vehicle=vehicle))
                facts[patient] = Facts(depart_min=one.at_min)
        played = self._as_the_team_sees_it()
        fleet = Fleet(played, trips, facts)
        return timeline(played, [fleet.drive(trip) for trip in trips])

    def _as_the_team_sees_it(self) -> Scene:
        """With the team's own tags, so that no hospital's answer gives a right one away.

        Ambulances are unlimited, or a ride without a listed one would take one off the board.
        """
        tags = tags_of(self.entries)
        patients = tuple(
            one.model_copy(update={"triage": tags[one.id][-1]}) if one.id in tags else one
            for one in self.incident.patients
        )
        settings = self.incident.settings.replace(unlimited_ambulances=True)
        return Scene(self.incident.model_copy(update={"patients": patients, "settings": settings}))

    @cached_property
    def vehicles(self) -> list[VehicleNow]:
        """By first arrival. Those on call follow in the order of calling, so that few ever move."""
        trips, calls = self._trips, calls_of(self.entries)
        driven = {trip.vehicle for trip in trips}
        found, order = [], {}
        for one in whereabouts_after(self.scene, trips, {}, self.now):
            vehicle, there_min = one.vehicle, one.there_min
            first_way = minutes_from_call(self.scene, vehicle, self._first_station(vehicle))
            called_min = calls.get(vehicle.id, math.inf) if vehicle.on_call else -math.inf
            order[vehicle.id] = (called_min, first_way)
            status: VehicleStatus = "away" if vehicle.id in driven else "coming"
            if vehicle.on_call and vehicle.id not in driven:
                there_min = calls.get(vehicle.id, 0) + first_way
                if vehicle.id not in calls:
                    status = "on_call"
            if not one.available:
                status = "out"
            elif status != "on_call" and shown_minute(there_min) <= self.now:
                status = "here"
            found.append(VehicleNow(vehicle, status, shown_minute(there_min), vehicle.id in driven))
        return sorted(found, key=lambda one: order[one.vehicle.id])

    def _first_station(self, vehicle: Vehicle) -> str:
        stations = [station.id for station in self.incident.stations]
        return vehicle.base if vehicle.base in stations else stations[0]

    @cached_property
    def timetable(self) -> list[Due]:
        """Past and future, in time order. Of each vehicle it has the latest arrival only."""
        names: dict[tuple[int, DueKind], list[str]] = {}
        for patient in self.incident.patients:
            found, ready = shown_minute(patient.known_min), shown_minute(patient.ready_min)
            names.setdefault((found, "found"), []).append(patient.id)
            if ready > found:
                names.setdefault((ready, "ready"), []).append(patient.id)
        for one in self.vehicles:
            if one.status not in ("on_call", "out"):
                kind: DueKind = "back" if one.has_driven else "arrives"
                names.setdefault((one.there_min, kind), []).append(one.vehicle.id)
        return [Due(minute, kind, who) for (minute, kind), who in sorted(names.items())]

    @cached_property
    def news(self) -> dict[str, Inject | Event]:
        """What the trainer must tell, in time order: injects, and events that have none.

        The keys are the subjects of the entries that tick them off.
        """
        injects = self.incident.injects
        news: dict[str, Inject | Event] = {inject.id: inject for inject in injects}
        for number, event in enumerate(self.incident.events, 1):
            if not any(inject.goes_with(event) for inject in injects):
                news[f"event {number}"] = event
        return dict(sorted(news.items(), key=lambda item: item[1].at_min))

    @property
    def next_min(self) -> int | None:
        """The next minute at which anything is due."""
        minutes = [shown_minute(one.at_min) for one in (*self.timetable, *self.news.values())]
        return min((minute for minute in minutes if minute > self.now), default=None)

    def answer_of(self, hospital: str) -> HospitalAnswer:
        """It counts those who are on their way, and knows nothing of later events."""
        if not self.scene.hospital_history[hospital].at(self.now).available:
            return HospitalAnswer(is_open=False)
        gone = (trip for trip in self._trips if trip.depart_min <= self.now)
        sent = [trip for trip in gone if trip.hospital == hospital]
        room, t1_room = room_ahead(self.scene, sent, hospital, self.now)
        return HospitalAnswer(room=room, t1_room=t1_room)
