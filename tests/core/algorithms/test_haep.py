import pytest

import core
from core.algorithms.haep.beds import queue_places, reservation
from tests.incidents import AT, destinations, random_incident

COSTS = {"1": (1, 3, 2, 4), "2": (0, 2, 3, 5), "3": (2, 0, 5, 3), "4": (1, 9, 9, 6)}


def worked_example(patients="1234", discharges=0):
    """Section IV. Hospitals a and d are premium; 3 is serious and 4 critical, a slot later."""
    tags = {"3": {"triage": "T2", "ready_min": 2}}
    tags["4"] = {"triage": "T1", "needs_level1": True, "ready_min": 2}
    return core.Incident.from_dict(
        {
            "format": 1,
            "name": "section IV",
            "settings": {"load_min": 0, "carry_t3": True},
            "stations": [{"id": name, **AT} for name in patients],
            "hospitals": [
                {"id": "a", "beds": 1, "level": 1, **AT},
                {"id": "b", "beds": 0, "discharges_per_hour": discharges, **AT},
                {"id": "c", "beds": 2, **AT},
                {"id": "d", "beds": 1, "level": 1, **AT},
            ],
            "patients": [
                {"id": name, "station": name, **tags.get(name, {"triage": "T3", "ready_min": 1})}
                for name in patients
            ],
            "travel": [
                {"from": name, "to": hospital, "ambulance_min": cost}
                for name in patients
                for hospital, cost in zip("abcd", COSTS[name], strict=True)
            ]
            + [{"from": "b", "to": other, "ambulance_min": 15} for other in "acd"],
        }
    )


def cost(result):
    return sum(trip.arrive_min - trip.depart_min for trip in result.outcome.trips)


def test_first_come_strands_the_critical_patient():
    result = core.solve(worked_example(), "fcfs")
    assert destinations(result) == {"1": "a", "2": "c", "3": "d"}


def test_matching_costs_13():
    assert cost(core.solve(worked_example(), "km", parameters={"slot_min": 1})) == 13


def test_equation_6():
    result = core.solve(worked_example("12"), "km", parameters={"slot_min": 1})
    assert destinations(result) == {"1": "c", "2": "a"}


def test_haep_costs_6_and_a_wait():
    # One discharge at b every 4 minutes: the first frees a bed two minutes after patient 3 calls.
    given = worked_example(discharges=15)
    result = core.solve(given, "haep", parameters={"slot_min": 1, "extra_reserved": 1})
    assert destinations(result) == {"1": "c", "2": "c", "3": "b", "4": "a"}
    assert cost(result) == 6
    assert {t.patient: t.wait_min for t in result.outcome.trips if t.wait_min} == {"3": 2}


def test_equations_7_and_8():
    # With 3 discharges expected, two or more come with a chance of 1 - 4 / e^3, just over 80%.
    assert [queue_places(mean) for mean in (0, 1.6, 1.61, 2.9, 3)] == [0, 0, 1, 1, 2]
    assert reservation(4, 2, 1) == pytest.approx(4 + (0.6 * 2 + 0.4 * 1) / 2)
    assert reservation(0, 5, 0) == 0


@pytest.mark.parametrize("name", ["fcfs", "fcfs-res", "km", "haep"])
def test_a_later_patient_changes_no_earlier_decision(name):
    late = {"id": "late", "station": "S0", "triage": "T1", "needs_level1": True, "ready_min": 31}

    def early(given):
        trips = core.solve(given, name).outcome.trips
        return [
            (t.patient, t.hospital, t.vehicle, t.depart_min) for t in trips if t.set_off_min < 30
        ]

    compared = 0
    for seed in range(80):
        given = random_incident(seed)
        given = given.replace(hospitals=[h.replace(min_patients=None) for h in given.hospitals])
        before = early(given)
        assert early(given.replace(patients=[*given.patients, late])) == before, seed
        compared += len(before)
    assert compared > 50
