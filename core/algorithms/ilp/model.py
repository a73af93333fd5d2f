"""Draijer's integer program (2017, sections 5.3 to 5.5), one function a family of constraints.

    minimise   sum of weight(patient) * arrival time * x[patient, hospital, kind]

The numbers in the docstrings are the thesis's. Its constraint 7 puts a T1 in a T1 department;
here that is counting every T1 against the T1 limits. Constraint 11 makes x binary.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import pulp

from core.algorithms.board import Board
from core.algorithms.ilp.choices import Choice, Squadron, on_hand
from core.clinical.triage import weight
from core.model import EPSILON, HOUR, Hospital
from core.referee.queue import beds_at


class Arrival(NamedTuple):
    """A possible arrival, or with no variable that of a fixed trip."""

    minute: float
    variable: pulp.LpVariable | None


class Model:
    def __init__(self, board: Board, choices: Sequence[Choice]) -> None:
        self.board = board
        self.problem = pulp.LpProblem("draijer", pulp.LpMinimize)
        self.x = {
            choice: self.problem.add_variable(f"x{i}", 0, 1, pulp.LpInteger)
            for i, choice in enumerate(choices)
        }
        self.by_hospital: dict[str, list[Choice]] = defaultdict(list)
        for choice in choices:
            self.by_hospital[choice.hospital].append(choice)

    def at_most(self, variables: Iterable[pulp.LpVariable], most: float) -> None:
        """Let no more than `most` of these binaries be 1. A limit that cannot bind is left out."""
        terms = dict.fromkeys(variables, 1)
        if len(terms) > most:
            self.problem.addConstraint(pulp.LpConstraint(terms, pulp.LpConstraintLE, rhs=most))

    def arrivals(self, hospital: str, *, t1_only: bool) -> list[Arrival]:
        """The possible arrivals there and those of fixed trips, earliest first."""
        found = [
            Arrival(choice.arrive_min, self.x[choice])
            for choice in self.by_hospital[hospital]
            if choice.patient.triage == "T1" or not t1_only
        ]
        fixed = self.board.wards[hospital].started(t1_only=t1_only)
        return sorted([*found, *(Arrival(minute, None) for minute in fixed)], key=lambda a: a[0])

    def chosen(self) -> list[Choice]:
        """The choices that the solver took. Ask only once it has found an answer."""
        return [choice for choice, variable in self.x.items() if variable.varValue > 0.5]


def build(board: Board, choices: Sequence[Choice]) -> Model:
    """The objective and every constraint, not yet solved. The board holds the fixed trips."""
    model = Model(board, choices)
    one_hospital_each(model)
    minimum_and_exclusion(model)
    for hospital in model.by_hospital:
        hourly_limits(model, hospital)
        whole_incident_beds(model, hospital)
        helipad(model, hospital)
    helicopters_on_hand(model)
    return model


def one_hospital_each(model: Model) -> None:
    """1, and the objective. Leaving a patient out is allowed, so the model always has an answer,
    but costs more for the lightest patient than all travel together."""
    settings = model.board.scene.settings
    by_patient: dict[str, list[Choice]] = defaultdict(list)
    for choice in model.x:
        by_patient[choice.patient.id].append(choice)
    weights = {name: weight(own[0].patient, settings) for name, own in by_patient.items()}
    dearest = sum(max(choice.cost for choice in own) for own in by_patient.values())
    penalty = (dearest + 1) / min(weights.values())
    objective = {variable: choice.cost for choice, variable in model.x.items()}
    for number, (name, own) in enumerate(by_patient.items()):
        left_out = model.problem.add_variable(f"left{number}", 0, 1)
        objective[left_out] = penalty * weights[name]
        terms = dict.fromkeys([left_out, *(model.x[choice] for choice in own)], 1)
        model.problem.addConstraint(pulp.LpConstraint(terms, pulp.LpConstraintEQ, rhs=1))
    model.problem.setObjective(pulp.LpAffineExpression(objective))


def minimum_and_exclusion(model: Model) -> None:
    """2 and 3: a hospital in use shuts its rivals, and gets its minimum of patients."""
    scene, problem = model.board.scene, model.problem
    used = {}
    for number, (name, own) in enumerate(model.by_hospital.items()):
        already = len(model.board.wards[name].visits)
        missing = (scene.hospitals[name].min_patients or 0) - already
        if missing <= 0 and not scene.rivals[name]:
            continue
        used[name] = problem.add_variable(f"used{number}", 0, 1, pulp.LpInteger)
        sent = pulp.lpSum(model.x[choice] for choice in own)
        problem.addConstraint(sent <= len(own) * used[name])
        problem.addConstraint(sent >= missing * used[name])
        if already and missing > 0:  # Fixed trips opened it: make up the number if at all possible.
            problem.objective.addterm(used[name], -max(problem.objective.values()))
    for name, variable in used.items():
        for rival in sorted(scene.rivals[name]):
            if rival in used and name < rival:
                model.at_most([variable, used[rival]], 1)


def hourly_limits(model: Model, hospital: str) -> None:
    """4 and 5: T1s, and all patients, in any 60 minutes of arrivals."""
    _limit(model, hospital, HOUR, lambda state, _: state.t1_per_hour, t1_only=True)
    _limit(model, hospital, HOUR, lambda state, _: state.total_per_hour, t1_only=False)


def whole_incident_beds(model: Model, hospital: str) -> None:
    """8: T1s, and all patients, since the start."""
    _limit(model, hospital, math.inf, lambda state, _: state.t1_beds, t1_only=True)
    _limit(model, hospital, math.inf, beds_at, t1_only=False)


def helipad(model: Model, hospital: str) -> None:
    """9: landings in any 60 minutes. The thesis's own form of the referee's helipad rule."""
    ward = model.board.wards[hospital]
    flights = [c for c in model.by_hospital[hospital] if c.squadron]
    landings = [Arrival(c.arrive_min, model.x[c]) for c in flights]
    landings += [Arrival(minute, None) for minute in ward.landings]
    landings.sort(key=lambda landing: landing.minute)
    _windows(model, landings, HOUR, lambda _: ward.hospital.helicopters_per_hour, ())


def helicopters_on_hand(model: Model) -> None:
    """10: at each departure, no more flights are under way than there are helicopters."""
    board = model.board
    scene, travel = board.scene, board.scene.travel
    turnaround = max(
        (scene.handover_min(one) + scene.load_min(one) for one in scene.helicopters), default=0
    )
    flights: dict[Squadron, list[tuple[Choice, float]]] = defaultdict(list)
    for choice in model.x:
        if choice.squadron:
            back = travel.minutes(choice.hospital, choice.patient.station, "helicopter")
            next_departure = choice.arrive_min + back + turnaround
            flights[choice.squadron].append((choice, next_departure))
    for squadron, own in flights.items():
        helicopters: dict[float, set[str]] = defaultdict(set)
        for patient, depart in {(choice.patient, choice.depart_min) for choice, _ in own}:
            helicopters[depart] |= on_hand(board, squadron, patient, depart)
        for minute in sorted(helicopters):
            under_way = (model.x[c] for c, end in own if c.depart_min <= minute < end - EPSILON)
            model.at_most(under_way, len(helicopters[minute]))


def _limit(
    model: Model,
    hospital: str,
    span: float,
    limit: Callable[[Hospital, float], int | None],
    *,
    t1_only: bool,
) -> None:
    history = model.board.scene.hospital_history[hospital]
    if all(limit(state, 0) is None for state in history.states):
        return
    changes = [
        minute
        for minute, before, after in zip(
            history.times[1:], history.states, history.states[1:], strict=False
        )
        if limit(before, minute) != limit(after, minute)
    ]
    arrivals = model.arrivals(hospital, t1_only=t1_only)
    _windows(model, arrivals, span, lambda minute: limit(history.at(minute), minute), changes)


def _windows(
    model: Model,
    arrivals: list[Arrival],
    span: float,
    limit_at: Callable[[float], int | None],
    changes: Sequence[float],
) -> None:
    """At every arrival, those of the last `span` minutes keep to the limit then in force."""
    minutes = [arrival.minute for arrival in arrivals]
    firsts = [bisect_right(minutes, minute - span + EPSILON) for minute in minutes]
    limits = [limit_at(minute) for minute in minutes]
    for last, (first, limit) in enumerate(zip(firsts, limits, strict=True)):
        if limit is None:
            continue
        changed = any(minutes[first] < change <= minutes[last] + EPSILON for change in changes)
        same_next = firsts[last + 1 : last + 2] == [first] and limits[last + 1] == limit
        if same_next and not changes:  # The next window holds this one.
            continue
        window = arrivals[first : last + 1]
        variables = [variable for _, variable in window if variable is not None]
        room = max(0, limit - (len(window) - len(variables)))
        own = arrivals[last].variable
        if not changed:
            model.at_most(variables, room)
        elif own is not None and len(variables) > room:
            # Care begun under an earlier, higher limit stands: this binds only if `own` comes.
            spare = len(variables) - room
            model.problem.addConstraint(pulp.lpSum(variables) + spare * own <= room + spare)
