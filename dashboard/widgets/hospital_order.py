"""The order of hospitals, which is the same in every table and chart."""

from collections.abc import Sequence

from core import Incident
from core.model import Hospital
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of


def used_hospitals(incident: Incident, plans: Sequence[ScoredPlan]) -> list[Hospital]:
    """Those that any of the plans uses, nearest to the first station first."""
    scene = scene_of(incident)
    used = [h for h in incident.hospitals if any(h.id in plan.outcome.loads for plan in plans)]
    return sorted(used, key=lambda h: scene.travel.minutes(incident.stations[0].id, h.id))
