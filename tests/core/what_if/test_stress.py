import json

import numpy as np
import pytest

import core
from core.referee import scene_of
from core.what_if.stress import Stress, drawn, played, summary, without_holds
from core.what_if.stress_pool import stress_test
from tests.incidents import incident, plan

CRASH = core.load("crash")
TEST = Stress(
    CRASH, {name: core.solve(CRASH, name).plan for name in ("nearest", "soonest")}, seed=3
)


def test_a_run_drops_clock_times_and_sends_on_whose_bed_is_gone():
    hospitals = [{"id": "A", "beds": 1}, {"id": "B", "minutes": 15}, {"id": "C", "minutes": 30}]
    held = plan({"patient": "2", "hospital": "A", "depart_min": 50}, ("1", "A"), ("3", "C"))
    trips = played(scene_of(incident(hospitals, ["T1"] * 3)), without_holds(held)).trips
    assert [(t.patient, t.hospital, t.care_min) for t in trips] == [
        ("2", "A", 10), ("1", "B", 15), ("3", "C", 30),
    ]  # fmt: skip


def test_the_draws_have_the_mean_and_spread_asked_for():
    test = Stress(incident([{"id": "A", "beds": 100}]), {})
    runs = [drawn(test, run) for run in range(1500)]
    minutes = [scene_of(run).travel.minutes("A", "S") for run in runs]
    beds = [run.hospitals[0].beds for run in runs]
    assert (np.mean(minutes), np.std(minutes)) == pytest.approx((10, 2), abs=0.2)
    assert (np.mean(beds), np.std(beds)) == pytest.approx((100, 25), abs=2)


def test_every_plan_meets_the_same_draws():
    twins = Stress(CRASH, dict.fromkeys("ab", TEST.plans["soonest"]), seed=3)
    a, b = stress_test(twins, 30)["plans"]
    assert a["mean"] == b["mean"] == stress_test(TEST, 30)["plans"][1]["mean"]
    assert a["wins"] == b["wins"] == 0.5
    assert (a["unbeaten"], b["unbeaten"], a["leads"], b["leads"]) == (1, 1, True, True)


def test_equal_plans_do_not_lose_the_lead_by_sharing_their_wins():
    """Three equal plans are best in two runs of three, and the fourth in the other."""
    scores = [[1, 5, 5, 5], [1, 5, 5, 5], [3, 2, 2, 2]]
    table = np.array([[(score, 0, score, 0) for score in run] for run in scores], float)
    rows = summary(Stress(CRASH, dict.fromkeys("abcd", TEST.plans["soonest"])), table)["plans"]
    assert [row["leads"] for row in rows] == [False, True, True, True]
    assert [row["unbeaten"] for row in rows] == pytest.approx([1 / 3, 2 / 3, 2 / 3, 2 / 3])


def test_a_seed_repeats_on_the_command_line(command):
    first, again, other = (
        json.loads(command("stress", "crash", "--runs", 20, "--seed", seed, "--json")[1])
        for seed in (1, 1, 2)
    )
    assert first | {"seconds": 0} == again | {"seconds": 0}
    assert first["plans"] != other["plans"]


def test_two_cores_and_a_cluster_that_loses_a_worker_give_the_same_numbers():
    from distributed import LocalCluster

    expected = stress_test(TEST, 600, cores=1)
    assert stress_test(TEST, 600, cores=2) == expected
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        victim = next(iter(cluster.workers.values())).process.process._process

        def report(done):
            if done[0] == 20:
                victim.kill()

        assert stress_test(TEST, 600, None, report, scheduler=cluster.scheduler_address) == expected
        assert not victim.is_alive()
