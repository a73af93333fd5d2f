import pytest

LOG = "Patient;Hospital;Leaves;Arrives\n1;MST;10:02;10:40\n2;Almelo;10:02\n3;Almelo;10:02\n"


@pytest.fixture
def tab(open_page):
    """A team's log, with the first patient left at the scene in a copy."""
    tab = open_page("crash", page="debrief")
    tab.paste(LOG)
    tab.fill("Team or year", "<i>Blue</i>")
    tab.click("Score this log")
    tab.open_tab("Move a patient")
    tab.select("Goes to", "Stays at the scene")
    return tab


def test_a_move_shows_its_effect_and_can_be_undone(tab):
    assert "1 more patient gets no care. Against <i>Blue</i>:" in tab.text_of(".sb-effect")
    tab.click("Undo this move")
    assert tab.text_of(".sb-effect") == "This copy is the same as <i>Blue</i>."


def test_planning_the_rest_carries_those_whom_the_log_left_out(tab):
    tab.click("Undo this move")
    tab.click("Plan the rest")
    assert "2 more patients get care." in tab.text_of(".sb-effect")


def test_the_log_and_its_copy_can_be_compared_on_dispatch(tab):
    tab.go("dispatch")
    assert sum("Blue" in label for label in tab.labels("checkbox")) == 2
