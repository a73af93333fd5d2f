import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.reading import saved
from tests.dashboard.importing.test_review import LOG
from tests.incidents import CASES


def test_one_click_from_a_dropped_workbook_to_its_report(open_app):
    tab = open_app()
    tab.upload(CASES / "exercises" / "dalfsen.xlsx")
    tab.page.set_content(tab.download("Report").decode())
    expect(tab.page.locator("tr", has_text="T2: last leaves the scene")).to_contain_text("21:03")
    expect(tab.page.locator("tr", has_text="T2: last arrival")).to_contain_text("21:35")
    assert tab.outside == []


def test_the_template_opens_as_it_is_and_its_results_download(open_app, tmp_path):
    tab = open_app(page="import")
    (tmp_path / "mine.xlsx").write_bytes(tab.download("Download a template"))
    tab.upload(tmp_path / "mine.xlsx")
    tab.click("Open this incident")
    assert [patient["id"] for patient in saved(tab)["patients"]] == list("123456")
    book = openpyxl.load_workbook(io.BytesIO(tab.download("Results (Excel)", "Download")))
    assert {row[1] for row in book["Assignments"].values} >= {"Patient", *"12345"}


def test_a_click_and_a_drag_in_the_sheet_offer_corrections(open_app, tmp_path):
    (tmp_path / "log.csv").write_text(LOG.replace("Westpark", "<b>Westpark</b>"), "utf-8")
    tab = open_app()
    tab.upload(tmp_path / "log.csv")
    tab.click("How the file was read")
    cells, totals = tab.page.locator(".sheet td"), tab.page.locator(".sb-verdict")
    with tab.causing_run():
        cells.get_by_text("<b>Westpark</b>").click()
    tab.click("No hospital")
    expect(totals).to_contain_text("4 patients: 2 T1, 1 T2, 1 T3; 2 hospitals")
    with tab.causing_run():
        cells.get_by_text("A2").drag_to(cells.get_by_text("A3"))
    tab.click("Skip")
    expect(totals).to_contain_text("2 patients: 1 T1, 1 T3; 1 hospital")
