"""The Exercise page's Prepare and Print parts."""

import io
import zipfile
from collections import Counter
from datetime import datetime

from tests.scribes import START_CELL, filled_in, small_exercise


def incident_of(tab):
    return tab.app.session_state["opened"].incident


def test_an_exercise_is_made_from_a_place_a_mix_and_a_start(open_page):
    tab = open_page("crash")
    tab.go("exercise")
    tab.fill("Town or coordinates", "Goor")
    tab.fill("or T1", "2")
    tab.fill("T3", "3")
    tab.fill("Date and time", "03-02-2027 19.30")
    tab.click("Make a new exercise")
    incident = incident_of(tab)
    assert Counter(patient.triage for patient in incident.patients) == {"T1": 2, "T3": 3}
    assert incident.start == datetime(2027, 2, 3, 19, 30)
    assert "Goor" in tab.title
    assert "of 2 T1 and T2 patients into care in time" in tab.text


def test_a_start_that_is_no_time_is_refused_and_stays_in_its_box(open_page):
    tab = open_page("crash", page="exercise")
    before = incident_of(tab)
    tab.fill("Town or coordinates", "Goor")
    tab.fill("Date and time", "soon")
    tab.click("Make a new exercise")
    assert "Date and time: must be a time" in tab.errors
    assert tab.find("Date and time", "text_input").value == "soon"
    assert incident_of(tab) == before


def test_the_pack_holds_what_was_edited(open_page):
    tab = open_page(small_exercise(), page="exercise")
    tab.edit_cell("patients", 0, "Injury", "Crushed foot")
    tab.add_row("injects", {"Time": "14:20", "What the team is told": "The mayor calls."})
    tab.open_tab("Print")
    assert "Cards without vital signs: 4 of 4" in tab.text
    archive = zipfile.ZipFile(io.BytesIO(tab.download("Download everything")))
    assert archive.namelist() == ["cards.html", "team.html", "control.html", "log.xlsx"]
    assert b"The mayor calls." in archive.read("control.html")
    assert b"Crushed foot" in tab.download("Cards")


def scribes_file(hospital, exercise=None, **cells):
    rows = [("001", "T2", "A1", hospital, "14.05"), (None, None, "K2", None, None, None, "14.06")]
    return "log.xlsx", filled_in(exercise or small_exercise(), rows, **cells)


def teams_in(tab):
    return [log.name for log in tab.app.session_state["opened"].work.exercise.logs]


def test_a_scribes_log_opens_its_debrief_on_a_computer_that_never_saw_the_exercise(open_page):
    tab = open_page("crash", page="exercise")
    tab.upload(scribes_file("Near"))
    assert tab.page == "debrief"
    assert (incident_of(tab), teams_in(tab)) == (small_exercise(), ["The team"])


def test_each_further_log_is_another_team_of_the_open_exercise_once(open_page):
    tab = open_page(small_exercise(), page="exercise")
    tab.edit_cell("patients", 0, "Injury", "Crushed foot")
    document = tab.query["incident"]
    for hospital in ("Near", "Far", "Far"):
        tab.go("exercise")
        tab.upload(scribes_file(hospital))
    assert teams_in(tab) == ["The team", "The team (2)"]
    assert tab.query["incident"] == document
    assert incident_of(tab).patients[0].injury == "Crushed foot"


def test_a_log_of_other_cards_is_no_team_of_the_open_exercise(open_page):
    exercise = small_exercise()
    other = exercise.replace(patients=[one.replace(triage="T1") for one in exercise.patients])
    tab = open_page(exercise, page="exercise")
    tab.upload(scribes_file("Near", other))
    assert (incident_of(tab), teams_in(tab)) == (other, ["The team"])
    assert "an exercise of its own" in tab.text


def test_a_log_that_cannot_be_read_leaves_the_open_incident(open_page):
    tab = open_page("crash", page="exercise")
    before = incident_of(tab)
    tab.upload(scribes_file("Near", **{START_CELL: "after lunch"}))
    assert "log.xlsx" in tab.errors
    assert "Clock at the start: must be a time" in tab.errors
    assert incident_of(tab) == before
