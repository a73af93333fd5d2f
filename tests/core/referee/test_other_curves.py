import pytest

from core.clinical.curves import with_preset
from core.model.scored_plan import ScoredPlan
from core.referee import score
from core.referee.fleet import Facts
from core.referee.other_curves import survivors_under
from core.referee.outcomes import score_with_facts
from tests.incidents import incident, plan, random_incident, random_plan


def test_a_logged_arrival_stands():
    given, sent = incident([{"id": "H", "minutes": 10}], ["T1"]), plan(("1", "H"))
    logged = ScoredPlan("log", sent, score_with_facts(given, sent, {"1": Facts(5, 91)}))
    # The steep curve starts at 0.56 and halves after 91 minutes.
    assert survivors_under(given, logged, "steep") == pytest.approx(0.28)
    # The moderate one: 0.24 / (1 + (91 / 47) ** 1.3).
    assert survivors_under(given, logged, "moderate") == pytest.approx(0.0714, abs=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_a_plan_scores_as_it_would_afresh(seed):
    given = random_incident(seed)
    sent = random_plan(given, seed)
    afresh = score(with_preset(given, "steep"), sent).kpis.expected_survivors
    scored = ScoredPlan("any", sent, score(given, sent))
    assert survivors_under(given, scored, "steep") == pytest.approx(afresh)
