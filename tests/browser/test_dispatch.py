from playwright.sync_api import expect

import core
from dashboard.widgets.map.frame import backdrop, first_view
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets
from tests.browser.reading import saved
from tools.driving import Server


def test_the_first_screen_is_useful_with_no_network(open_url):
    with Server() as server:
        tab = open_url(server.url)
        expect(tab.page.locator(".sb-verdict").first).to_contain_text("leads")
        expect(tab.map.locator(".sb-anchor")).to_have_count(32)
        expect(tab.map.locator(".sb-town").first).to_be_visible()
        for selector in ("iframe", ".sb-kpis", ".js-plotly-plot"):
            box = tab.page.locator(selector).first.bounding_box()
            assert box["y"] + box["height"] <= 768
    assert tab.outside
    assert all(url.startswith("https://tile.openstreetmap.org/") for url in tab.outside)


def test_an_edit_reaches_map_table_kpis_and_downloads(open_app):
    tab = open_app()
    minutes = tab.kpi("Weighted minutes").first
    expect(minutes).to_have_text("954")
    expect(tab.map.locator(".sb-chips")).to_have_text("3 T12 T21 T3")
    tab.map.evaluate("map.setZoom(9, {animate: false})")

    # With two T1s an hour at Almelo both start at minute 12, and both T2s wait until 72.
    tab.edit_cell("hospitals", 0, 4, "2")
    expect(minutes).to_contain_text(str(9 * 22 + 8 * 12 * 2 + 72 * 2))
    tab.open_tab("Patients")
    tab.edit_cell("patients", 5, 1, "T2")
    expect(tab.map.locator(".sb-chips")).to_have_text("3 T13 T2")
    expect(minutes).to_contain_text(str(9 * 22 + 8 * 12 * 2 + 72 * 2 + 132))
    expect(tab.page.locator("[data-testid=stDataFrame]").first).to_contain_text("12:12")
    row = "6;T2;Crash site;14:00;≠;ZGT Almelo;10:02;10:12;12:12;yes"
    assert row in tab.download("Download CSV").decode()

    assert tab.map.evaluate("map.getZoom()") == 9
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(tab.map.locator(".leaflet-popup")).to_contain_text("2 T1 an hour")
    assert tab.outside == []


def test_building_an_incident_on_the_map(open_app):
    tab = open_app()
    tab.open_menu("Open")
    tab.click("Start an empty incident")
    tab.select("Add or move a place", "Add a new station")
    tab.fill("Town or coordinates", "Goor")
    tab.select("Add or move a place", "Add a new hospital")
    with tab.causing_run():
        tab.map.locator("#map_div.sb-placing").click(position={"x": 500, "y": 80})
    hospital = saved(tab)["hospitals"][0]
    assert 52.24 < hospital["lat"] < 52.4
    assert 6.6 < hospital["lon"] < 7

    with tab.causing_run():
        tab.map.locator("#map_div.sb-placing").click(position={"x": 420, "y": 160})
    expect(tab.page.get_by_text("Added Hospital 2")).to_be_visible()
    tab.click("Done")
    expect(tab.map.locator("#map_div.sb-placing")).to_have_count(0)


def test_a_drag_moves_the_map_and_keeps_its_popup(open_app):
    tab = open_app()
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(tab.map.locator(".leaflet-popup")).to_be_visible()
    before = tab.map.evaluate("map.getCenter().lng")
    tab.map.evaluate("() => { map.on('dragend', () => map.once('moveend', () => rests = true)); }")
    box = tab.page.locator("iframe").first.bounding_box()
    left, middle = box["x"] + 20, box["y"] + box["height"] / 2
    tab.page.mouse.move(left, middle)
    tab.page.mouse.down()
    tab.page.mouse.move(left + 60, middle, steps=4)
    tab.page.mouse.up()
    tab.map.wait_for_function("window.rests")
    assert tab.map.evaluate("map.getCenter().lng") < before
    expect(tab.map.locator(".leaflet-popup")).to_contain_text("ZGT Almelo")


def test_users_text_stays_text(open_app):
    crash = core.load("crash")
    odd = "<b>x</b> {{7*7}} ${y} ![i](x) </script> `'\\"
    hospitals = [hospital.replace(name=odd, beds=2) for hospital in crash.hospitals]
    patients = [patient.replace(id=odd + patient.id) for patient in crash.patients]
    tab = open_app(crash.replace(name=odd, hospitals=hospitals, patients=patients))
    expect(tab.page.locator(".sb-title")).to_have_text(odd)
    expect(tab.page.locator(".sb-alarm").first).to_contain_text(odd)
    tab.map.locator("[data-hospital=ALM] .sb-hospital").click()
    expect(tab.map.locator(".leaflet-popup b")).to_have_text(odd)
    tab.open_tab("Hospital load")
    expect(tab.page.locator(".ytick", has_text="<b>x</b> {{7*7}}")).to_have_count(2)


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


def test_each_tab_has_its_own_language_and_keeps_its_work(open_app, open_url):
    tab = open_app()
    german = open_url(tab.page.url, locale="de-DE")
    expect(german.map.locator(".sb-chips")).to_have_text("3 SK I2 SK II1 SK III")
    expect(german.kpi("Erwartete Überlebende").first).to_have_text("4,2")

    tab.edit_cell("hospitals", 0, 4, "2")
    tab.open_tab("Patients")
    tab.click("NL")
    expect(tab.page.locator(".sb-title")).to_contain_text("Verkeersongeval bij Rijssen")
    expect(tab.page.locator(".st-key-grid-patients")).to_be_visible()
    expect(tab.page.get_by_role("tab", name="Patiënten", selected=True)).to_be_visible()
    expect(tab.map.locator(".sb-legend")).to_contain_text("Gewondennest")
    tab.click("EN")
    kept = saved(tab)
    assert (kept["name"], kept["hospitals"][0]["t1_per_hour"]) == ("Road crash near Rijssen", 2)

    german.open_tab("Einstellungen")
    expect(german.page.get_by_label("Name", exact=True)).to_have_value("Verkehrsunfall bei Rijssen")
