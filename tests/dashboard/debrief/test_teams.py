"""A further team's file, dropped on the open exercise."""

import openpyxl
import pytest

from tests.incidents import CASES
from tests.workbooks import saved

TEAMS = CASES / "teams"


@pytest.fixture
def tab(open_page):
    opened = open_page("crash", page="debrief")
    opened.upload(TEAMS / "bathmen.xlsx")
    return opened


def team_bs_workbook(isala_t1s=4):
    book = openpyxl.load_workbook(TEAMS / "two-teams.xlsx")
    book.remove(book["Team A"])
    book["Ziekenhuizen"]["C2"] = isala_t1s
    return "team-b.xlsx", saved(book)


def test_a_whole_workbook_with_the_same_handbook_is_a_further_team(tab):
    tab.upload(team_bs_workbook())
    stored = tab.saved()
    assert [len(stored[part]) for part in ("logs", "hospitals", "patients")] == [2, 5, 16]
    assert "warnings" not in stored["logs"][1]


@pytest.mark.parametrize(("answer", "teams"), [("Yes, add the team", 2), ("No, open it", 1)])
def test_one_with_another_handbook_is_a_question(tab, answer, teams):
    first = tab.query["incident"]
    tab.upload(team_bs_workbook(isala_t1s=1))
    assert "as it gives Isala Zwolle another capacity." in tab.text
    tab.click(answer)
    assert (tab.page, len(tab.saved()["logs"])) == ("debrief", teams)
    assert (tab.query["incident"] == first) == (teams == 2)


@pytest.mark.parametrize("source", [None, TEAMS / "two-teams.xlsx"])
@pytest.mark.parametrize("team", ["Team A", "Team B"])
def test_the_team_under_discussion_is_kept_over_a_restart(open_page, source, team):
    tab = open_page(TEAMS / "two-teams.xlsx")
    tab.select("Discuss", team)
    assert team in open_page(source, page="debrief").verdict


def test_the_commands_file_can_be_reviewed_and_counts_as_the_debrief_does(open_page):
    tab = open_page(TEAMS / "bathmen.xlsx")
    assert "16 casualties" in tab.verdict
    assert [file["name"] for file in tab.saved()["logs"][0]["source"]["files"]] == ["bathmen.xlsx"]
    tab.click("How the file was read")
    assert tab.verdict.startswith("16 patients")


def test_our_name_for_a_team_follows_the_language(open_page):
    tab = open_page("crash", page="debrief", locale="nl-NL")
    tab.upload(TEAMS / "bathmen.xlsx")
    tab.switch_language("de")
    assert "Das Team" in tab.verdict
    assert "Het team" not in tab.text


def test_a_teams_tag_is_corrected_in_its_log(tab):
    tab.open_tab("Log")
    tab.edit_cell("log", 0, "Triage", "T3")
    assert tab.saved()["logs"][0]["rows"][0]["triage"] == "T3"
    assert len(tab.saved()["logs"]) == 1


def test_a_morning_team_is_asked_when_it_began(tab):
    tab.upload(TEAMS / "morning-team.xlsx")
    assert "When did this team begin?" in tab.text
    assert "10:20 to 12:42" in tab.text
    tab.click("At 10:00")
    tab.click("Open the debrief")
    assert [log.get("began_min") for log in tab.saved()["logs"]] == [None, -240]


def test_a_copy_of_a_log_keeps_that_teams_means(tab):
    tab.upload(TEAMS / "team-d.xlsx")
    tab.open_tab("Replay")
    tab.select("View", "Move a patient")
    tab.select("Goes to", "Isala")
    assert all(option.startswith("05-2") for option in tab.options("Vehicle"))
    tab.go("dispatch")
    assert "team-d (changed)" in tab.text
