import os
from functools import partial
from threading import Event

import pytest

import core
from core.algorithms.solver import solve_watched
from core.model.edits import change_row
from dashboard.app.background import workers
from dashboard.app.background.jobs import Jobs
from dashboard.app.background.workers import in_worker
from dashboard.widgets.comparison import fingerprint


def test_what_did_not_change_is_not_solved_again():
    jobs, runs = Jobs(), []
    for wanted in ("a", "ab", "b", "ab"):
        found = jobs.watch("tab", {key: lambda *_, key=key: runs.append(key) for key in wanted})
        assert all(job.done.wait(10) for job in found.values())
    assert runs == ["a", "b"]


def test_work_stops_only_when_nobody_waits_for_it():
    jobs, wanted = Jobs(), {"slow": lambda stop, _: stop.wait(10)}
    job = jobs.watch("one", wanted)["slow"]
    assert jobs.watch("two", wanted)["slow"] is job
    jobs.watch("one", {})
    assert not job.stop.is_set()
    jobs.watch("two", {})
    assert job.stop.is_set()


def test_a_new_name_needs_no_new_plan_but_a_new_capacity_does():
    crash = core.load("crash")
    assert fingerprint(change_row(crash, "hospitals", "ALM", name="x")) == fingerprint(crash)
    assert fingerprint(change_row(crash, "hospitals", "ALM", beds=1)) != fingerprint(crash)


def test_a_worker_process_gives_results_and_errors():
    def run(options):
        work = partial(solve_watched, core.load("crash"), "ilp", "time", options)
        return in_worker(work, Event(), print)

    with pytest.raises(core.InputError, match="seconds must be"):
        run({"seconds": -1})
    assert run({}).outcome.kpis.weighted_time == 504


def deaf(stop, report):
    report("begun")
    Event().wait()


def dies_once(marker, stop, report):
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return "done"


@pytest.mark.parametrize("told", [False, True])
def test_work_that_will_not_stop_is_ended(monkeypatch, told):
    monkeypatch.setattr(workers, "GRACE_SECONDS", 0.1)
    stop = Event()
    with pytest.raises(core.InputError, match="was ended"):
        in_worker(deaf, stop, lambda _: told and stop.set(), seconds=None if told else 0.1)


def test_work_whose_process_dies_is_tried_again(tmp_path):
    job = Jobs().watch("tab", {"a": partial(in_worker, partial(dies_once, tmp_path / "x"))})["a"]
    assert (job.done.wait(100), job.result) == (True, "done")


def test_a_failure_does_not_outlast_a_reload():
    jobs, answers = Jobs(), [1, 0]
    wanted = {"a": lambda *_: 1 / answers.pop()}
    first = jobs.watch("one-page", wanted)["a"]
    assert first.done.wait(10)
    assert (jobs.watch("one-page", wanted)["a"], jobs.failed("one-page")) == (first, ["a"])
    second = jobs.watch("two-page", wanted)["a"]
    assert (second.done.wait(10), second.result) == (True, 1)


def test_bad_input_is_no_failed_work():
    def refuses(*_):
        raise core.InputError("no such place")

    jobs = Jobs()
    job = jobs.watch("page", {"a": refuses})["a"]
    assert job.done.wait(10)
    assert job.error
    assert not jobs.failed("page")
