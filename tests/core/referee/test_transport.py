import pytest

import core
from core.model import Trip
from core.referee import scene_of
from core.referee.fleet import Facts, loading_starts_min, set_off_in_time
from core.referee.rides import may_carry, rides_of
from core.referee.transport import Transport
from core.referee.whereabouts import whereabouts_after
from tests.incidents import incident, plan

HOSPITALS = [{"id": "H"}, {"id": "K"}]
BUS = incident(HOSPITALS, ["T2"] * 3, [{"id": "V", "seats": 2}], load_min=2, handover_min=5)


def trip(patient, ride=None):
    return Trip(patient=patient, hospital="H", vehicle="V", ride=ride)


def test_planned_and_scored_trips_group_alike_at_the_first_trip_of_each_ride():
    trips = [trip("1", "r"), trip("2"), trip("3", "r")]
    scored = core.score(BUS, plan(*(one.to_dict() for one in trips))).trips
    for rides in (rides_of(trips), rides_of(scored)):
        assert [[one.patient for one in ride] for ride in rides] == [["1", "3"], ["2"]]
    # The second ride loads when the vehicle is back: 4 + 10 + 5 + 10.
    assert [loading_starts_min(scene_of(BUS), ride) for ride in rides_of(scored)] == [0, 29]


def test_a_shared_flight_books_one_landing_and_a_bed_each():
    given = incident(HOSPITALS, ["T2"] * 2, [{"id": "V", "kind": "helicopter", "seats": 2}])
    transport = Transport(scene_of(given))
    transport.drive([trip("1", "r"), trip("2", "r")], {"1": Facts(3, 12)})
    assert (transport.wards["H"].landings, len(transport.wards["H"].visits)) == ([12], 2)


def test_a_logged_time_stands_and_delays_the_next_ride():
    transport = Transport(scene_of(BUS))
    transport.drive([trip("1")], {"1": Facts(depart_min=20), "3": Facts(depart_min=1)})
    transport.drive([trip("2")])
    # At H by 30, free at 35, back at 45 and loaded at 47.
    assert [journey.depart_min for journey in transport.journeys] == [20, 47]
    assert list(transport.fleet.facts) == ["1"]
    assert set_off_in_time(transport.scene, "H", transport.journeys[1].pickup) == 35


@pytest.mark.parametrize(
    ("count", "hospital", "allowed"), [(2, "H", True), (3, "H", False), (1, "K", False)]
)
def test_a_vehicle_carries_within_its_seats_and_to_its_hospitals(count, hospital, allowed):
    vehicle = BUS.vehicles[0].replace(only_to=["H"])
    assert may_carry(vehicle, BUS.patients[:count], hospital) is allowed


def test_after_a_handover_a_vehicle_returns_to_its_station():
    trips = core.score(BUS, plan(("1", "H", "V"))).trips
    (found,) = whereabouts_after(scene_of(BUS), trips, {}, now=5)
    assert (found.station, found.left_min, found.there_min) == (BUS.stations[0].id, 2, 27)
