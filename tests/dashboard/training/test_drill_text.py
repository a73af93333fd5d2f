import pytest

from core.training.grade import assess, grade
from core.training.script import Report
from core.training.state import State
from dashboard.app.text import situation
from dashboard.training import drill_text
from dashboard.training.drill_result import result_html
from tests.core.training.attempts import GIVEN, RESERVE, SCRIPT, attempt


@pytest.mark.parametrize(
    ("play", "ending"),
    [
        ({}, "A draw."),
        ({"t1": "far"}, "The adviser wins."),
        ({"t1": "local"}, "A plan that breaks a rule cannot win."),
        ({"t2": None}, "A plan that leaves more people behind cannot win."),
    ],
)
def test_the_verdict(play, ending):
    assert drill_text.verdict(grade(attempt(**play))).endswith(ending)


def test_an_early_finish_says_what_the_grade_covers():
    state = attempt(t2=None, until=7)
    found = grade(state)
    assert drill_text.headline(state, found) == "Grade 100 of 100, for the part that was played."
    assert "1 patient was not yet reported" in drill_text.facts(state, found)[-1]


def test_remarks_name_the_calls_and_who_was_left():
    state = attempt(t2=None, calls=RESERVE)
    calls, left = drill_text.remarks(state, grade(state))
    assert calls.startswith("You called 6 vehicles where 0 would do")
    assert left == "Left behind: 2."


def test_a_class_counts_each_habit_once_a_trainee():
    plays = [attempt(calls=RESERVE), attempt(calls=RESERVE), attempt()]
    habits = drill_text.common_habits([assess(state) for state in plays])
    assert habits == [("Called far too many vehicles", 2)]


def test_a_row_of_the_class_table():
    state = attempt(t2=None)
    name, progress, _, *figures = drill_text.table_row("Kim", state, assess(state))
    assert (name, progress, figures[:3]) == ("Kim", "Finished", ["1 of 1", 1, 0])
    assert drill_text.table_row("Kim", state, None)[1].endswith("1 of 2 sent")


def test_a_trainees_name_stays_text():
    state = attempt()
    html = result_html("<img src=x>", state, *assess(state))
    assert "&lt;img" in html and "<img" not in html


def test_who_left_a_patient_waiting_is_not_praised_for_keeping_vehicles_busy():
    praise = "No ambulance stood idle"
    assert praise in " ".join(assess(attempt())[1].went_well)
    assert praise not in " ".join(assess(attempt(t2=None))[1].went_well)


def test_casualties_beyond_the_count_are_news():
    counted = Report(at_min=0, t1=1, t2=0, t3=0, counted=True)
    state = State(GIVEN, script=SCRIPT.replace(reports=[counted]))
    news = [situation.news(state.at(minute)) for minute in (7, 8, 18)]
    assert news == [[], [f"{GIVEN.clock(8)}: 1 more casualty is found"], []]
