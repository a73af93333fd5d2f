"""What a release stored opens whole. The files in released/ are never changed."""

import json
import shutil
from pathlib import Path

import pytest

import core
from core.coverage.problem import Coverage, load_coverage
from core.debriefing.logs import score_log
from core.editing.work import CARDS, COPIES, LOGS, VARIATIONS
from core.store.workspace import Workspace
from core.training.grade import outcome_of
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import open_saved
from dashboard.app.state.stored import from_stored
from dashboard.training import attempts, classes

FIRST = Path(__file__).parent / "released" / "0.1"
SECOND = FIRST.with_name("0.2")
INCIDENT, PLAN, COVERAGE = (
    json.loads((FIRST / f"{name}.json").read_text("utf-8"))
    for name in ("incident", "plan", "coverage")
)


def holds(whole, stored):
    """Whether every stored value is still there. A later release may add fields."""
    if isinstance(stored, dict):
        return all(key in whole and holds(whole[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(whole) == len(stored) and all(map(holds, whole, stored))
    return whole == stored


def plain(record):
    return record.model_dump(mode="json", by_alias=True)


@pytest.mark.parametrize("name", ["incident.json", "incident.xlsx"])
def test_the_incident(name):
    assert holds(plain(core.load(FIRST / name)), INCIDENT)


def test_the_plan_and_the_coverage_problem():
    trips = core.load_plan(FIRST / "plan.json").trips
    for field in ("patient", "hospital", "vehicle", "depart_min", "physician"):
        assert [getattr(trip, field) for trip in trips] == [row[field] for row in PLAN["trips"]]
    assert holds(plain(load_coverage(FIRST / "coverage.json")), COVERAGE)


def test_the_workspace(tmp_path, monkeypatch):
    workspace = Workspace(Path(shutil.copy(FIRST / "workspace.sqlite", tmp_path)))
    monkeypatch.setattr(LAUNCH, "workspace", workspace)
    monkeypatch.setattr(attempts, "_sessions", {})
    opened = open_saved(int(workspace.recall("incident")))
    assert holds(plain(opened.incident), INCIDENT)
    assert (opened.goal, list(opened.picks), opened.options) == (
        "time",
        ["dkbfs"],
        {"dkbfs": {"k": 4}},
    )

    (log,), (variation,) = (opened.work.all(shelf).values() for shelf in (LOGS, VARIATIONS))
    (trip,) = score_log(opened.incident, log).outcome.trips
    assert (trip.patient, trip.hospital, trip.vehicle, trip.depart_min) == ("007", "MST", "A1", 20)
    assert [(row.depart_min, row.arrive_min) for row in log.rows] == [
        (20, 41),
        ("soon", None),
    ]
    assert variation.from_min == 30
    assert len(variation.applied_to(opened.incident).patients) == len(INCIDENT["patients"]) + 2

    drill, live = (session.state() for session in attempts.attempts_on(opened.document).values())
    assert [(trip.patient, trip.hospital) for trip in drill.trips] == [("1", "MST")]
    assert (drill.ended, drill.revealed, drill.hints) == (True, True, 1)
    assert drill.played == drill.incident
    assert (live.incident.patients[-1].triage, live.pinned) == ("T1", {"tag": "ALM"})
    assert ("tag", "ALM") in [(trip.patient, trip.hospital) for trip in live.trips]

    (entry,) = workspace.listed("coverage")
    stored = from_stored(Coverage, workspace.read(entry.id, "coverage").body, "problem")
    assert holds(plain(stored), COVERAGE)

    # What Reset gave in that release is now one Undo away.
    opened.undo(opened.undoable().step)
    assert (opened.incident.notes, opened.undoable()) == ("As first opened", None)


def test_the_public_names():
    names = "Incident InputError Outcome Plan Result Trip load load_plan score solve"
    assert {*names.split()} <= {*core.__all__}
    assert {"Debrief", "Lesson", "debrief"} <= {*core.__all__}


@pytest.mark.parametrize("name", ["incident.json", "incident.xlsx"])
def test_the_second_releases_incident_and_its_log(name):
    stored = json.loads((SECOND / "incident.json").read_text("utf-8"))
    del stored["logs"]
    assert holds(plain(core.load(SECOND / name)), stored)
    (team,) = core.debrief(SECOND / name)
    assert [(t.patient, t.depart_min, t.arrive_min) for t in team.outcome.trips] == [("1", 20, 41)]


def test_the_second_releases_shared_ride():
    outcome = core.score(core.load(SECOND / "incident.json"), core.load_plan(SECOND / "plan.json"))
    # Twice 3 minutes to load and 10 to drive, but the hospital opens at 25.
    assert [(trip.arrive_min, trip.care_min) for trip in outcome.trips] == [(16, 25), (16, 25)]


def test_the_second_releases_workspace(tmp_path, monkeypatch):
    workspace = Workspace(Path(shutil.copy(SECOND / "workspace.sqlite", tmp_path)))
    monkeypatch.setattr(LAUNCH, "workspace", workspace)
    monkeypatch.setattr(attempts, "_sessions", {})
    opened = open_saved(int(workspace.recall("incident")))
    assert opened.incident == core.load(SECOND / "incident.json")
    # Every field is written out there, so a default that changes shows.
    whole = json.loads((SECOND / "workspace.json").read_text("utf-8"))
    for shelf in (LOGS, COPIES, VARIATIONS, CARDS):
        (record,) = opened.work.all(shelf).values()
        assert holds(plain(record), whole[shelf.kind])

    ((number, group),) = classes.classes_on(opened.document).items()
    (trainee,) = attempts.attempts_on(number).values()
    assert holds(plain(group.setup), whole["class"])
    assert holds([plain(step) for step in trainee.steps], whole["steps"])
    state = trainee.state()
    assert (trainee.setup.name, state.ended, state.answers) == ("Kim", True, {"H": 3})
    # Called at 4, it turns out in 2 minutes, drives 10, loads for 2 and drives 10.
    assert [trip.care_min for trip in outcome_of(state).trips] == [28]
