"""What the controller must keep track of. Every time in it is the referee's."""

import math
from functools import cached_property
from typing import Literal, NamedTuple

from core.debriefing.assembly import assemble_debrief
from core.debriefing.logs import TeamLog
from core.model import Event, Inject, Vehicle
from core.model.log import Log
from core.referee import scene_of
from core.referee.series import room_ahead
from core.referee.whereabouts import minutes_from_call, whereabouts_after
from core.training.state import State
from core.training.whiteboard.entries import HospitalAnswer, calls_of
from core.training.whiteboard.team_log import log_rows

VehicleStatus = Literal["on_call", "coming", "here", "away", "out"]
DueKind = Literal["found", "ready", "arrives", "back"]
_UNLISTED = "unlisted"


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
    def _team(self) -> TeamLog:
        """The log so far, scored. Crew times may not follow from it, or a due time would shift."""
        settings = self.incident.settings.replace(crew_times_given=True)
        incident = self.incident.confirmed("times_assumed").replace(settings=settings)
        # The referee would give a ride without a vehicle to one that still stands on the board.
        other = "" if settings.unlimited_ambulances else _UNLISTED
        rows = tuple(
            row.replace(vehicle=other)
            if row.depart_min is not None and row.vehicle not in self.scene.vehicles
            else row
            for row in log_rows(self.entries)
        )
        return assemble_debrief(incident, [Log(name="", rows=rows)]).teams[0]

    @cached_property
    def vehicles(self) -> list[VehicleNow]:
        """By first arrival. Those on call follow in the order of calling, so that few ever move."""
        trips, calls = self._team.outcome.trips, calls_of(self.entries)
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
        trips = self._team.outcome.trips
        sent = [trip for trip in trips if trip.hospital == hospital and trip.depart_min <= self.now]
        room, t1_room = room_ahead(self.scene, sent, hospital, self.now)
        return HospitalAnswer(room=room, t1_room=t1_room)
