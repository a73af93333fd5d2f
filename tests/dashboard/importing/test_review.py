"""The review screen as a user meets it: questions, pointing, memory, and a stored log's file."""

import io

import openpyxl
import pytest

from tests.workbooks import workbook

LOG = """Patient;Triage;Hospital;Vehicle;Departure;Arrival
1;T1;Noord;A1;10:05;10:20
2;T2;Zuid;A2;10:09;10:30
3;T1;Noord;A3;10:12;10:28
4;T3;Westpark;A4;10:20;10:41
"""
TOTALS = "4 patients: 2 T1, 1 T2, 1 T3; 3 hospitals; 10:05 to 10:41"
ODD_TAG = LOG.replace("2;T2", "2;paars")


def point(tab, cells):
    tab.fill("Go to cell", cells)


def work(tab):
    return tab.app.session_state["opened"].work


@pytest.fixture
def debrief(open_page):
    tab = open_page("crash")
    tab.upload(("log.csv", LOG.encode()))
    return tab


def test_a_clean_log_goes_straight_to_its_debrief(debrief):
    assert debrief.page == "debrief"
    debrief.click("How the file was read")
    assert debrief.verdict == TOTALS


def test_a_doubt_stops_until_it_is_answered_and_the_answer_can_be_taken_back(open_page):
    tab = open_page("crash")
    tab.upload(("log.csv", ODD_TAG.encode()))
    assert tab.page == "import"
    assert "paars" in tab.text_of(".sb-doubt")
    assert "Open the debrief" not in tab.labels("button")
    tab.click("T3")
    assert tab.verdict.startswith("4 patients: 2 T1, 2 T3;")
    tab.click("Take back")
    tab.click("T2")
    tab.click("Open the debrief")
    assert [one.triage for one in work(tab).incident.patients] == ["T1", "T2", "T1", "T3"]


def test_a_pasted_log_with_a_doubt_is_asked_about_and_keeps_its_name(debrief):
    tab = debrief
    tab.click("Add a log")
    tab.paste(ODD_TAG)
    tab.fill("Team or year", "Blue")
    tab.click("Score this log")
    assert (tab.page, len(work(tab).exercise.logs)) == ("import", 1)
    tab.click("T2")
    tab.click("Open the debrief")
    assert [log.name for log in work(tab).exercise.logs] == ["The team", "Blue"]

    incident = work(tab).incident
    tab.click("How the file was read")
    point(tab, "A5")
    tab.click("Skip")
    tab.click("Keep this reading")
    assert [len(log.rows) for log in work(tab).exercise.logs] == [4, 3]
    assert work(tab).incident == incident


def test_a_hospital_that_only_a_second_log_brought_goes_with_its_correction(debrief):
    tab, before = debrief, work(debrief).incident
    tab.upload(("blue.csv", LOG.replace("Westpark", "Oosthoek").encode()))
    assert work(tab).incident.hospitals[-1].label == "Oosthoek"
    tab.click("How the file was read")
    point(tab, "C5")
    tab.click("No hospital")
    tab.click("Keep this reading")
    assert work(tab).incident.hospitals == before.hospitals


def test_a_correction_after_a_restart_is_one_step_that_keeps_an_edited_row(debrief, open_page):
    debrief.open_tab("Log")
    debrief.edit_cell("log", 0, "Arrives", "10:25")
    tab = open_page(None, page="debrief")
    before = work(tab)
    tab.click("How the file was read")
    point(tab, "C5")
    tab.click("No hospital")
    assert (
        tab.verdict
        == "4 patients: 2 T1, 1 T2, 1 T3; 2 hospitals; 10:05 to 10:30; 1 of them has no ride"
    )
    assert work(tab) == before
    tab.click("Keep this reading")

    after = work(tab)
    assert after.records.keys() == before.records.keys()
    assert [one.label for one in after.incident.hospitals] == ["Noord", "Zuid"]
    assert after.incident.clock(after.exercise.logs[0].rows[0].arrive_min) == "10:25"
    tab.click("Undo: reading of log.csv corrected")
    assert work(tab) == before


@pytest.mark.parametrize("form", ["Excel", "JSON"])
def test_a_colleague_can_correct_the_reading_of_a_download(debrief, open_page, form):
    download = debrief.download(f"Incident ({form})")
    tab = open_page("crash", workspace="colleague")
    tab.upload(("ours", download))
    tab.click("How the file was read")
    assert tab.verdict == TOTALS
    point(tab, "B3")
    tab.click("T3")
    tab.click("Keep this reading")
    tab.click("How the file was read")
    assert tab.verdict.startswith("4 patients: 2 T1, 2 T3;")


def test_a_correction_is_remembered_under_any_title_until_it_is_forgotten(open_page):
    tab = open_page("crash")
    tab.upload(("first.csv", ODD_TAG.encode()))
    tab.click("T3")
    tab.click("Open the debrief")
    second = ("second.csv", f"Exercise in May\nKept by Els\n{ODD_TAG}".encode())

    tab.upload(second)
    assert tab.page == "debrief"
    assert "Read with your earlier corrections" in tab.text
    tab.click("How the file was read")
    tab.click("Forget")
    tab.click("Back")
    tab.upload(second)
    assert "paars" in tab.text_of(".sb-doubt")


def test_a_sheet_without_a_table_is_mended_by_pointing(open_page):
    tab = open_page("crash")
    tab.upload(("odd.xlsx", workbook(Blad1="aa|bb|cc\nJan|Noord|5\nPiet|Zuid|9\nKees|Noord|12")))
    assert tab.page == "import"
    point(tab, "A1")
    tab.click("The header is here")
    for cell, field in (("A2", "Patient"), ("B2", "Hospital"), ("C2", "Leaves")):
        point(tab, cell)
        tab.click(field)
    while tab.elements("button", inside="answers"):
        tab.press(tab.elements("button", inside="answers")[0])
    tab.click("Open the debrief")
    rows = [(one.patient, one.hospital, one.depart_min) for one in work(tab).exercise.logs[0].rows]
    assert rows == [("Jan", "Noord", 5), ("Piet", "Zuid", 9), ("Kees", "Noord", 12)]


def test_titles_become_hospitals_also_where_there_is_no_header(open_page):
    rows = "De Wieken\n1|T1|10:05\n2|T2|10:09\nHet Anker\n3|T2|10:19\n4|T3|10:29"
    tab = open_page("crash", page="import")
    tab.upload(("blocks.xlsx", workbook(Blad1=rows)))
    for cell, label in (("A2", "The table starts here"), ("A4", "Hospital"), ("C2", "Leaves")):
        point(tab, cell)
        tab.press(next(b for b in tab.elements("button", inside="pointed") if label in b.label))
    assert tab.verdict == "4 patients: 1 T1, 2 T2, 1 T3; 2 hospitals; 10:05 to 10:29"


def test_a_colour_can_be_given_a_meaning(open_page):
    book = openpyxl.Workbook()
    for line in LOG.splitlines():
        patient, _triage, *rest = line.split(";")
        book.active.append([patient, *rest])
    for row, colour in enumerate(("7030A0", "00B0F0", "7030A0", "00B0F0"), 2):
        book.active.cell(row, 1).fill = openpyxl.styles.PatternFill("solid", fgColor=colour)
    content = io.BytesIO()
    book.save(content)
    tab = open_page("crash", page="import")
    tab.upload(("colours.xlsx", content.getvalue()))
    for cell, triage in (("A2", "T1"), ("A3", "T3")):
        point(tab, cell)
        tab.press(next(b for b in tab.elements("button", inside="pointed") if b.label == triage))
    assert tab.verdict.startswith("4 patients: 2 T1, 2 T3;")


def test_a_cell_that_is_none_is_refused(debrief):
    debrief.click("How the file was read")
    point(debrief, "seven")
    assert "Name a cell such as C7" in debrief.errors
