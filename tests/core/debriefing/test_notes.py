"""The trainer's notes: how lessons are told, the scorecard, and the way through files."""

import io
import json
from datetime import date, datetime

import openpyxl
import pytest

from core import InputError
from core.debriefing.assembly import assemble_debrief
from core.debriefing.notes import facts_of, told, vanished
from core.debriefing.review import review
from core.debriefing.scorecard import FIRST_AWAY, SCENE, scorecard
from core.editing import note_actions as act
from core.editing.log_actions import RowId, add_logs, edit_log
from core.editing.start_actions import correct_start
from core.editing.work import LOGS, StoredWork
from core.formats.incident_json import exercise_json
from core.formats.incidents import parse_exercise
from core.formats.workbook import workbook_bytes
from core.model.log import Exercise, Log, LogRow
from tests.incidents import incident

HOSPITALS = [
    {"id": "A", "name": "Almelo", "t1_per_hour": 1},
    {"id": "D", "name": "Deventer", "minutes": 12},
]
TEAM = 1
AWKWARD = '=1+1 <b>"één"</b>\n007'


def work_with(departures=(0, 0, 0), **changes):
    """Three T1s go to Almelo, which takes one an hour."""
    rows = [
        LogRow(line=number + 1, patient=str(number), hospital="A", depart_min=minute)
        for number, minute in enumerate(departures, 1)
    ]
    given = incident(HOSPITALS, ["T1"] * 3).replace(start=datetime(2026, 5, 1, 10), **changes)
    return StoredWork.of(Exercise(given, (Log(name="Red", rows=rows),)))


def team_of(work):
    return assemble_debrief(*work.exercise).teams[0]


def notes_of(work):
    return work.one(LOGS, TEAM).debrief


def told_in(work):
    return told(review(team_of(work)), notes_of(work))


def overload(work):
    return next(one for one in told_in(work) if one.key == "overload")


def reworded(work, **words):
    return act.reword_lesson(work, TEAM, "overload", words, facts_of(overload(work).lesson)).state


def sent_to_deventer(work, *lines):
    return edit_log(work, TEAM, {RowId("", line): {"hospital": "D"} for line in lines}).state


def test_lessons_are_struck_brought_back_and_reordered():
    work = act.add_entry(work_with(), TEAM, "lessons", "own-1", "Radio").state
    assert [one.key for one in told_in(work)] == ["overload", "own-1"]
    work = act.order_lessons(work, TEAM, ["own-1", "overload"]).state
    struck = act.strike_lesson(work, TEAM, "overload", struck=True).state
    assert [one.title for one in told_in(sent_to_deventer(struck, 4))] == ["Radio"]
    assert act.strike_lesson(struck, TEAM, "overload", struck=False).state == work
    assert [one.key for one in told_in(work)] == ["own-1", "overload"]


def test_words_stay_when_a_correction_leaves_the_facts_alone():
    work = reworded(work_with(), text="Two queued")
    work = edit_log(work, TEAM, {RowId("", 3): {"hospital": "Almelo", "arrive_min": 10.0}}).state
    assert (overload(work).text, overload(work).is_outdated) == ("Two queued", False)


def test_words_on_changed_facts_are_still_told_and_marked_until_they_are_checked():
    work = sent_to_deventer(reworded(work_with(), text="Two queued", advice="Count"), 4)
    lesson = overload(work)
    assert lesson.is_outdated
    assert (lesson.text, lesson.advice) == ("Two queued", "Count")
    assert overload(reworded(work, advice="Tally")).is_outdated
    assert overload(reworded(work, title="Full")).is_outdated
    assert overload(reworded(work, text="One queued")).text == "One queued"


def test_words_on_a_vanished_lesson_can_become_an_own_one():
    work = sent_to_deventer(reworded(work_with(), text="Two queued"), 3, 4)
    assert told_in(work) == []
    assert [one.text for one in vanished(review(team_of(work)), notes_of(work))] == ["Two queued"]
    work = act.adopt_lesson(work, TEAM, "overload", "own-1", "Full").state
    assert [(one.title, one.text) for one in told_in(work)] == [("Full", "Two queued")]


def test_an_entry_that_is_gone_or_emptied_is_refused():
    work = act.add_entry(work_with(), TEAM, "goals", "own-1", "Tally").state
    with pytest.raises(InputError, match="cannot be empty"):
        act.change_entry(work, TEAM, "goals", "own-1", {"text": " "})
    with pytest.raises(InputError, match="no longer there"):
        act.strike_lesson(work, TEAM, "own-2", struck=True)


def scene_of(work):
    return scorecard(team_of(work), notes_of(work))[0]


def first_away(work):
    line = next(one for one in scene_of(work).lines if one.indicator.id == FIRST_AWAY)
    return line.score, line.source


def rated(work, name, **values):
    return act.change_entry(work, TEAM, "scorecard", name, values).state


@pytest.mark.parametrize(
    ("departures", "expected"),
    [
        ((20, 15, 30), (2, "log")),
        ((20, 16, 30), (1, "log")),
        ((None, 15, 30), (2, "log")),
        ((None, 16, 30), (None, None)),
        (("soon", 16, 30), (None, None)),
        ((None, None, None), (None, None)),
    ],
)
def test_the_log_scores_the_first_departure_only_where_it_settles_it(departures, expected):
    work = work_with(departures)
    assert first_away(work) == expected
    assert len(scene_of(work).scores) == (expected[0] is not None)


def test_an_assumed_start_scores_nothing():
    assert first_away(work_with(assumed=["start_unknown"])) == (None, None)


def test_the_trainer_overrules_the_log_by_a_time_or_a_score():
    work = rated(work_with(), FIRST_AWAY, at_min=18)
    assert first_away(work) == (1, "time")
    work = rated(work, FIRST_AWAY, score=0)
    assert first_away(work) == (0, "trainer")
    assert rated(work, FIRST_AWAY, score=None, at_min=None) == work_with()


def test_there_is_a_total_only_when_every_line_has_a_score():
    work = work_with()
    for indicator in SCENE:
        assert scene_of(work).total is None
        if indicator.id != FIRST_AWAY:
            work = rated(work, indicator.id, score=1)
    assert (scene_of(work).total, scene_of(work).most) == (10 + 2, 22)


def full_notes():
    work = reworded(work_with(), title=AWKWARD, advice="12")
    work = act.strike_lesson(work, TEAM, "idle", struck=True).state
    for part in ("lessons", "goals", "actions", "scorecard", "observations"):
        work = act.add_entry(work, TEAM, part, "own-1", AWKWARD).state
    for part, values in (
        ("actions", {"owner": "007", "due": date(2027, 3, 1)}),
        ("scorecard", {"score": 0, "at_min": 0}),
        ("observations", {"at_min": 1 / 3}),
    ):
        work = act.change_entry(work, TEAM, part, "own-1", values).state
    return act.order_lessons(work, TEAM, ["own-1", "overload"]).state


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_notes_come_back_from_a_workbook(language):
    exercise = full_notes().exercise
    read = parse_exercise(workbook_bytes(*exercise, language), "ours.xlsx").exercise
    assert (read.incident.format, read.logs) == (3, exercise.logs)


def test_a_wrong_score_in_a_workbook_is_refused_with_its_place():
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(*full_notes().exercise)))
    points = next(column for column in book["Logs"].columns if column[0].value == "Points")
    cell = next(one for one in points if one.value == 0)
    cell.value = 5
    book.save(content := io.BytesIO())
    with pytest.raises(InputError, match=f"sheet Logs, row {cell.row}.*score"):
        parse_exercise(content.getvalue(), "ours.xlsx")


def test_json_is_format_3_only_with_notes():
    assert json.loads(exercise_json(work_with().exercise))["format"] == 2
    exercise = full_notes().exercise
    read = parse_exercise(exercise_json(exercise).encode(), "ours.json").exercise
    assert (read.incident.format, read.logs) == (3, exercise.logs)


def test_observed_clock_times_stay_when_the_start_is_corrected():
    work = correct_start(rated(work_with(), "vest", at_min=4), datetime(2026, 5, 1, 9, 50)).state
    assert notes_of(work).scorecard[0].at_min == 14


def test_the_same_log_dropped_again_is_no_second_team():
    work = full_notes()
    assert add_logs(work, work_with().exercise.logs).state == work
