import pytest

import core
from core.debriefing.lessons import Examiner
from core.debriefing.review import mistriage
from core.referee.second_look import by_true_triage, mean_stages
from tests.incidents import incident, plan

TWO = [
    {"id": "A", "name": "Almelo", "t1_per_hour": 1},
    {"id": "D", "name": "Deventer", "minutes": 16},
]


def test_where_the_minutes_went():
    given = incident(TWO, ["T1", "T1"])
    late = plan(*({"patient": name, "hospital": "A", "depart_min": 5} for name in "12"))
    assert mean_stages(given, core.score(given, late), "T1") == [0, 5, 10, 30]


def test_by_true_triage():
    def t1(minutes):
        return 0.85 / (1 + (minutes / 120) ** 2)

    given = incident(TWO, [{"triage": "T3", "true_triage": "T1"}, "T1"])
    outcome = core.score(given, plan(("2", "A")))
    assert by_true_triage(given, outcome).expected_survivors == pytest.approx(t1(10) + t1(360))
    wrong = mistriage(given)
    assert ([p.id for p in wrong.under], wrong.over) == (["1"], [])
    (lesson,) = Examiner(given, outcome).lessons()
    assert (lesson.kind, lesson.survivors) == ("triage", pytest.approx(t1(16) - t1(360)))
