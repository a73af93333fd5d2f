"""The best plan so far, by the referee's score, and the bound beside it. Threads share it."""

import math
import time
from threading import Lock

from core.algorithms.best.bound.ceiling import Bound
from core.algorithms.best.buses import without_passengers
from core.algorithms.best.completion import completed
from core.algorithms.best.search.arrays import Layout
from core.algorithms.best.search.plans import layout_with, plan_of
from core.algorithms.best.search.queues import evaluate
from core.algorithms.request import Proposal, Request
from core.model import Outcome, Plan
from core.model.record import COUNTING
from core.referee import score
from core.text import msg

# A gap is too small to show under a tenth of a survivor, or under this share of the weighted time.
SHOWN_SURVIVORS, SHOWN_SHARE = 0.1, 0.002
# The search goes on at least so long, and for this share of its limit, unless a plan is proven.
LEAST_SECONDS, LEAST_SHARE = 0.5, 0.1
# Between reports: so many seconds, plus this multiple of the time that taking a plan in takes.
_REPORT_SECONDS, _REPORT_FINISHES = 0.3, 5


class Keeper:
    """`start` is the search's best plan by its own count, from which new runs set out."""

    def __init__(self, request: Request, empty: Layout, first: Plan) -> None:
        # About what a simple method takes on this incident.
        self.first_seconds = time.monotonic() - request.started
        self.request, self.empty, self.bound = request, empty, Bound(request, empty)
        self.start, self._start_value = empty, -math.inf
        first = self._by_bus(first)
        self.plan, self.outcome = first, score(request.scene.incident, first)
        # The longest that taking a plan in has taken: the search ends this much early.
        self.finishing_seconds = 0.0
        # Whether a dive has ever given the best plan.
        self.dived = False
        self._lock, self._reported = Lock(), 0.0
        self.offer_plan(first)
        self._first_kpis = self.outcome.kpis
        self.report()

    def offer_plan(self, plan: Plan) -> Layout:
        """Another method's plan, or an earlier one. Gives it back as the search holds it."""
        began = time.monotonic()
        outcome = self._judge(self._by_bus(plan))
        self.finishing_seconds = max(self.finishing_seconds, time.monotonic() - began)
        x = layout_with(self.request, self.empty, outcome)
        self._remember(x)
        return x

    def offer(self, x: Layout, *, dived: bool = False) -> None:
        """A plan of the search. The referee scores it only if it beats the search's best."""
        if self._remember(x):
            self.dived |= dived
            began = time.monotonic()
            self._judge(self._by_bus(plan_of(self.request, x.copy())))
            self.finishing_seconds = max(self.finishing_seconds, time.monotonic() - began)

    def proposal(self) -> Proposal:
        """The best plan so far with its bound. It may be asked for while threads search."""
        with self._lock:
            plan, outcome = self.plan, self.outcome
        if outcome.breaches:
            return Proposal(
                plan, notes=(msg("The trips under way break a rule, so there is no bound."),)
            )
        return Proposal(plan, *self.bound.beside(outcome.kpis))

    def is_proven(self) -> bool:
        """Whether the best plan so far breaks no rule and meets the bound."""
        return not self.outcome.breaches and self.bound.beside(self.outcome.kpis)[1]

    def is_settled(self) -> bool:
        """Whether more search could change nothing that is shown. A counted run reads no clock."""
        request = self.request
        if self.is_proven():
            return True
        if request.goal in COUNTING or request.parameters.get("iterations"):
            return False
        if time.monotonic() < request.started + max(LEAST_SECONDS, LEAST_SHARE * request.seconds):
            return False
        kpis = self.outcome.kpis
        if request.goal == "survivors":
            return self._gap() < SHOWN_SURVIVORS
        return self.bound.places_most(kpis) and self._gap() < SHOWN_SHARE * kpis.weighted_time

    def is_out_of_reach(self) -> bool:
        """Settled, and ten times as far ahead of the first plan as it is under the bound."""
        goal = self.request.goal
        lead = abs(self.outcome.kpis.on_goal(goal) - self._first_kpis.on_goal(goal))
        return goal not in COUNTING and self.is_settled() and lead >= 10 * self._gap()

    def _gap(self) -> float:
        outcome = self.outcome
        if outcome.breaches:
            return math.inf
        return abs(self.bound.beside(outcome.kpis)[0] - outcome.kpis.on_goal(self.request.goal))

    def report(self) -> None:
        """Not more often than a page can follow."""
        now = time.monotonic()
        pause = _REPORT_SECONDS + _REPORT_FINISHES * self.finishing_seconds
        if self.request.report and now - self._reported > pause:
            with self._lock:
                self._reported = now
            self.request.report(self.proposal())

    def _remember(self, x: Layout) -> bool:
        value = evaluate(x)
        with self._lock:
            better = value > self._start_value
            if better:
                self.start, self._start_value = x.copy(), value
        return better

    def _rank(self, outcome: Outcome) -> tuple[float, ...]:
        kpis, merit = outcome.kpis, outcome.merit(self.request.goal)
        return -len(outcome.breaches), *merit[1:], kpis.placed, -kpis.weighted_time

    def _by_bus(self, plan: Plan) -> Plan:
        """With its T3s planned anew, unless that costs something on the goal."""
        others = without_passengers(self.request, plan)
        if len(others.trips) == len(plan.trips):
            return plan
        incident, anew = self.request.scene.incident, completed(self.request, others)
        # Without the weighted time, the last of the ties, by which an ambulance each would win.
        return max(anew, plan, key=lambda one: self._rank(score(incident, one))[:-1])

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
