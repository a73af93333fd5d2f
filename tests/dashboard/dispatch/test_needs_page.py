import pytest

import core
from core.model.edits import change_row


@pytest.fixture
def tab(open_page):
    return open_page(change_row(core.load("crash"), "patients", "2", injury="Burns to both arms"))


def needs_line(tab):
    return " ".join(tab.texts(inside="needs"))


def test_a_suggested_need_does_not_count_yet(tab):
    assert "suggests special care for 1 patient" in needs_line(tab)
    assert "Burns to both arms" in needs_line(tab)
    assert tab.kpi("Left behind")[0] == "0"


def test_a_confirmed_need_that_nobody_offers_is_said_and_leaves_nobody_behind(tab):
    tab.click("Confirm these needs")
    assert "No hospital offers burn care, so 1 patient goes to the best" in needs_line(tab)
    assert tab.kpi("Left behind")[0] == "0"


def test_a_need_is_waived_and_undo_brings_it_back(tab):
    tab.click("Confirm these needs")
    tab.click("Waive")
    assert tab.kpi("Left behind")[0] == "0"
    assert needs_line(tab) == ""
    tab.click("Undo")
    assert tab.saved()["patients"][1]["needs"] == ["burns"]


def test_a_bus_carries_t3s_once_they_are_taken(open_page):
    tab = open_page("crash")
    tab.open_tab("Vehicles", nth=-1)
    tab.select("Kind", "bus")
    tab.click("Add 5 vehicles")
    tab.click("Take T3 patients to hospital too")
    saved = tab.saved()
    assert (saved["vehicles"][-1]["id"], saved["vehicles"][-1]["seats"]) == ("Bus5", 20)
    assert saved["settings"]["carry_t3"]
