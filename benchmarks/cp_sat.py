"""`best` beside OR-Tools CP-SAT: pip install --group benchmarks; python -m benchmarks.cp_sat

CP-SAT gets two models of each generated incident: the flow model, and a schedule that starts from
the plan of `soonest`. It has every core, and is not charged for building a model. `best` runs in
a process of its own, as OR-Tools and highspy each bring a HiGHS and cannot share one.
"""

import math
import os
import sys
from collections import defaultdict
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

import core
from benchmarks.best import END_MIN, Case, solved_by
from benchmarks.flow_model import flow_model
from benchmarks.measuring import generated, print_table
from benchmarks.release import ROOT
from core.clinical.suitability import suits
from core.clinical.survival import is_rescued, survival
from core.model import Goal, Incident, Patient, Plan, Trip
from core.referee import scene_of

LIMITS = (1, 10, 60)
CASES: tuple[tuple[str, Goal], ...] = (
    ("region", "survivors"),
    ("city", "survivors"),
    ("city", "rescued"),
)
# CP-SAT counts in whole numbers.
SCALE = 100_000


class Progress(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    """The best value at each of the limits, from one run to the last of them."""

    def __init__(self, offset: float) -> None:
        super().__init__()
        self.offset, self.values = offset, dict.fromkeys(LIMITS, -math.inf)

    def on_solution_callback(self) -> None:
        for limit in LIMITS:
            if self.wall_time <= limit:
                self.values[limit] = self.objective_value / SCALE + self.offset


def run(model: Any, offset: float) -> tuple[Any, list[str]]:
    solver, progress = cp_model.CpSolver(), Progress(offset)
    solver.parameters.max_time_in_seconds = LIMITS[-1]
    solver.parameters.num_workers = os.cpu_count() or 1
    # With the default presolve, it has not begun to search after 10 s.
    solver.parameters.cp_model_probing_level, solver.parameters.max_presolve_iterations = 0, 1
    solver.solve(model, progress)
    cells = [f"{v:.2f}" if v > -math.inf else "no plan" for v in progress.values.values()]
    return solver, cells


def as_flow(incident: Incident, goal: Goal, end: int) -> list[str]:
    flow, offset = flow_model(incident, goal, end)
    model = cp_model.CpModel()
    columns = [model.new_int_var(0, len(incident.patients), "") for _ in flow.worth]
    terms = defaultdict(list)
    for sign, row, column in flow.entries:
        terms[row].append(sign * columns[column])
    for name, row in flow.rows.items():
        model.add(sum(terms[row]) <= int(flow.most[name]))
    model.maximize(sum(round(SCALE * w) * c for w, c in zip(flow.worth, columns, strict=True) if w))
    return run(model, offset)[1]


class Schedule:
    """For each patient a hospital, and the minutes of loading, of care and of being free again."""

    def __init__(self, incident: Incident, goal: Goal, end: int) -> None:
        self.incident, self.goal, self.end = incident, goal, end
        self.model, self.travel = cp_model.CpModel(), scene_of(incident).travel
        self.goes: dict[str, dict[str, Any]] = {}
        self.stays: dict[str, Any] = {}
        self.load: dict[str, Any] = {}
        self.care: dict[str, Any] = {}
        self.arcs: dict[tuple[str, str], Any] = {}
        self.model.maximize(sum(self._add_patient(patient) for patient in incident.patients))
        self._add_hospitals()
        if len(incident.stations) == 1:
            self._add_shuttles()
        else:
            self._add_routes()

    def _minutes(self, origin: str, target: str) -> int:
        return round(self.travel.minutes(origin, target))

    def _worth(self, patient: Patient, minute: int) -> int:
        settings = self.incident.settings
        if self.goal == "rescued":
            return SCALE * is_rescued(patient, minute, settings)
        chance, uncared = survival(patient, minute, settings), survival(patient, None, settings)
        return round(SCALE * ((chance or 0) - (uncared or 0)))

    def _add_patient(self, patient: Patient) -> Any:
        model, name, settings = self.model, patient.id, self.incident.settings
        suitable = (h.id for h in self.incident.hospitals if suits(h, patient))
        goes = self.goes[name] = {h: model.new_bool_var("") for h in suitable}
        stays = self.stays[name] = model.new_bool_var("")
        model.add_exactly_one([stays, *goes.values()])
        load = self.load[name] = model.new_int_var(round(patient.ready_min), self.end, "")
        care = self.care[name] = model.new_int_var(0, self.end, "")
        drive = sum(self._minutes(patient.station, h) * chosen for h, chosen in goes.items())
        model.add(care >= load + round(settings.load_min) + drive).only_enforce_if(~stays)
        values = [self._worth(patient, minute) for minute in range(self.end)]
        model.add(care == self.end).only_enforce_if(stays)
        model.add(care < sum(value > 0 for value in values)).only_enforce_if(~stays)
        if self.goal == "rescued":
            return SCALE * (1 - stays)
        worth = model.new_int_var(0, SCALE, "")
        useful = [value for value in values if value > 0]
        chords = [(t, (useful[t + 5] - useful[t]) / 5) for t in range(0, len(useful) - 5, 5)]
        if any(later > slope + 0.5 for (_, slope), (_, later) in pairwise(chords)):
            model.add_element(care, [*values, 0], worth)
            return worth
        # A curve that never flattens needs no table, only its chords, and a straight line one.
        model.add(worth == 0).only_enforce_if(stays)
        for t, slope in chords[: 1 if patient.decline_per_min else None]:
            line = 5 * useful[t] + round(5 * slope) * (care - t)
            model.add(5 * worth <= line).only_enforce_if(~stays)
        return worth

    def _add_hospitals(self) -> None:
        for h in self.incident.hospitals:
            sent = [p for p in self.incident.patients if h.id in self.goes[p.id]]
            if h.beds is not None:
                self.model.add(sum(self.goes[p.id][h.id] for p in sent) <= h.beds)
            t1s = [p for p in sent if p.triage == "T1"]
            for limit, some in ((h.total_per_hour, sent), (h.t1_per_hour, t1s)):
                if limit is not None:
                    hours = [
                        self.model.new_optional_fixed_size_interval_var(
                            self.care[p.id], 60, self.goes[p.id][h.id], ""
                        )
                        for p in some
                    ]
                    self.model.add_cumulative(hours, [1] * len(hours), limit)

    def _away(self, patient: Patient, station: str) -> Any:
        """The minutes from loading this patient until the ambulance is at that station."""
        fixed = round(self.incident.settings.load_min + self.incident.settings.handover_min)
        return sum(
            (fixed + self._minutes(patient.station, h) + self._minutes(h, station)) * chosen
            for h, chosen in self.goes[patient.id].items()
        )

    def _add_shuttles(self) -> None:
        """With one station the ambulances are alike, and so are one shared resource."""
        model, vehicles = self.model, self.incident.vehicles
        busy = [model.new_fixed_size_interval_var(0, round(v.ready_min), "") for v in vehicles]
        for patient in self.incident.patients:
            away, back = (model.new_int_var(0, 2 * self.end, "") for _ in range(2))
            model.add(away == self._away(patient, patient.station))
            load, stays = self.load[patient.id], self.stays[patient.id]
            busy.append(model.new_optional_interval_var(load, away, back, ~stays, ""))
        model.add_cumulative(busy, [1] * len(busy), len(vehicles))

    def _add_routes(self) -> None:
        """Each route leads from node 0 through its vehicle and its patients, and back."""
        model, patients, vehicles = self.model, self.incident.patients, self.incident.vehicles
        there: dict[tuple[str, str], Any] = {}
        for station in self.incident.stations:
            for v in vehicles:
                drive = self._minutes(v.base or station.id, station.id)
                there[v.id, station.id] = round(v.ready_min) + drive
            for p in patients:
                minute = there[p.id, station.id] = model.new_int_var(0, 3 * self.end, "")
                model.add(minute == self.load[p.id] + self._away(p, station.id))
        nodes = {name: i for i, name in enumerate(["", *(v.id for v in vehicles), *self.load])}
        arcs = [(0, nodes[v.id], True) for v in vehicles]
        arcs += [(nodes[name], nodes[name], stays) for name, stays in self.stays.items()]
        for name in list(nodes)[1:]:
            self.arcs[name, ""] = model.new_bool_var("")
            for p in (p for p in patients if p.id != name):
                arc = self.arcs[name, p.id] = model.new_bool_var("")
                model.add(self.load[p.id] >= there[name, p.station]).only_enforce_if(arc)
        arcs += [(nodes[a], nodes[b], arc) for (a, b), arc in self.arcs.items()]
        model.add_multiple_circuit(arcs)

    def start_from(self, outcome: core.Outcome) -> None:
        """Its trips that add to the goal. A short solve fills in the variables that follow."""
        model, patients = self.model, scene_of(self.incident).patients
        trips = {
            trip.patient: trip
            for trip in outcome.trips
            if (trip.care_min or 0) < self.end
            and self._worth(patients[trip.patient], round(trip.care_min or 0))
        }
        last: dict[str | None, str | None] = {v.id: v.id for v in self.incident.vehicles}
        used, load_min = set(), self.incident.settings.load_min
        for name, trip in trips.items():
            used.add((last[trip.vehicle], name))
            last[trip.vehicle] = name
            model.add_hint(self.goes[name][trip.hospital], True)
            model.add_hint(self.care[name], round(trip.care_min or 0))
            model.add_hint(self.load[name], round(trip.depart_min - load_min))
        for name, stays in self.stays.items():
            model.add_hint(stays, name not in trips)
        for pair, arc in self.arcs.items():
            if pair[1]:
                model.add_hint(arc, pair in used)
        solver = cp_model.CpSolver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.max_time_in_seconds = 20
        solver.solve(model)
        model.clear_hints()
        for index, value in enumerate(solver.response_proto.solution):
            model.add_hint(model.get_int_var_from_proto_index(index), value)

    def plan(self, solver: Any) -> Plan:
        driver = {v.id: v.id for v in self.incident.vehicles}
        before = {b: a for (a, b), arc in self.arcs.items() if solver.value(arc)}
        trips = []
        for name in sorted(self.load, key=lambda name: solver.value(self.load[name])):
            for hospital in (h for h, chosen in self.goes[name].items() if solver.value(chosen)):
                if before:
                    driver[name] = driver[before[name]]
                trip = Trip(
                    patient=name,
                    hospital=hospital,
                    vehicle=driver.get(name),
                    care_not_before_min=solver.value(self.care[name]),
                )
                trips.append(trip)
        return Plan(trips=tuple(trips))


def as_schedule(incident: Incident, goal: Goal, end: int) -> list[str]:
    schedule = Schedule(incident, goal, end)
    schedule.start_from(core.solve(incident, "soonest").outcome)
    offset = core.score(incident, Plan()).kpis.on_goal(goal)
    solver, cells = run(schedule.model, offset)
    outcome = core.score(incident, schedule.plan(solver))
    claimed = solver.objective_value / SCALE + offset
    if outcome.breaches or abs(outcome.kpis.on_goal(goal) - claimed) > 0.05:
        sys.exit(f"The referee gives {outcome.kpis.on_goal(goal)} for a plan worth {claimed}.")
    return cells


if __name__ == "__main__":
    rows = []
    for family, goal in CASES:
        incident, name = generated(family, 1), f"`{family} 1`, `{goal}`"
        ours = solved_by(ROOT, [Case(family, 1, goal, limit) for limit in LIMITS])
        rows.append([name, "`best`", *(f"{one.value:.2f}" for one in ours)])
        rows.append([name, "CP-SAT, schedule", *as_schedule(incident, goal, END_MIN[family])])
        rows.append([name, "CP-SAT, flow", *as_flow(incident, goal, END_MIN[family])])
    print_table("Quality against time", ["Incident", "Solver", *(f"{s} s" for s in LIMITS)], rows)
