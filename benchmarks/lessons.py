"""Simulated teams: whether a planted habit is the first lesson, and whether doctrine is blamed.

python -m benchmarks.lessons [SEEDS [FIRST_SEED]]

The teams share no code with the lessons: they keep their own tally and write their own log, to
the minute. Each has its own usual times at the scene and at the hospital, from which every ride
differs, and so does every drive. The first ambulance stays to command, a helicopter's doctor
stays to treat, some ambulances come only when called, and the T3s wait for a bus. In every second
exercise the handbook gives neither the crews' times nor who commands.
"""

import random
import sys
from typing import Any

from benchmarks.measuring import print_table
from core import Incident
from core.debriefing.assembly import assemble_debrief
from core.debriefing.lessons.lesson import TITLES
from core.debriefing.review import Review, review
from core.model import Hospital, Patient, Vehicle, practice
from core.model.log import Log, LogRow

HABITS = tuple(TITLES)
DOCTRINE = "none"
# The range of a team's usual minutes, and how much one ride or drive differs, as a sigma of logs.
USUAL_LOAD_MIN, USUAL_HANDOVER_MIN = (6, 14), (15, 28)
CREW_SIGMA, DRIVE_SIGMA = 0.3, 0.1
CLOSES_MIN, WORSE_MIN, HELD_UNTIL_MIN, BUS_LEAVES_MIN = 20, 30, 100, 120
WALKING = 6


def exercise(rng: random.Random, habit: str, patients: int) -> Incident:
    """The nearest hospital closes, and some T2s get worse, for that habit and for some others."""
    is_complete = rng.random() < 0.5
    hospitals = [
        {
            "id": f"H{i}",
            "level": 1 if i % 3 == 1 else 2,
            "t1_per_hour": rng.randint(2, 4),
            "total_per_hour": rng.randint(5, 8),
            "helicopters_per_hour": None,
        }
        for i in range(3 + patients // 8)
    ]
    drives = sorted(rng.randint(8, min(60, 20 + 4 * len(hospitals))) for _ in hospitals)
    legs = [
        {"from": "S", "to": h["id"], "ambulance_min": minutes, "helicopter_min": 3 + minutes // 4}
        for h, minutes in zip(hospitals, drives, strict=True)
    ]
    people = _people(rng, habit, patients)
    events: list[dict[str, Any]] = []
    if habit == "closed" or (habit == DOCTRINE and rng.random() < 0.3):
        events.append({"at_min": CLOSES_MIN, "hospital": "H0", "set": {"available": False}})
    if habit == "reassess" or (habit == DOCTRINE and rng.random() < 0.3):
        worse = [p for p in people if p["triage"] == "T2"][-3:]
        events += [
            {"at_min": WORSE_MIN, "patient": p["id"], "set": {"triage": "T1"}} for p in worse
        ]
    times = {"load_min": practice.LOAD_MIN, "handover_min": practice.HANDOVER_MIN}
    return Incident.from_dict(
        {
            "format": 3,
            "name": habit,
            "settings": times if is_complete else {},
            "stations": [{"id": "S"}],
            "hospitals": hospitals,
            "patients": people,
            "vehicles": _vehicles(rng, habit, patients // 3, names_command=is_complete),
            "travel": legs,
            "events": events,
        }
    )


def _people(rng: random.Random, habit: str, count: int) -> list[dict[str, Any]]:
    people = []
    for i in range(count):
        truth = "T1" if i % 3 == 0 else "T2"
        missed = habit == "triage" and truth == "T1" and i % 2 == 0
        people.append(
            {
                "id": f"P{i}",
                "station": "S",
                "triage": "T2" if missed else truth,
                "true_triage": truth,
                "needs_level1": i % 9 == 3,
                "ready_min": rng.randint(3, 25),
            }
        )
    return people + [{"id": f"W{i}", "station": "S", "triage": "T3"} for i in range(WALKING)]


def _vehicles(
    rng: random.Random, habit: str, ambulances: int, *, names_command: bool
) -> list[dict[str, Any]]:
    first = {"id": "C", "kind": "ambulance", "role": "command" if names_command else None}
    fleet = [
        {"id": f"A{i}", "kind": "ambulance", "ready_min": rng.randint(8, 25), "on_call": i % 2 == 1}
        for i in range(ambulances)
    ]
    if habit == "helicopter":
        fleet = fleet[::2]
    helicopters = [{"id": f"L{i}", "kind": "helicopter", "ready_min": 20} for i in range(2)]
    return [first, *fleet, *helicopters, {"id": "B", **practice.VEHICLES["bus"], "ready_min": 60}]


class Team:
    """The first free ambulance takes the most urgent to the soonest care, but for its habit."""

    def __init__(self, incident: Incident, habit: str, rng: random.Random) -> None:
        self.incident, self.habit, self.rng = incident, habit, rng
        self.legs = {leg.destination: leg for leg in incident.travel}
        self.tally: dict[str, list[tuple[float, str]]] = {name: [] for name in self.legs}
        self.load_min = rng.uniform(*USUAL_LOAD_MIN)
        self.handover_min = rng.uniform(*USUAL_HANDOVER_MIN)
        self.rows: list[LogRow] = []

    def log(self) -> Log:
        """A crew gets its patient when it is free, and its hospital when it has loaded."""
        free, loading = self._called(), list[tuple[float, Vehicle, Patient]]()
        waiting = [patient for patient in self.incident.patients if patient.triage != "T3"]
        if self.habit == "left":
            waiting = waiting[:-3]
        while waiting or loading:
            minute = float("inf")
            if waiting and free:
                vehicle = min(free, key=free.__getitem__)
                minute = max(free[vehicle], min(patient.ready_min for patient in waiting))
            if loading and loading[0][0] <= minute:
                depart, vehicle, patient = loading.pop(0)
                free[vehicle] = self._ride(vehicle, patient, depart)
                continue
            patient = self._next(waiting, vehicle, minute)
            waiting.remove(patient)
            del free[vehicle]
            loading.append((minute + self._varied(self.load_min, CREW_SIGMA), vehicle, patient))
            loading.sort(key=lambda one: one[0])
        self._bus()
        return Log(name=self.habit, rows=tuple(self.rows))

    def _called(self) -> dict[Vehicle, float]:
        """The vehicles that transport, each with the minute at which it gets its first patient."""
        kinds = "AL" if self.habit == "helicopter" else "A"
        free = {v: v.ready_min for v in self.incident.vehicles if v.id[0] in kinds}
        if self.habit == "scale_up":
            return {vehicle: minute for vehicle, minute in free.items() if not vehicle.on_call}
        if self.habit == "idle":
            return free | {vehicle: HELD_UNTIL_MIN for vehicle in free if not vehicle.on_call}
        return free

    def _varied(self, minutes: float, sigma: float) -> float:
        return minutes * self.rng.lognormvariate(0, sigma)

    def _tag(self, patient: Patient, minute: float) -> str:
        got_worse = any(event.patient == patient.id for event in self.incident.events)
        if got_worse and minute >= WORSE_MIN and self.habit != "reassess":
            return "T1"
        return patient.triage

    def _next(self, waiting: list[Patient], vehicle: Vehicle, minute: float) -> Patient:
        wanted = "T2" if self.habit == "order" or vehicle.kind == "helicopter" else "T1"
        ready = [patient for patient in waiting if patient.ready_min <= minute]
        return min(ready, key=lambda patient: self._tag(patient, minute) != wanted)

    def _way_min(self, vehicle: Vehicle, hospital: Hospital) -> float:
        return float(getattr(self.legs[hospital.id], f"{vehicle.kind}_min"))

    def _ride(self, vehicle: Vehicle, patient: Patient, depart: float) -> float:
        """Log it, and tell when the vehicle is back."""
        tag = self._tag(patient, depart)
        hospital = min(
            self._options(patient, depart),
            key=lambda h: self._care(h, tag, depart + self._way_min(vehicle, h)),
        )
        way = self._way_min(vehicle, hospital)
        self.tally[hospital.id].append((self._care(hospital, tag, depart + way), tag))
        arrive = depart + self._varied(way, DRIVE_SIGMA)
        self._write(patient, hospital, vehicle.id, depart, arrive)
        return arrive + self._varied(self.handover_min, CREW_SIGMA) + self._varied(way, DRIVE_SIGMA)

    def _bus(self) -> None:
        """To the furthest hospital, which the T1s and T2s need least."""
        hospital = self.incident.hospitals[-1]
        arrive = BUS_LEAVES_MIN + (self.legs[hospital.id].ambulance_min or 0)
        for patient in self.incident.patients[-WALKING:]:
            self._write(patient, hospital, "B", BUS_LEAVES_MIN, arrive)

    def _write(
        self, patient: Patient, hospital: Hospital, vehicle: str, depart: float, arrive: float
    ) -> None:
        own = {"patient": patient.id, "hospital": hospital.id, "vehicle": vehicle}
        times = {"depart_min": round(depart), "arrive_min": round(arrive)}
        self.rows.append(LogRow.from_dict({"line": len(self.rows) + 1, **own, **times}))

    def _care(self, hospital: Hospital, tag: str, arrive: float) -> float:
        everyone = sorted(minute for minute, _ in self.tally[hospital.id])
        t1s = sorted(minute for minute, triage in self.tally[hospital.id] if triage == "T1")
        limits = [(everyone, hospital.total_per_hour or 0)]
        limits += [(t1s, hospital.t1_per_hour or 0)] if tag == "T1" else []
        return max([arrive, *(some[-most] + 60 for some, most in limits if len(some) >= most)])

    def _options(self, patient: Patient, depart: float) -> list[Hospital]:
        options = list(self.incident.hospitals)
        if depart >= CLOSES_MIN and self.habit != "closed":
            closed = {event.hospital for event in self.incident.events}
            options = [hospital for hospital in options if hospital.id not in closed]
        if patient.needs_level1:
            options = [h for h in options if (h.level == 1) != (self.habit == "need")]
        if self.habit == "overload":
            return options[:1]
        if self.habit == "too_far":
            return options[len(options) // 2 :]
        return options


def simulated(habit: str, seed: int, patients: int = 36) -> tuple[Incident, Log]:
    """A handbook with so many T1s and T2s, and the log of a team with this habit."""
    rng = random.Random(seed)
    incident = exercise(rng, habit, patients)
    return incident, Team(incident, habit, rng).log()


def reviewed(habit: str, seed: int) -> Review:
    incident, log = simulated(habit, seed)
    return review(assemble_debrief(incident, [log]).team(log))


def _row(planted: str, seeds: range) -> list[str]:
    found = [reviewed(planted, seed).lessons for seed in seeds]
    first = sum(bool(lessons) and lessons[0].kind == planted for lessons in found)
    firm = sum(any(lesson.firm for lesson in lessons) for lessons in found)
    asked = sum(any(not lesson.firm for lesson in lessons) for lessons in found)
    return [planted, *(f"{count} of {len(seeds)}" for count in (first, firm, asked))]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 40
    start = int(sys.argv[2]) if sys.argv[2:] else 0
    table = [_row(planted, range(start, start + count)) for planted in HABITS]
    table.append(_row(DOCTRINE, range(start, start + 5 * count)))
    print_table("Teams", ["Planted", "Comes first", "Has a firm lesson", "Gets a question"], table)
