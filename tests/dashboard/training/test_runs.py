"""A run's three screens, through a real server that is killed on the way."""

import pytest

from core.store.workspace import Workspace
from dashboard.app.launch import LAUNCH
from dashboard.training import attempts, runs
from dashboard.training.commands.tags import call
from dashboard.training.web import access
from dashboard.training.web.phone_port import open_phone_port
from tests.core.training.whiteboards import EXERCISE
from tools.driving import Server

LINE = {"request": "line", "do": "type", "line": "1 05-101 Zwolle T2"}
SEEN = {"request": "seen", "do": "enter", "drafts": [{"kind": "observation", "text": "Calm"}]}


@pytest.fixture
def number(tmp_path, monkeypatch):
    monkeypatch.setattr(LAUNCH, "workspace", Workspace(tmp_path / "workspace.sqlite"))
    monkeypatch.setattr(LAUNCH, "passcode", "abc")
    monkeypatch.setattr(attempts, "_sessions", {})
    yield runs.start(LAUNCH.workspace.create("incident", "x", "{}"), EXERCISE)
    LAUNCH.workspace.close()


@pytest.fixture
def ask(number, monkeypatch):
    monkeypatch.setattr(LAUNCH, "phone_port", None)
    open_phone_port("127.0.0.1", [0])

    def request(screen, tap=None, path="/api/run"):
        return call("127.0.0.1", LAUNCH.phone_port, access.drill_code(screen, number), path, tap)

    return request


def labels(view):
    return [entry["label"] for entry in view["entries"]]


def test_a_killed_server_loses_nothing_and_a_resent_tap_counts_once(number):
    options = ("--offline", "--passcode", "abc", "--workspace", LAUNCH.workspace.path)
    code = access.drill_code(access.CONTROL, number)
    jump = {"request": "jump", "do": "jump", "by_min": 5}
    with Server(*options) as server:
        for tap in (jump, LINE, {"request": "run", "do": "clock", "running": True}):
            assert call("127.0.0.1", server.port, code, "/api/run", tap)[0] == 200
    with Server(*options) as server:
        for tap in (jump, LINE):
            _, view = call("127.0.0.1", server.port, code, "/api/run", tap)
    assert (view["clock"], view["running"]) == ("14:05", False)
    assert labels(view) == ["1: 05-101 → Isala Zwolle", "1: T2"]


def test_the_room_sees_only_what_the_team_may_know(ask):
    ask(access.CONTROL, LINE)
    ask(access.CONTROL, {"request": "jump", "do": "jump", "time": "14:10"})
    _, room = ask(access.ROOM)
    assert (room["here"], room["expected"], room["told"]) == ([], [["05-101", "14:25"]], [])
    assert [one["triage"] for one in room["departures"]] == ["T2"]
    assert not any(secret in str(room) for secret in ("T1", "closed", "room for", "05-102", "pow"))

    drafts = [{"kind": "phone", "hospital": "RK"}, {"kind": "inject", "subject": "shut"}]
    ask(access.CONTROL, {"request": "tell", "do": "enter", "drafts": drafts})
    _, room = ask(access.ROOM)
    assert [one["answer"] for one in room["hospitals"]] == [None, "14:10: closed", None]
    assert room["told"] == [["14:10", "No power"]]
    assert "Divert" not in str(room)


def test_each_code_opens_its_own_screen_only(ask):
    _, view = ask(access.CONTROL, LINE)
    withdrawal = {"request": "x", "do": "correct", "entry": view["entries"][0]["id"]}
    assert labels(ask(access.OBSERVER, SEEN)[1]) == ["Calm"]
    assert ask(access.OBSERVER, withdrawal | {"changes": {"withdrawn": True}})[0] == 422
    assert ask(access.OBSERVER, {"request": "y", "do": "jump", "by_min": 5})[0] == 422
    assert ask(access.ROOM, SEEN | {"request": "z"})[0] == 422
    assert ask(access.ROOM, path="/api/drill")[0] == 403
    assert ask(access.ATTEMPT)[0] == 403


def test_after_the_stop_only_a_tap_that_was_taken_is_acknowledged(ask, number):
    ask(access.CONTROL, LINE)
    runs.run_of(number).end()
    assert ask(access.CONTROL, LINE)[0] == 200
    assert ask(access.OBSERVER, SEEN) == (422, {"error": "The exercise has ended."})
