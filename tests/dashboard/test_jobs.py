import core
from core.model.edits import change_row
from dashboard.comparison import fingerprint
from dashboard.jobs import Jobs


def test_what_did_not_change_is_not_solved_again():
    jobs, runs = Jobs(), []
    for wanted in ("a", "ab", "b", "ab"):
        found = jobs.watch("tab", {key: lambda job, key=key: runs.append(key) for key in wanted})
        assert all(job.done.wait(10) for job in found.values())
    assert runs == ["a", "b"]


def test_work_stops_only_when_nobody_waits_for_it():
    jobs, wanted = Jobs(), {"slow": lambda job: job.stop.wait(10)}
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
