"""The field and hospital pages of a live exercise, on a phone's screen."""

import re

import pytest
from playwright.sync_api import expect

import core
from core.formats.incident_json import record_json
from dashboard.training.commands.tags import call
from tests.incidents import AT, incident
from tools.driving import Server, role_page


@pytest.fixture
def server(tmp_path):
    given = incident([{"id": "H", "name": "Isala", "level": 1}], [], [{"id": "RTW-1"}])
    stations = [{"id": "S", "name": "Stage", **AT}, {"id": "C", "name": "Camp", **AT}]
    given = given.replace(stations=stations, start="2026-05-12T09:00")
    (tmp_path / "x.json").write_text(record_json(given), "utf-8")
    with Server(tmp_path / "x.json", "--offline", "--live", "--passcode", "abc") as started:
        yield started


@pytest.fixture
def field(browser, server):
    page = role_page(browser, f"{server.url}/field?code=abc", 390, 740)
    expect(page.locator("#station option")).to_have_text(["", "Stage", "Camp"])
    yield page
    page.context.close()


def report(field, tag, triage):
    field.get_by_label("Tag number").fill(tag)
    field.get_by_role("button", name=triage).click()


def patients(server):
    rows = call("127.0.0.1", server.port, "abc", "/api/patients")[1]
    return {row["id"]: (row["station"], row["triage"], row["needs_level1"]) for row in rows}


def test_a_tag_from_another_station_is_asked_about(server, field):
    for tag in "789":
        first = {"id": tag, "station": "S", "triage": "T2", "ready_min": 90, "needs_level1": True}
        call("127.0.0.1", server.port, "abc", "/api/patients", first)
    before = patients(server)
    report(field, "7", "T1")
    expect(field.get_by_label("Station")).to_be_focused()
    field.get_by_label("Station").select_option("Camp")
    field.get_by_role("button", name="T1").click()
    expect(field.get_by_role("alertdialog")).to_contain_text("7 was already reported from Stage")
    field.reload()
    expect(field.get_by_label("Station")).to_have_value("C")
    assert patients(server) == before

    field.get_by_role("button", name="Another patient").click()
    answer = field.get_by_role("status")
    expect(answer).to_have_text(re.compile(r"7 \(Camp\), T1: Isala, RTW-1, leaves 09:0\d"))
    expect(field.locator("#clock")).to_contain_text("09:0")
    report(field, "8", "T1")
    field.get_by_role("button", name="The same patient").click()
    expect(answer).to_contain_text("8, T1")
    field.locator("#reported").get_by_role("cell", name="9", exact=True).click()
    field.get_by_role("button", name="T3").click()
    expect(answer).to_contain_text("9, T3")
    expect(field.get_by_label("Station")).to_have_value("C")
    assert patients(server) == {
        "7": ("S", "T2", True),
        "7 (Camp)": ("C", "T1", False),
        "8": ("C", "T1", True),
        "9": ("S", "T3", True),
    }
    assert field.evaluate("document.documentElement.scrollWidth") <= 390


def test_reports_wait_on_the_phone_and_never_land_in_the_next_exercise(
    browser, open_url, server, field
):
    field.get_by_label("Station").select_option("Camp")
    field.route("**/api/**", lambda route: route.abort())
    report(field, "a", "T1")
    field.reload()
    report(field, "b", "T2")
    expect(field.locator("#unsent tr")).to_have_text(
        ["aT1Waiting to be sent", "bT2Waiting to be sent"]
    )
    field.unroute("**/api/**")
    expect(field.get_by_text("Not sent yet")).to_be_hidden()
    assert patients(server) == {"a": ("C", "T1", False), "b": ("C", "T2", False)}

    field.route("**/api/**", lambda route: route.abort())
    report(field, "late", "T1")
    tab = open_url(f"{server.url}/training")
    tab.open_menu("Finish")
    tab.click("Finish now")
    field.unroute("**/api/**")
    hospital = role_page(browser, f"{server.url}/hospital?code=abc", 390, 740)
    for page, button in ((field, "T1"), (hospital, "Update capacity")):
        expect(page.get_by_text("The exercise has ended.")).to_be_visible()
        expect(page.get_by_role("button", name=button)).to_be_disabled()

    tab.click("Leave")
    tab.click("Start a live exercise")
    expect(field.get_by_role("button", name="T1")).to_be_enabled()
    expect(field.locator("#unsent")).to_contain_text("the exercise ended before it was sent")
    assert patients(server) == {}


def test_a_live_exercise_with_three_roles(browser, open_url, tmp_path):
    # The clock starts with the server, and nobody may have left by the time that it is paused.
    crash, path = core.load("crash"), tmp_path / "crash.json"
    slow_loading = crash.replace(settings=crash.settings.replace(load_min=10))
    path.write_text(record_json(slow_loading), "utf-8")
    with Server(
        path, "--offline", "--live", "--passcode", "abc", "--listen", "127.0.0.1"
    ) as server:
        tab = open_url(f"{server.url}/?code=abc")
        tab.click("Pause")
        tab.open_menu("Join")
        expect(tab.page.locator("[data-testid=stCode] code")).to_have_count(2)
        links = tab.page.locator("[data-testid=stCode] code").all_inner_texts()
        tab.close_menu()
        field, hospital = role_page(browser, links[0], 390, 740), role_page(browser, links[1])

        field.get_by_label("Tag number").fill("<b>7")
        field.get_by_label("Needs a level 1").check()
        field.get_by_role("button", name="T1").click()
        expect(field.get_by_role("status")).to_contain_text("<b>7, T1: MST Enschede, ")
        assert field.evaluate("document.documentElement.scrollWidth") <= 390
        expect(tab.page.locator(".sb-verdict")).to_contain_text("7 reported")
        hospital.get_by_label("Your hospital").select_option("MST")
        expect(hospital.locator("#coming")).to_contain_text("<b>7")

        tab.select("Override for", "4")
        tab.select("Send to", "ZGT Almelo")
        tab.click("Override")
        expect(field.locator("tr", has_text="T2").filter(has_text="Almelo").first).to_be_visible()
        expect(tab.page.locator("[data-testid=stDataFrame]").first).to_contain_text(
            "Almelo (override)"
        )

        hospital.get_by_label("Open").uncheck()
        hospital.get_by_role("button", name="Update capacity").click()
        expect(tab.page.locator(".sb-alarm")).to_contain_text("MST Enschede: closes")
        expect(field.get_by_role("status")).to_contain_text("No level 1 hospital is open")
        field.goto(server.url)
        expect(field.locator("body")).to_contain_text("This needs a code")
        assert tab.outside == []
