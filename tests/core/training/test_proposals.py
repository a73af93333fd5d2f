from collections import Counter

import pytest

import core
from core.scenarios import invent
from core.training.reports import TagInUseError
from tests.core.training.test_live import going, live
from tests.incidents import AT, incident

WARD, ONE = [{"id": "H"}], [{"id": "V"}]


def departures(session):
    return {trip.patient: trip.depart_min for trip in session.state().outcome.trips}


@pytest.mark.parametrize("method", ["soonest", "medtoc", "nearest"])
def test_a_trapped_patient_ties_no_vehicle(method):
    session, second = live(incident(WARD, [], ONE, load_min=2), method)
    session.report({"id": "trapped", "triage": "T2", "ready_min": 80})
    second[0] = 5
    session.report({"id": "urgent", "triage": "T1"})
    assert departures(session) == {"urgent": 7, "trapped": 82}


@pytest.mark.parametrize(
    ("minute", "expected"), [(9, {"urgent": 13, "1": 36}), (11, {"1": 13, "urgent": 36})]
)
def test_a_vehicle_is_tied_from_the_start_of_loading(minute, expected):
    """It is at the station at 10, loads for 3 minutes, and needs 20 to be back."""
    session, second = live(incident(WARD, ["T2"], [{"id": "V", "base": "H"}], load_min=3))
    second[0] = minute
    session.report({"id": "urgent", "triage": "T1"})
    assert departures(session) == expected


@pytest.mark.parametrize("fleet", [[], ONE])
def test_a_changed_ready_time_counts_both_ways(fleet):
    session, second = live(incident(WARD, [], fleet, load_min=2))
    session.report({"id": "a", "triage": "T2", "ready_min": 80})
    for minute, ready, leaves in ((5, 20, 22), (21, 40, 42), (30, 0, 32)):
        second[0] = minute
        session.report({"id": "a", "ready_min": ready})
        assert departures(session) == {"a": leaves}


def two_stations(vehicles):
    """The station "Far" is 15 minutes from "S", and 5 from the hospital."""
    given = incident(WARD, [], load_min=2, unlimited_ambulances=False)
    legs = [{"from": "Far", "to": to, "ambulance_min": n} for to, n in (("S", 15), ("H", 5))]
    stations = [*given.stations, {"id": "Far", **AT}]
    fleet = [{"kind": "ambulance", **vehicle} for vehicle in vehicles]
    return given.replace(stations=stations, travel=[*given.travel, *legs], vehicles=fleet)


def test_a_t1_gets_the_vehicle_that_is_first_at_their_own_station():
    session, _ = live(two_stations([{"id": "V", "base": "S"}, {"id": "W", "base": "H"}]))
    session.report({"id": "a", "triage": "T2", "station": "S"})
    session.report({"id": "b", "triage": "T1", "station": "Far"})
    assert departures(session) == {"a": 2, "b": 7}


def test_a_new_t1_is_judged_by_the_queue_at_their_own_turn():
    """Behind the T2, at 30, the near hospital would be free. Going first, at 12, it is not."""
    hospitals = [{"id": "near", "opens_min": 30}, {"id": "far", "minutes": 15}]
    fleet = [{"id": "V", "ready_min": 2}]
    session, _ = live(incident(hospitals, ["T2"], fleet), "soonest")
    session.report({"id": "urgent", "triage": "T1"})
    assert going(session)["urgent"] == "far"


@pytest.mark.parametrize("ambulances", [0, 28])
@pytest.mark.parametrize("load", [0, 2])
def test_soonest_spreads_patients_over_the_queues(ambulances, load):
    """The fifth would wait 60 minutes at the near one, and the other is 20 further."""
    hospitals = [{"id": "near", "total_per_hour": 4}, {"id": "far", "minutes": 30}]
    fleet = [{"id": f"V{number}"} for number in range(ambulances)]
    session, _ = live(incident(hospitals, [], fleet, load_min=load), "soonest")
    for number in range(28):
        session.report({"id": str(number), "triage": "T2"})
    assert Counter(going(session).values()) == {"near": 4, "far": 24}


@pytest.mark.parametrize("seed", range(4))
def test_no_t2_is_loaded_while_a_t1_waits_and_no_rule_is_broken(seed):
    given = invent("Goor", ("bus", "fire", "train", "crowd")[seed], 30, seed)
    session, second = live(given.replace(events=[], vehicles=given.vehicles[:5]), "soonest")
    second[0] = 600
    state = session.state()
    ready = {patient.id: patient.ready_min for patient in given.patients}
    t1s, t2s = ([t for t in state.outcome.trips if t.triage == tag] for tag in ("T1", "T2"))
    assert (state.outcome.breaches, state.outcome.left) == ((), ())
    for t2 in t2s:
        loading = t2.depart_min - given.settings.load_min
        assert not [t for t in t1s if ready[t.patient] < loading and t.depart_min > t2.depart_min]


def test_a_tag_from_another_station_is_asked_about_only_on_request():
    session, _ = live(two_stations([]))
    session.report({"id": "7", "triage": "T2", "station": "S"})
    asking = {"id": "7", "triage": "T1", "ask_if_elsewhere": True}
    with pytest.raises(TagInUseError, match="Tag 7 was already reported from S"):
        session.report(asking | {"station": "Far"})
    assert session.state().incident.events == ()
    with pytest.raises(core.InputError, match="ask_if_elsewhere: must be true or false"):
        session.report(asking | {"ask_if_elsewhere": "no"})
    session.report(asking | {"station": "S"})
    state, _ = session.report({"id": "7", "station": "Far"})
    assert [patient.station for patient in state.known.patients] == ["Far"]
    assert [event.set for event in state.incident.events] == [{"triage": "T1"}]


@pytest.mark.parametrize("method", ["soonest", "medtoc"])
def test_proposals_keep_to_whom_vehicles_carry_and_spare_the_command_vehicle(method):
    fleet = [
        {"id": "first", "role": "command"},
        {"id": "ktw", "seats": 2, "carries": ["T2", "T3"]},
        {"id": "V", "ready_min": 30},
    ]
    session, second = live(incident(WARD, [], fleet, load_min=2), method)
    session.report({"id": "a", "triage": "T1"})
    session.report({"id": "b", "triage": "T2"})
    assert departures(session) == {"a": 32, "b": 2}
    second[0] = 1
    session.report({"id": "b", "triage": "T1"})
    assert [trip.vehicle for trip in session.state().trips] == ["V", "V"]
