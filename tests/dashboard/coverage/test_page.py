import re
from datetime import datetime

import pytest

import core
from core.formats.incident_json import record_json


def test_each_tab_answers_its_question_for_the_sample(open_page):
    tab = open_page("crash", page="coverage")
    assert "in simulation" in tab.verdict
    for name, text in (
        ("How sure is it", "With 20% more calls"),
        ("Fleet size", "This fleet"),
        ("Who reaches whom", "Bases that reach it in time"),
        ("After the incident", "The incident takes"),
    ):
        tab.open_tab(name)
        charts = [one.proto.spec for one in tab.elements("plotly_chart")]
        assert any(text in shown for shown in (tab.text, *charts)), name


@pytest.fixture
def two_towns(open_page):
    tab = open_page("crash", page="coverage")
    tab.open_menu("Open")
    tab.click("From your own tables")
    tab.upload(("posts.csv", b"name,town\nWest,Goor\nEast,Oldenzaal"))
    tab.paste("plaats;inwoners\nGoor;12000\nOldenzaal;36000")
    tab.fill("Ambulances", 1)
    tab.click("Open this problem")
    tab.open_tab("Edit")
    tab.fill("Busy share (0 to 1)", 0.2)
    return tab


def test_a_problem_from_tables_is_solved(two_towns):
    # One ambulance at a load of 0.2 is free for 1 / 1.2 of the time, for 3 calls in 4.
    assert re.search(r"Day: in simulation, 62\.\d%", two_towns.verdict)


def test_edits_to_the_fleet_outlast_a_reload(two_towns):
    two_towns.edit_cell("bases", 0, "Today", 1)
    two_towns.edit_cell("periods", 0, "Ambulances", 2)
    two_towns.reload()
    # Today's one ambulance is free for 1 / 1.2 of the time, for 1 call in 4.
    assert "a fleet of 2; today's fleet of 1 reaches 20." in two_towns.verdict


def test_reset_goes_to_the_last_opening_and_undo_leads_back(two_towns):
    tab = two_towns
    for problem in ("The sample: Twente", "posts"):
        tab.open_menu("Open")
        tab.click(problem)
    tab.open_tab("Edit")
    tab.fill("Busy share (0 to 1)", 0.4)
    tab.click("Reset")
    tab.reload()
    assert tab.app.session_state["coverage"].state.busy == 0.2
    tab.click("Undo: going back")
    assert tab.app.session_state["coverage"].state.busy == 0.4


def test_a_comma_is_a_decimal_mark_in_dutch_in_an_english_browser(open_page):
    tab = open_page("crash", page="coverage")
    tab.open_menu("Open")
    tab.click("From your own tables")
    tab.upload(("posts.csv", b"name,town\nWest,Goor"))
    tab.paste("town;calls\nGoor;10")
    tab.switch_language("nl")
    tab.fill("(dagen)", "2,5")
    tab.switch_language("en")
    assert "4.0 calls a day" in tab.text


def test_after_an_incident_in_the_evening_the_evenings_fleet_counts(open_page, tmp_path):
    file = tmp_path / "late.json"
    late = core.load("crash").replace(start=datetime(2026, 5, 12, 16, 30))
    file.write_text(record_json(late), "utf-8")
    tab = open_page(file, page="coverage")
    tab.open_tab("After the incident")
    assert re.search(r"16:45 falls in Evening\. The incident takes \d+ of the 18 ", tab.text)


def test_the_extra_ambulance_is_placed_and_todays_stays(two_towns):
    two_towns.edit_cell("bases", 0, "Today", 1)
    two_towns.edit_cell("periods", 0, "Ambulances", 2)
    two_towns.select("Model", "Only place the extra ones")
    assert two_towns.verdict.endswith("The 1 extra ambulance goes to East.")


def test_places_of_demand_are_edited_and_undone(two_towns):
    tab = two_towns
    tab.delete_row("demand", 0)
    # All calls are now within reach, and the one ambulance is free for 1 / 1.2 of the time.
    assert re.search(r"Day: in simulation, 83\.\d%", tab.verdict)
    tab.click("Undo: Goor deleted")
    tab.add_row("demand", {"Place": "Camp", "Latitude": 52.3, "Longitude": 6.9, "Calls: Day": 2})
    tab.reload()
    demand = tab.app.session_state["coverage"].state.demand
    assert [place.label for place in demand] == ["Goor", "Oldenzaal", "Camp"]
    assert demand[2].calls == (2, 0, 0)
