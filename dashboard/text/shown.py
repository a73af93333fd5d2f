"""A scored plan with its title and colour."""

from collections.abc import Sequence
from dataclasses import dataclass

from core import Incident, Outcome, Result
from core.model import Hospital, ScoredTrip
from core.referee import scene_of

# In place of an algorithm's name, for a log or a copy.
OWN = "plan"


@dataclass(frozen=True)
class Shown:
    """A scored plan as the pages show it: one title and one colour everywhere.

    `estimates` are those of a log's departures and arrivals that it does not state.
    `estimated` names them, each as a patient and `depart_min` or `arrive_min`.
    """

    title: str
    colour: str
    result: Result
    estimates: frozenset[float] = frozenset()
    estimated: frozenset[tuple[str, str]] = frozenset()

    @classmethod
    def with_estimates(
        cls, title: str, colour: str, result: Result, estimated: frozenset[tuple[str, str]]
    ) -> "Shown":
        trips = {trip.patient: trip for trip in result.outcome.trips}
        minutes = frozenset(getattr(trips[patient], time) for patient, time in estimated)
        return cls(title, colour, result, minutes, estimated)

    def is_estimate(self, trip: ScoredTrip, time: str) -> bool:
        return (trip.patient, time) in self.estimated

    def clock(self, incident: Incident, trip: ScoredTrip, time: str) -> str:
        """The trip's `depart_min` or `arrive_min`, marked if it is our estimate."""
        text = incident.clock(getattr(trip, time))
        return f"≈ {text}" if self.is_estimate(trip, time) else text

    @property
    def outcome(self) -> Outcome:
        return self.result.outcome


def used_hospitals(incident: Incident, plans: Sequence[Shown]) -> list[Hospital]:
    """Those that any of the plans uses, nearest to the first station first."""
    scene = scene_of(incident)
    used = [h for h in incident.hospitals if any(h.id in plan.outcome.loads for plan in plans)]
    return sorted(used, key=lambda h: scene.travel.minutes(incident.stations[0].id, h.id))
