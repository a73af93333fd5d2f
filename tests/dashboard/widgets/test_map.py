from itertools import pairwise

import numpy as np
import pytest

import core
from core.model.scored_plan import ScoredPlan
from core.places.regions import make_region
from core.places.roads import lines_within, with_road_times
from core.scenarios import invent
from dashboard.widgets.map.frame import NOWHERE_YET, backdrop, first_view
from dashboard.widgets.map.landscape import land_and_water, roads_and_built_up
from dashboard.widgets.map.layer import incident_layer

AROUND_THE_IJSSELMEER = (52.2, 4.6, 53.2, 6.2)


def unpacked(steps):
    return np.cumsum(np.reshape(steps, (-1, 2)), axis=0) / 1000


def is_filled(rings, position):
    """By the winding rule, as the browser fills them."""
    turned = 0
    for ring in rings:
        corners = (unpacked(ring) - position) @ (1, 1j)
        turned += np.angle(np.roll(corners, -1) / corners).sum()
    return abs(turned) > np.pi


def flows_of(incident):
    plan = ScoredPlan.from_result("", core.solve(incident, "nearest"))
    return incident_layer(incident, plan)["flows"]


@pytest.mark.parametrize(
    ("position", "is_lake"),
    [((52.8, 5.35), True), ((52.53, 5.2), True), ((52.52, 5.72), False), ((52.75, 4.9), False)],
    ids=["IJsselmeer", "Markermeer", "Dronten", "West Friesland"],
)
def test_lakes_are_water_and_polders_are_not(position, is_lake):
    assert is_filled(land_and_water(*AROUND_THE_IJSSELMEER)["lakes"], position) == is_lake


def test_amsterdam_is_built_up_and_the_wieringermeer_is_not():
    areas = roads_and_built_up(*AROUND_THE_IJSSELMEER)["built_up"]
    assert is_filled(areas, (52.36, 4.89))
    assert not is_filled(areas, (52.83, 5.05))


def test_joining_roads_neither_loses_nor_adds_one():
    def pieces(lines):
        rounded = (np.round(line, 3).tolist() for line in lines)
        return sorted(sorted(pair) for line in rounded for pair in pairwise(line))

    joined = roads_and_built_up(*AROUND_THE_IJSSELMEER)["roads"]
    given = lines_within(*AROUND_THE_IJSSELMEER)
    assert pieces(map(unpacked, joined)) == pieces(given)
    assert 0 < len(joined) < len(given) / 2


def test_a_view_of_whole_countries_has_no_roads():
    assert set(backdrop(NOWHERE_YET)["landscape"]) == {"land", "lakes", "rivers"}


def test_a_ride_from_enkhuizen_to_amsterdam_goes_round_the_markermeer():
    incident = invent("Enkhuizen", "bus", 40)
    rides = [flow["path"] for flow in flows_of(incident) if not flow["air"]]
    to_amsterdam = [path for path in rides if path[-1][0] < 52.4 and path[-1][1] < 5]
    assert to_amsterdam
    for path in to_amsterdam:
        # Hoorn, at the lake's north-west corner, lies at 52.64 N and 5.06 E.
        assert any(lat > 52.6 and lon < 5.06 for lat, lon in path)


def test_flights_and_rides_without_road_times_are_straight():
    goor = core.load("goor")
    assert {len(flow["path"]) for flow in flows_of(goor)} == {2}
    by_road = flows_of(with_road_times(goor.replace(travel=[])))
    assert {len(flow["path"]) for flow in by_road if flow["air"]} == {2}
    assert max(len(flow["path"]) for flow in by_road) > 2


def test_a_region_opens_on_its_own_places():
    region = make_region("Deventer")
    view = first_view(region)
    out_of_view = " ".join(one.name for one in region.places if not view.holds(one.position))
    assert "Groningen" in out_of_view and "Volkel" in out_of_view
    assert not any(town in out_of_view for town in ("Deventer", "Zwolle", "Almelo", "Apeldoorn"))
    lines = [line for one in incident_layer(region, None)["hospitals"] for line in one["lines"]]
    assert "Gets no patients" not in lines
