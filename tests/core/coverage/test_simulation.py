import json
import subprocess
import sys

import numpy as np
import pytest

from core.coverage.problem import Coverage
from core.coverage.region import Region
from core.coverage.simulation import Estimate, Trial, Use
from tests.core.coverage.regions import erlang_loss, two_towns


def trial(data, seed=0, use=Use.REPORT, **options):
    return Trial(Region(Coverage.from_dict(data)), 0, seed, use, **options)


def test_one_base_gives_erlangs_loss_formula():
    # A load of 1 on two ambulances loses (1/2) / (1 + 1 + 1/2) of the calls.
    found = trial(two_towns(calls=(8, 0))).simulated(np.array([2, 0]))
    assert found.share.value == pytest.approx(0.8, abs=0.003)
    assert found.mean_response_min == pytest.approx(4.8)
    assert found.chances == pytest.approx([0.8, 0], abs=0.02)


def test_an_ambulance_that_helps_the_next_town_is_missed_at_home():
    # At a load of 1, none, one and both are away for 0.4, 0.4 and 0.2 of the time.
    # A town's own is there for 0.4 + 0.4 / 2, where the formulas say 0.5.
    found = trial(two_towns(calls=(4, 4))).simulated(np.array([1, 1]))
    assert found.share.value == pytest.approx(0.6, abs=0.003)


def test_a_given_busy_share_sets_the_rate_of_calls():
    share = trial(two_towns(calls=(90_000, 0), busy=0.25)).share(np.array([2, 0]))
    assert share.value == pytest.approx(1 - erlang_loss(0.5, 2), abs=0.003)


def test_more_calls():
    share = trial(two_towns(calls=(8, 0)), busier=2).share(np.array([2, 0]))
    assert share.value == pytest.approx(1 - 2 / 5, abs=0.003)


def test_the_margin_holds_the_truth_about_19_times_in_20():
    data, truth = two_towns(3, calls=(16, 0)), 1 - erlang_loss(2, 3)
    shares = [trial(data, seed, Use.CHOOSE).share(np.array([3, 0])) for seed in range(60)]
    assert sum(abs(value - truth) <= margin for value, margin in shares) >= 53
    assert sum(abs(value - truth) <= margin / 3 for value, margin in shares) < 45


def test_each_use_has_other_calls_and_a_seed_repeats_them():
    def share(use):
        return trial(two_towns(), 3, use).share(np.array([1, 1]))

    assert len({share(use) for use in Use}) == 3
    assert share(Use.REPORT) == share(Use.REPORT)


@pytest.mark.parametrize(
    ("gain", "clear"), [((0.01, 0.002), True), ((0.01, 0.02), False), ((0.001, 0.0001), False)]
)
def test_a_clear_gain_is_both_sure_and_worth_having(gain, clear):
    assert Estimate(*gain).is_clear_gain == clear


def test_without_numba_fewer_calls_give_a_wider_margin(tmp_path):
    (tmp_path / "p.json").write_text(json.dumps(two_towns(calls=(8, 0))))
    program = "import sys; sys.modules['numba'] = None; from dashboard.cli import main; main()"
    arguments = [sys.executable, "-c", program, "cover", tmp_path / "p.json", "--json"]
    output = subprocess.run(arguments, capture_output=True, check=True).stdout
    found = json.loads(output)["periods"][0]["simulated"]
    assert found["margin"] > 0.004
    assert found["coverage"] == pytest.approx(0.8, abs=2 * found["margin"])
