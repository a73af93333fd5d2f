from dataclasses import replace

import pytest

import core
from core.what_if import differences
from core.what_if.variations import Change, Variation, draijer_scenarios
from dashboard.what_if.difference_text import Difference
from tests.incidents import incident, random_incident

HOSPITALS = [{"id": "A", "beds": 4}, {"id": "B", "minutes": 20, "level": 1}]
GIVEN = incident(HOSPITALS, ["T1"] * 3, [{"id": "V"}])


def varied(*changes):
    base = differences.plan_base(GIVEN, "time")
    variation = Variation(name="x", changes=[Change(**change) for change in changes])
    return base, differences.plan_variation(GIVEN, base, variation)


@pytest.mark.parametrize(
    ("changes", "care"),
    [
        ([], [10, 30, 50]),
        ([{"kind": "close", "place": "A"}], [20, 60, 100]),
        ([{"kind": "close", "place": "A", "at_min": 25}], [10, 30, 60]),
        ([{"kind": "capacity", "amount": 25}], [10, 40, 80]),
        ([{"kind": "ambulances", "amount": 1}], [10, 10, 30]),
        ([{"kind": "ambulances", "amount": -5}], []),
        ([{"kind": "helicopters", "amount": 1}], [5, 10, 20]),
        ([{"kind": "roads", "amount": 50}], [15, 45, 75]),
        ([{"kind": "casualties", "amount": 1}], [10, 30, 50, 70]),
        ([{"kind": "scale", "amount": 67}], [10, 30]),
        ([{"kind": "scale", "amount": 133}], [10, 30, 50, 70]),
        ([{"kind": "keep_nearest", "amount": 30}], [20, 50, 70]),
        ([{"kind": "level1", "amount": 100}, {"kind": "ambulances", "amount": 2}], [20, 20, 20]),
    ],
)
def test_variations_by_hand(changes, care):
    _, result = varied(*changes)
    assert sorted(trip.care_min for trip in result.outcome.trips) == care
    assert result.outcome.breaches == ()


def test_a_later_closure_moves_only_those_who_had_not_left():
    base, result = varied({"kind": "close", "place": "A", "at_min": 25})
    assert differences.moved(base.outcome, result.outcome) == [
        (base.outcome.trips[2].patient, "A", "B")
    ]


@pytest.mark.parametrize(
    ("percent", "proven", "unproven"),
    [(2, "14 worse", "too close to call"), (50, "360 worse", "≈ 360 worse")],
)
def test_only_a_small_difference_within_the_gap_is_too_close_to_call(percent, proven, unproven):
    base, result = varied({"kind": "roads", "amount": percent})
    assert result.value - base.value == pytest.approx(8 * 90 * percent / 100)
    assert Difference(Variation(name=""), base, result, False).text == proven
    unsure = replace(result, bound=0, proven=False)
    assert Difference(Variation(name=""), base, unsure, False).text == unproven


def test_draijers_scenarios_apply_to_any_incident():
    for seed in range(40):
        given = random_incident(seed)
        none, more, home, level1, *_ = (v.applied_to(given) for v in draijer_scenarios(given))
        assert len(more.vehicles) == len(given.vehicles) + 1
        assert core.solve(none, "soonest").outcome.kpis.helicopter_trips == 0
        assert core.solve(level1, "soonest").outcome.kpis.by_class["T1_other"].due == 0
        if any(hospital.available for hospital in given.hospitals):
            assert all(len(v.only_to) == 1 for v in home.vehicles if v.kind == "helicopter")
