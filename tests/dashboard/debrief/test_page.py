from tests.dashboard.screen import parse_html
from tests.incidents import CASES

EXERCISES = CASES / "exercises"
TEAM = "<i>Blue</i> {{7*7}}"
LOG = """Patient;Hospital;Leaves;Arrives
1;MST;10:02;10:40
2;Almelo;10:02
3;Almelo;10:02
4;MST
5;{last}
"""
FINDING = "no. 3 was sent to ZGT Almelo while it had no room. No. 3 queued longest"


def with_log(open_page, last_hospital="MST"):
    tab = open_page("crash", page="debrief")
    tab.paste(LOG.format(last=last_hospital))
    tab.fill("Team or year", TEAM)
    tab.click("Score this log")
    return tab


def test_a_row_with_an_unknown_hospital_is_set_aside_until_it_is_corrected(open_page):
    tab = with_log(open_page, "Paris")
    assert "1 row set aside" in tab.verdict
    tab.open_tab("Log")
    assert 'there is no hospital "Paris"' in tab.text
    tab.edit_cell("log", 4, "Hospital", "MST")
    assert "set aside" not in tab.verdict


def test_the_first_lesson_names_the_full_hospital(open_page):
    tab = with_log(open_page)
    tab.open_tab("Lessons")
    assert FINDING in tab.text_of(".sb-lesson")


def test_the_report_has_the_lesson_the_team_and_logged_and_estimated_times(open_page):
    report = parse_html(with_log(open_page).download("Report")).text
    for text in (FINDING, f"Map: {TEAM}", "10:40", "≈ 10:12"):
        assert text in report


def test_a_dropped_workbook_leads_straight_to_its_report(open_page):
    tab = open_page("crash")
    tab.upload(EXERCISES / "dalfsen.xlsx")
    assert tab.page == "debrief"
    tab.open_menu("All that is assumed")
    assert any("45 patients ready at" in label for label in tab.options("Assumed"))
    report = parse_html(tab.download("Report"))
    assert "21:03" in report.row("T2: last leaves the scene")[0]
    assert "21:35" in report.row("T2: last arrival")[0]


def test_a_log_alone_with_its_answers_opens_the_same_for_a_colleague(open_page):
    tab = open_page("crash", page="debrief")
    tab.upload(EXERCISES / "dalfsen-log-only.xlsx")
    tab.open_tab("Figures")
    off_the_map = {one["name"]: one["sent"] for one in tab.map["hospitals"] if not one["at"]}
    assert off_the_map["Gelre"] == 2
    before = tab.verdict.partition(";")[0]

    tab.open_menu("How many can each")
    tab.fill("T1 an hour, for all", 1)
    tab.click("Use these")
    assert not any("How many can each" in label for label in tab.labels("popover"))
    assert "in hindsight" in tab.verdict
    after = tab.verdict.partition(";")[0]
    assert after != before

    ours = tab.download("Incident (Excel)")
    colleague = open_page("crash", workspace="colleague")
    colleague.upload(("ours.xlsx", ours))
    assert after in colleague.verdict


def test_the_page_has_one_banner_five_tabs_and_two_questions_at_most(open_page):
    tab = open_page("crash", page="debrief")
    tab.upload(EXERCISES / "dalfsen-log-only.xlsx")
    assert len(tab.html.find(".sb-doubt") + tab.html.find(".sb-alarm")) <= 1
    assert len(tab.labels("tab")) <= 5
    assert 1 <= sum(label.endswith("?") for label in tab.labels("popover")) <= 2
    assert "survivors" not in tab.verdict


def test_six_key_figures_come_first_and_the_others_on_request(open_page):
    tab = with_log(open_page)
    tab.open_tab("Figures")
    assert len(tab.html.find(".sb-kpis")[0].find("tr")) == 1 + 6
    assert "Expected survivors" not in tab.text
    tab.tick("Show the other figures")
    assert "Expected survivors" in tab.text


def test_the_log_shows_a_hospitals_name_for_its_code_and_keeps_the_code(open_page):
    tab = with_log(open_page)
    hospital = next(one for one in tab.saved()["hospitals"] if one.get("name") == "ZGT Almelo")
    tab.open_tab("Log")
    tab.edit_cell("log", 0, "Hospital", hospital["id"])
    tab.reload()
    tab.open_tab("Log")
    assert tab.grid("log").value["hospital"][0] == "ZGT Almelo"
    assert tab.saved()["logs"][0]["rows"][0]["hospital"] == hospital["id"]
