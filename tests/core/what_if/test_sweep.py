from threading import Event

import pytest

from core import InputError
from core.places.times import distance_km
from core.what_if.in_time import Shortage
from core.what_if.relocation import moved_to
from core.what_if.sweep import compare_move, places_around, sweep
from tests.incidents import AT, incident

SITE = (AT["lat"], AT["lon"])
# A minute a kilometre, so a T1 is in time up to 20 km from the hospital.
SETTINGS = {"ambulance_start_min": 0, "ambulance_min_per_km": 1, "t1_deadline_min": 20}
GIVEN = incident([{"id": "H", "minutes": 15}], ["T1", "T2"], **SETTINGS)


def test_given_times_stay_behind_when_the_scene_moves():
    move = compare_move(GIVEN, (SITE[0] + 0.5, SITE[1]))
    plans = (move.here, move.estimated, move.there.result)
    # Half a degree of latitude is 55.6 km.
    arrivals = [plan.outcome.trips[0].arrive_min for plan in plans]
    assert arrivals == pytest.approx([15, 0, 55.6], abs=0.05)
    assert move.shortages == (Shortage("reach", 1),)


def test_stations_move_together_and_nothing_else_does():
    stations = [{"id": "S", "lat": 52, "lon": 6}, {"id": "T", "lat": 52.5, "lon": 6}]
    moved = moved_to(GIVEN.replace(stations=stations), (50, 8))
    assert [station.position for station in moved.stations] == [(49.75, 8), (50.25, 8)]
    assert (moved.hospitals, moved.patients) == (GIVEN.hospitals, GIVEN.patients)


def test_a_hospital_without_a_position_is_named():
    with pytest.raises(InputError, match="These have none: H"):
        sweep(GIVEN.replace(format=2, hospitals=[{"id": "H"}]), 30, 5)


def test_the_weak_places_are_those_too_far_for_the_t1():
    found = sweep(GIVEN, 40, 20)
    near = [distance_km(*SITE, spot.lat, spot.lon) <= 20 for spot in found.spots]
    assert near == sorted(near)
    assert set(near) == {False, True}
    assert [spot.share_in_time for spot in found.spots] == [(1 + one) / 2 for one in near]


def test_a_stop_keeps_the_places_done():
    stop = Event()
    found = sweep(GIVEN, 40, 20, stop, lambda done: done == (3, 20) and stop.set())
    assert (len(found.spots), found.planned) == (3, 20)


@pytest.mark.parametrize("site", [SITE, (0, -30)], ids=["among towns", "at sea"])
def test_places_are_distinct_and_within_the_radius(site):
    places = places_around(site, 30, 40)
    assert len({(place.lat, place.lon) for place in places}) == 40
    assert max(distance_km(*site, place.lat, place.lon) for place in places) <= 30
