import pytest

from core import InputError
from core.coverage.problem import Coverage, load_coverage
from core.editing.coverage_actions import edit_bases, edit_demand
from tests.core.coverage.regions import two_towns


def test_renaming_an_empty_base_leaves_its_ambulances_as_they_were_given():
    twente = load_coverage("twente")
    empty = twente.bases[0].replace(today=[0] * len(twente.periods))
    problem = twente.replace(bases=[empty, *twente.bases[1:]])
    renamed = edit_bases(problem, {empty.id: {"name": "North"}}).state
    assert renamed.bases[0] == empty.replace(name="North")


def test_new_calls_for_one_period_leave_the_others():
    twente = load_coverage("twente")
    first = twente.demand[0]
    done = edit_demand(twente, {first.id: {"calls": {1: 5}}})
    assert done.state.demand[0].calls == (first.calls[0], 5, first.calls[2])


def test_a_deleted_place_takes_its_drives_along_and_the_last_one_stays():
    drive = {"from": "B0", "to": "D1", "ambulance_min": 3}
    problem = edit_demand(Coverage.from_dict(two_towns(travel=[drive])), {}, [], ["D1"]).state
    assert ([place.id for place in problem.demand], problem.travel) == (["D0"], ())
    with pytest.raises(InputError, match="no demand"):
        edit_demand(problem, {}, [], ["D0"])


def test_a_place_that_is_also_a_base_cannot_move_away_from_it():
    data = two_towns()
    data["demand"][0]["id"] = "B0"
    with pytest.raises(InputError, match="also a base"):
        edit_demand(Coverage.from_dict(data), {"B0": {"lat": 51}})
