import json

from playwright.sync_api import expect

import core
from core.formats.incident_json import record_json
from core.model.edits import change_row


def test_a_need_is_suggested_confirmed_and_waived(open_app, tmp_path):
    crash = core.load("crash")
    path = tmp_path / "burns.json"
    path.write_text(record_json(change_row(crash, "patients", "2", injury="Burns to both arms")))
    tab = open_app(path, "--offline")
    line, left = tab.page.locator(".st-key-needs"), tab.kpi("Left behind").first
    expect(line).to_contain_text("suggests special care for 1 patient")
    expect(left).to_have_text("0")

    tab.click("See suggestions")
    expect(tab.page.locator("[data-testid=stPopoverBody]")).to_contain_text("Burns to both arms")
    tab.click("Confirm these needs")
    expect(line).to_contain_text("No hospital offers burn care, so 1 patient stays at the scene: 2")
    expect(left).to_have_text("1")

    tab.click("Waive")
    expect(left).to_have_text("0")
    expect(line).to_have_count(0)
    tab.click("Undo")
    assert json.loads(tab.download("Incident (JSON)", "Download"))["patients"][1]["needs"] == [
        "burns"
    ]


def test_a_bus_carries_t3s_once_they_are_taken(open_app):
    tab = open_app("crash", "--offline")
    tab.page.locator(".st-key-editors-en").get_by_role("tab", name="Vehicles").click()
    tab.settle()
    tab.select("Kind", "bus")
    tab.click("Add 5 vehicles")
    tab.click("Take T3 patients to hospital too")
    saved = json.loads(tab.download("Incident (JSON)", "Download"))
    assert (saved["vehicles"][-1]["id"], saved["vehicles"][-1]["seats"]) == ("Bus5", 20)
    assert saved["settings"]["carry_t3"]
