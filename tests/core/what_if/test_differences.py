from dataclasses import replace

import pytest

import core
from core.what_if import differences
from core.what_if.in_time import Case, carried_over, plan_as_it_is, with_best_of
from core.what_if.variations import Change, Variation, draijer_scenarios
from dashboard.what_if.difference_text import Difference
from tests.core.what_if.posts import with_post
from tests.incidents import incident, plan, random_incident

HOSPITALS = [{"id": "A", "beds": 4}, {"id": "B", "minutes": 20, "level": 1}]
GIVEN = with_post(incident(HOSPITALS, ["T1"] * 3, [{"id": "V"}]))


def varied(*changes):
    base = plan_as_it_is(GIVEN)
    variation = Variation(name="x", changes=[Change(**change) for change in changes])
    return base, differences.plan_variation(GIVEN, base, variation)


@pytest.mark.parametrize(
    ("changes", "care"),
    [
        ([], [10, 30, 50]),
        ([{"kind": "close", "place": "A"}], [20, 60, 100]),
        ([{"kind": "close", "place": "A", "at_min": 25}], [10, 30, 60]),
        ([{"kind": "capacity", "amount": 25}], [10, 40, 80]),
        ([{"kind": "ambulances", "amount": 1}], [10, 25, 30]),
        ([{"kind": "ambulances", "amount": -5}], []),
        ([{"kind": "roads", "amount": 50}], [15, 45, 75]),
        ([{"kind": "casualties", "amount": 1}], [10, 30, 50, 70]),
        ([{"kind": "scale", "amount": 67}], [10, 30]),
        ([{"kind": "scale", "amount": 133}], [10, 30, 50, 70]),
        ([{"kind": "keep_nearest", "amount": 30}], [20, 50, 70]),
        ([{"kind": "level1", "amount": 100}, {"kind": "ambulances", "amount": 2}], [20, 35, 35]),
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


def test_a_difference_that_a_better_plan_could_make_up_is_marked():
    """On roads twice as slow the three arrive at minutes 20, 60 and 100."""
    slower = Variation(name="", changes=[Change(kind="roads", amount=100)])
    base, result = varied({"kind": "roads", "amount": 100})
    for bound, text in ((2, "1 fewer in time"), (3, "≈ 1 fewer in time")):
        case = Case(slower.applied_to(GIVEN), replace(result, bound=bound))
        assert Difference(slower, base, case).text == text


def test_a_lucky_plan_for_the_worse_case_counts_for_the_better_one():
    unlucky = carried_over(GIVEN, plan(*((patient, "B", "V") for patient in "123")))
    closed = Variation(name="", changes=[Change(kind="close", place="B")])
    lucky = carried_over(closed.applied_to(GIVEN), plan(*((one, "A", "V") for one in "123")))
    assert (unlucky.value, lucky.value) == (2, 3)
    base, (case,) = differences.settled(
        Case(GIVEN, unlucky), [(closed, Case(closed.applied_to(GIVEN), lucky))]
    )
    assert (base.result.value, case.result.value) == (3, 3)


def test_a_borrowed_plan_leaves_nobody_behind():
    poor = carried_over(GIVEN, plan(("1", "B", "V")))
    partial = carried_over(GIVEN, plan(("1", "A", "V"), ("2", "A", "V")))
    assert with_best_of(GIVEN, poor, partial).outcome.kpis.unplaced == 0


@pytest.mark.parametrize("seed", range(12))
def test_worse_news_is_no_gain_however_poor_the_plan_as_it_is(seed):
    given = random_incident(seed)
    given = given.replace(settings=given.settings.replace(unlimited_ambulances=False))
    changes = (
        Change(kind="close", place=given.hospitals[0].id),
        Change(kind="roads", amount=30),
        Change(kind="ambulances", amount=-1),
        Change(kind="level1", amount=100),
    )
    nothing = carried_over(given, plan())
    for change in changes:
        worse = Variation(name="", changes=[change])
        found = Case(worse.applied_to(given), differences.plan_variation(given, nothing, worse))
        base, (case,) = differences.settled(Case(given, nothing), [(worse, found)])
        assert case.result.value <= base.result.value


def test_draijers_scenarios_apply_to_any_incident():
    for seed in range(40):
        given = random_incident(seed)
        none, more, home, level1, *_ = (v.applied_to(given) for v in draijer_scenarios(given))
        assert len(more.vehicles) == len(given.vehicles) + 1
        assert core.solve(none, "soonest").outcome.kpis.helicopter_trips == 0
        assert core.solve(level1, "soonest").outcome.kpis.by_class["T1_other"].due == 0
        if any(hospital.available for hospital in given.hospitals):
            assert all(len(v.only_to) == 1 for v in home.vehicles if v.kind == "helicopter")
