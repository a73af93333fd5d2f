import itertools
import json
from threading import Event

import numpy as np
import pytest

from core.coverage.advice import CUT_SHORT, answer
from core.coverage.placements import period_gains
from core.coverage.problem import Coverage
from core.coverage.region import Region
from core.coverage.search import move_worth
from dashboard.coverage.coverage_text import proof_text, verdict
from tests.core.coverage.regions import two_towns, with_today
from tests.core.coverage.test_models import BASES, PLACES, ByHand, random_data
from tests.incidents import AT


def said(data, model="advice"):
    problem = Coverage.from_dict(data)
    result = answer(problem, model)
    return result.checks[0], verdict(Region(problem), result, 0)


def test_an_ambulance_where_nobody_calls_is_moved():
    # The far one is too late for all, so the near one alone serves 1 / (1 + 1). Two serve 0.8.
    check, text = said(with_today(two_towns(calls=(8, 0)), 1, 1))
    assert [move[:3] for move in check.changes] == [(1, 0, 1)]
    assert (check.today.share.value, check.gain.value) == pytest.approx((0.5, 0.3), abs=0.004)
    assert "in simulation" in text
    assert "That takes 1 move, and gains" in text


def test_no_move_between_bases_that_are_as_good():
    data = two_towns(calls=(8, 0), bases=[{"id": name, **AT} for name in "AB"])
    for today in ((0, 2), (1, 1), (2, 0)):
        check, text = said(with_today(data, *today))
        assert tuple(check.proposed.placement) == today
        assert text.endswith("Keep today's placement: no move gave a clear gain.")


def test_a_useless_move_does_not_ride_along_with_a_good_one():
    data = two_towns(3, calls=(8, 0))
    data["bases"].append({"id": "Twin", "max_vehicles": 2, **AT})
    check, _ = said(with_today(data, 0, 1, 2))
    assert [move[:3] for move in check.changes] == [(1, 0, 1)]


def test_a_model_that_does_worse_than_today_is_not_advised():
    check, text = said(with_today(two_towns(calls=(8, 0)), 2, 0), "p-median")
    assert check.gain.value == pytest.approx(-0.3, abs=0.004)
    assert "worse than today's" in text
    assert text.endswith("These moves are not advised.")


def test_a_larger_fleet_is_not_passed_off_as_a_better_placement():
    _, text = said(with_today(two_towns(3, calls=(8, 0)), 2, 0))
    assert "That is with a fleet of 3; today's fleet of 2 reaches" in text


def test_a_base_that_closes_is_left_though_that_loses():
    data = with_today(two_towns(calls=(8, 0)), 2, 0)
    data["bases"][0]["max_vehicles"] = 1
    check, text = said(data)
    assert tuple(check.proposed.placement) == (1, 1)
    assert "more ambulances than it has room for" in text


def exact_share(hand, counts):
    """Larson's hypercube: the Markov chain of how many are away from each base."""
    states = list(itertools.product(*(range(count + 1) for count in counts)))
    rates, in_time = np.zeros((len(states), len(states))), np.zeros(len(states))
    calls = hand.calls(0)
    for i, away in enumerate(states):

        def changed(j, by, away=away):
            return states.index(tuple(n + by * (k == j) for k, n in enumerate(away)))

        for j in np.flatnonzero(away):
            rates[i, changed(j, -1)] += away[j] / 40
        free = [j for j in range(len(counts)) if away[j] < counts[j]]
        for place in PLACES if free else ():
            minutes, j = min((hand.minutes[BASES[j], place], j) for j in free)
            rates[i, changed(j, 1)] += calls[place] / 480
            in_time[i] += (minutes <= 10) * calls[place] / sum(calls.values())
    balance = (rates - np.diag(rates.sum(axis=1))).T
    balance[0] = 1
    return np.linalg.solve(balance, np.eye(len(states))[0]) @ in_time


@pytest.mark.parametrize("seed", range(8))
def test_the_advice_against_the_exact_share_of_every_placement(seed):
    data = random_data(seed)
    data["periods"] = data["periods"][:1]
    data["demand"] = [place | {"calls": place["calls"][:1]} for place in data["demand"]]
    hand = ByHand(data)
    exact = {counts: exact_share(hand, counts) for counts in hand.placements(0)}
    today = list(exact)[seed % len(exact)]
    check, _ = said(with_today(data, *today))
    advised = tuple(check.proposed.placement)
    assert exact[advised] >= max(exact.values()) - 0.005
    assert advised == today or exact[advised] > exact[today]
    assert check.proposed.share.value == pytest.approx(exact[advised], abs=0.004)


def test_the_worth_of_a_move_is_the_formulas_difference():
    region = Region(Coverage.from_dict(random_data(0)))
    placement, bases, one = np.array([1, 1, 1]), np.arange(3), np.eye(3, dtype=int)
    worth = move_worth(period_gains(region, 0, 3, local=True), placement, bases, bases)
    hand = ByHand(random_data(0))
    for a, b in itertools.permutations(bases, 2):
        moved = hand.covered(0, placement - one[a] + one[b], True)
        assert worth[a, b] == pytest.approx(moved - hand.covered(0, placement, True))


def test_a_seed_repeats_the_answer(command, tmp_path):
    (tmp_path / "p.json").write_text(json.dumps(random_data(1)))
    first, again, other = (
        json.loads(command("cover", tmp_path / "p.json", "--json", "--seed", seed)[1])["periods"]
        for seed in (4, 4, 5)
    )
    assert first == again != other


def test_a_search_that_was_stopped_says_so():
    stop = Event()
    stop.set()
    assert CUT_SHORT in answer(Coverage.from_dict(two_towns()), stop=stop).found.notes


def test_what_is_proven():
    problem = Coverage.from_dict(two_towns())
    advice, model, median = (
        proof_text(answer(problem, name).found) for name in ("advice", "mexclp", "p-median")
    )
    assert "not proven" in advice
    assert "by this model's formula" in model
    assert "shorter mean drive" in median


@pytest.mark.parametrize("planned", [1, 2, 4])
def test_with_a_busy_share_todays_figure_does_not_depend_on_the_planned_fleet(planned):
    # Two ambulances that are busy half of the time carry a load of 1, and serve 0.8 of it.
    check, _ = said(with_today(two_towns(planned, calls=(8, 0), busy=0.5), 2, 0))
    assert check.today.share.value == pytest.approx(0.8, abs=0.004)


def test_todays_ambulances_can_stay_while_the_extra_ones_are_placed():
    data = with_today(two_towns(3, calls=(8, 0)), 0, 1)
    check, text = said(data, "extra")
    assert check.proposed.placement.tolist() == [2, 1]
    assert text.endswith("The 2 extra ambulances go to B0 (2).")
    check, text = said(data)
    assert check.proposed.placement.tolist() == [3, 0]
    assert text.endswith("The 2 extra ambulances go to B0 (2). 1 of today's moves too.")


@pytest.mark.parametrize("planned", [1, 4])
def test_without_extra_ambulances_todays_stay_even_beyond_a_bases_room(planned):
    check, text = said(with_today(two_towns(planned), 0, 4), "extra")
    assert check.proposed.placement.tolist() == [0, 4]
    assert "plan a larger fleet than today's 4" in text
