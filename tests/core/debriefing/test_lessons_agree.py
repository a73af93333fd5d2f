"""No lesson contradicts the headline, another lesson, or what is known of the true class."""

from functools import cache

import pytest

from core.debriefing.assembly import assemble_debrief
from core.debriefing.lateness import late_patients
from core.debriefing.review import review
from core.formats.incidents import example_log, load_exercise, load_sample
from dashboard.debrief import answer, handout
from dashboard.debrief.lesson_pictures import picture_of
from dashboard.debrief.lesson_text import cost_of, evaluators_figures
from tests.core.debriefing.test_fairness import FAR, kinds, lessons, team_of
from tests.incidents import CASES, incident

DALFSEN, BATHMEN, TEAM_D = "exercises/dalfsen.xlsx", "teams/bathmen.xlsx", "teams/team-d.xlsx"
NEAR = {"id": "N", "name": "Near", "t1_per_hour": 1}
AWAY = {"id": "F", "name": "Far", "minutes": 40}


@cache
def debriefed(name):
    source, *logs = (CASES / one for one in ([BATHMEN, name] if name == TEAM_D else [name]))
    team = assemble_debrief(*load_exercise(source, logs).exercise).teams[-1]
    return team, review(team)


def lesson_of(name, kind):
    return next(one for one in debriefed(name)[1].lessons if one.kind == kind)


def test_a_question_is_not_headed_as_a_smaller_lesson():
    team, found = debriefed(DALFSEN)
    page = handout.handout_html(team.incident, team.scored, found, team.scored, team.log.debrief)
    assert "<b>Questions for the team:</b>" in page
    assert "Smaller lessons" not in page
    assert [title for title, _ in handout.later_on_paper(team, found)] == [
        "Questions for the team:"
    ]


@pytest.mark.parametrize("name", [DALFSEN, BATHMEN, TEAM_D])
def test_a_lesson_saves_only_those_whom_the_headline_calls_late(name):
    team, found = debriefed(name)
    late = {one.patient.id for one in late_patients(team)}
    assert any(lesson.saved for lesson in found.lessons)
    for lesson in found.lessons:
        assert set(lesson.saved) <= late
        assert late.isdisjoint(lesson.lost)


def test_whoever_would_be_late_instead_is_named_too():
    patients = [{"triage": "T2", "deadline_min": 40}, {"triage": "T1", "deadline_min": 40}]
    (lesson,) = lessons(incident(FAR, patients, [{"id": "V"}]), "1,H,V,0,30", "2,H,V,60,90")
    assert cost_of(lesson).endswith("In time with this put right: no. 2. Late instead: no. 1.")


def test_a_hospital_that_is_blamed_as_overloaded_never_had_room():
    for lesson in debriefed(DALFSEN)[1].lessons:
        assert lesson.kind != "too_far" or all(slip.other != "Isala" for slip in lesson.slips)


def test_one_free_place_is_not_given_out_by_two_lessons():
    # Near's one place would save 3 an hour's queue at Busy, or 1 half an hour's drive.
    busy = {"id": "B", "minutes": 12, "t1_per_hour": 1}
    given = incident([NEAR, busy, AWAY], ["T1"] * 3)
    assert kinds(given, "2,B,,0,12", "3,B,,1,13", "1,F,,2,42") == [("overload", True)]
    assert kinds(incident([NEAR, AWAY], ["T1"]), "1,F,,2,42") == [("too_far", True)]


@pytest.mark.parametrize(("truth", "kind"), [("T1", "triage"), ("T2", "too_far")])
def test_a_hospital_that_was_right_for_the_true_class_is_no_fault(truth, kind):
    given = incident(
        [NEAR, AWAY | {"minutes": 60}],
        ["T1", {"triage": "T2", "true_triage": truth, "deadline_min": 30}],
    )
    assert kinds(given, "1,N,,0,10", "2,F,,1,61") == [(kind, True)]


def test_nor_is_a_turn_that_was_right_for_the_true_class():
    given = incident(FAR, [{"triage": "T2", "true_triage": "T1"}, "T1"], [{"id": "V"}])
    assert kinds(given, "1,H,V,0,30", "2,H,V,60,90") == [("triage", True)]


def test_a_way_that_stays_the_same_is_drawn_once():
    team, _ = debriefed(TEAM_D)
    lanes, legend = picture_of(team.incident, team.outcome, lesson_of(TEAM_D, "triage"))
    assert (len(lanes), legend) == (1, "No. 11 as it went. Dark: wait or transfer.")


def test_a_supposed_transfer_is_told_beside_the_logged_time():
    cost = cost_of(lesson_of(BATHMEN, "need"))
    assert "16:41, but then needed a transfer, for which we count 60 minutes." in cost
    assert "17:41" not in cost


def test_someone_driven_to_a_sports_hall_was_not_left_behind():
    team = team_of(incident(FAR, ["T1", "T2"]), "1,H,,0,30", "2,Sporthal,,5,10")
    assert review(team).lessons == []
    figures = evaluators_figures(team.incident, [team.scored])
    assert ["Last T2 off the scene", "1 not to hospital"] in figures


def test_a_bed_that_is_our_guess_is_no_fact():
    given = incident([{"id": "H", "assumed": ["capacity_unknown"]}], ["T1", "T2"])
    (lesson,) = lessons(given, "1,H,,0,10")
    assert (lesson.kind, lesson.rests_on) == ("left", ("capacity_unknown",))
    assert lesson.text.endswith("H may have had a bed.")


def test_counts_say_whether_they_go_by_tag_or_by_true_class():
    team, _ = debriefed(BATHMEN)
    assert answer.casualty_count(team) == "16 casualties: 6 T1, 7 T2, 3 T3 by true class."
    assert evaluators_figures(team.incident, [team.scored])[0][0] == "By true class"


def test_no_praise_for_leaving_nobody_when_a_true_t2_stayed():
    goor = load_sample("goor")
    (team,) = assemble_debrief(goor, [example_log("goor", goor)]).teams
    went = {trip.patient for trip in team.outcome.trips}
    assert any(one.true_triage == "T2" and one.id not in went for one in team.incident.patients)
    assert not any("Nobody was left" in sentence for sentence in review(team).went_well)
