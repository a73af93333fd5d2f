"""The Exercise page's Prepare and Print parts."""

from collections import Counter
from datetime import datetime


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
