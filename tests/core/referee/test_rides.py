import pytest

import core
from tests.incidents import incident, plan

H = [{"id": "H"}, {"id": "K"}]


def ride(*patients, vehicle="V", **more):
    return [
        {"patient": p, "hospital": "H", "vehicle": vehicle, "ride": "r", **more} for p in patients
    ]


def test_a_ride_loads_each_patient_and_hands_over_once():
    patients = ["T2", {"triage": "T2", "ready_min": 7}, "T2"]
    given = incident(H, patients, [{"id": "V", "seats": 2}], load_min=2, handover_min=5)
    first, second = ride("1", "2")
    outcome = core.score(given, plan(first, ("3", "H", "V"), second))
    assert [(t.patient, t.depart_min) for t in outcome.trips] == [("1", 11), ("3", 38), ("2", 11)]
    assert (outcome.breaches, outcome.kpis.trips, outcome.kpis.rides) == ((), 3, 2)


def test_a_ride_waits_for_its_latest_hold():
    given = incident(H, ["T2", "T2"], [{"id": "V", "seats": 2}])
    trips = core.score(given, plan(*ride("1"), *ride("2", depart_min=9))).trips
    assert [trip.depart_min for trip in trips] == [9, 9]


@pytest.mark.parametrize(("tags", "seats"), [(["T2", "T2"], 1), (["T1", "T2"], 2)])
def test_too_few_seats_or_a_t1_with_company_is_a_breach_that_changes_no_time(tags, seats):
    outcome = core.score(incident(H, tags, [{"id": "V", "seats": seats}]), plan(*ride("1", "2")))
    assert ([b.rule for b in outcome.breaches], [t.care_min for t in outcome.trips]) == (
        ["seats"],
        [10, 10],
    )


def test_a_ride_lands_once():
    given = incident(H, ["T2", "T2"], [{"id": "V", "kind": "helicopter", "seats": 2}])
    assert core.score(given, plan(*ride("1", "2"))).breaches == ()


def test_a_ride_to_two_hospitals_is_an_input_error():
    with pytest.raises(core.InputError, match=r"row 2 .* station or hospital in row 1"):
        core.score(
            incident(H, ["T2", "T2"], [{"id": "V"}]), plan(*ride("1"), *ride("2", hospital="K"))
        )


def test_best_shows_no_bound_that_a_shared_ride_passes():
    given = incident(H, ["T2", "T2"], [{"id": "V", "seats": 2}])
    best, shared = core.solve(given, "best", seconds=0.2), core.score(given, plan(*ride("1", "2")))
    assert best.bound is None or best.bound >= shared.kpis.expected_survivors - 1e-9


def test_replanning_keeps_a_ride_that_is_under_way():
    given = incident(H, ["T2"] * 3, [{"id": "V", "seats": 2}])
    for name in ("soonest", "best"):
        trips = core.solve(
            given, name, previous=plan(*ride("1", "2")), now=1, seconds=0.2
        ).outcome.trips
        assert [trip.depart_min for trip in trips] == [0, 0, 20]
