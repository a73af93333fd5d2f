from dataclasses import replace

import pytest

import core
from core.referee import scene_of
from core.training import drill
from core.training.grade import grade, is_far_too_many, points_for
from core.training.script import Script
from core.training.state import State
from tests.core.training.attempts import GIVEN, RESERVE, attempt
from tests.incidents import incident


def test_play_as_good_as_the_advisers_gets_every_point():
    assert grade(attempt()).points == 100


def test_twice_the_advisers_loss_halves_the_grade():
    outcome = core.score(GIVEN, core.Plan(trips=attempt().trips))
    ideal = scene_of(GIVEN).survivors_at_best + 2 * 0.002

    def losing(survivors):
        kpis = replace(outcome.kpis, expected_survivors=ideal - survivors)
        return replace(outcome, kpis=kpis)

    assert points_for(GIVEN, losing(0.4), losing(0.2)) == 50
    assert points_for(GIVEN, losing(0.1), losing(0.2)) == 100


def test_a_long_detour_costs_most_of_the_grade():
    assert grade(attempt(t1="far")).points < 40


def test_a_broken_rule_fails():
    found = grade(attempt(t1="local"))
    assert found.has_fault and found.points <= 55 * 0.9 + 0.5


@pytest.mark.parametrize("hospital", ["local", "major", "far"])
def test_leaving_someone_behind_is_worse_than_any_hospital(hospital):
    assert grade(attempt(t2=None)).points < grade(attempt(t2=hospital)).points


def test_patients_never_reported_count_for_nobody():
    found = grade(attempt(t2=None, until=7))
    assert (found.points, found.unreported, found.outcome.left) == (100, 1, ())


def test_emptying_the_region_costs_a_tenth():
    found = grade(attempt(calls=RESERVE))
    assert (found.called, found.advisers_called, found.points) == (6, 0, 90)


@pytest.mark.parametrize(
    ("called", "advisers", "named"), [(5, 2, False), (6, 2, True), (29, 20, False), (30, 20, True)]
)
def test_far_too_many_is_half_as_many_again_and_four_more(called, advisers, named):
    assert is_far_too_many(called, advisers) is named


def test_never_scaling_up_is_named():
    fleet = [{"id": "V"}, {"id": "R", "ready_min": 1}]
    given = incident([{"id": "A", "minutes": 30}], ["T1", "T1"], fleet)
    state = State(given, script=Script(level="unaided", reserve=["R"], standing={"A": {}}))
    state = state.after(drill.send(state, ["1"], "V", "A")).at(60)
    state = state.after(drill.send(state, ["2"], "V", "A"))
    found = grade(state.after(state.ending()))
    assert (found.too_few, found.called, found.advisers_called) == (True, 0, 1)
