"""What a call tells the commander: the plan as a table of hospitals, and whom to call."""

import time
from collections import Counter
from dataclasses import dataclass
from typing import Any, NamedTuple

from core.model import Hospital, Incident, Result, ScoredTrip, Triage
from core.model.call import Call
from core.referee import Scene, scene_of, score
from core.referee.loads import Arrivals
from core.scenarios.call.ambulances import is_ambulance, more_would_help
from core.scenarios.call.making import CLASSES
from core.scenarios.call.planner import is_closed, plan_call

# After the furthest hospital in use, the table shows so many that still have all their room.
_NEXT_SHOWN = 2


class HospitalRow(NamedTuple):
    """`sent` includes those who have `departed`. `minutes` is the drive.

    `room` is for so many more in its busiest hour, of whom `t1_room` T1s. None is no limit.
    """

    hospital: Hospital
    minutes: float
    sent: Counter[Triage]
    departed: Counter[Triage]
    flown: int
    room: int | None
    t1_room: int | None
    closed: bool


@dataclass(frozen=True)
class Answer:
    """`ambulances` includes the `ktws` and those for `command`.

    `staying` are not due for transport, and `unplaced` are due but have no hospital.
    """

    incident: Incident
    result: Result
    rows: tuple[HospitalRow, ...]
    counts: Counter[Triage]
    staying: Counter[Triage]
    unplaced: Counter[Triage]
    ambulances: int
    command: int
    ktws: int
    buses: int
    helicopters: int
    has_reserve: bool
    more_would_help: bool

    def to_dict(self) -> dict[str, Any]:
        """The JSON that `surgeboard call` prints."""
        hospitals = [
            {
                "id": row.hospital.id,
                "name": row.hospital.label,
                "level": row.hospital.level,
                "minutes": row.minutes,
                **{triage: row.sent[triage] for triage in CLASSES},
            }
            for row in self.rows
        ]
        return {
            "incident": self.incident.to_dict(),
            "result": self.result.to_dict(),
            "ambulances": self.ambulances,
            "hospitals": hospitals,
        }


def call_result(incident: Incident, call: Call) -> Result:
    """The call's plan with the incident's own vehicles, as the referee scores it."""
    started, scene = time.monotonic(), scene_of(incident)
    plan = plan_call(scene, call.fixed_in(incident), scene.carriers)
    return Result("call", plan, score(incident, plan), seconds=time.monotonic() - started)


def answer_call(incident: Incident, call: Call) -> Answer:
    """The incident must have a station."""
    scene, result = scene_of(incident), call_result(incident, call)
    trips = result.outcome.trips
    placed = {trip.patient for trip in trips}
    counts = Counter(patient.triage for patient in scene.patients.values())
    used = [scene.vehicles[name] for name in {trip.vehicle for trip in trips} if name]
    types = Counter(vehicle.type_name for vehicle in used)
    called = [vehicle for vehicle in incident.vehicles if is_ambulance(vehicle)]
    command = sum(vehicle.role == "command" for vehicle in called)
    ambulances = len(called)
    if incident.settings.unlimited_ambulances:
        called, command = [], 1
        ambulances = command + sum(trip.vehicle is None for trip in trips)
    return Answer(
        incident=incident,
        result=result,
        rows=_rows(scene, trips, {trip.patient for trip in call.fixed_in(incident)}),
        counts=counts,
        staying=counts - Counter(patient.triage for patient in scene.due),
        unplaced=Counter(patient.triage for patient in scene.due if patient.id not in placed),
        ambulances=ambulances,
        command=command,
        ktws=sum(vehicle.type_name == "ktw" for vehicle in called),
        buses=types["bus"],
        helicopters=types["helicopter"],
        has_reserve=any(map(is_ambulance, call.reserve)),
        more_would_help=more_would_help(incident, call, result.outcome),
    )


def _rows(scene: Scene, trips: tuple[ScoredTrip, ...], gone: set[str]) -> tuple[HospitalRow, ...]:
    """Nearest first: all that are in use or closed, and the nearest of the others."""
    rows = []
    for hospital in scene.hospitals.values():
        own = [trip for trip in trips if trip.hospital == hospital.id]
        room, t1_room = _room(scene, hospital.id, own)
        rows.append(
            HospitalRow(
                hospital=hospital,
                minutes=scene.travel.minutes(
                    scene.incident.stations[0].id, hospital.id, "ambulance"
                ),
                sent=Counter(trip.triage for trip in own),
                departed=Counter(trip.triage for trip in own if trip.patient in gone),
                flown=sum(trip.kind == "helicopter" for trip in own),
                room=room,
                t1_room=t1_room,
                closed=is_closed(scene, hospital.id),
            )
        )
    rows.sort(key=lambda row: row.minutes)
    unused = [row.hospital.id for row in rows if not row.sent and not row.closed]
    return tuple(row for row in rows if row.hospital.id not in unused[_NEXT_SHOWN:])


def _room(scene: Scene, name: str, trips: list[ScoredTrip]) -> tuple[int | None, int | None]:
    history = scene.hospital_history[name]
    hospital = history.states[-1]

    def left_of(some: list[ScoredTrip], an_hour: int | None, beds: int | None) -> list[int]:
        busiest = sum(Arrivals(history, some).summary().busiest_hour.values()) if some else 0
        limits = ((an_hour, busiest), (beds, len(some)))
        return [max(0, limit - taken) for limit, taken in limits if limit is not None]

    for_all = left_of(trips, hospital.total_per_hour, hospital.beds)
    t1s = [trip for trip in trips if trip.triage == "T1"]
    for_t1 = left_of(t1s, hospital.t1_per_hour, hospital.t1_beds)
    return min(for_all, default=None), min([*for_all, *for_t1], default=None)
