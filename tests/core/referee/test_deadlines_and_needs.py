import pytest

import core
from benchmarks.soundness import with_format_2
from core.algorithms.registry import ALGORITHMS
from tests.incidents import incident, plan, random_incident


def care(outcome):
    return [trip.care_min for trip in outcome.trips]


def test_in_time_counts_from_the_injury_and_includes_the_deadline_itself():
    patients = [
        "T1",
        {"triage": "T1", "injured_min": -1},
        {"triage": "T2", "deadline_min": 89},
        "T2",
        "T3",
        "T2",
    ]
    given = incident([{"id": "H", "minutes": 90}], patients, carry_t3=True)
    kpis = core.score(given, plan(*((str(i), "H") for i in range(1, 6)))).kpis
    assert (kpis.in_time, kpis.by_class["T1"].in_time, kpis.by_class["T2"].in_time) == (2, 1, 1)


def test_avoidable_loss_is_against_care_when_ready():
    patient = {"triage": "T1", "survival": 1, "decline_per_min": 0.01, "ready_min": 20}
    outcome = core.score(incident([{"id": "H", "minutes": 20}], [patient]), plan(("1", "H")))
    assert outcome.kpis.avoidable_loss == pytest.approx(1 - 0.6 / 0.8)
    assert core.score(incident([{"id": "H"}], ["T3"]), plan()).kpis.avoidable_loss is None


def test_several_unmet_needs_cost_one_transfer():
    patient = {"triage": "T1", "needs_level1": True, "needs": ["Neuro", "burns", "eyes"]}
    centre = {"id": "centre", "level": 1, "offers": ["neuro", "burns", "eyes"]}
    given = incident([{"id": "H", "offers": ["neuro"]}, centre], [patient])
    outcome = core.score(given, plan(("1", "H")))
    assert [breach.rule for breach in outcome.breaches] == ["level", "specialty"]
    assert "needs burn care + eyes," in outcome.breaches[1].message
    assert care(outcome) == [70]


def test_a_vehicle_sets_off_for_a_hospital_that_opens_later():
    hospital = {"id": "H", "opens_min": 30, "total_per_hour": 1}
    given = incident([hospital], ["T2", "T1"], [{"id": "A"}])
    outcome = core.score(given, plan(("1", "H"), ("2", "H")))
    assert [trip.arrive_min for trip in outcome.trips] == [10, 30]
    assert (care(outcome), outcome.breaches) == ([90, 30], ())


def test_a_vehicles_own_times_replace_the_settings():
    vehicle = {"id": "A", "seats": 2, "load_min": 3, "handover_min": 0}
    given = incident([{"id": "H"}], ["T2"] * 3, [vehicle], load_min=1, handover_min=9)
    # Two are loaded by 6 and arrive at 16; it is back at 26, and leaves at 29.
    assert care(core.solve(given, "soonest").outcome) == [16, 16, 39]


def test_soonest_puts_nobody_beside_a_t1_or_without_a_bed():
    hospitals = [{"id": "H", "beds": 3}, {"id": "far", "minutes": 20}]
    given = incident(hospitals, ["T2", "T2", "T2", "T1"], [{"id": "A", "seats": 4}])
    outcome = core.solve(given, "soonest").outcome
    assert [(trip.patient, trip.arrive_min) for trip in outcome.trips] == [
        ("4", 10), ("1", 30), ("2", 30), ("3", 60),
    ]  # fmt: skip


def test_a_need_that_nobody_offers_is_said():
    given = incident([{"id": "H"}], [{"triage": "T2", "needs": ["eyes"]}])
    result = core.solve(given, "soonest")
    assert (care(result.outcome), result.outcome.breaches) == ([10], ())
    assert result.notes == (
        "No hospital offers eyes, so 1 patient goes to the best place there is: 1.",
    )


@pytest.mark.parametrize(
    "change",
    [
        {"hospitals": [{"id": "H", "opens_min": 5}]},
        {"hospitals": [{"id": "H", "offers": ["x"]}]},
        {"patients": [{"triage": "T1", "deadline_min": 0}]},
        {"vehicles": [{"id": "A", "load_min": 0}]},
        {"t1_deadline_min": 60},
    ],
)
def test_each_new_field_makes_it_format_2(change):
    assert (incident().format, incident(**change).format) == (1, 2)


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name != "best"])
def test_no_method_breaks_a_rule_and_the_papers_stay_single_seat(name):
    for seed in range(80):
        result = core.solve(with_format_2(random_incident(seed), seed), name)
        assert result.outcome.breaches == (), seed
        assert name in ("nearest", "soonest", "card") or not any(t.ride for t in result.plan.trips)
