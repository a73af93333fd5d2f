import io

import openpyxl
import pytest

from tests.workbooks import workbook

HOSPITALS = "Ziekenhuizen 2026\nNaam;Plaats;Niveau\nNoord;Almelo;1\nZuid;Enschede;2\n"
PATIENTS = "Nr\tVak\tTijd\n007\trood\t23:55\n008\toranje\t00:05\n"


@pytest.fixture
def untidy(open_page):
    """The Import page with a file of hospitals, and pasted patients that it cannot read yet."""
    tab = open_page("crash", page="import")
    tab.upload(("zh.csv", HOSPITALS.encode("cp1252")))
    tab.paste(PATIENTS)
    tab.select("This table holds", "Patients")
    return tab


def test_what_cannot_be_read_is_asked_about_one_question_at_a_time(untidy):
    untidy.click('"Vak" is "Triage"')
    assert "oranje" in untidy.text_of(".sb-doubt")
    untidy.click("T2")
    assert untidy.find("Open this incident", "button").disabled


def test_two_untidy_tables_become_an_incident_with_plans(untidy):
    tab = untidy
    tab.click('"Vak" is "Triage"')
    tab.click("T2")
    tab.fill("Where is the incident?", "Goor")
    tab.fill("T1 an hour", 3)
    tab.click("Open this incident")

    assert tab.kpi("Left behind")[0] == "0"
    made = tab.saved()
    patients = [(p["id"], p["triage"], p.get("ready_min", 0)) for p in made["patients"]]
    assert patients == [("007", "T1", 0), ("008", "T2", 10)]
    assert [hospital["t1_per_hour"] for hospital in made["hospitals"]] == [3, 3]
    assert (len(made["vehicles"]), made["settings"]["unlimited_ambulances"]) == (10, False)
    book = openpyxl.load_workbook(io.BytesIO(tab.download("Results (Excel)")))
    assert {row[1] for row in book["Assignments"].values} == {"Patient", "007", "008"}


def test_the_template_opens_as_it_is(open_page):
    tab = open_page("crash")
    before = tab.saved()
    tab.go("import")
    tab.upload(("mine.xlsx", tab.download("Download a template")))
    tab.click("Open this incident")
    assert tab.saved() == before


def test_lists_and_logs_go_into_the_open_incident_as_one_step_on_its_present_state(open_page):
    tab = open_page("crash", page="import")
    other = tab.second_tab(page="training")
    hospitals = "Name|Town|Level\nNoord|Almelo|1"
    log = "Patient|Hospital|Leaves|Arrives\n1|Noord|10:20|10:35"
    tab.upload(("more.xlsx", workbook(Hospitals=hospitals, Log=log)))
    tab.select("Make", "Add to the open one")
    other.open_menu("Open")
    other.fill("Rename", "Mine")
    before = other.app.session_state["opened"].work

    tab.click("Change the open incident")
    after = tab.app.session_state["opened"].work
    assert (after.incident.name, after.incident.hospitals[-1].label) == ("Mine", "Noord")
    assert len(after.exercise.logs) == 1
    tab.click("Undo: more.xlsx imported")
    assert tab.app.session_state["opened"].work == before


def test_answers_outlast_a_change_of_language_and_a_comma_is_no_thousand(untidy):
    tab = untidy
    tab.click('"Vak" is "Triage"')
    tab.click("T2")
    tab.fill("Where is the incident?", "Goor")
    tab.fill("All an hour", 9)
    tab.switch_language("nl")
    tab.fill("T1 per uur", "2,5")
    assert 'T1 per uur: moet een geheel getal van 0 tot en met 1.000 zijn, niet "2,5"' in tab.errors
    tab.fill("T1 per uur", "3")
    tab.switch_language("en")
    tab.click("Open this incident")
    first = tab.saved()["hospitals"][0]
    assert (first["t1_per_hour"], first["total_per_hour"]) == (3, 9)
