from io import BytesIO

import pytest
from openpyxl import load_workbook

from core.formats.scribe.writing import scribe_workbook
from core.training.whiteboard import moves
from core.training.whiteboard.typed_line import read_line
from dashboard.training import runs
from tests.core.training.whiteboards import EXERCISE
from tests.dashboard.pages import PageTab

LINES = ("2 05-101 Zwolle T2 14:02", "1 05-102 RK T2 14:30", "3 05-101 Meppel T2 14:45")


def begin(tab, team, lines=LINES):
    tab.go("exercise")
    tab.open_tab("Run")
    tab.fill("The team's name", team)
    tab.click("Open the control screen")
    session = runs.run_of(int(tab.query["team"]))
    for line in lines:
        drafts = read_line(EXERCISE, line, {})
        session.act(lambda state, line=line, drafts=drafts: moves.enter(state, line, drafts))


def stop(tab):
    tab.open_menu("Stop")
    tab.click("Stop and debrief")


def logs(tab):
    return {log["name"]: len(log.get("rows", ())) for log in tab.saved().get("logs", ())}


@pytest.fixture
def tab(open_page):
    return open_page(EXERCISE, page="exercise")


def test_stop_gives_one_log_for_each_team(tab):
    begin(tab, "Red")
    other = PageTab("exercise")
    begin(other, "Blue", LINES[:1])
    tab.reload()
    stop(tab)
    assert tab.page == "debrief"
    stop(other)
    other.go("exercise")
    other.open_tab("Run")
    other.click("Debrief", nth=1)
    assert logs(other) == {"Red": 3, "Blue": 1}


def test_an_undone_log_can_be_had_again(tab):
    begin(tab, "Red")
    stop(tab)
    tab.click("Undo")
    assert logs(tab) == {}
    tab.go("exercise")
    tab.open_tab("Run")
    tab.click("Debrief")
    assert logs(tab) == {"Red": 3}


def test_after_an_edit_the_trainer_chooses_the_incident(tab):
    begin(tab, "Red")
    other = tab.second_tab()
    other.go("dispatch")
    other.edit_cell("hospitals", 0, "T1 an hour", 2)
    stop(tab)
    assert "edited after this team began" in tab.text
    tab.click("Debrief it as played")
    assert (tab.saved()["hospitals"][0]["t1_per_hour"], logs(tab)) == (1, {"Red": 3})
    other.reload()
    assert (other.saved()["hospitals"][0]["t1_per_hour"], logs(other)) == (2, {})


def test_the_same_decisions_in_a_workbook_give_the_same_debrief(tab, open_page, tmp_path):
    begin(tab, "Red", [*LINES, "4 T3 stays"])
    stop(tab)
    from_run = tab.verdict.partition("Red:")[2], tab.text_of(".sb-lessons")

    book = load_workbook(BytesIO(scribe_workbook(EXERCISE)))
    header = next(cell.row for cell in book.active["A"] if cell.value == "Patient")
    rows = (
        ["2", "T2", "05-101", "Isala Zwolle", "14:02"],
        ["1", "T2", "05-102", "Rode Kruis Beverwijk", "14:30"],
        ["3", "T2", "05-101", "Isala Meppel", "14:45"],
        ["4", "T3", None, "stays"],
    )
    for line, row in enumerate(rows, header + 1):
        for column, value in enumerate(row, 1):
            book.active.cell(line, column, value)
    book.save(tmp_path / "Red.xlsx")
    typed = open_page(EXERCISE, workspace="other", page="debrief")
    typed.upload(tmp_path / "Red.xlsx")
    assert "Rode Kruis" in str(from_run)
    assert from_run[0] and typed.verdict.endswith(from_run[0])
    assert typed.text_of(".sb-lessons") == from_run[1]
