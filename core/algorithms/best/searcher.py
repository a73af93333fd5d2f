"""One thread's share of the search: runs of annealing that grow longer, and dives."""

import random
import time
from collections.abc import Callable

import numpy as np

from core.algorithms.best.bound.column_generation import DIVE_WORK, Diver, Route, for_diving
from core.algorithms.best.bound.districts import district
from core.algorithms.best.bound.network import step_for
from core.algorithms.best.incumbent import Keeper
from core.algorithms.best.search import annealing
from core.algorithms.best.search.arrays import Layout
from core.algorithms.best.search.plans import with_routes
from core.model.record import COUNTING

# Steps of a run, for each patient.
FIRST_RUN, POLISH = 1000, 3000
# With fewer patients many short runs do best, some so warm that they start from anywhere.
FEW = 20
GROWTH = 4
# How much survival counts beside one patient rescued, in the runs that look for more of those.
GUIDING_TIE = 0.5


class Search:
    def __init__(self, keeper: Keeper, seed: int, minute_worth: float) -> None:
        self.keeper, self.rng, self.minute_worth = keeper, random.Random(seed), minute_worth
        self.patients = len(keeper.empty.people) - len(keeper.request.fixed)
        self.longest_run = min(100 * self.patients, 3000) * self.patients**2
        self.steps_a_second = 500_000.0

    def seconds_left(self) -> float:
        return self.keeper.request.seconds_left() - 3 * self.keeper.finishing_seconds - 0.03

    def is_over(self) -> bool:
        return self.seconds_left() <= 0 or self.keeper.is_proven()

    def go_on(self, first_run: int = FIRST_RUN) -> None:
        """Until the time is up. The last run gets all that is left, and cools by the clock."""
        steps = min(first_run * self.patients, self.longest_run)
        while not self.is_over():
            left = self.seconds_left()
            if 2.5 * steps > left * self.steps_a_second:
                steps = int(1.5 * left * self.steps_a_second) + 1
            self.improve(steps, seconds=left)
            steps = min(GROWTH * steps, self.longest_run)

    def count_off(self, steps: int) -> None:
        """So many steps, whatever the clock says short of the time limit."""
        while steps > 0 and not self.is_over():
            self.improve(min(steps, self.longest_run))
            steps -= self.longest_run

    def improve(self, steps: int, seconds: float | None = None) -> None:
        """From the best plan so far. A longer run can afford to start warmer."""
        x, goal = self.keeper.start.copy(), self.keeper.request.goal
        warm = min(6.0, max(0.5, steps / self.patients / 2000)) * self.rng.uniform(0.6, 1.6)
        if self.patients < FEW:
            warm = self.rng.choice((3, 10, 40, 1e3, 1e9))
        if goal in COUNTING and not self.keeper.is_proven():
            annealing.set_objective(x, GUIDING_TIE)
            x = self._cool(x, warm, steps * 4 // 5, seconds and 0.8 * seconds, self.is_over)
            annealing.set_objective(x)
            steps, seconds, warm = steps // 5, seconds and 0.2 * seconds, 1
        self.keeper.offer(self._cool(x, warm, steps, seconds, self.is_over))

    def polish(self, x: Layout, steps_each: int = POLISH, *, timed: bool = True) -> None:
        seconds = self.seconds_left() if timed else None
        self.keeper.offer(
            self._cool(x, 1, steps_each * self.patients, seconds, lambda: self.seconds_left() <= 0)
        )

    def dive(self, diver: Diver, again: Callable[[int], bool], *, timed: bool = True) -> None:
        """Each later dive keeps some routes of the best one so far."""
        best: list[Route] = []
        done = 0
        while again(done) and not self.is_over():
            routes = diver.dive(self.rng.sample(best, len(best) // 3), self.is_over)
            if sum(route.worth for route in routes) >= sum(route.worth for route in best):
                best = routes
            self.polish(with_routes(self.keeper.empty, diver.stops(routes)), FIRST_RUN, timed=timed)
            done += 1

    def dive_by_district(self, until_seconds_left: float = 0) -> None:
        """Each time around a patient who is not rescued, so that the dive has something to win."""
        keeper, fixed = self.keeper, len(self.keeper.request.fixed)
        while self.seconds_left() > until_seconds_left and not self.is_over():
            x = keeper.start
            counts = x.people["ideal"] > 0
            missed = fixed + np.flatnonzero(~counts[fixed:])
            part = district(x, self.rng.choice(missed.tolist())) if len(missed) else None
            end = 10 + x.people["care"][counts].max(initial=0)
            if part is None or not (step := step_for(part.layout, end, DIVE_WORK)):
                return
            diver = Diver(for_diving(keeper.request, part.layout, step, end, 0), np.zeros(0), 0)
            stops = diver.stops(diver.dive([], self.is_over))
            self.polish(with_routes(keeper.empty, part.in_whole(stops, keeper.start)), 100)

    def _cool(
        self,
        x: Layout,
        warm_min: float,
        steps: int,
        seconds: float | None,
        over: Callable[[], bool],
    ) -> Layout:
        """Temperatures are given in minutes of one patient's delay."""
        unit = self.minute_worth
        if self.keeper.request.goal in COUNTING:
            unit *= x.rules[0]["tie"] / GUIDING_TIE
        x.rules["random"], began = self.rng.getrandbits(62), time.monotonic()
        cold_min = min(0.15, warm_min / 10)
        best, done = annealing.run(
            x, warm_min * unit, cold_min * unit, max(1, steps), seconds, over
        )
        if done > 1000:
            self.steps_a_second = done / max(1e-6, time.monotonic() - began)
        return best
