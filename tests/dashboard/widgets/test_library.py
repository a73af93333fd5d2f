"""The Open menu, and Reset and Undo around it."""

import pytest

from core import Trip
from core.editing.record_actions import add_record
from core.editing.work import CALLS, CARDS, COPIES, LOGS, SHELVES, VARIATIONS
from core.formats.samples import SAMPLES
from core.model.call import Call
from core.model.card import Card
from core.model.log import Log
from core.model.plan_copy import PlanCopy, Version
from core.what_if.variations import Variation

CRASH = "Road crash near Rijssen"


@pytest.fixture
def tab(open_page):
    """On Training, which has the Open menu and solves nothing."""
    return open_page("crash", page="training")


def opened_in(tab):
    return tab.app.session_state["opened"]


def from_open(tab, label):
    tab.open_menu("Open")
    tab.click(label)


def rename(tab, name):
    tab.open_menu("Open")
    tab.fill("Rename", name)


def listed(tab):
    """The names, without the time that follows each."""
    tab.open_menu("Open")
    return sorted(" ".join(label.split()[:-3]) for label in tab.options("Saved incidents"))


def open_sample(tab, name):
    from_open(tab, SAMPLES[name].title)


def add_log(tab, name="Blue"):
    opened_in(tab).do(add_record, LOGS, Log(name=name, rows=()))


def test_reset_goes_to_the_last_opening_and_undo_leads_back(tab):
    from_open(tab, "Start an empty incident")
    rename(tab, "Built")
    open_sample(tab, "crash")
    tab.open_menu("Open")
    tab.select("Saved incidents", "Built")
    tab.click("Open it")
    rename(tab, "Edited")
    tab.click("Reset")
    tab.reload()
    assert tab.title == "Built"
    tab.click("Undo: going back")
    assert tab.title == "Edited"
    tab.click("Undo: incident renamed to Edited")
    assert tab.title == "Built"


def test_a_copy_has_all_records_and_picks_and_you_are_in_it(tab):
    tab.select("Incident", "The open incident")
    tab.click("Start a drill")
    tab.click("Leave")
    original, trips = opened_in(tab), (Trip(patient="1", hospital="MST"),)
    add_log(tab)
    original.do(
        add_record, COPIES, PlanCopy(name="Mine", source="x", versions=[Version(trips=trips)])
    )
    original.do(add_record, VARIATIONS, Variation(name="Worse"))
    original.do(add_record, CARDS, Card(name="Ours", tickets={"T2": ["MST"]}))
    original.do(add_record, CALLS, Call())
    original.picks, original.goal = {"nearest": "#8c6d52"}, "time"
    original.own_picks = {f"copy-{min(original.work.all(COPIES))}": "#0f9bb0"}

    from_open(tab, "Copy")
    assert tab.title == f"{CRASH} (copy)"
    assert "Attempts stay with the original." in tab.text
    assert "Go on with Attempt 1" not in tab.labels("button")
    tab.reload()
    copy = opened_in(tab)
    assert copy.document != original.document
    for shelf in SHELVES:
        assert [*copy.work.all(shelf).values()] == [*original.work.all(shelf).values()] != []
    assert (copy.picks, copy.goal) == ({"nearest": "#8c6d52"}, "time")
    assert copy.own_picks == {f"copy-{min(copy.work.all(COPIES))}": "#0f9bb0"}


def test_a_sample_that_was_only_looked_at_adds_no_entry(tab):
    add_log(tab)
    for _ in range(2):
        open_sample(tab, "crash")
        assert tab.title == f"{CRASH} (2)"
    from_open(tab, "Start an empty incident")
    assert listed(tab) == ["New incident", CRASH]


def test_edited_samples_are_told_apart_in_the_list_and_the_title(tab):
    for name in ("Blue", "Red"):
        add_log(tab, name)
        open_sample(tab, "crash")
    assert listed(tab) == [CRASH, f"{CRASH} (2)", f"{CRASH} (3)"]
    tab.select("Saved incidents", f"{CRASH} (2)")
    tab.click("Open it")
    assert tab.title == f"{CRASH} (2)"
    assert [log.name for log in opened_in(tab).work.exercise.logs] == ["Red"]


def test_a_name_of_spaces_is_refused(tab):
    rename(tab, "   ")
    assert (tab.title, tab.errors) == (CRASH, "A name cannot be empty.")
    assert tab.find("Undo", "button").disabled


def test_the_entry_that_is_picked_outlasts_a_change_of_language(tab):
    rename(tab, "First")
    from_open(tab, "Start an empty incident")
    tab.open_menu("Open")
    tab.select("Saved incidents", "First")
    tab.switch_language("nl")
    tab.open_menu("Openen")
    assert tab.elements("text_input")[0].value == "First"


def test_the_filters_of_the_assignments_outlast_a_change_of_language(open_page):
    tab = open_page("crash")
    tab.open_tab("Assignments")
    tab.fill("Find a patient", "3")
    tab.tick("Vehicles, arrivals and survival")
    before = tab.elements("dataframe")[0]
    tab.switch_language("de")
    after = tab.elements("dataframe")[0]
    assert after.value.shape == before.value.shape
    assert len(after.value) == 1
