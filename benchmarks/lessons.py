"""Simulated teams, each with one planted habit: how often it is the first lesson, and how fast.

python -m benchmarks.lessons [SEEDS]

The teams share no code with the lessons: they keep their own tally and write their own log, to
the minute, with up to three minutes of delay a ride and drives up to two minutes off.
"""

import random
import sys
import time
from statistics import median

from benchmarks.measuring import print_table
from core import Incident
from core.debriefing.assembly import assemble_debrief
from core.debriefing.lessons.lesson import TITLES
from core.debriefing.review import Review, review
from core.model import Hospital, Patient
from core.model.log import Log, LogRow

HABITS = (*TITLES, "none")


def exercise(rng: random.Random, habit: str, patients: int) -> Incident:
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
    drives = sorted(rng.randint(8, 20 + 4 * len(hospitals)) for _ in hospitals)
    people = []
    for i in range(patients):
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
    vehicles = [
        {"id": f"A{i}", "kind": "ambulance", "ready_min": rng.randint(8, 25)}
        for i in range(patients // 3)
    ]
    if habit == "helicopter":
        vehicles = vehicles[::2] + [{"id": f"L{i}", "kind": "helicopter"} for i in range(2)]
    legs = [
        {"from": "S", "to": h["id"], "ambulance_min": minutes, "helicopter_min": 3 + minutes // 4}
        for h, minutes in zip(hospitals, drives, strict=True)
    ]
    parts = {"hospitals": hospitals, "patients": people, "vehicles": vehicles, "travel": legs}
    return Incident.from_dict({"format": 2, "name": habit, "stations": [{"id": "S"}], **parts})


class Team:
    """The first free ambulance takes the most urgent to the soonest care, but for its habit."""

    def __init__(self, incident: Incident, habit: str, rng: random.Random) -> None:
        self.incident, self.habit, self.rng = incident, habit, rng
        self.drive = {leg.destination: leg.ambulance_min or 0 for leg in incident.travel}
        self.tally: dict[str, list[tuple[float, str]]] = {name: [] for name in self.drive}

    def log(self) -> Log:
        free = {v.id: v.ready_min for v in self.incident.vehicles if v.kind == "ambulance"}
        if self.habit == "idle":
            free |= dict.fromkeys(self.rng.sample(sorted(free), len(free) // 2), 65)
        waiting, rows = list(self.incident.patients), list[LogRow]()
        waiting = waiting[:-3] if self.habit == "left" else waiting
        while waiting:
            vehicle = min(free, key=free.__getitem__)
            minute = max(free[vehicle], min(p.ready_min for p in waiting)) + self.rng.randint(0, 3)
            ready = (p for p in waiting if p.ready_min <= minute)
            patient = min(ready, key=lambda p: (p.triage == "T1") == (self.habit == "order"))
            waiting.remove(patient)
            hospital = self._hospital(patient, minute + 2)
            arrive = minute + 2 + self.drive[hospital.id] + self.rng.randint(-2, 2)
            self.tally[hospital.id].append((self._care(hospital, patient, arrive), patient.triage))
            free[vehicle] = arrive + 5 + self.drive[hospital.id]
            own = {"patient": patient.id, "hospital": hospital.id, "vehicle": vehicle}
            times = {"depart_min": minute + 2, "arrive_min": arrive}
            rows.append(LogRow.from_dict({"line": len(rows) + 1, **own, **times}))
        return Log(name=self.habit, rows=tuple(rows))

    def _care(self, hospital: Hospital, patient: Patient, arrive: float) -> float:
        everyone = sorted(minute for minute, _ in self.tally[hospital.id])
        t1s = sorted(minute for minute, triage in self.tally[hospital.id] if triage == "T1")
        limits = [(everyone, hospital.total_per_hour or 0)]
        limits += [(t1s, hospital.t1_per_hour or 0)] if patient.triage == "T1" else []
        return max([arrive, *(some[-most] + 60 for some, most in limits if len(some) >= most)])

    def _hospital(self, patient: Patient, depart: float) -> Hospital:
        options = list(self.incident.hospitals)
        if patient.needs_level1:
            options = [h for h in options if (h.level == 1) != (self.habit == "need")]
        if self.habit == "overload":
            return options[0]
        if self.habit == "too_far":
            options = options[len(options) // 2 :]
        return min(options, key=lambda h: self._care(h, patient, depart + self.drive[h.id]))


def reviewed(habit: str, seed: int, patients: int = 36) -> Review:
    rng = random.Random(seed)
    incident = exercise(rng, habit, patients)
    log = Team(incident, habit, rng).log()
    return review(assemble_debrief(incident, [log]).team(log))


if __name__ == "__main__":
    seeds, table = int(sys.argv[1]) if sys.argv[1:] else 200, []
    for planted in HABITS:
        found = [[one.kind for one in reviewed(planted, seed).lessons] for seed in range(seeds)]
        first = sum((kinds or ["none"])[0] == planted for kinds in found)
        table.append([planted, f"{first / seeds:.0%}", f"{sum(map(len, found)) / seeds:.2f}"])
    print_table(f"{seeds} teams each", ["Planted", "Comes first", "Lessons a team"], table)
    seconds = []
    for planted in HABITS:
        began = time.perf_counter()
        reviewed(planted, 0, patients=100)
        seconds.append(time.perf_counter() - began)
    print(f"100 patients: {median(seconds):.2f} s, at most {max(seconds):.2f} s")
