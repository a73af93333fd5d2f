"""Plans scored many times over, with uncertain travel times and capacities.

A run's draws depend only on the seed and its number, so it gives the same wherever it runs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.algorithms.board import Board
from core.algorithms.registry import find
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest
from core.algorithms.solving import solve
from core.algorithms.tables import Floats
from core.model import Goal, Incident, Leg, Outcome, Plan, Result
from core.model.parts import LIMITS
from core.referee import Scene, scene_of, score

PLANNING_STEPS = 1_000_000
# Long enough that a method ends by itself, so that its plan repeats.
PLANNING_SECONDS = 120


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
    own = find(algorithm).own({**parameters, "iterations": PLANNING_STEPS})
    return solve(
        incident, algorithm, goal=goal, seconds=PLANNING_SECONDS, seed=seed, parameters=own
    ).plan


def _factors(rng: np.random.Generator, spread: float, count: int) -> list[float]:
    sigma = np.sqrt(np.log1p(spread**2))
    factors: list[float] = np.exp(sigma * rng.standard_normal(count) - sigma**2 / 2).tolist()
    return factors


def drawn(stress: Stress, run: int) -> Incident:
    """Half of the variance in road times is the day's, and half each hospital's own.

    A hospital's four limits move together. Flights keep their times.
    """
    incident, travel = stress.incident, scene_of(stress.incident).travel
    rng, count = np.random.default_rng([stress.seed, run]), len(incident.hospitals)
    day, *roads = _factors(rng, stress.travel_spread / np.sqrt(2), 1 + count)
    road = {h.id: factor for h, factor in zip(incident.hospitals, roads, strict=True)}
    room = dict(zip(road, _factors(rng, stress.capacity_spread, count), strict=True))
    luck = dict(zip(road, rng.random(count).tolist(), strict=True))

    def scaled(name: str, values: Mapping[str, Any]) -> dict[str, int]:
        given = (limit for limit in LIMITS if values.get(limit) is not None)
        return {limit: int(values[limit] * room[name] + luck[name]) for limit in given}

    given = {(leg.origin, leg.destination): leg for leg in incident.travel}
    pairs = dict.fromkeys([*given, *((s.id, h) for s in incident.stations for h in road)])
    legs = tuple(
        Leg.model_construct(
            origin=a,
            destination=b,
            ambulance_min=travel.minutes(a, b) * day * road.get(a, 1) * road.get(b, 1),
            helicopter_min=given[a, b].helicopter_min if (a, b) in given else None,
        )
        for a, b in pairs
    )
    s = incident.settings
    estimate = {
        name: getattr(s, name) * day for name in ("ambulance_start_min", "ambulance_min_per_km")
    }
    return incident.model_copy(
        update={
            "settings": s.model_copy(update=estimate),
            "hospitals": tuple(
                h.model_copy(update=scaled(h.id, vars(h))) for h in incident.hospitals
            ),
            "events": tuple(
                e.model_copy(update={"set": e.set | scaled(e.hospital, e.set)}) if e.hospital else e
                for e in incident.events
            ),
            "travel": legs,
        }
    )


def played(scene: Scene, plan: Plan) -> Outcome:
    """The plan's order, vehicles and hospitals without its holds. If a bed is gone, the soonest."""
    board = Board(Request(scene, seconds=np.inf))
    for trip in plan.trips:
        vehicle = scene.vehicles[trip.vehicle] if trip.vehicle else board.fleet.ambulance_for(trip)
        patient = scene.patients[trip.patient]
        for one in (vehicle, *scene.carriers):  # Another vehicle only if its own cannot go at all.
            pickup = board.fleet.pickup(patient, one, 0.0)
            offer = board.offer(pickup, trip.hospital) or choose_soonest(
                board, board.offers(pickup)
            )
            if offer:
                board.send(offer)
            if offer or not any(board.offers(pickup._replace(vehicle=None))):
                break
    return score(scene.incident, board.proposal().plan)


def run_some(stress: Stress, runs: Sequence[int]) -> Floats:
    """By run and plan: the score on the goal, the patients unplaced, and the plan's two merits."""
    rows = []
    for run in runs:
        scene = scene_of(drawn(stress, run))
        results = [Result(n, p, played(scene, p), stress.goal) for n, p in stress.plans.items()]
        rows.append(
            [(r.value, r.outcome.kpis.unplaced, *r.outcome.merit(stress.goal)[1:]) for r in results]
        )
    return np.array(rows, float)


def summary(stress: Stress, table: Floats) -> dict[str, Any]:
    """Plans that tie in a run share its win."""
    first, second = table[:, :, 2], table[:, :, 3]
    second = np.where(first == first.max(axis=1, keepdims=True), second, -np.inf)
    won = second == second.max(axis=1, keepdims=True)
    wins = (won / won.sum(axis=1, keepdims=True)).mean(axis=0)
    plans = []
    for i, (name, plan) in enumerate(stress.plans.items()):
        marks = np.percentile(table[:, i, 0], (5, 25, 50, 75, 95)).tolist()
        plans.append(
            {
                "algorithm": name,
                "planned": Result(name, plan, score(stress.incident, plan), stress.goal).value,
                "mean": float(table[:, i, 0].mean()),
                **dict(zip(("p5", "p25", "median", "p75", "p95"), marks, strict=True)),
                "mean_unplaced": float(table[:, i, 1].mean()),
                "wins": float(wins[i]),
            }
        )
    settings = ("seed", "goal", "travel_spread", "capacity_spread")
    return {
        "runs": len(table),
        **{name: getattr(stress, name) for name in settings},
        "plans": plans,
    }
