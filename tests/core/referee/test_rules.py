import math

import pytest

import core
from core.model import TRIAGES
from core.referee import scene_of
from tests.incidents import incident, plan, random_incident, random_plan


def care(given, *trips):
    return [trip.care_min for trip in core.score(given, plan(*trips)).trips]


def test_an_hourly_slot_frees_exactly_sixty_minutes_later():
    given = incident([{"id": "H", "total_per_hour": 1}], ["T2", "T2", "T1"])
    assert care(given, ("1", "H"), ("2", "H"), ("3", "H")) == [70, 130, 10]


def test_a_t2_passes_a_t1_who_waits_for_a_t1_slot():
    given = incident([{"id": "H", "t1_per_hour": 1}], ["T1", "T1", "T2"])
    assert care(given, ("1", "H"), ("2", "H"), ("3", "H")) == [10, 70, 10]


def test_a_raised_limit_lets_a_waiting_patient_in_at_that_minute():
    event = {"at_min": 25, "hospital": "H", "set": {"beds": None}}
    given = incident([{"id": "H", "beds": 1}], ["T2", "T2"], events=[event])
    assert care(given, ("1", "H"), ("2", "H")) == [10, 25]


def test_the_three_holds():
    given = incident(
        [{"id": "H"}], ["T2"] * 3, [{"id": "A", "base": "H"}], unlimited_ambulances=True
    )
    assert care(
        given,
        {"patient": "1", "hospital": "H", "vehicle": "A", "dispatch_min": 7},
        {"patient": "2", "hospital": "H", "depart_min": 30},
        {"patient": "3", "hospital": "H", "care_not_before_min": 55},
    ) == [27, 40, 55]


def test_wrong_level_and_closed_cost_one_transfer():
    given = incident([{"id": "H", "available": False}], [{"triage": "T1", "needs_level1": True}])
    assert care(given, ("1", "H")) == [70]


def test_an_unnamed_trip_prefers_an_ambulance_that_may_go():
    fleet = [
        {"id": "off", "available": False},
        {"id": "elsewhere", "only_to": ["G"]},
        {"id": "late", "ready_min": 9},
    ]
    outcome = core.score(incident([{"id": "H"}, {"id": "G"}], ["T2"], fleet), plan(("1", "H")))
    assert (outcome.trips[0].vehicle, outcome.breaches) == ("late", ())


@pytest.mark.parametrize(("second_ready", "rules"), [(60, []), (59.9, ["helipad"])])
def test_landings_exactly_an_hour_apart_are_fine(second_ready, rules):
    patients = ["T1", {"triage": "T1", "ready_min": second_ready}]
    given = incident([{"id": "H"}], patients, [{"id": "L", "kind": "helicopter"}])
    outcome = core.score(given, plan(("1", "H", "L"), ("2", "H", "L")))
    assert [breach.rule for breach in outcome.breaches] == rules


def test_a_patient_is_scored_by_their_last_values():
    event = {"at_min": 500, "patient": "1", "set": {"triage": "T1"}}
    given = incident([{"id": "H", "minutes": 120}], ["T3"], events=[event])
    kpis = core.score(given, plan(("1", "H"))).kpis
    assert (kpis.expected_survivors, kpis.weighted_time) == (0.85 / 2, 8 * 120)


def test_no_care_counts_as_care_at_the_horizon():
    outcome = core.score(incident([{"id": "H"}], ["T1"]), plan())
    assert outcome.kpis.expected_survivors == pytest.approx(0.85 / 10)
    assert (outcome.kpis.unplaced, outcome.kpis.rescued) == (1, 0)


def test_a_carried_t3_takes_room_and_adds_nothing():
    given = incident([{"id": "H", "total_per_hour": 1}], ["T3", {"triage": "T2", "ready_min": 1}])
    kpis = core.score(given, plan(("1", "H"), ("2", "H"))).kpis
    assert (kpis.placed, kpis.weighted_time) == (1, 70)


def test_a_plan_with_a_breach_never_ranks_first():
    given = incident([{"id": "H", "min_patients": 2}], ["T1"])
    breaking, empty = core.score(given, plan(("1", "H"))), core.score(given, plan())
    assert all(
        empty.merit(goal) > breaking.merit(goal) for goal in ("survivors", "rescued", "time")
    )


@pytest.mark.parametrize(
    ("trips", "words"),
    [
        ([("9", "H")], 'row 1 .*no patient "9"'),
        ([("1", "X")], 'row 1 .*no hospital "X"'),
        ([("1", "H", "V")], 'row 1 .*no vehicle "V"'),
        ([("1", "H"), ("1", "H")], "row 2 .*carried twice"),
    ],
)
def test_plan_input_errors(trips, words):
    with pytest.raises(core.InputError, match=words):
        core.score(incident([{"id": "H"}], ["T1"]), plan(*trips))


def minute_by_minute(history, trips):
    """Rule 4 read literally. With whole-minute input, care starts only on whole minutes."""
    started = {}
    for t in range(2000):
        hospital = history.at(t)
        for trip in sorted(trips, key=lambda trip: (TRIAGES.index(trip.triage), trip.arrive_min)):
            if trip in started or t < max(trip.arrive_min, trip.planned.care_not_before_min or 0):
                continue
            t1 = [minute for other, minute in started.items() if other.triage == "T1"]
            freed = math.floor(t * hospital.discharges_per_hour / 60)
            tests = [
                (sum(minute > t - 60 for minute in started.values()), hospital.total_per_hour),
                (len(started) - freed, hospital.beds),
            ]
            if trip.triage == "T1":
                tests += [
                    (sum(m > t - 60 for m in t1), hospital.t1_per_hour),
                    (len(t1), hospital.t1_beds),
                ]
            if all(limit is None or count < limit for count, limit in tests):
                started[trip] = t
        if len(started) == len(trips):
            break
    return started


@pytest.mark.parametrize("seed", range(40))
def test_the_queue_equals_a_literal_reading_of_the_rule(seed):
    given = random_incident(seed, vehicles=0, whole_minutes=True)
    given = given.replace(settings=given.settings.replace(transfer_min=0))
    trips = core.score(given, random_plan(given, seed)).trips
    for name, history in scene_of(given).hospital_history.items():
        own = [trip for trip in trips if trip.hospital == name]
        expected = minute_by_minute(history, own)
        assert [trip.care_min for trip in own] == [expected.get(trip) for trip in own]
