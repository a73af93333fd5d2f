import io

import openpyxl
from playwright.sync_api import expect

from tests.browser.test_dispatch import saved
from tools.driving import Server, Tab

HOSPITALS = "Ziekenhuizen 2026\nNaam;Plaats;Niveau\nNoord;Almelo;1\nZuid;Enschede;2\n"
PATIENTS = "Nr\tVak\tTijd\n007\trood\t23:55\n008\toranje\t00:05\n"


def test_from_two_untidy_tables_to_plans(open_app, tmp_path):
    (tmp_path / "zh.csv").write_text(HOSPITALS, "cp1252")
    tab = open_app("crash", "--offline")
    tab.go("Import")
    tab.upload(tmp_path / "zh.csv")
    tab.paste(PATIENTS)
    tab.click("Pasted cells", "tab")
    tab.select("This table holds", "Patients")
    expect(tab.page.get_by_text('no column was recognised as "Triage"')).to_be_visible()
    tab.select("Vak", "Triage")
    expect(tab.page.get_by_text('row 3, Vak: "oranje" is not a triage word')).to_be_visible()
    tab.select("oranje means", "T2")
    expect(tab.page.get_by_role("button", name="Open this incident")).to_be_disabled()
    tab.fill("Where is the incident?", "Goor")
    tab.fill("T1 an hour", "3")
    tab.click("Open this incident")

    expect(tab.kpi("Left behind").first).to_have_text("0")
    made = saved(tab)
    assert [(p["id"], p["triage"], p.get("ready_min", 0)) for p in made["patients"]] == [
        ("007", "T1", 0), ("008", "T2", 10),
    ]  # fmt: skip
    assert [hospital["t1_per_hour"] for hospital in made["hospitals"]] == [3, 3]
    assert (len(made["vehicles"]), made["settings"]["unlimited_ambulances"]) == (10, False)
    book = openpyxl.load_workbook(io.BytesIO(tab.download("Results (Excel)", "Download")))
    assert {row[1] for row in book["Assignments"].values} == {"Patient", "007", "008"}


def test_the_template_opens_as_it_is(open_app, tmp_path):
    tab = open_app("crash", "--offline")
    before = saved(tab)
    tab.go("Import")
    (tmp_path / "mine.xlsx").write_bytes(tab.download("Download a template"))
    tab.upload(tmp_path / "mine.xlsx")
    tab.click("Open this incident")
    assert saved(tab) == before


def test_a_killed_server_loses_nothing_and_the_library_works(browser, tmp_path):
    options = ("--offline", "--workspace", tmp_path / "work.sqlite")
    with Server("crash", *options) as server:
        tab = Tab(browser, server.url)
        tab.edit_cell("hospitals", 0, 4, "7")
        tab.page.reload()
        tab.settle()
        assert saved(tab)["hospitals"][0]["t1_per_hour"] == 7
        tab.go("Import")
        tab.context.close()
    with Server(*options) as server:
        tab = Tab(browser, server.url)
        expect(tab.page.locator(".sb-title")).to_have_text("Import")
        tab.go("Dispatch")
        assert saved(tab)["hospitals"][0]["t1_per_hour"] == 7
        tab.click("Open")
        tab.fill("Rename", "Mine")
        tab.click("Copy")
        tab.click("Delete")
        expect(tab.page.locator(".sb-title")).to_have_text("Mine (copy)")
        tab.click("Open")
        tab.click("Undo deleting Mine")
        expect(
            tab.page.get_by_role("radiogroup", name="Saved incidents").locator("label")
        ).to_have_count(2)
        tab.context.close()
