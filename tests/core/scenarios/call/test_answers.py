"""A call's answer, and the actions on it."""

from collections import Counter
from random import Random

import pytest

from core import Incident, InputError
from core.algorithms.solver import solve_watched
from core.editing import call_actions as actions
from core.editing.row_actions import change_rows, delete_rows
from core.editing.work import CALLS, StoredWork
from core.model.call import Call
from core.referee import score
from core.scenarios.call.answer import answer_call
from core.scenarios.call.making import make_call


def small_call(t1, t2, t3=0):
    """Ambulances 5 minutes off, with Near at 10, Centre (level 1) at 20 and Far at 30."""
    drives = {"post": 5, "near": 10, "centre": 20, "far": 30}
    limits = {"t1_per_hour": 2, "total_per_hour": 3}
    ambulances = [{"id": f"A{number}", "kind": "ambulance"} for number in range(1, 10)]
    others = [
        {"id": "0 first", "kind": "ambulance", "role": "command"},
        {"id": "0 bus", "kind": "ambulance", "seats": 20, "load_min": 0.5},
    ]
    incident = Incident.from_dict(
        {
            "format": 3,
            "name": "Small",
            "settings": {"load_min": 10, "handover_min": 20},
            "stations": [{"id": "scene", "lat": 52, "lon": 6}],
            "bases": [{"id": "post", "lat": 52, "lon": 6.1}],
            "hospitals": [
                {"id": name, "level": level, "lat": 52.1, "lon": 6, **limits}
                for name, level in (("near", 2), ("centre", 1), ("far", 2))
            ],
            "vehicles": [{**vehicle, "base": "post"} for vehicle in (*others, *ambulances)],
            "travel": [{"from": "scene", "to": to, "ambulance_min": m} for to, m in drives.items()],
        }
    )
    work = StoredWork(incident).adding(CALLS, Call())
    for triage, count in (("T1", t1), ("T2", t2), ("T3", t3)):
        work = actions.set_count(work, triage, count).state
    return work


def answer_of(work):
    return answer_call(work.incident, actions.call_of(work))


def table_of(work):
    return {row.hospital.id: dict(row.sent) for row in answer_of(work).rows if row.sent}


def test_each_t1_has_an_ambulance_and_half_go_to_level_1():
    work = small_call(4, 0, 7)
    answer = answer_of(work)
    assert table_of(work) == {"near": {"T1": 2}, "centre": {"T1": 2}}
    assert (answer.ambulances, answer.command, answer.buses) == (5, 1, 0)
    assert {trip.depart_min for trip in answer.result.outcome.trips} == {15}
    assert [(row.room, row.t1_room) for row in answer.rows] == [(1, 0), (1, 0), (3, 2)]
    assert answer.staying == {"T3": 7}


def test_a_full_hospital_is_passed():
    """The third who needs no level 1 would wait an hour at Near, and Far is 20 minutes more."""
    assert table_of(small_call(6, 0)) == {"near": {"T1": 2}, "centre": {"T1": 3}, "far": {"T1": 1}}


def test_t3s_go_by_bus_to_a_hospital_that_no_one_else_needs():
    work = actions.set_t3_carried(small_call(2, 0, 7), True).state
    assert table_of(work)["far"] == {"T3": 7}
    assert (answer_of(work).ambulances, answer_of(work).buses) == (3, 1)
    work = actions.tick_off(work, "far", "T3").state
    assert len(actions.call_of(work).departed) == 7
    with pytest.raises(InputError, match="have left"):
        actions.set_t3_carried(work, False)


@pytest.mark.parametrize("method", ["nearest", "soonest", "ilp", "medtoc"])
def test_a_closed_hospital_keeps_those_who_left_for_it_and_gets_nobody_else(method):
    work = actions.tick_off(small_call(2, 2), "near", "T2").state
    work = actions.set_hospital_closed(work, "near", True).state
    assert table_of(work)["near"] == {"T2": 1}
    gone = actions.call_of(work).departed
    result = solve_watched(work.incident, method, "survivors", {}, fixed=gone)
    assert [t.patient for t in result.plan.trips if t.hospital == "near"] == [gone[0].patient]
    assert not result.outcome.breaches
    reopened = actions.set_hospital_closed(work, "near", False).state
    assert table_of(reopened) == table_of(small_call(2, 2))


def test_without_an_open_level_1_those_who_need_it_are_shown_as_unplaced():
    work = actions.set_hospital_closed(small_call(3, 0), "centre", True).state
    assert answer_of(work).unplaced == {"T1": 2}


def test_a_count_cannot_drop_below_those_who_left():
    work = small_call(4, 0)
    for _ in range(2):
        work = actions.tick_off(work, "near", "T1").state
    with pytest.raises(InputError, match="2 T1s have left already, so the count cannot be 1"):
        actions.set_count(work, "T1", 1)
    assert table_of(actions.set_count(work, "T1", 2).state) == {"near": {"T1": 2}}


def test_a_departure_against_the_plan_stands_until_it_is_taken_back():
    work = actions.tick_off(small_call(2, 0), "far", "T1").state
    assert table_of(work) == {"centre": {"T1": 1}, "far": {"T1": 1}}
    assert actions.take_back(work, "far", "T1").state == small_call(2, 0)


def test_a_departure_follows_a_new_id_and_keeps_its_hospital_from_being_deleted():
    work = actions.tick_off(small_call(2, 0), "far", "T1").state
    assert "ver" in table_of(change_rows(work, "hospitals", {"far": {"id": "ver"}}).state)
    with pytest.raises(InputError, match="ticked off"):
        delete_rows(work, "hospitals", ["far"])


def test_an_edit_that_needs_more_ambulances_says_so():
    work = delete_rows(small_call(4, 0), "vehicles", ["A1"]).state
    assert answer_of(work).more_would_help
    assert answer_of(actions.call_enough(work).state).ambulances == 5


@pytest.mark.parametrize(
    ("place", "t1", "t2"), [("Apeldoorn", 8, 15), ("Kassel", 11, 24), ("Winterberg", 1, 3)]
)
def test_a_real_call_keeps_to_practice_while_its_patients_leave(place, t1, t2):
    incident, call = make_call(place, {"T1": t1, "T2": t2, "T3": 30})
    assert (incident, call) == make_call(place, {"T1": t1, "T2": t2, "T3": 30})
    work = StoredWork(incident).adding(CALLS, call)
    answer, vehicles = answer_of(work), {vehicle.id: vehicle for vehicle in incident.vehicles}
    outcome = score(incident, answer.result.plan)
    assert not outcome.breaches
    assert sum((row.sent for row in answer.rows), Counter()) == {"T1": t1, "T2": t2}
    assert 2 * sum(row.sent["T1"] for row in answer.rows if row.hospital.level == 1) >= t1
    driven = {trip.vehicle for trip in outcome.trips if trip.kind == "ambulance"}
    assert answer.ambulances == len(driven) + 1
    assert len(vehicles) == answer.ambulances + answer.helicopters
    assert all(vehicles[name].role is None for name in driven)
    assert all(vehicles[t.vehicle].seats == 1 for t in outcome.trips if t.triage == "T1")
    assert not answer.more_would_help

    table, random = table_of(work), Random(t1)
    rides = [trip for trip in outcome.trips if not trip.rides_along]
    for trip in sorted(rides, key=lambda trip: trip.depart_min + random.uniform(0, 5)):
        work = actions.tick_off(work, trip.hospital, trip.triage).state
        assert table_of(work) == table
    assert len(actions.call_of(work).departed) == t1 + t2
