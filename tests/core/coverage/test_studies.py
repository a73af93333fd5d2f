import numpy as np
import pytest

import core
from core.coverage.problem import Coverage
from core.coverage.studies import by_fleet_size, drained, restoring
from tests.core.coverage.regions import two_towns
from tests.incidents import incident, plan

# A load of 1, all of it in the first town.
PROBLEM = Coverage.from_dict(two_towns(calls=(8, 0)))


def test_each_size_of_fleet_follows_erlang_until_the_base_is_full():
    curve = {fleet: share.value for fleet, share in by_fleet_size(PROBLEM, 0)}
    by_hand = {0: 0, 1: 1 / 2, 2: 4 / 5, 3: 15 / 16, 4: 15 / 16, 5: 15 / 16}
    assert curve == pytest.approx(by_hand, abs=0.004)


def test_an_incident_takes_those_who_are_on_their_way():
    given = incident([{"id": "H"}], ["T1", "T1"], [{"id": "V"}, {"id": "W", "ready_min": 30}])
    outcome = core.score(given, plan(("1", "H", "V"), ("2", "H", "W")))
    left, outside = drained(PROBLEM, np.array([1, 1]), given, outcome, 5)
    assert (left.tolist(), outside) == ([0, 1], 0)


def test_moves_after_an_incident_end_where_they_stop_gaining():
    steps = restoring(PROBLEM, 0, np.array([2, 2]))
    assert [[move[:3] for move in step.moves] for step in steps] == [[], [(1, 0, 1)]]
    shares = [step.simulated.share.value for step in steps]
    assert shares == pytest.approx([4 / 5, 15 / 16], abs=0.004)
