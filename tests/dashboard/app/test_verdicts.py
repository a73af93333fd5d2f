"""A T1's chance is 0.85 / (1 + (minutes / 120)²): 0.84 at 10, 0.68 at 60, 0.63 at 70, and 0.085
without care."""

import pytest

from core import Result, score
from dashboard.app.text import wording
from tests.incidents import incident, plan

GIVEN = incident(
    [
        {"id": "near"},
        {"id": "busy", "t1_per_hour": 1},
        {"id": "far", "minutes": 60},
        {"id": "shut", "available": False},
    ],
    ["T1", "T1"],
)
PLANS = {name: plan(("1", name), ("2", name)) for name in ("near", "busy", "far", "shut")}
PLANS |= {"half": plan(("1", "near")), "none": plan()}


def result(name, goal="survivors", bound=None):
    return Result(name, PLANS[name], score(GIVEN, PLANS[name]), goal, bound)


def verdict(*names, goal="survivors"):
    return wording.verdict(GIVEN, [(name, result(name).outcome) for name in names], goal)


@pytest.mark.parametrize(
    ("other", "ending"),
    [
        ("far", "1.4 for far, where T1s reach care 50 min later on average."),
        ("busy", "1.5 for busy, where patients queue 30 min longer on average."),
        ("half", "0.9 for half, which leaves 1 more behind."),
    ],
)
def test_the_verdict_says_why_the_other_plan_loses(other, ending):
    assert verdict(other, "near") == f"near leads: 1.7 expected survivors, against {ending}"


def test_a_plan_that_breaks_a_rule_never_leads():
    assert verdict("shut", "half").endswith("0.9 expected survivors; shut breaks a rule.")
    assert verdict("shut") == "No plan can be called best: each breaks a rule."


def test_leaving_someone_behind_does_not_win_on_minutes():
    assert verdict("half", "far", goal="time").startswith("far leads: it brings 2 T1s to care")


def test_one_plan_a_tie_and_no_plan():
    assert verdict("half") == "half brings 1 of 2 patients to care, with 0.9 expected survivors."
    assert verdict("near", "near").startswith("The plans do equally well")
    assert verdict("none").startswith("Nobody reaches care.")


def test_a_gap_is_rounded_up():
    # 1.8 less twice 0.844 is 0.112.
    assert wording.bound_text(result("near", bound=1.8)) == "No plan can save more than 0.2 more."
