from datetime import timedelta

import core
from core.editing.work import LOGS, Done, StoredWork
from core.model.restart import started_at
from tests.incidents import CASES


def opened(tab):
    return tab.app.session_state["opened"]


def log_rows(tab):
    return opened(tab).work.exercise.logs[0].rows


def with_log(open_page):
    tab = open_page("crash", page="debrief")
    tab.paste("Patient;Hospital;Leaves\n1;MST;10:02\n2;Almelo;10:04\n3;Almelo;10:06")
    tab.click("Score this log")
    tab.open_tab("Log")
    return tab


def twenty_minutes_earlier(work):
    start = work.incident.start - timedelta(minutes=20)
    moved = StoredWork.of(started_at(*work.exercise, start))
    (number,), (log,) = work.all(LOGS), moved.exercise.logs
    return Done(work.with_incident(moved.incident).changing(LOGS, number, log), "start", True)


def departures(tab):
    clock = opened(tab).incident.clock
    return [clock(row.depart_min) for row in log_rows(tab) if row.depart_min is not None]


def test_a_log_keeps_its_clock_times_when_edited_after_a_new_start(open_page):
    tab = open_page("crash")
    tab.upload(CASES / "teams" / "no-start.xlsx")
    tab.open_tab("Log")
    before = departures(tab)
    opened(tab).do(twenty_minutes_earlier)
    tab.edit_cell("log", 0, "Vehicle", "Extra")
    assert log_rows(tab)[0].vehicle == "Extra"
    assert departures(tab) == before != []


def test_a_time_with_a_point_is_a_clock_time_and_a_doubtful_one_is_refused(open_page):
    tab = with_log(open_page)
    tab.edit_cell("log", 0, "Leaves", "15.08")
    tab.edit_cell("log", 1, "Leaves", "2.50")
    assert departures(tab) == ["15:08", "10:04", "10:06"]
    assert "type 2:50 or 2.50 min" in tab.errors


def test_two_tabs_edit_one_log_by_its_rows(open_page):
    tab = with_log(open_page)
    other = tab.second_tab()
    other.open_tab("Log")
    tab.delete_row("log", 0)
    other.edit_cell("log", 1, "Hospital", "MST")
    assert len(opened(other).work.all(LOGS)) == 1
    assert [(row.patient, row.hospital) for row in log_rows(other)] == [
        ("2", "MST"),
        ("3", "Almelo"),
    ]
    assert list(other.grid("log").value["patient"]) == ["2", "3"]


def test_an_edit_to_a_row_that_another_tab_deleted_is_refused(open_page):
    tab = with_log(open_page)
    other = tab.second_tab()
    other.open_tab("Log")
    tab.delete_row("log", 0)
    other.edit_cell("log", 0, "Hospital", "Almelo")
    assert "That row is no longer there" in other.errors


def test_two_tabs_that_edit_a_made_up_log_store_it_once(open_page):
    tab = open_page("goor", page="debrief")
    other = tab.second_tab()
    tab.open_tab("Log")
    other.open_tab("Log")
    tab.edit_cell("log", 0, "Vehicle", "Extra")
    other.edit_cell("log", 1, "Vehicle", "Extra")
    assert len(opened(other).work.all(LOGS)) == 1
    assert [row.vehicle for row in log_rows(other)[:2]] == ["Extra", "Extra"]


def test_a_log_cannot_be_named_with_spaces(open_page):
    tab = with_log(open_page)
    tab.fill("Team or year", "  ")
    assert "A name cannot be empty" in tab.errors


def test_an_undone_edit_does_not_come_back_with_the_next(open_page):
    tab = open_page("crash")
    tab.edit_cell("hospitals", 0, "All beds", "9")
    key = tab.grid("hospitals").key
    tab.edit_cell("hospitals", 1, "All beds", "8")
    assert tab.grid("hospitals").key == key
    tab.click("Undo: “All beds” of MST Enschede changed")
    tab.edit_cell("hospitals", 0, "Level", "3")
    assert [(h.beds, h.level) for h in opened(tab).incident.hospitals] == [(9, 3), (None, 1)]


def test_a_travel_time_may_have_a_comma(open_page):
    tab = open_page("crash")
    tab.open_tab("Travel")
    tab.edit_cell("travel", 0, "By ambulance, given", "2,5")
    assert [leg["ambulance_min"] for leg in tab.saved()["travel"] if leg["to"] == "ALM"] == [2.5]


def test_a_new_triage_names_the_event_that_replaces_it(open_page):
    event = {"at_min": 20, "patient": "3", "set": {"triage": "T2"}}
    tab = open_page(core.load("crash").replace(events=[event]))
    tab.open_tab("Patients")
    tab.edit_cell("patients", 1, "Triage", "T3")
    assert "until an event" not in tab.text
    tab.edit_cell("patients", 2, "Triage", "T3")
    assert "until an event" in tab.text
    assert "10:20, Patient 3: Triage becomes" in tab.text


def test_a_form_and_a_toggle_outlast_a_language_switch(open_page):
    tab = open_page("crash")
    tab.open_tab("Patients")
    tab.fill("How many", 7)
    tab.select("Triage", "T3")
    tab.tick("More columns")
    tab.switch_language("nl")
    tab.switch_language("en")
    tab.open_tab("Patients")
    assert "Add 7 T3 patients" in tab.labels("button")
    assert tab.find("More columns", "toggle").value


def test_added_vehicles_take_a_comma_and_a_time_with_a_point(open_page):
    tab = open_page("crash")
    tab.open_tab("Vehicles", nth=-1)
    tab.click("Add 5 vehicles")
    tab.edit_cell("vehicles", 0, "Loading a patient", "2,5")
    tab.edit_cell("vehicles", 1, "Ready", "11.08")
    first, second, *_ = opened(tab).incident.vehicles
    assert (first.id, first.load_min, second.ready_min) == ("A1", 2.5, 68)


def test_aliases_are_typed_with_commas_between_them(open_page):
    tab = open_page("crash")
    tab.edit_cell("hospitals", 0, "Also called", "De Toren, ZN; ZN")
    assert (tab.saved()["format"], tab.saved()["hospitals"][0]["aliases"]) == (
        3,
        ["De Toren", "ZN"],
    )
