import pytest

import core
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts
from tests.incidents import incident, plan


@pytest.mark.parametrize(
    ("facts", "times"),
    [
        (Facts(depart_min=7), (7, 17)),
        (Facts(arrive_min=25), (15, 25)),
        (Facts(7, 30), (7, 30)),
        (Facts(depart_min=7, delay_min=3), (7, 20)),
        (Facts(arrive_min=4), (0, 4)),
    ],
)
def test_logged_times_stand_and_the_rest_is_worked_out(facts, times):
    given = incident([{"id": "H"}], [{"triage": "T1", "ready_min": 12}])
    (trip,) = score_with_facts(given, plan(("1", "H")), {"1": facts}).trips
    assert (trip.depart_min, trip.arrive_min) == times


def test_a_held_trip_takes_an_ambulance_that_is_available_when_it_leaves():
    gone = {"at_min": 5, "vehicle": "first", "set": {"available": False}}
    fleet = [{"id": "first"}, {"id": "second", "ready_min": 1}]
    given = incident([{"id": "H"}], ["T2"], fleet, [gone])
    held = plan({"patient": "1", "hospital": "H", "depart_min": 9})
    assert core.score(given, held).trips[0].vehicle == "second"


@pytest.mark.parametrize(
    ("seats", "tags", "can"),
    [((1, 2), "T2 T2", True), ((1, 1), "T2 T2", False), ((1, 2), "T1 T1 T2", False)],
)
def test_sharing_takes_a_second_seat_and_two_who_are_no_t1(seats, tags, can):
    fleet = [{"id": f"V{number}", "seats": count} for number, count in enumerate(seats)]
    assert scene_of(incident([{"id": "H"}], tags.split(), fleet)).can_share is can


def test_a_vehicle_that_is_logged_as_leaving_was_there():
    given = incident([{"id": "H"}], ["T1"], [{"id": "V", "base": "H"}])
    (trip,) = score_with_facts(given, plan(("1", "H", "V")), {"1": Facts(4)}).trips
    assert (trip.at_station_min, trip.depart_min) == (4, 4)
