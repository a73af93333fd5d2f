"""A scored plan under other survival curves."""

from core.clinical.curves import with_preset
from core.model import Incident
from core.model.scored_plan import ScoredPlan
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts


def survivors_under(incident: Incident, scored: ScoredPlan, preset: str) -> float:
    """Curves move no vehicle, so every time stands as it was scored, and a log stays as logged."""
    times = {t.patient: Facts(t.depart_min, t.arrive_min) for t in scored.outcome.trips}
    outcome = score_with_facts(with_preset(incident, preset), scored.plan, times)
    return outcome.kpis.expected_survivors
