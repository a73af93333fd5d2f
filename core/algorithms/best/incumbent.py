"""The best plan so far, by the referee's score, and the bound beside it. Threads share it."""

import math
import time
from threading import Lock

from core.algorithms.best.bound.lagrangian import Bound
from core.algorithms.best.completion import completed
from core.algorithms.best.search.arrays import Layout
from core.algorithms.best.search.plans import layout_with, plan_of
from core.algorithms.best.search.queues import evaluate
from core.algorithms.request import Proposal, Request
from core.model import Outcome, Plan
from core.referee import score
from core.text import msg


class Keeper:
    """`start` is the search's best plan by its own count, from which new runs set out."""

    def __init__(self, request: Request, empty: Layout, first: Plan) -> None:
        self.request, self.empty, self.bound = request, empty, Bound(request, empty)
        self.start, self._start_value = empty, -math.inf
        self.plan, self.outcome = first, score(request.scene.incident, first)
        # The longest that taking a plan in has taken: the search ends this much early.
        self.finishing_seconds = 0.0
        self._lock, self._reported = Lock(), 0.0
        self.offer_plan(first)
        self.report()

    def offer_plan(self, plan: Plan) -> Layout:
        """Another method's plan, or an earlier one. Gives it back as the search holds it."""
        began = time.monotonic()
        outcome = self._judge(plan)
        self.finishing_seconds = max(self.finishing_seconds, time.monotonic() - began)
        x = layout_with(self.request, self.empty, outcome)
        self._remember(x)
        return x

    def offer(self, x: Layout) -> None:
        if self._remember(x):
            began = time.monotonic()
            self._judge(plan_of(self.request, x.copy()))
            self.finishing_seconds = max(self.finishing_seconds, time.monotonic() - began)

    def proposal(self) -> Proposal:
        with self._lock:
            plan, outcome = self.plan, self.outcome
        if outcome.breaches:
            return Proposal(
                plan, notes=(msg("The trips under way break a rule, so there is no bound."),)
            )
        return Proposal(plan, *self.bound.beside(outcome.kpis))

    def is_proven(self) -> bool:
        return not self.outcome.breaches and self.bound.beside(self.outcome.kpis)[1]

    def report(self) -> None:
        """Not more often than a page can follow."""
        now = time.monotonic()
        if self.request.report and now - self._reported > 0.3 + 5 * self.finishing_seconds:
            with self._lock:
                self._reported = now
            self.request.report(self.proposal())

    def _remember(self, x: Layout) -> bool:
        value = evaluate(x)
        with self._lock:
            if better := value > self._start_value:
                self.start, self._start_value = x.copy(), value
        return better

    def _rank(self, outcome: Outcome) -> tuple[float, ...]:
        kpis, merit = outcome.kpis, outcome.merit(self.request.goal)
        return -len(outcome.breaches), *merit[1:], kpis.placed, -kpis.weighted_time

    def _judge(self, plan: Plan) -> Outcome:
        incident = self.request.scene.incident
        outcome = score(incident, plan)
        # Carrying the others as well seldom gains on the goal, so a worse plan is not completed.
        if outcome.left and self._rank(outcome)[:2] >= self._rank(self.outcome)[:2]:
            plan = completed(self.request, plan)
            outcome = score(incident, plan)
        with self._lock:
            if self._rank(outcome) >= self._rank(self.outcome):
                self.plan, self.outcome = plan, outcome
        self.report()
        return outcome
