"""Settings, events and the map's bar keep what the user gave, and refuse in the user's words."""

import pytest

import core
from core.model import Event
from core.model.parts import CHANGEABLE
from dashboard.app.text.situation import describe


@pytest.fixture
def tab(open_page):
    return open_page("crash")


def test_a_decimal_comma_is_read_in_dutch_in_an_english_browser(tab):
    tab.open_tab("Settings")
    tab.switch_language("nl")
    tab.fill("inladen", "2,5")
    tab.switch_language("en")
    assert tab.find("Loading a patient (min)", "text_input").value == "2.5"
    assert tab.saved()["settings"]["load_min"] == 2.5
    assert "Undo: “Loading a patient (min)” changed" in tab.labels("button")


@pytest.mark.parametrize(
    ("label", "typed", "error"),
    [
        ("Name", "   ", "Name: A name cannot be empty"),
        ("Loading a patient (min)", "", "Loading a patient (min): must be a number"),
        ("T1 steepness", "-1", "T1 steepness: must be"),
    ],
)
def test_a_refused_setting_is_explained_and_its_box_shows_the_stored_value(
    tab, label, typed, error
):
    tab.open_tab("Settings")
    before, shown = tab.saved(), tab.find(label, "text_input").value
    tab.fill(label, typed)
    assert error in tab.errors
    assert (tab.saved(), tab.find(label, "text_input").value) == (before, shown)


def test_a_half_filled_event_outlasts_another_language_and_tab(tab):
    tab.open_tab("Events")
    tab.fill("From", "10:45")
    tab.select("What happens", "capacity changes")
    tab.select("Hospital", "MST")
    tab.fill("New value", "2,5")
    tab.switch_language("de")
    tab.switch_language("en")
    tab.open_tab("Settings")
    tab.open_tab("Events")
    tab.click("Add event")
    assert "All an hour: must be a whole number" in tab.errors
    tab.fill("New value", "7")
    tab.click("Add event")
    added = {"at_min": 45, "hospital": "MST", "set": {"total_per_hour": 7}}
    assert tab.saved()["events"] == [added]


def test_remove_takes_the_event_beside_it_after_another_tab_removed_one(tab):
    tab.open_tab("Events")
    for time in ("10:10", "10:20", "10:30"):
        tab.fill("From", time)
        tab.click("Add event")
    other = tab.second_tab()
    other.open_tab("Events")
    other.click("Remove")
    tab.click("Remove", nth=1)
    assert [event["at_min"] for event in tab.saved()["events"]] == [30]


def test_no_event_is_told_by_the_name_of_a_field():
    crash = core.load("crash")
    for kind, name in (("hospital", "MST"), ("patient", "1")):
        for field in CHANGEABLE[kind]:
            event = Event.from_dict({"at_min": 5, kind: name, "set": {field: None}})
            assert f": {field} " not in describe(crash, event)


def test_adding_places_goes_on_until_done_and_the_message_stays(tab):
    tab.select("Add or move a place", "Add a new hospital")
    tab.fill("Town or coordinates", "Goor")
    tab.fill("Town or coordinates", "Goor")
    assert tab.map["placing"]
    tab.click("Done")
    assert not tab.map["placing"]
    assert "Added Hospital Goor (2)" in tab.text
    tab.switch_language("nl")
    assert "Hospital Goor (2) toegevoegd" in tab.text


def test_the_maps_plan_outlasts_another_language(tab):
    tab.click("Nearest hospital")
    colour = tab.map["colour"]
    tab.switch_language("nl")
    assert tab.map["colour"] == colour
    tab.switch_language("en")
    assert tab.find("Nearest hospital", "button").proto.type == "primary"


def test_scripted_casualties_are_one_step(open_page):
    tab = open_page("crash", page="training")
    tab.fill("How many", "4")
    tab.click("Add to the script")
    assert "4 patients and 0 vehicles appear after the start" in tab.text
    tab.click("Undo: 4 patients added")
    assert "0 patients and 0 vehicles appear after the start" in tab.text
