from datetime import datetime

import pytest

from core.coverage.problem import Coverage, load_coverage
from core.editing.coverage_actions import change_periods
from tests.core.coverage.regions import two_towns


def at(hour, minute=0):
    return datetime(2026, 5, 12, hour, minute)


@pytest.mark.parametrize(
    ("moment", "period"), [(at(8), 0), (at(15, 59), 0), (at(16, 45), 1), (at(0), 2), (at(7, 59), 2)]
)
def test_our_three_periods_have_their_usual_hours(moment, period):
    assert load_coverage("twente").period_at(moment) == period


def test_other_periods_have_no_hours_until_they_are_given():
    problem = Coverage.from_dict(two_towns())
    assert problem.period_at(at(10)) is None
    late = change_periods(problem, {0: {"start_hour": 22}}).state
    assert [late.period_at(at(hour)) for hour in (21, 22, 5, 6)] == [None, 0, 0, None]


def test_a_renamed_period_keeps_its_hours():
    renamed = change_periods(load_coverage("twente"), {1: {"name": "Late"}}).state
    assert renamed.start_hours() == [8, 16, 0]
