"""One thread's share of the search: runs of annealing, and dives, that grow longer."""

import math
import random
import time
from collections.abc import Callable

from core.algorithms.best.bound.dive import Dive, for_diving
from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.incumbent import LEAST_SECONDS, Keeper
from core.algorithms.best.networks import FIRST_TURNS, Networks
from core.algorithms.best.search import annealing
from core.algorithms.best.search.arrays import Layout
from core.model.record import COUNTING

# Steps of a run, for each patient.
QUICK_RUN, SHORT_RUN, POLISH = 200, 1000, 3000
# With fewer patients many short runs do best, some so warm that they start from anywhere.
FEW = 20
GROWTH = 3
# How much survival counts beside one patient rescued, in the runs that look for more of those.
GUIDING_TIE = 0.5
# The passes of a dive, at least and as a rule, and the longest step in which it is of use.
LEAST_DIVE_TURNS, DIVE_TURNS, LONGEST_DIVE_STEP = 500, 1750, 3
DIVE_SECONDS = 1.0
# Warmth melts what a dive has built, so after a good one this share of the runs stays cool.
COOL_SHARE = 0.7


class Search:
    def __init__(self, keeper: Keeper, seed: int, minute_worth: float) -> None:
        self.keeper, self.rng, self.minute_worth = keeper, random.Random(seed), minute_worth
        self.counting = keeper.request.goal in COUNTING
        self.patients = len(keeper.empty.people) - len(keeper.request.fixed)
        self.longest_run = min(100 * self.patients, 3000) * self.patients**2
        self.steps_a_second = 2_000_000.0

    def seconds_left(self) -> float:
        """The time for searching, less a reserve to finish the plan. It can be negative."""
        return self.keeper.request.seconds_left() - 3 * self.keeper.finishing_seconds - 0.03

    def is_over(self) -> bool:
        """Whether the time is up, or more search could change nothing that is shown."""
        return self.seconds_left() <= 0 or self.keeper.is_settled()

    def spend(self, seconds: float, *, diving: bool) -> None:
        """One long run does better than two, so one that is nearly the last gets all the time."""
        if 2.2 * seconds > self.seconds_left():
            seconds = self.seconds_left()
        end = time.monotonic() + seconds
        while not self.is_over():
            left = end - time.monotonic()
            if left <= 0.02 * seconds:
                return
            if diving and self._dive_and_polish(left):
                still_left = end - time.monotonic()
                diving = still_left > 0.6 * (left - still_left)
            else:
                self.improve(min(self.longest_run, self._steps_in(left)), left)

    def rough_out(self) -> None:
        """A quick run, which shows how far in time a good plan reaches."""
        x, seconds = self.keeper.start.copy(), self.keeper.request.seconds / 10
        self.keeper.offer(self._cool(x, 1, QUICK_RUN * self.patients, seconds, self.is_over))

    def open(self, *, diving: bool) -> None:
        """Search up to the first moment at which the answer can be settled."""
        self.spend(self.keeper.request.started + LEAST_SECONDS - time.monotonic(), diving=diving)

    def go_on(self, *, diving: bool) -> None:
        """Until it is over, by turns diving and annealing, each time for longer."""
        while not self.is_over():
            spent = time.monotonic() - self.keeper.request.started
            self.spend((GROWTH - 1) * spent, diving=diving)
            diving = not diving

    def count_off(self, steps: int) -> None:
        """So many steps, whatever the clock says short of the time limit."""
        while steps > 0 and not self.is_over():
            self.improve(min(steps, self.longest_run))
            steps -= self.longest_run

    def improve(self, steps: int, seconds: float | None = None) -> None:
        """From the best plan so far. A longer run can afford to start warmer."""
        x = self.keeper.start.copy()
        warm = min(6.0, max(0.5, steps / self.patients / 2000)) * self.rng.uniform(0.6, 1.6)
        if self.patients < FEW:
            warm = self.rng.choice((3, 10, 40, 1e3, 1e9))
        elif self.keeper.dived and self.rng.random() < COOL_SHARE:
            warm = self.rng.uniform(0.3, 0.8)
        if self.counting and not self.keeper.is_proven():
            annealing.set_objective(x, GUIDING_TIE)
            x = self._cool(x, warm, steps * 4 // 5, seconds and 0.8 * seconds, self.is_over)
            annealing.set_objective(x)
            steps, seconds, warm = steps // 5, seconds and 0.2 * seconds, 1
        self.keeper.offer(self._cool(x, warm, steps, seconds, self.is_over))

    def polish(self, x: Layout, steps_each: int, *, timed: bool = True) -> None:
        """A cool run, which goes on even if the answer is settled."""
        seconds = self.seconds_left() if timed else None
        self.keeper.offer(
            self._cool(x, 1, steps_each * self.patients, seconds, lambda: self.seconds_left() <= 0)
        )

    def break_ties(self) -> None:
        """Once a count is proven, one run for what decides between plans with that count."""
        if self.counting and self.keeper.is_proven():
            self.polish(self.keeper.start.copy(), POLISH)

    def dive(self, seconds: float, *, timed: bool) -> Layout | None:
        """With the work that usually takes so long, if that suffices and vehicles are a limit."""
        keeper, x, began = self.keeper, self.keeper.empty, time.monotonic()
        networks = Networks(keeper, self.is_over)
        step = networks.step_for(DIVE_TURNS, min(seconds, DIVE_SECONDS)) or math.inf
        if step > 1:
            step = max(1, networks.step_for(LEAST_DIVE_TURNS, seconds) or math.inf)
        if x.rules[0]["unlimited"] or step > LONGEST_DIVE_STEP:
            return None
        relaxed = for_diving(keeper.request, x, step, networks.end, networks.prize)
        pricer = Pricer(relaxed, self.minute_worth)
        networks.guess(pricer)
        turns = min(DIVE_TURNS, networks.turns_in(seconds, step))
        first_turns = min(FIRST_TURNS, turns // 3)
        for _ in networks.descend(pricer, first_turns, 0.35 * seconds if timed else None):
            pass
        priced = time.monotonic()

        def hurry() -> float:
            if self.is_over():
                return math.inf
            if not timed:
                return 0.0
            return (time.monotonic() - priced) / max(0.01, began + seconds - priced)

        return Dive(pricer, x, self.rng.getrandbits(32)).run(turns - first_turns, hurry)

    def _dive_and_polish(self, seconds: float) -> bool:
        """False if there can be no dive."""
        began = time.monotonic()
        # A large incident may take longer over its dive, as nothing else does as much for it.
        needed = Networks(self.keeper, self.is_over).seconds_for(3 * LEAST_DIVE_TURNS, 1)
        x = self.dive(min(max(0.8 * seconds, needed), 0.7 * self.seconds_left()), timed=True)
        if x is None:
            return False
        self.keeper.offer(x, dived=True)
        spent = time.monotonic() - began
        # Annealing seldom raises a count, so there the time is better spent on another dive.
        longest = (0.3 if self.counting else 2) * spent
        polishing = min(max(seconds - spent, 0.1 * spent), longest, self.seconds_left())
        if polishing > 0:
            x = self._cool(x, 0.4, self._steps_in(polishing), polishing, self.is_over)
            self.keeper.offer(x, dived=True)
        return True

    def _steps_in(self, seconds: float) -> int:
        """More than fit, so that the clock decides."""
        return int(1.5 * seconds * self.steps_a_second) + 1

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
        if self.counting:
            unit *= x.rules[0]["tie"] / GUIDING_TIE
        x.rules["random"], began = self.rng.getrandbits(62), time.monotonic()
        cold_min = min(0.15, warm_min / 5)
        best, done = annealing.run(
            x, warm_min * unit, cold_min * unit, max(1, steps), seconds, over
        )
        if done > 1000:
            self.steps_a_second = done / max(1e-6, time.monotonic() - began)
        return best
