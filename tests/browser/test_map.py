"""What the maps draw, measured in the browser."""

import math
from itertools import combinations, pairwise
from random import Random

import pytest
from playwright.sync_api import expect

import core
from core.model.scored_plan import ScoredPlan
from core.places.roads import with_road_times
from core.places.times import distance_km
from core.scenarios import invent
from dashboard.debrief.replay import replay_page
from dashboard.widgets.map.frame import backdrop, first_view
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.rides import RoadLines
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets

MARKERS = """.sb-diamond, .sb-chips, .sb-hospital, .sb-hospital i, .sb-base, .sb-label, .sb-town,
    .sb-mark, .sb-post, .sb-share, .sb-dot"""
BOXES = """(kinds) => [...document.querySelectorAll(`.sb-pin :is(${kinds})`)].map((node) => {
    const { left, top, right, bottom } = node.getBoundingClientRect();
    const marker = L.stamp(node.closest(".sb-pin"));
    return { left, top, right, bottom, marker, name: `${node.className} ${node.textContent}` };
})"""


@pytest.fixture
def page(browser):
    opened, errors = browser.new_page(viewport={"width": 1366, "height": 768}), []
    opened.on("pageerror", errors.append)
    yield opened
    opened.close()
    assert errors == []


def planned(incident):
    return ScoredPlan.from_result("Nearest", core.solve(incident, "nearest"), "#0f7f91")


def show(page, incident, plan=None):
    ground = as_script_data(backdrop(first_view(incident)))
    layer = as_script_data(incident_layer(incident, plan))
    page.set_content(
        f'{inline_assets()}<div id="m" style="width:700px;height:490px"></div>'
        f"<script>map = Surgeboard.standalone(m, {ground}, {layer})</script>"
    )


def hidden(page):
    """The pairs of boxes that overlap, other than the parts of one marker."""
    return [
        (a["name"], b["name"])
        for a, b in combinations(page.evaluate(BOXES, MARKERS), 2)
        if a["marker"] != b["marker"]
        and min(a["right"], b["right"]) > max(a["left"], b["left"])
        and min(a["bottom"], b["bottom"]) > max(a["top"], b["top"])
    ]


def hospital_below_the_scene():
    """A kilometre south, where the counts would hang."""
    crash = core.load("crash")
    scene, (first, *others) = crash.stations[0], crash.hospitals
    return crash.replace(hospitals=[first.replace(lat=scene.lat - 0.01, lon=scene.lon), *others])


def hospitals_67_metres_apart():
    crash = core.load("crash")
    first, second, *others = crash.hospitals
    twin = second.replace(lat=first.lat + 0.0006, lon=first.lon)
    return crash.replace(hospitals=[first, twin, *others])


CASES = {
    "hospital below the scene": hospital_below_the_scene,
    "hospitals 67 m apart": hospitals_67_metres_apart,
    "goor": lambda: core.load("goor"),
    "Enkhuizen": lambda: invent("Enkhuizen", "bus", 40),
    "Hannover": lambda: invent("Hannover", "bus", 80),
}


@pytest.mark.parametrize("case", CASES)
def test_no_marker_hides_another_at_any_zoom(page, case):
    incident = CASES[case]()
    show(page, incident, planned(incident))
    assert hidden(page) == []
    scene = list(incident.stations[0].position)
    for zoom in (4, 7, 9.25, 12, 16):
        page.evaluate("(view) => { map.setView(...view, {animate: false}) }", [scene, zoom])
        assert page.locator(".sb-anchor").count() == len(incident.hospitals)
        assert hidden(page) == [], zoom


def test_a_marker_that_steps_aside_has_a_line_to_its_position(page):
    incident = hospitals_67_metres_apart().replace(
        stations=[], patients=[], vehicles=[], bases=[], travel=[]
    )
    show(page, incident)
    page.evaluate("() => { map.setZoom(9, {animate: false}) }")
    [[start, end]] = page.evaluate(
        """() => Object.values(map._layers).find((one) => one.options.className === "sb-leader")
            .getLatLngs().map((line) => line.map((at) => map.latLngToContainerPoint(at)))"""
    )
    true = page.evaluate(
        "(at) => map.latLngToContainerPoint(at)", list(incident.hospitals[0].position)
    )
    assert math.dist((start["x"], start["y"]), (true["x"], true["y"])) < 2
    frame = page.locator("#m").bounding_box()
    middles = [
        (
            (box["left"] + box["right"]) / 2 - frame["x"],
            (box["top"] + box["bottom"]) / 2 - frame["y"],
        )
        for box in page.evaluate(BOXES, ".sb-hospital")
    ]
    assert min(math.dist((end["x"], end["y"]), middle) for middle in middles) < 2


def test_a_region_shows_a_thousand_markers_apart(page):
    crash, rng = core.load("crash"), Random(1)
    hospitals = [
        crash.hospitals[0].replace(
            id=f"H{n}", name=f"H{n}", lat=rng.gauss(52, 0.2), lon=rng.gauss(6, 0.3)
        )
        for n in range(1000)
    ]
    show(page, crash.replace(stations=[], patients=[], vehicles=[], travel=[], hospitals=hospitals))
    assert page.locator(".sb-anchor").count() == 1000
    assert hidden(page) == []
    assert "Station" not in page.locator(".sb-legend").inner_text()


def test_the_replay_keeps_its_markers_apart(page):
    incident = with_road_times(CASES["Hannover"]())
    page.set_content(replay_page(incident, [planned(incident)]))
    for minute in ("0", "40", "80"):
        page.get_by_label("Time").fill(minute)
        assert hidden(page) == [], minute
    assert page.locator(".sb-mark").count() > 0


def test_a_vehicle_in_the_replay_is_on_the_line_of_its_ride(page):
    incident = with_road_times(CASES["Enkhuizen"]())
    plan = planned(incident)
    drives = [trip for trip in plan.outcome.trips if trip.kind == "ambulance"]
    trip = max(drives, key=lambda one: one.arrive_min - one.depart_min)
    road = RoadLines(incident).between(trip.station, trip.hospital)
    lengths = [distance_km(*start, *end) for start, end in pairwise(road)]
    bend = len(road) // 2
    share = sum(lengths[:bend]) / sum(lengths)
    minute = trip.depart_min + share * (trip.arrive_min - trip.depart_min)

    page.set_content(replay_page(incident, [plan]))
    page.evaluate(
        "() => { dots = []; L.CircleMarker.addInitHook(function () { dots.push(this); }); }"
    )
    page.get_by_label("Time").fill(f"{minute:g}")
    dots = page.evaluate("dots.map((dot) => dot.getLatLng())")
    assert min(distance_km(dot["lat"], dot["lng"], *road[bend]) for dot in dots) < 0.1


def test_the_maps_of_coverage_and_of_other_places_keep_their_markers_apart(open_app):
    tab = open_app(page="what-if")
    tab.open_tab("What if it happens elsewhere?")
    expect(tab.map.locator(".sb-share").first).to_be_visible()
    assert hidden(tab.map) == []
    tab = open_app(page="coverage")
    expect(tab.map.locator(".sb-post").first).to_be_visible()
    assert hidden(tab.map) == []
