import random

import numpy as np
import pytest

import core
from core.algorithms.card import loops
from core.algorithms.card.search import futures_of
from core.model.card import COLUMNS, Card, column_of
from core.referee import scene_of
from core.what_if.card.trial import scored_card, title_as_followed, try_card
from tests.incidents import incident, random_incident

HOSPITALS = [{"id": "A"}, {"id": "B", "minutes": 20, "level": 1}]
LEVEL1 = {"triage": "T1", "needs_level1": True}


def played(given, tickets):
    trips = scored_card(given, Card(tickets=tickets)).outcome.trips
    return [(trip.patient, trip.hospital, trip.care_min) for trip in trips]


def test_the_most_urgent_leaves_first_with_the_next_ticket_of_their_class():
    given = incident(HOSPITALS, ["T2", "T1", "T1"], [{"id": "V"}])
    assert played(given, {"T1": ("B", "A"), "T2": ("B",)}) == [
        ("2", "B", 20), ("3", "A", 50), ("1", "B", 80),
    ]  # fmt: skip


def test_an_unsuitable_ticket_stays_for_the_next_patient():
    given = incident(HOSPITALS, [LEVEL1, "T1"])
    assert played(given, {"T1": ("A", "B")}) == [("1", "B", 20), ("2", "A", 10)]


def test_a_shared_ride_takes_a_ticket_for_each_seat():
    given = incident(HOSPITALS, ["T2"] * 3, [{"id": "V"}])
    given = given.replace(format=2, vehicles=[{"id": "V", "kind": "ambulance", "seats": 3}])
    assert played(given, {"T2": ("B", "B", "A")}) == [
        ("1", "B", 20),
        ("2", "B", 20),
        ("3", "A", 50),
    ]


def test_past_the_end_of_the_card_care_comes_soonest_and_it_says_so():
    result = scored_card(incident(HOSPITALS, ["T2"] * 3), Card(tickets={"T2": ("B",)}))
    assert [trip.hospital for trip in result.outcome.trips] == ["B", "A", "A"]
    assert "no usable ticket for 2 patients" in result.notes[0]


def test_a_line_for_a_hospital_that_is_gone_is_named_and_passed_over():
    card = Card(tickets={"T2": ("A", "A", "C", "C", "B")})
    result = scored_card(incident(HOSPITALS, ["T2"] * 3), card)
    assert [trip.hospital for trip in result.outcome.trips] == ["A", "A", "B"]
    (note,) = result.notes
    assert note.startswith('T2, line 2: the hospital "C" is no longer in the incident')


def test_the_card_keeps_the_only_near_bed_for_the_t1_who_comes_later():
    hospitals = [{"id": "near", "beds": 1}, {"id": "far", "minutes": 60}]
    given = incident(hospitals, ["T2"] * 3 + [{"triage": "T1", "ready_min": 15}] * 3)
    tickets = core.solve(given, "card").trace["tickets"]
    assert "near" in tickets["T1"][:3]
    assert set(tickets["T2"]) == {"far"}


@pytest.mark.parametrize("seed", range(3))
def test_the_time_limit_is_not_spent_on_compiling_for_other_types(seed):
    core.solve(random_incident(seed), "card")
    assert len(loops.improve.signatures) == 1


@pytest.mark.parametrize("seed", range(12))
def test_the_nth_of_a_class_to_leave_has_its_nth_ticket(seed):
    rng, given = random.Random(seed), random_incident(seed)
    vehicles = [vehicle.replace(seats=rng.choice((1, 3))) for vehicle in given.vehicles]
    given = given.replace(format=2, vehicles=vehicles)
    result, patients = core.solve(given, "card"), scene_of(given).patients
    leaving = sorted(result.outcome.trips, key=lambda trip: trip.depart_min)
    for column in COLUMNS:
        sent = [trip.hospital for trip in leaving if column_of(patients[trip.patient]) == column]
        assert result.trace["tickets"][column][: len(sent)] == sent


def test_the_loss_of_a_card_that_drives_too_far():
    # Survival is 1 at a hospital next door, and 0 after any drive of over 10 minutes.
    patient = {"triage": "T1", "survival": 1, "decline_per_min": 0.1}
    given = incident([{"id": "A", "minutes": 0}, {"id": "B", "minutes": 200}], [patient] * 4)
    trial = try_card(given, Card(tickets={"T1": ("B",) * 20}), 0, 3)
    losses = {name: one.loss for name, one in trial.losses.items()}
    assert losses == pytest.approx({"own": 1, "card": 0, "soonest": 0, "nearest": 0, "best": 0})


def with_fleet(patients, *vehicles):
    fleet = [{"kind": "ambulance", **vehicle} for vehicle in vehicles]
    return incident(HOSPITALS, patients, [{"id": "V"}]).replace(format=3, vehicles=fleet)


def test_a_vehicle_takes_only_whom_it_carries_and_the_command_vehicle_stays():
    given = with_fleet(
        ["T1", "T1", "T2"],
        {"id": "first", "role": "command"},
        {"id": "ktw", "carries": ["T2", "T3"]},
        {"id": "V"},
    )
    by_hand = scored_card(given, Card(tickets={"T1": ("A", "A"), "T2": ("A",)}))
    for result in (by_hand, core.solve(given, "card")):
        vehicles = {trip.patient: trip.vehicle for trip in result.outcome.trips}
        assert vehicles == {"1": "V", "2": "V", "3": "ktw"}


def test_the_search_does_not_count_on_a_bus_for_a_t1():
    # V brings the one T1 to care after 10 minutes, and the other after 30: 0.9 and 0.7 survive.
    patient = {"triage": "T1", "survival": 1, "decline_per_min": 0.01}
    given = with_fleet([patient] * 2, {"id": "bus", "carries": ["T3"]}, {"id": "V"})
    futures = futures_of([scene_of(given)], ["A", "B"], given.vehicles)
    worth = loops.played(futures, 0, np.zeros((3, 2), np.int64), np.empty((2, 2, 2), np.int64))
    assert worth == pytest.approx(1.6, abs=0.01)


def with_t3s_carried(given):
    return given.replace(settings=given.settings.replace(carry_t3=True))


def test_a_bus_takes_the_t3s_that_have_a_ticket_for_its_hospital():
    given = with_t3s_carried(with_fleet(["T3"] * 3, {"id": "bus", "seats": 20}))
    assert played(given, {"T3": ("B", "B", "A")}) == [
        ("1", "B", 20),
        ("2", "B", 20),
        ("3", "A", 50),
    ]


def test_a_card_without_a_line_for_t3s_lets_them_ride_along_and_misses_no_ticket():
    given = with_t3s_carried(with_fleet(["T2", "T3", "T3"], {"id": "V", "seats": 2}))
    result = scored_card(given, Card(tickets={"T2": ("B",)}))
    assert [trip.hospital for trip in result.outcome.trips] == ["B", "B", "A"]
    assert not result.notes


def test_every_class_gets_spare_tickets_as_far_as_there_are_beds():
    hospitals = [{"id": "A"}, {"id": "B", "minutes": 20, "level": 1, "beds": 2}]
    tickets = core.solve(incident(hospitals, ["T2"]), "card").trace["tickets"]
    assert tickets == {"T1 level 1": ["B"] * 2, "T1": ["A"] * 3, "T2": ["A"] * 4, "T3": ["A"] * 3}


@pytest.mark.parametrize(("tickets", "title"), [(7, "Ours (no ticket for 30%)"), (9, "Ours")])
def test_a_short_card_says_so_in_its_title(tickets, title):
    card = Card(name="Ours", tickets={"T2": ("A",) * tickets})
    assert title_as_followed(card, scored_card(incident(HOSPITALS, ["T2"] * 10), card)) == title
