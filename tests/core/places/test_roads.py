from itertools import pairwise

import numpy as np
import pytest

from core.importing.log_additions import with_log_additions
from core.model import Leg
from core.model.log import Log, LogRow
from core.places.roads import lines_within, route, uses_roads, with_road_times
from core.places.roads.land import COLUMNS, MAINLAND, ROWS, WATER, Land, cell_of
from core.places.roads.main_roads import Links, MainRoads, Pace, main_roads, shipped_network
from core.places.roads.notes import road_notes
from core.places.times import distance_km
from core.what_if.relocation import given_times, moved_to
from tests.incidents import incident_at

GOOR, ENSCHEDE, ALMELO = (52.233, 6.586), (52.216, 6.891), (52.336, 6.640)
ENKHUIZEN, STAVOREN = (52.703, 5.292), (52.884, 5.360)
DEN_BURG, DEN_HELDER = (53.054, 4.797), (52.957, 4.745)


def one_road(km, *, water_at=None):
    """From 52° to 52.2° north along 6° east, which is 22.24 km in a straight line."""
    cells = np.full((ROWS, COLUMNS), MAINLAND, np.uint8)
    if water_at:
        cells[cell_of(water_at, 6)[0]] = WATER
    links = Links(*map(np.array, ([52.0, 52.2], [6.0, 6.0], [0], [1], [km])))
    return MainRoads(links, Land(cells), Pace(3, 1, 0.5))


def test_a_drive_is_the_start_the_way_to_the_road_and_the_road():
    drive = one_road(24.0).drive((51.95, 6), (52.25, 6))
    assert drive.minutes == pytest.approx(3 + 2 * 5.56 + 12, abs=0.01)


def test_a_long_road_is_joined_halfway():
    assert one_road(24.0).drive((52, 6), (52.1, 6)).minutes == pytest.approx(3 + 6, abs=0.01)


def test_an_absurd_detour_counts_only_if_water_explains_it():
    ends = (51.95, 6), (52.25, 6)
    assert one_road(200.0).drive(*ends) is None
    assert one_road(200.0, water_at=52.1).drive(*ends).minutes > 90


def test_no_place_joins_a_road_across_water():
    assert one_road(24.0, water_at=51.98).drive((51.95, 6), (52.25, 6)) is None


def test_no_shipped_road_is_shorter_than_the_straight_line():
    lat, lon, tails, heads, km = shipped_network()[0]
    rounding_km = 0.15
    assert np.all(distance_km(lat[tails], lon[tails], lat[heads], lon[heads]) < km + rounding_km)


def km_along(points):
    return sum(distance_km(*start, *end) for start, end in pairwise(points))


def test_enkhuizen_to_stavoren_goes_round_the_lake():
    points = route(ENKHUIZEN, STAVOREN)
    assert (points[0], points[-1]) == (ENKHUIZEN, STAVOREN)
    assert km_along(points) > 80


@pytest.mark.parametrize(
    ("origin", "destination", "crossing"),
    [
        pytest.param((51.396, 3.556), (51.453, 3.571), (51.38, 3.78), id="Westerschelde"),
        pytest.param((51.650, 3.919), (51.504, 3.889), (51.61, 3.89), id="Zeelandbrug"),
        pytest.param((51.499, 3.614), (51.706, 3.745), (51.63, 3.70), id="Oosterschelde"),
        pytest.param((51.757, 4.165), (51.833, 4.133), (51.83, 4.05), id="Haringvliet"),
        pytest.param(DEN_HELDER, (53.175, 5.425), (53.00, 5.18), id="Afsluitdijk"),
        pytest.param(ENKHUIZEN, (52.508, 5.475), (52.61, 5.38), id="Houtribdijk"),
        pytest.param((53.486, 8.481), (53.550, 8.577), (53.43, 8.49), id="Wesertunnel"),
        pytest.param((53.594, 9.476), (53.584, 9.698), (53.54, 9.92), id="Elbtunnel"),
        pytest.param((54.418, 13.433), (54.309, 13.082), (54.32, 13.12), id="Rügen"),
        pytest.param((54.438, 11.197), (54.292, 10.887), (54.40, 11.11), id="Fehmarn"),
        pytest.param((53.953, 14.168), (54.093, 13.388), (54.05, 13.78), id="Usedom"),
    ],
)
def test_water_is_crossed_where_the_road_crosses_it(origin, destination, crossing):
    lat, lon = np.array(route(origin, destination)).T
    assert distance_km(*crossing, lat, lon).min() < 4


@pytest.mark.parametrize(
    "island", [DEN_BURG, (53.36, 5.22), (53.707, 7.147), (54.907, 8.31), (54.182, 7.885)]
)
def test_an_island_has_no_road_to_the_mainland(island):
    drive = main_roads().drive(island, GOOR)
    assert drive.source == "no_road"
    assert drive.minutes > 30 + 0.6 * distance_km(*island, *GOOR)
    assert route(island, GOOR) is None


def test_a_drive_on_an_island_needs_no_boat():
    found = with_road_times(incident_at(DEN_BURG, Koog=(53.098, 4.763), Helder=DEN_HELDER))
    assert [leg.assumed for leg in found.travel] == [("drives_by_road",), ("no_road",)]
    assert road_notes(found) == [
        "There is no road here, so a crossing by boat is assumed: S to Helder."
    ]


def test_beyond_the_network_the_straight_line_counts_and_a_note_says_so():
    found = with_road_times(incident_at(GOOR, MST=ENSCHEDE, London=(51.5, -0.1)))
    assert [leg.destination for leg in found.travel] == ["MST"]
    assert road_notes(found)[0].endswith("the straight line counts: S to London.")
    assert not uses_roads(with_road_times(incident_at((31.2, 121.5), H=(31.3, 121.4))))


@pytest.mark.parametrize("assumed", [(), ("drives_from_log",)])
def test_a_given_time_stays_in_either_direction_and_so_does_a_flight(assumed):
    given = Leg(origin="MST", destination="S", ambulance_min=99, assumed=assumed)
    flight = Leg(origin="S", destination="ZGT", helicopter_min=7)
    incident = incident_at(GOOR, MST=ENSCHEDE, ZGT=ALMELO).replace(travel=[given, flight])
    kept, both = with_road_times(incident).travel
    assert (kept, both.helicopter_min, both.assumed) == (given, 7, ("drives_by_road",))


def test_the_drive_in_a_log_goes_before_the_roads():
    log = Log(
        name="Team", rows=[LogRow(line=1, patient="1", hospital="MST", depart_min=5, arrive_min=46)]
    )
    (leg,) = with_log_additions(with_road_times(incident_at(GOOR, MST=ENSCHEDE)), [log]).travel
    assert (leg.ambulance_min, leg.assumed) == (41, ("drives_from_log",))


def test_a_moved_scene_uses_roads_only_if_the_incident_does():
    plain = incident_at(GOOR, H=STAVOREN)
    assert moved_to(plain, ENKHUIZEN).travel == ()
    assert given_times(with_road_times(plain)) == 0
    (leg,) = moved_to(with_road_times(plain), ENKHUIZEN).travel
    assert leg.ambulance_min > 50


def test_lines_within_a_box():
    lines = lines_within(52.2, 6.5, 52.3, 6.7)
    assert lines
    assert all(distance_km(*GOOR, *line[0]) < 40 for line in lines)
    assert lines_within(30, 120, 31, 121) == []
