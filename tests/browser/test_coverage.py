import re

from playwright.sync_api import expect


def test_placing_ambulances_and_a_problem_from_tables(open_app, tmp_path):
    tab = open_app("crash", "--offline")
    verdict = tab.page.locator(".sb-verdict")
    tab.go("Coverage")
    expect(verdict).to_contain_text("in simulation")
    for name, text in (
        ("How sure is it", "With 20% more calls"),
        ("Fleet size", "This fleet"),
        ("Who reaches whom", "Bases that reach it in time"),
        ("After the incident", "The incident takes"),
    ):
        tab.click(name, "tab")
        expect(tab.page.locator("body")).to_contain_text(text)

    (tmp_path / "posts.csv").write_text("name,town\nWest,Goor\nEast,Oldenzaal")
    tab.click("Open")
    tab.click("From your own tables")
    tab.upload(tmp_path / "posts.csv")
    tab.paste("plaats;inwoners\nGoor;12000\nOldenzaal;36000")
    tab.fill("Ambulances", "1")
    tab.click("Open this problem")
    tab.click("Edit", "tab")
    tab.fill("Busy share (0 to 1)", "0.2")
    # One ambulance at a load of 0.2 is free for 1 / 1.2 of the time, for 3 calls in 4.
    expect(verdict).to_contain_text(re.compile(r"Day: in simulation, 62\.\d%"))
    tab.edit_cell("bases", 0, 4, "1")
    tab.edit_cell("periods", 0, 0, "2")  # This table has no tick boxes, so its columns are one on.
    tab.page.reload()
    expect(verdict).to_contain_text("a fleet of 2; today's fleet of 1 reaches 17.")
