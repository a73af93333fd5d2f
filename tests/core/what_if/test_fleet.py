import pytest

import core
from core.model import practice
from core.places.regions import make_region
from core.places.roads import with_road_times
from core.referee import scene_of
from core.what_if.fleet import in_service, with_more
from core.what_if.sizing import find_size
from tests.core.what_if.posts import with_post
from tests.incidents import incident, random_incident

SPECIAL = [
    {"id": "C", "role": "command", "ready_min": 30},
    {"id": "K", **practice.VEHICLES["ktw"]},
    {"id": "B", **practice.VEHICLES["bus"]},
]


def arrival_min(given, vehicle, station="S"):
    travel = scene_of(given).travel
    return vehicle.ready_min + travel.minutes(vehicle.base or station, station, vehicle.kind)


def test_a_new_ambulance_is_an_ordinary_one_from_the_incidents_post():
    larger = with_more(with_post(incident([{"id": "H"}], ["T1"], SPECIAL)), "ambulance", 1)
    new = larger.vehicles[-1]
    assert (new.base, new.seats, new.carries, new.role, new.load_min) == ("P", 1, (), None, None)
    assert arrival_min(larger, new) == 15


def test_the_command_ambulance_goes_last_and_a_ktw_or_bus_stays():
    given = incident([{"id": "H"}], ["T1"], [*SPECIAL, {"id": "V"}])
    assert [vehicle.id for vehicle in in_service(given, "ambulance")] == ["C", "V"]
    assert [vehicle.id for vehicle in with_more(given, "ambulance", -1).vehicles] == ["C", "K", "B"]


def test_without_posts_of_its_own_they_come_from_the_register_by_road():
    larger = with_more(
        with_road_times(
            core.load("crash").replace(travel=[], settings={"unlimited_ambulances": False})
        ),
        "ambulance",
        5,
    )
    scene, station = scene_of(larger), larger.stations[0].id
    assert [base.assumed for base in larger.bases] == [("post_from_register",)] * 3
    assert all(scene.travel.is_given(vehicle.base, station) for vehicle in larger.vehicles)


@pytest.mark.parametrize("kind", ["ambulance", "helicopter"])
def test_without_a_position_a_new_vehicle_still_takes_time_to_come(kind):
    given = incident([{"id": "H"}], ["T1"], unlimited_ambulances=False)
    larger = with_more(given.replace(stations=[{"id": "S"}]), kind, 1)
    assert arrival_min(larger, larger.vehicles[0]) == 15


@pytest.mark.parametrize("seed", range(10))
def test_a_larger_fleet_holds_a_smaller_one_and_no_new_ambulance_starts_at_the_scene(seed):
    given = random_incident(seed)
    given = given.replace(settings=given.settings.replace(unlimited_ambulances=False))
    smaller, larger = (with_more(given, "ambulance", amount) for amount in (2, 7))
    assert set(smaller.vehicles) < set(larger.vehicles)
    for new in larger.vehicles[-7:]:
        assert all(arrival_min(larger, new, station.id) > 2 for station in given.stations)


def test_three_ambulances_are_not_enough_for_8_t1s_and_15_t2s_with_practice_times():
    region = make_region("Apeldoorn")
    first, *others = region.vehicles
    tags = ["T1"] * 8 + ["T2"] * 15 + ["T3"] * 30
    given = region.replace(
        stations=[{"id": "S", "lat": 52.21, "lon": 5.97}],
        vehicles=[first.replace(role="command"), *others],
        patients=[
            {"id": str(number), "station": "S", "triage": tag, "needs_level1": number < 4}
            for number, tag in enumerate(tags)
        ],
    )
    assert (given.settings.load_min, given.settings.handover_min) == (10, 20)
    sizing = find_size(with_road_times(given), "ambulances", 0.9)
    assert sizing.for_each_class >= sizing.answer > 3
    assert sizing.case.result.outcome.kpis.by_class["T1"].in_time == 8
    assert sizing.at(sizing.for_each_class).t2_in_time >= 14
    fewer = sizing.at(sizing.for_each_class - 1)
    assert fewer.t1_in_time < 8 or fewer.t2_in_time < 14


def test_an_added_post_has_a_name_that_fits_every_language():
    given = make_region("Apeldoorn").replace(
        stations=[{"id": "S", "lat": 52.21, "lon": 5.97}], bases=[], vehicles=[], travel=[]
    )
    given = given.replace(settings=given.settings.replace(unlimited_ambulances=False))
    assert with_more(given, "ambulance", 1).bases[0].name.startswith("Apeldoorn")
