"""A scored plan under other survival curves."""

from core.clinical.curves import with_preset
from core.model import Incident, Result
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts


def survivors_under(incident: Incident, result: Result, preset: str) -> float:
    """Curves move no vehicle, so every time stands as it was scored, and a log stays as logged."""
    times = {t.patient: Facts(t.depart_min, t.arrive_min) for t in result.outcome.trips}
    outcome = score_with_facts(with_preset(incident, preset), result.plan, times)
    return outcome.kpis.expected_survivors
