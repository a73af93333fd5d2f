"""Bounds on the goal: a loose one at once, and the tightest that has been shown since."""

import math

import numpy as np

from core.algorithms.best.bound.network import highest, reachable
from core.algorithms.best.objective import Stake, worth
from core.algorithms.best.search.arrays import NO_LIMIT, Layout, may_take
from core.algorithms.legs import Floats
from core.algorithms.request import Request
from core.model import Kpis
from core.model.record import COUNTING

TOLERANCE = 1e-6


def earliest_arrivals(x: Layout) -> Floats:
    """By patient and hospital, as if they were the only patient; infinite where they cannot go."""
    rules, people = x.rules[0], x.people
    usable = reachable(x) & ((highest(x, "beds") > 0) | (x.wards["discharges"] > 0))
    earliest = np.full((len(people), len(x.wards)), np.inf)
    for kind, carries in set(x.fleet[["kind", "carries"]].tolist()):
        fleet = x.fleet[(x.fleet["kind"] == kind) & (x.fleet["carries"] == carries)]
        fetch = x.fetch[kind]
        there = (fleet["free_min"] + fetch[:, fleet["place"]]).min(axis=1)
        # Given times need not be shortest paths, so going by way of a hospital may be quicker.
        load = fleet["load_min"].min()
        freed = (there[:, None] + x.carry[kind]).min(axis=0) + load + fleet["handover_min"].min()
        from_hospitals = fetch[:, rules["first_hospital"] : -1]
        there = np.minimum(there, freed.min() + from_hospitals.min(axis=1))
        leaves = np.maximum(there[people["station"]], people["ready"]) + load
        leaves[~may_take(carries, people["rank"])] = np.inf
        np.minimum(earliest, leaves[:, None] + x.carry[kind][people["station"]], out=earliest)
    earliest[~(usable & x.suits[people["need"]])] = np.inf
    fixed = people[: rules["fixed"]]
    earliest[: len(fixed)] = np.inf
    earliest[np.arange(len(fixed)), fixed["hospital"]] = np.maximum(fixed["arrive"], fixed["hold"])
    return earliest


class Bound:
    """The tightest of what has been shown so far, in the goal's own unit."""

    def __init__(self, request: Request, x: Layout) -> None:
        self.goal, self.uncared = request.goal, float(x.people["uncared"].sum())
        earliest = earliest_arrivals(x).min(axis=1)
        people, earliest = x.people[earliest < np.inf], earliest[earliest < np.inf]
        in_all = highest(x, "beds")
        beds = int(np.where(x.wards["discharges"] > 0, NO_LIMIT, in_all).sum())
        self.most_weight = float(np.sort(people["weight"])[::-1][:beds].sum())
        minutes = np.maximum(0, earliest - people["injured"])
        order = np.argsort(minutes)
        self._weights = np.cumsum([0, *people["weight"][order]])
        self._times = np.cumsum([0, *(people["weight"] * minutes)[order]])
        stakes = (Stake(*row) for row in people[list(Stake._fields)].tolist())
        alone = [
            float(worth(stake, minute, self.goal, request.scene.settings, 0))
            for stake, minute in zip(stakes, earliest, strict=True)
        ]
        # The most worth that any plan has, by the prize for placing; only `time` has a prize.
        self._most = {} if self.goal == "time" else {0.0: sum(sorted(alone, reverse=True)[:beds])}

    def note(self, prize_min: float, most_worth: float) -> None:
        """Take in that no plan is worth more than this at that prize. The tightest is kept."""
        self._most = self._most | {prize_min: min(most_worth, self._most.get(prize_min, math.inf))}

    def worth_of(self, kpis: Kpis, prize_min: float) -> float:
        """A scored plan's worth as the search counts it, to set against what `note` takes."""
        if self.goal == "time":
            return prize_min * kpis.placed_weight - kpis.weighted_time
        if self.goal == "survivors":
            return kpis.expected_survivors - self.uncared
        return kpis.on_goal(self.goal)

    def places_most(self, kpis: Kpis) -> bool:
        """Whether no plan could place a greater weight of patients, going by the beds."""
        return kpis.placed_weight >= self.most_weight - TOLERANCE

    def beside(self, kpis: Kpis) -> tuple[float, bool]:
        """The bound, and whether a plan with these KPIs is thereby proven best.

        For `time` it holds for every plan that places at least this plan's weight.
        """
        if self.goal in COUNTING:
            most = math.floor(self._most[0] + TOLERANCE)
            return most, most == kpis.on_goal(self.goal)
        if self.goal == "survivors":
            score, bound = kpis.expected_survivors, self.uncared + self._most[0]
            if abs(bound - score) < TOLERANCE:
                return score, True
            return bound, False
        placed, score = kpis.placed_weight, kpis.weighted_time
        priced = (prize * placed - most for prize, most in self._most.items())
        bound = max([float(np.interp(placed, self._weights, self._times)), *priced])
        if abs(bound - score) < TOLERANCE * max(1, score / 100):
            return score, self.places_most(kpis)
        return bound, False
