import pytest

from core.editing.work import COPIES

LOG = "Patient;Hospital;Leaves;Arrives\n1;MST;10:02;10:40\n2;Almelo;10:02\n3;Almelo;10:02\n"


def copies(tab):
    return tab.app.session_state["opened"].work.all(COPIES)


@pytest.fixture
def tab(open_page):
    """A team's log, with the first patient left at the scene in a copy."""
    tab = open_page("crash", page="debrief")
    tab.paste(LOG)
    tab.fill("Team or year", "<i>Blue</i>")
    tab.click("Score this log")
    tab.open_tab("Replay")
    tab.select("View", "Move a patient")
    tab.select("Goes to", "Stays at the scene")
    return tab


def test_a_move_shows_its_effect_and_can_be_undone(tab):
    assert "1 more patient gets no care. Against <i>Blue</i>:" in tab.text_of(".sb-effect")
    tab.click("Undo: patient 1 left at the scene")
    assert "That makes a copy" in tab.text_of(".sb-effect")
    assert copies(tab) == {}


def plan_the_rest(tab):
    tab.waits = False
    tab.click("Plan the rest")


def until_planned(tab):
    tab.poll_until(lambda: not tab.find("Plan the rest", "button").disabled)


def test_planning_the_rest_is_one_step_that_carries_those_whom_the_log_left_out(tab):
    tab.click("Undo: patient 1")
    plan_the_rest(tab)
    assert copies(tab) == {}
    until_planned(tab)
    assert "2 more patients get care." in tab.text_of(".sb-effect")
    tab.click("Undo: the rest of")
    assert copies(tab) == {}


def test_a_plan_for_the_rest_does_not_overwrite_a_move_in_another_tab(tab):
    other = tab.second_tab()
    other.open_tab("Replay")
    other.select("View", "Move a patient")
    other.select("Plan or log", "(changed)")
    plan_the_rest(tab)
    other.select("Goes to", "Almelo")
    moved = copies(other)
    until_planned(tab)
    assert "The new plan was not kept" in tab.errors
    assert copies(tab) == moved


def test_the_log_and_its_copy_can_be_compared_on_dispatch(tab):
    tab.go("dispatch")
    assert sum("Blue" in label for label in tab.labels("checkbox")) == 2
