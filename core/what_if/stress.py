"""Plans scored many times over, with uncertain travel times and capacities.

A run's draws depend only on the seed and its number, so it gives the same wherever it runs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from core.algorithms.board import Board, Offer
from core.algorithms.counted_runs import counted_best
from core.algorithms.futures import with_luck
from core.algorithms.legs import Floats
from core.algorithms.registry import find
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest
from core.algorithms.solver import solve
from core.clinical.suitability import suits
from core.model import Goal, Incident, Outcome, Patient, Plan, Result, Trip
from core.referee import Scene, score
from core.referee.fleet import Pickup
from core.referee.kpis import kpis
from core.referee.outcomes import timeline
from core.referee.queue import visit_of
from core.referee.rides import Ride, may_carry, rides_of
from core.what_if.in_time import plan_as_it_is

STEPS_EACH = 10_000
# Long enough that a method ends by itself, so that its plan repeats.
PLANNING_SECONDS = 120
# The last axis of the table that `run_some` gives.
_VALUE, _UNPLACED, _FIRST_MERIT, _SECOND_MERIT = range(4)


@dataclass(frozen=True)
class Stress:
    """The spreads are standard deviations, as shares, of factors with a mean of 1."""

    incident: Incident
    plans: Mapping[str, Plan]
    goal: Goal = "survivors"
    seed: int = 0
    travel_spread: float = 0.2
    capacity_spread: float = 0.25


def repeatable_plan(
    incident: Incident, algorithm: str, goal: Goal, seed: int, parameters: Mapping[str, float]
) -> Plan:
    """The same plan on every computer: `best` counts steps, and the others end by themselves."""
    if algorithm == "best" and goal == "in_time":
        return plan_as_it_is(incident).plan
    if algorithm == "best":
        return counted_best(incident, goal, STEPS_EACH, seconds=PLANNING_SECONDS).plan
    own = find(algorithm).own(parameters)
    return solve(
        incident, algorithm, goal=goal, seconds=PLANNING_SECONDS, seed=seed, parameters=own
    ).plan


def drawn(stress: Stress, run: int) -> Incident:
    """The incident with the travel times and capacities of this run."""
    rng = np.random.default_rng([stress.seed, run])
    return with_luck(stress.incident, rng, stress.travel_spread, stress.capacity_spread)


def without_holds(plan: Plan) -> list[Trip]:
    """Who goes where with what, without the waits that suited the planned times."""
    return [
        Trip(patient=t.patient, hospital=t.hospital, vehicle=t.vehicle, ride=t.ride)
        for t in plan.trips
    ]


def played(scene: Scene, trips: Sequence[Trip]) -> Outcome:
    """The trips in their order. Where a bed is gone, the patient goes where care comes soonest.

    The outcome has only its trips and KPIs, which halves the time of a run.
    """
    board = Board(Request(scene, seconds=np.inf))
    for ride in rides_of(trips):
        while ride:
            ride = _leave(board, ride)
    scored = timeline(scene, board.journeys)
    return Outcome(scored, (), (), kpis(scene, scored, {}), {})


def _leave(board: Board, ride: Ride[Trip]) -> list[Trip]:
    """Send the first, with those of the others who find a bed there too. Gives back the rest."""
    scene, (trip, *others) = board.scene, ride
    vehicle = scene.vehicle_of(trip) or board.fleet.ambulance_for(trip)
    pickup = board.fleet.pickup(scene.patients[trip.patient], vehicle, 0.0)
    offer = board.offer(pickup, trip.hospital)
    if offer and not offer.hold_min and not trip.ride:
        board.drive([trip])
        return others
    offer = offer or _elsewhere(board, pickup)
    if offer is None:
        return others
    along = _fitting(board, offer, [scene.patients[one.patient] for one in others])
    board.send(offer, along)
    gone = {patient.id for patient in along}
    return [one for one in others if one.patient not in gone]


def _fitting(board: Board, offer: Offer, patients: list[Patient]) -> list[Patient]:
    ward, vehicle = board.wards[offer.hospital], offer.pickup.vehicle
    visits = [offer.visit]
    taken: list[Patient] = []
    for patient in patients:
        visit = visit_of(patient, offer.arrive_min, offer.visit.order + len(visits))
        seated = may_carry(vehicle, [offer.pickup.patient, *taken, patient], offer.hospital)
        if seated and suits(ward.hospital, patient) and ward.has_bed(*visits, visit):
            visits.append(visit)
            taken.append(patient)
    return taken


def _elsewhere(board: Board, pickup: Pickup) -> Offer | None:
    """By another vehicle only if its own can go nowhere that has a bed."""
    if not any(board.offers(pickup._replace(vehicle=None))):
        return None
    others = (board.fleet.pickup(pickup.patient, one, 0.0) for one in board.scene.carriers)
    offers = (choose_soonest(board, board.offers(one)) for one in chain([pickup], others))
    return next(filter(None, offers), None)


def run_some(stress: Stress, runs: Sequence[int]) -> Floats:
    """By run and plan: the score on the goal, the patients unplaced, and the plan's two merits."""
    rows, plans = [], [without_holds(plan) for plan in stress.plans.values()]
    for run in runs:
        scene = Scene(drawn(stress, run))
        results = [Result("", Plan(), played(scene, trips), stress.goal) for trips in plans]
        rows.append(
            [(r.value, r.outcome.kpis.unplaced, *r.outcome.merit(stress.goal)[1:]) for r in results]
        )
    return np.array(rows, float)


def summary(stress: Stress, table: Floats) -> dict[str, Any]:
    """Plans that tie in a run share its win, and are each `unbeaten` in it.

    Wins depend on how many equal plans take part, so a plan `leads` by its mean.
    """
    first, second = table[:, :, _FIRST_MERIT], table[:, :, _SECOND_MERIT]
    second = np.where(first == first.max(axis=1, keepdims=True), second, -np.inf)
    won = second == second.max(axis=1, keepdims=True)
    wins = (won / won.sum(axis=1, keepdims=True)).mean(axis=0)
    means = [tuple(row) for row in table[:, :, _FIRST_MERIT:].mean(axis=0).round(6)]
    plans = []
    for i, (name, plan) in enumerate(stress.plans.items()):
        marks = np.percentile(table[:, i, _VALUE], (5, 25, 50, 75, 95)).tolist()
        plans.append(
            {
                "algorithm": name,
                "planned": Result(name, plan, score(stress.incident, plan), stress.goal).value,
                "mean": float(table[:, i, _VALUE].mean()),
                **dict(zip(("p5", "p25", "median", "p75", "p95"), marks, strict=True)),
                "mean_unplaced": float(table[:, i, _UNPLACED].mean()),
                "wins": float(wins[i]),
                "unbeaten": float(won[:, i].mean()),
                "leads": means[i] == max(means),
            }
        )
    settings = ("seed", "goal", "travel_spread", "capacity_spread")
    return {
        "runs": len(table),
        **{name: getattr(stress, name) for name in settings},
        "plans": plans,
    }
