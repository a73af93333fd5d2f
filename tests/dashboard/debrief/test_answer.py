"""Who was late, and the questions worth asking. A T1 has 90 minutes here, and a T2 240."""

from types import SimpleNamespace

import pytest

import core
from core.debriefing.assembly import assemble_debrief
from core.debriefing.assumptions import Assumption, worth_asking
from core.model.log import Log, LogRow
from core.model.scored_plan import ScoredPlan
from dashboard.debrief import answer, key_figures
from dashboard.debrief.reviewed import Reviewed, side_by_side

HEAD = {"id": "005", "triage": "T1", "injury": "head injury", "age": 67}


def team_of(patients, *trips, **hospital):
    """A trip is a patient and the minute of arrival, after a drive of 20 minutes."""
    incident = core.Incident.from_dict(
        {
            "format": 1,
            "name": "Crash",
            "start": "2026-03-02T13:00",
            "stations": [{"id": "S", "lat": 52, "lon": 6}],
            "hospitals": [{"id": "H", "level": 1, "lat": 52.2, "lon": 6, **hospital}],
            "patients": [{"station": "S", **patient} for patient in patients],
            "travel": [{"from": "S", "to": "H", "ambulance_min": 20}],
            "settings": {
                "unlimited_ambulances": True,
                "t1_deadline_min": 90,
                "t2_deadline_min": 240,
            },
        }
    )
    rows = [
        LogRow(line=line, patient=name, hospital="H", depart_min=at - 20.0, arrive_min=float(at))
        for line, (name, at) in enumerate(trips, 1)
    ]
    return assemble_debrief(incident, [Log(name="Blue", rows=rows)]).teams[0]


@pytest.mark.parametrize(
    ("arrival", "lines"),
    [
        (132, ["Head injury, 67 (no. 005, T1) reached care at 15:12, 42 minutes late."]),
        (91, ["Head injury, 67 (no. 005, T1) reached care at 14:31, 1 minute late."]),
        (90, []),
    ],
)
def test_a_late_patient_is_named_by_injury_number_and_clock(arrival, lines):
    assert answer.late_lines(team_of([HEAD], ("005", arrival)), 3) == lines


def test_t1s_come_first_and_among_them_those_without_care():
    patients = [HEAD, {"id": "6", "triage": "T2"}, {"id": "7", "triage": "T1"}]
    team = team_of(patients, ("005", 100), ("6", 400))
    assert answer.late_lines(team, 2) == [
        "No. 7 (T1) was not taken to hospital.",
        "Head injury, 67 (no. 005, T1) reached care at 14:40, 10 minutes late.",
        "1 more patient was not in time.",
    ]


def test_care_after_a_queue_is_marked_as_our_estimate():
    team = team_of([HEAD, {"id": "6", "triage": "T1"}], ("005", 50), ("6", 55), t1_per_hour=1)
    assert answer.late_lines(team, 1) == ["No. 6 (T1) reached care at ≈\xa014:50, 20 minutes late."]


def test_nothing_is_claimed_of_a_patient_whose_row_is_set_aside():
    team = team_of([HEAD], ("5", -30))
    assert answer.late_lines(team, 3) == []
    assert answer.in_time(team, None).endswith("1 row set aside: see Log.")


def test_a_tag_that_is_too_low_hides_nobody_and_the_dead_are_counted():
    patients = [
        {"id": "1", "triage": "T2", "true_triage": "T1"},
        {"id": "2", "triage": "T1", "true_triage": "T1"},
        {"id": "3", "triage": "dead"},
    ]
    team = team_of(patients, ("1", 120), ("2", 40))
    assert answer.late_lines(team, 3) == [
        "No. 1 (T1, tagged T2) reached care at 15:00, 30 minutes late."
    ]
    assert answer.in_time(team, None) == "Blue: 1 of 2 true T1 in care in time."
    assert answer.in_time(team, best_of(team)) == (
        "Blue: 1 of 2 true T1 in care in time; "
        "the best plan in hindsight, with the team's tags, has 2."
    )
    _truly, (own, best) = key_figures.by_true_class(team.incident, [team.scored, best_of(team)])
    assert [one.value(own.outcome.kpis) for one in key_figures.MAIN] == [1, None, 0, 100, None, 120]
    assert key_figures.MAIN[0].value(best.outcome.kpis) == 2
    assert answer.counts(team) == (
        "3 casualties: 2 T1, 1 dead by true class. "
        "Under-triage 50% (1 of 2). Over-triage 0% (0 of 2)."
    )


def test_a_true_class_for_the_wrong_tags_alone_gives_no_rate():
    team = team_of([HEAD, {"id": "1", "triage": "T2", "true_triage": "T1"}])
    assert answer.triage_rates(team) == [
        "Tagged too low: 1, too high: 0. The true class is known for 1."
    ]


def test_a_tag_that_is_too_high_makes_nobody_late_and_the_count_says_so():
    team = team_of([HEAD | {"true_triage": "T2"}], ("005", 132))
    assert answer.late_lines(team, 3) == []
    assert answer.in_time(team, None) == "Blue: 1 of 1 true T2 in care in time."


def best_of(team):
    return ScoredPlan.from_result("Best", core.solve(team.incident, "soonest"))


def test_the_count_in_time_does_not_hide_who_was_left():
    team = team_of([HEAD, {"id": "6", "triage": "T2"}], ("005", 40))
    assert answer.in_time(team, best_of(team)) == (
        "Blue: 1 of 1 T1 in care in time; the best plan in hindsight has 1. "
        "The team got 1 fewer into hospital care than that plan."
    )


def test_teams_share_a_best_plan_only_if_they_had_the_same_incident():
    teams = [team_of([HEAD | {"triage": tag}], ("005", 40)) for tag in ("T1", "T2", "T1")]
    first, other, third = (Reviewed(team, best_of(team)) for team in teams)
    groups = side_by_side([first, other, third])
    assert [incident for incident, _plans in groups] == [first.incident, other.incident]
    assert [[plan.title for plan in plans] for _incident, plans in groups] == [
        ["Blue", "Blue", "Best for Blue, Blue"],
        ["Blue", "Best for Blue"],
    ]
    assert groups[1][1][-1].outcome is other.best.outcome


def test_two_questions_are_asked_and_those_under_a_lesson_come_first():
    codes = ("capacity_unknown", "start_unknown", "seats_from_log", "times_assumed")
    capacity, start, _seats, times = assumptions = [Assumption(code) for code in codes]
    lesson = SimpleNamespace(rests_on=("times_assumed",))
    assert worth_asking(assumptions, [lesson, lesson]) == [times, capacity]
    assert worth_asking(assumptions, []) == [capacity, start]


def test_a_broken_rule_is_named():
    team = team_of([HEAD], ("005", 40), available=False)
    assert answer.in_time(team, None).endswith(
        "The team broke 1 rule: H is closed when patient 005 leaves for it at 13:20."
    )


def test_the_star_does_not_pass_to_a_worse_time_when_the_quicker_team_broke_a_rule():
    quick, slow = team_of([HEAD], ("005", 40), available=False), team_of([HEAD], ("005", 53))
    last_t1_away = key_figures.MAIN[3]
    assert last_t1_away.best([quick.outcome, slow.outcome], slow.incident) == [False, False]


@pytest.mark.parametrize(
    ("injury", "said"),
    [
        ("blauwe plek in de flank links, heeft veel pijn", "Blauwe plek in de flank links"),
        ("wond van 2,5 cm in de hals; bloedt door het verband", "Wond van 2,5 cm in de hals"),
        ("been, open breuk", "Been, open breuk"),
    ],
)
def test_a_long_injury_is_cut_where_its_first_phrase_ends(injury, said):
    (line,) = answer.late_lines(team_of([HEAD | {"injury": injury}], ("005", 132)), 1)
    assert line.startswith(f"{said}, 67 (no. 005")
