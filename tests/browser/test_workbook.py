from playwright.sync_api import expect

from tests.incidents import CASES
from tests.workbooks import workbook

EXERCISES = CASES / "exercises"


def test_one_click_from_a_dropped_workbook_to_its_report(open_app):
    tab = open_app("--offline")
    tab.upload(EXERCISES / "dalfsen.xlsx")
    expect(tab.page.get_by_role("button", name="45 patients ready at")).to_be_visible()
    expect(tab.page.get_by_role("button", name="Report")).to_be_enabled(timeout=90_000)
    tab.page.set_content(tab.download("Report").decode())
    expect(tab.page.locator("tr", has_text="T2: last leaves the scene")).to_contain_text("21:03")
    expect(tab.page.locator("tr", has_text="T2: last arrival")).to_contain_text("21:35")
    assert tab.outside == []


def test_a_log_alone_with_its_answers_opens_the_same_for_a_colleague(open_app, tmp_path):
    tab = open_app("crash", "--offline")
    tab.go("Debrief")
    tab.upload(EXERCISES / "dalfsen-log-only.xlsx")
    tab.click("Key figures", "tab")
    expect(tab.map.locator(".sb-aside")).to_contain_text("Gelre: 2")
    verdict = tab.page.locator(".sb-verdict")
    before = verdict.inner_text().partition(",")[0]
    tab.page.get_by_role("button", name="give capacities").click()
    tab.page.get_by_label("T1 an hour, for all").fill("1")
    tab.click("Use these")
    expect(tab.page.get_by_role("button", name="give capacities")).to_have_count(0)
    expect(verdict).to_contain_text("in hindsight")
    after = verdict.inner_text().partition(",")[0]
    assert after != before
    (tmp_path / "ours.xlsx").write_bytes(tab.download("Incident (Excel)", "Download"))

    colleague = open_app("crash", "--offline")
    colleague.upload(tmp_path / "ours.xlsx")
    expect(colleague.page.locator(".sb-verdict")).to_contain_text(after)


def test_column_choices_stay_open_and_are_remembered(open_app, tmp_path):
    for name, tag in (("first", 7), ("second", 8)):
        log = f"Wie|Klasse|Waarheen|Weg\n{tag}|T1|Noord|10:05\n9|T2|Zuid|10:09"
        (tmp_path / f"{name}.xlsx").write_bytes(workbook(Blad1=log))
    tab = open_app("crash", "--offline")
    tab.upload(tmp_path / "first.xlsx")
    tab.select("This table holds", "A plan or a team's log")
    for header, field in (("Wie", "Patient"), ("Waarheen", "Hospital"), ("Weg", "Leaves")):
        tab.select(header, field)
    tab.click("Open this incident")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("The team:")
    tab.upload(tmp_path / "second.xlsx")
    expect(tab.page.locator(".sb-title")).to_have_text("second")
    expect(tab.page.locator(".sb-verdict")).to_contain_text("The team:")
