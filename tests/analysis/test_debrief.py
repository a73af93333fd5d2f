import pytest

import core
from core.analysis.debrief import mistriage, review
from core.analysis.findings import findings
from core.analysis.logs import scored
from core.files.logs import log_of_plan
from core.referee.second_look import by_true_triage, mean_stages
from tests.incidents import incident, plan, random_incident, random_plan

TWO = [
    {"id": "A", "name": "Almelo", "t1_per_hour": 1},
    {"id": "D", "name": "Deventer", "minutes": 16},
]


def texts(given, trips):
    return [finding.text for finding in findings(given, core.score(given, trips))]


def test_each_kind_of_finding():
    assert texts(incident(TWO, ["T1", "T1"]), plan(("1", "A"), ("2", "A")))[0] == (
        "2 waited 60 minutes at Almelo. Deventer was 6 minutes further and had room."
    )
    one_ambulance = incident(TWO, ["T2", "T1"], [{"id": "V"}])
    assert texts(one_ambulance, plan(("1", "A"), ("2", "A"))) == [
        "1 (T2) left at 0 min while 2 (T1) was ready. Going first, 2 would have been in care "
        "20 minutes sooner."
    ]
    assert texts(one_ambulance, plan({"patient": "2", "hospital": "A", "depart_min": 7})) == [
        "1 (T2) has no trip to a hospital. Almelo could have started care at 37 min.",
        "2 left at 7 min, but could have left 7 minutes earlier with V.",
    ]


def test_the_referee_bears_every_finding_out():
    count = 0
    for seed in range(60):
        given = random_incident(seed)
        outcome = core.score(given, random_plan(given, seed))
        for finding in findings(given, outcome):
            better = core.score(given, finding.plan)
            gain = better.kpis.expected_survivors - outcome.kpis.expected_survivors
            assert finding.survivors == pytest.approx(gain)
            assert gain > -1e-9
            assert len(better.breaches) <= len(outcome.breaches)
            count += 1
    assert count > 50


def test_hospital_choice_is_set_apart_from_timing():
    given = incident(TWO, ["T1", "T1"])
    late = plan(*({"patient": name, "hospital": "A", "depart_min": 5} for name in "12"))
    found = review(given, scored(given, log_of_plan("late", late.trips)), "time")
    assert found.outcome.kpis.weighted_time == 8 * (15 + 75)
    assert found.same_times.kpis.weighted_time == 8 * (15 + 21)
    assert mean_stages(given, found.outcome, "T1") == [0, 5, 10, 30]


def test_by_true_triage():
    def t1(minutes):
        return 0.85 / (1 + (minutes / 120) ** 2)

    given = incident(TWO, [{"triage": "T3", "true_triage": "T1"}, "T1"])
    outcome = core.score(given, plan(("2", "A")))
    assert by_true_triage(given, outcome).expected_survivors == pytest.approx(t1(10) + t1(360))
    wrong = mistriage(given)
    assert ([p.id for p in wrong.under], wrong.over) == (["1"], [])
    assert wrong.under_cost == pytest.approx(t1(16) - t1(360))
