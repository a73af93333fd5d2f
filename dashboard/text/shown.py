"""A scored plan with its title and colour."""

from collections.abc import Sequence
from dataclasses import dataclass

from core import Incident, Outcome, Result
from core.model import Hospital
from core.referee import scene_of


@dataclass(frozen=True)
class Shown:
    """A scored plan as the pages show it: one title and one colour everywhere.

    `estimates` are those of a log's departures and arrivals that it does not state.
    """

    title: str
    colour: str
    result: Result
    estimates: frozenset[float] = frozenset()

    @property
    def outcome(self) -> Outcome:
        return self.result.outcome


def used_hospitals(incident: Incident, plans: Sequence[Shown]) -> list[Hospital]:
    """Those that any of the plans uses, nearest to the first station first."""
    scene = scene_of(incident)
    used = [h for h in incident.hospitals if any(h.id in plan.outcome.loads for plan in plans)]
    return sorted(used, key=lambda h: scene.travel.minutes(incident.stations[0].id, h.id))
