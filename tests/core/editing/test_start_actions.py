"""In `crash` the start is 10:00."""

import pytest

import core
from core import InputError
from core.editing.start_actions import correct_start, set_start
from core.editing.work import COPIES, LOGS, VARIATIONS, StoredWork
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.what_if.variations import Change, Variation

CRASH = core.load("crash")
TRIP = {"patient": "1", "hospital": "MST", "depart_min": 5, "care_not_before_min": 40}


def at(hour, minute):
    return CRASH.start.replace(hour=hour, minute=minute)


@pytest.fixture
def work():
    row = {"line": 1, "patient": "1", "hospital": "MST", "depart_min": 5.0, "arrive_min": 30.0}
    copy = {"name": "Mine", "source": "Blue", "versions": [{"trips": [TRIP]}]}
    copy["times"] = {"1": {"depart_min": 5, "arrive_min": 30}}
    closures = [Change(kind="close", place="MST", at_min=minute) for minute in (15, 0)]
    return (
        StoredWork(CRASH)
        .adding(LOGS, Log.from_dict({"name": "Blue", "rows": [row]}))
        .adding(COPIES, PlanCopy.from_dict(copy))
        .adding(VARIATIONS, Variation(name="Closed", changes=closures))
    )


@pytest.mark.parametrize("action", [set_start, correct_start])
def test_an_earlier_start_moves_the_minutes_of_logs_copies_and_variations(work, action):
    moved, description, stands_alone = action(work, at(9, 40))
    assert (description, stands_alone) == ("start set to 09:40", True)
    (row,) = moved.one(LOGS, 1).rows
    assert (row.depart_min, row.arrive_min) == (25, 50)
    copy = moved.one(COPIES, 2)
    assert (copy.times["1"].depart_min, copy.times["1"].arrive_min) == (25, 50)
    (trip,) = copy.present.trips
    assert (trip.dispatch_min, trip.depart_min, trip.care_not_before_min) == (None, 25, 60)
    # What is closed from the start stays so.
    assert [change.at_min for change in moved.one(VARIATIONS, 3).changes] == [35, 0]


def test_a_start_can_be_put_back(work):
    earlier = correct_start(work, at(9, 40)).state
    assert correct_start(earlier, at(10, 0)).state == work


def test_a_start_cannot_pass_a_logged_time_or_go(work):
    with pytest.raises(InputError, match="something happens at 10:05"):
        set_start(work, at(10, 6))
    with pytest.raises(InputError, match="within 6 hours of 10:00"):
        set_start(work, at(3, 59))
    with pytest.raises(InputError, match="the logs have clock times"):
        set_start(work, None)


def test_another_date_moves_no_minute(work):
    moved = set_start(work, CRASH.start.replace(year=2019)).state
    assert (moved.incident.start.year, moved.records) == (2019, work.records)


def test_without_logs_every_time_moves_along():
    moved = set_start(StoredWork(CRASH), at(22, 0)).state
    assert moved.incident == CRASH.replace(start=at(22, 0))
