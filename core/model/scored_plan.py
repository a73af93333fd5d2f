"""A plan with the referee's outcome, whoever made it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from core.model.incident import Incident
from core.model.outcome import Outcome, ScoredTrip
from core.model.plan import Plan
from core.model.result import Result

# The times of a trip that a log may state, and that are otherwise worked out.
LOGGED_TIMES = ("depart_min", "arrive_min")


@dataclass(frozen=True)
class ScoredPlan:
    """A method's plan, a team's log, a user's copy or an attempt at a drill.

    `estimated` holds a patient and one of `LOGGED_TIMES` for each time that a log does not state.
    `result` is what a method said of its plan, and None for a person's plan.
    A plan keeps its `title` and `colour` on every page.
    """

    title: str
    plan: Plan
    outcome: Outcome
    colour: str = ""
    estimated: frozenset[tuple[str, str]] = frozenset()
    result: Result | None = None

    @classmethod
    def from_result(cls, title: str, result: Result, colour: str = "") -> Self:
        """A method's plan, which keeps the method's notes and bound."""
        return cls(title, result.plan, result.outcome, colour, result=result)

    @classmethod
    def from_outcome(cls, title: str, outcome: Outcome, colour: str = "") -> Self:
        """The plan is taken from the outcome's trips, so it has no reasons."""
        plan = Plan(trips=tuple(trip.planned for trip in outcome.trips))
        return cls(title, plan, outcome, colour)

    def in_colour(self, colour: str) -> Self:
        """A copy that the pages draw in this colour."""
        return replace(self, colour=colour)

    @property
    def notes(self) -> tuple[str, ...]:
        """The method's remarks on its plan."""
        return self.result.notes if self.result else ()

    @property
    def cut_short_notes(self) -> list[str]:
        """Those which say that this is not the plan that the method gives with enough time."""
        return [note for note in self.notes if getattr(note, "context", None) == "cut short"]

    @property
    def trace(self) -> Mapping[str, Any]:
        """The method's inner workings, for its own charts."""
        return self.result.trace if self.result else {}

    @property
    def is_ranked(self) -> bool:
        """Whether it may lead, or be marked as best."""
        return self.result is None or self.result.is_ranked

    @cached_property
    def estimated_minutes(self) -> frozenset[float]:
        """The values of the `estimated` times, to mark a figure that is one of them."""
        trips = {trip.patient: trip for trip in self.outcome.trips}
        return frozenset(getattr(trips[patient], time) for patient, time in self.estimated)

    def is_estimate(self, trip: ScoredTrip, time: str) -> bool:
        """Whether we worked out this time, one of `LOGGED_TIMES`, as the log lacks it."""
        return (trip.patient, time) in self.estimated

    def clock(self, incident: Incident, trip: ScoredTrip, time: str) -> str:
        """The trip's `depart_min` or `arrive_min`, marked if it is our estimate."""
        text = incident.clock(getattr(trip, time))
        return f"≈ {text}" if self.is_estimate(trip, time) else text
