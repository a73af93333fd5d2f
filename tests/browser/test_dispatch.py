import json

from playwright.sync_api import expect

import core
from core.formats.incident_json import record_json
from dashboard.widgets.map.frame import backdrop, first_view
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets
from tools.driving import Tab


def saved(tab):
    return json.loads(tab.download("Incident (JSON)", "Download"))


def test_the_first_screen_is_useful_with_no_network(open_app):
    tab = open_app()
    expect(tab.page.locator(".sb-verdict").first).to_contain_text("leads")
    expect(tab.map.locator(".sb-anchor")).to_have_count(32)
    expect(tab.map.locator(".sb-town").first).to_be_visible()
    for selector in ("iframe", ".sb-kpis", ".js-plotly-plot"):
        box = tab.page.locator(selector).first.bounding_box()
        assert box["y"] + box["height"] <= 768
    assert tab.outside
    assert all(url.startswith("https://tile.openstreetmap.org/") for url in tab.outside)


def test_an_edit_reaches_map_table_kpis_and_downloads(open_app):
    tab = open_app("crash", "--offline")
    minutes = tab.kpi("Weighted minutes").first
    expect(minutes).to_have_text("954")
    tab.map.evaluate("map.setZoom(9, {animate: false})")

    # With two T1s an hour at Almelo both start at minute 12, and both T2s wait until 72.
    tab.edit_cell("hospitals", 0, 4, "2")
    expect(minutes).to_contain_text(str(9 * 22 + 8 * 12 * 2 + 72 * 2))
    assert tab.map.evaluate("map.getZoom()") == 9
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(tab.map.locator(".leaflet-popup")).to_contain_text("2 T1 an hour")
    assert saved(tab)["hospitals"][0]["t1_per_hour"] == 2

    tab.edit_cell("hospitals", 1, 5, "-4")
    expect(tab.page.get_by_role("alert")).to_contain_text("Row 2 (MST), All an hour: must be 0 or")
    assert [h["total_per_hour"] for h in saved(tab)["hospitals"]] == [2, 4]

    tab.click("Patients", "tab")
    tab.edit_cell("patients", 5, 1, "T2")
    expect(tab.map.locator(".sb-chips")).to_have_text("3 T13 T2")
    expect(minutes).to_contain_text(str(9 * 22 + 8 * 12 * 2 + 72 * 2 + 132))
    expect(tab.page.locator("[data-testid=stDataFrame]").first).to_contain_text("12:12")
    row = "6;T2;Crash site;14:00;≠;ZGT Almelo;10:02;10:12;12:12;yes"
    assert row in tab.download("Download CSV").decode()

    tab.click("Add 20 T2 patients")
    expect(tab.map.locator(".sb-chips")).to_have_text("3 T123 T2")
    tab.click("Undo")
    expect(tab.map.locator(".sb-chips")).to_have_text("3 T13 T2")
    tab.click("Reset")
    expect(minutes).to_have_text("954")
    assert tab.outside == []


def test_building_an_incident_on_the_map(open_app):
    tab = open_app("crash", "--offline")
    tab.click("Open")
    tab.click("Start an empty incident")
    tab.select("Add or move a place", "Add a new station")
    tab.fill("Town or coordinates", "Goor")
    tab.click("Patients", "tab")
    tab.click("Add 20 T2 patients")
    expect(tab.page.locator(".sb-alarm").first).to_contain_text("20 left behind")
    expect(tab.page.locator(".sb-alarm").first).to_contain_text("There is no hospital")

    tab.select("Add or move a place", "Add a new hospital")
    tab.map.locator("#map_div").click(position={"x": 500, "y": 80})
    expect(tab.kpi("Left behind").first).to_have_text("0")
    hospital = saved(tab)["hospitals"][0]
    assert 52.24 < hospital["lat"] < 52.4
    assert 6.6 < hospital["lon"] < 7

    tab.select("Add or move a place", "Move Hospital 1")
    tab.fill("Town or coordinates", "52,3; 6,7")
    assert [saved(tab)["hospitals"][0][axis] for axis in ("lat", "lon")] == [52.3, 6.7]


def test_a_bad_file_changes_nothing_and_users_text_stays_text(open_app, tmp_path):
    tab = open_app("crash", "--offline")
    crash, before = core.load("crash"), saved(tab)
    path = tmp_path / "mine.json"
    path.write_text(record_json(crash).replace('"t1_per_hour": 2', '"t1_per_hour": NaN'))
    tab.upload(path)
    expect(tab.page.get_by_role("alert").first).to_contain_text("row 2 (MST), t1_per_hour")
    tab.page.keyboard.press("Escape")
    assert saved(tab) == before

    odd = "<b>x</b> {{7*7}} ${y} ![i](x) </script> `'\\"
    hospitals = [hospital.replace(name=odd, beds=2) for hospital in crash.hospitals]
    patients = [patient.replace(id=odd + patient.id) for patient in crash.patients]
    path.write_text(record_json(crash.replace(name=odd, hospitals=hospitals, patients=patients)))
    tab.upload(path)
    expect(tab.page.locator(".sb-title")).to_have_text(odd)
    expect(tab.page.locator(".sb-alarm").first).to_contain_text(odd)
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(tab.map.locator(".leaflet-popup b")).to_have_text(odd)
    tab.click("Hospital load", "tab")
    expect(tab.page.locator(".ytick", has_text="<b>x</b> {{7*7}}")).to_have_count(2)


def test_every_tab_draws_and_the_picker_and_settings_work(open_app):
    tab = open_app("crash", "--offline")
    for name in tab.page.get_by_role("tab").all_inner_texts():
        tab.click(name, "tab")
    tab.fill("Loading a patient (min)", "0")
    expect(tab.kpi("Weighted minutes").first).to_have_text(str(954 - 2 * (9 + 8 + 8 + 1 + 1)))
    tab.click("Events", "tab")
    tab.fill("From", "10:00")
    tab.click("Add event")
    expect(tab.kpi("Hospitals used").first).to_have_text("1")
    tab.click("Plans to compare")
    tab.tick("Nearest hospital")
    expect(tab.page.locator(".sb-kpis").first).not_to_contain_text("Nearest hospital")
    assert tab.outside == []


def test_a_map_that_starts_without_a_size_finds_its_view(browser):
    page, errors = browser.new_page(), []
    page.on("pageerror", errors.append)
    data = as_script_data(backdrop(first_view(core.load("crash"))))
    page.set_content(
        f'{inline_assets()}<div id="m" style="width:0;height:400px"></div>'
        f"<script>map = Surgeboard.standalone(m, {data})</script>"
    )
    page.evaluate("() => { m.style.width = '600px'; map.invalidateSize(); }")
    assert page.evaluate("map.getZoom()") > 9
    assert errors == []
    page.close()


def test_each_tab_has_its_own_language_and_keeps_its_work(open_app, browser):
    tab = open_app("crash", "--offline")
    german = Tab(browser, tab.page.url, locale="de-DE")
    expect(german.map.locator(".sb-chips")).to_have_text("3 SK I2 SK II1 SK III")
    expect(german.kpi("Erwartete Überlebende").first).to_have_text("4,2")

    tab.edit_cell("hospitals", 0, 4, "2")
    tab.select("What counts as best", "Most rescued")
    tab.click("NL")
    expect(tab.page.locator(".sb-title")).to_have_text("Verkeersongeval bij Rijssen")
    expect(tab.page.locator(".sb-verdict").first).to_contain_text("5 gered")
    expect(tab.page.locator(".st-key-grid-hospitals")).to_contain_text("T1 per uur")
    expect(tab.map.locator(".sb-legend")).to_contain_text("Gewondennest")
    tab.click("EN")
    kept = saved(tab)
    assert (kept["name"], kept["hospitals"][0]["t1_per_hour"]) == ("Road crash near Rijssen", 2)

    german.click("Einstellungen", "tab")
    expect(german.page.get_by_label("Name", exact=True)).to_have_value("Verkehrsunfall bei Rijssen")
    assert german.errors == []
    german.context.close()


def test_a_new_incident_takes_its_hospitals_from_the_register(open_app):
    tab = open_app("crash", "--offline")
    tab.click("Open")
    tab.click("Start an empty incident")
    tab.page.keyboard.press("Escape")
    tab.select("Add or move a place", "Add a new station")
    tab.fill("Town or coordinates", "Ahaus")
    tab.click("Add the nearby hospitals from the register")
    expect(tab.page.locator(".sb-subtitle")).to_contain_text("hospitals are invented")
    expect(tab.map.get_by_text("MST Enschede")).to_be_in_viewport()
    tab.click("Undo")
    expect(tab.page.locator(".sb-subtitle")).not_to_contain_text("invented")
