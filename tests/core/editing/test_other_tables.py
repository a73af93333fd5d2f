import pytest

import core
from core import InputError
from core.coverage.problem import load_coverage
from core.editing.coverage_actions import change_periods, edit_bases
from core.editing.row_actions import set_travel_times, take_road_times
from core.editing.work import StoredWork
from core.formats.samples import COVERAGE_SAMPLE

TWENTE = load_coverage(COVERAGE_SAMPLE)


def test_road_times_keep_a_flight_that_was_given_while_the_server_was_asked():
    work = StoredWork(core.load("crash"))
    road = work.incident.travel[0].replace(ambulance_min=7)
    work = set_travel_times(work, road.origin, {road.destination: {"helicopter_min": 3}}).state
    leg = take_road_times(work, [road]).state.incident.travel[0]
    assert (leg.ambulance_min, leg.helicopter_min) == (7, 3)


def test_one_periods_placement_leaves_the_others():
    base = next(base for base in TWENTE.bases if base.today)
    problem = edit_bases(TWENTE, {base.id: {"today": {0: 0, 1: 1}}}).state
    assert problem.bases[TWENTE.bases.index(base)].today == (0, 1, *base.today[2:])


def test_a_base_or_period_cannot_take_anothers_name():
    first, second, *_ = TWENTE.bases
    with pytest.raises(InputError, match="already in use"):
        edit_bases(TWENTE, {first.id: {"name": second.label}})
    with pytest.raises(InputError, match="already in use"):
        change_periods(TWENTE, {0: {"name": TWENTE.periods[1].name}})
