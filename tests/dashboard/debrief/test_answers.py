"""Answers to assumptions, and the team under discussion."""

import json

import pytest

from core.scenarios import invent
from tests.incidents import CASES

EXERCISES = CASES / "exercises"


def dropped(open_page, name):
    tab = open_page("crash", page="debrief")
    tab.upload(EXERCISES / name)
    return tab


def logged_departures(tab):
    return list(tab.grid("log").value["depart_min"])


def test_an_earlier_start_keeps_the_logs_clock_times_and_is_undone_at_once(open_page):
    tab = dropped(open_page, "no-start.xlsx")
    tab.open_tab("Log")
    before, departures = tab.saved(), logged_departures(tab)
    hour, minute = map(int, before["start"][11:16].split(":"))
    earlier = "{:02}:{:02}".format(*divmod(60 * hour + minute - 20, 60))
    tab.open_menu("When did the incident happen?")
    tab.fill("When did the incident happen?", earlier)
    assert tab.saved()["start"][11:16] == earlier
    tab.edit_cell("log", 0, "Vehicle", "A99")
    tab.reload()
    tab.open_tab("Log")
    assert departures[0] == "14:20"
    assert logged_departures(tab) == departures
    tab.click("Undo")
    tab.click(f"Undo: start set to {earlier}")
    assert tab.saved() == before


def test_a_capacity_is_checked_and_can_be_changed_again(open_page):
    tab = dropped(open_page, "dalfsen-log-only.xlsx")
    before = tab.saved()
    tab.open_menu("How many can each hospital take?")
    tab.fill("T1 an hour, for all", 8)
    tab.fill("All an hour, for all", 3)
    tab.click("Use these")
    assert f"{before['hospitals'][0]['id']}: 8 T1s an hour is more than the 3" in tab.errors
    assert tab.saved() == before

    tab.fill("T1 an hour, for all", 2)
    tab.click("Use these")
    tab.reload()
    tab.open_menu("Change a value")
    tab.edit_cell("answer", 1, "T1 an hour", "1")
    tab.switch_language("nl")
    tab.switch_language("en")
    tab.open_menu("Change a value")
    tab.click("Use these")
    after = tab.saved()
    assert [hospital["t1_per_hour"] for hospital in after["hospitals"][:3]] == [2, 1, 2]
    assert after | {"hospitals": None} == before | {"hospitals": None}


def test_looking_at_every_answer_and_sending_it_untouched_changes_nothing(open_page):
    tab = dropped(open_page, "no-start.xlsx")
    tab.open_menu("When did the incident happen?")
    tab.fill("When did the incident happen?", "13:55")
    before = tab.saved()
    tab.open_menu("Change a value")
    topics = tab.options("What to change")
    assert {"Capacities", "Start", "Seats"} <= set(topics)
    for topic in topics:
        tab.select("What to change", topic)
        if topic != "Start":
            tab.click("Use these")
        assert (tab.errors, tab.saved()) == ("", before)


def test_every_assumption_can_be_confirmed_as_it_stands(open_page):
    tab = dropped(open_page, "dalfsen-log-only.xlsx")
    for label in ("No limit at", "ready at", "placed by name"):
        tab.open_menu("All that is assumed")
        tab.select("Assumed", label)
        tab.click("Use these")
        assert not tab.errors
        tab.open_menu("All that is assumed")
        assert not any(label in shown for shown in tab.options("Assumed"))


@pytest.fixture
def two_teams(open_page):
    tab = open_page("crash", page="debrief")
    for name, hospital in (("Red", "MST"), ("Blue", "Almelo")):
        tab.paste(f"Patient;Hospital;Leaves\n1;{hospital};10:02")
        tab.fill("Team or year", name)
        tab.click("Score this log")
        if name == "Red":
            tab.click("Add a log")
    tab.select("Discuss", "Red")
    tab.open_tab("Log")
    return tab


def test_the_team_and_its_tab_outlast_a_new_name_undo_and_another_language(two_teams):
    tab = two_teams
    tab.select("Beside")
    tab.fill("Team or year", "Green")
    assert tab.find("Team or year", "text_input").value == "Green"
    tab.click("Undo")
    tab.switch_language("nl")
    tab.switch_language("en")
    assert tab.find("Team or year", "text_input").value == "Red"
    assert tab.find("Beside", "multiselect").value == []


def test_a_deleted_log_comes_back_under_discussion(two_teams):
    tab = two_teams
    tab.click("Delete this log")
    assert "Blue" in tab.verdict
    tab.click("Undo: “Red” deleted")
    assert "Red" in tab.verdict


@pytest.mark.parametrize(
    ("menu", "code"),
    [
        ("Loading and handover assumed", "times_assumed"),
        ("vehicles assumed", "vehicle_invented"),
        ("bases invented", "post_invented"),
        ("by main road", "drives_by_road"),
    ],
)
def test_a_regions_guess_can_be_confirmed(open_page, tmp_path, menu, code):
    drill = invent("Kassel", "road", 4)
    hospital = drill.hospitals[0].id
    log = {"name": "Blue", "rows": [{"line": 1, "patient": "001", "hospital": hospital}]}
    path = tmp_path / "drill.json"
    path.write_text(json.dumps(drill.to_dict() | {"logs": [log]}), encoding="utf-8")
    tab = open_page("crash", page="debrief")
    tab.upload(path)
    assert code in json.dumps(tab.saved())
    tab.open_menu("All that is assumed")
    tab.select("Assumed", menu)
    tab.click("Use these")
    assert code not in json.dumps(tab.saved())
