import json
from http.client import HTTPConnection
from typing import NamedTuple

import pytest

from core.model import Event
from core.store.workspace import Workspace
from core.training.state import Step
from dashboard.app.launch import LAUNCH
from dashboard.training import attempts, classes
from dashboard.training.web import access
from dashboard.training.web.phone_port import open_phone_port
from tests.core.training.attempts import GIVEN, SCRIPT

SEND = {"do": "send", "patients": ["1"], "vehicles": ["V"], "hospitals": ["major"]}


@pytest.fixture
def group(tmp_path, monkeypatch):
    monkeypatch.setattr(LAUNCH, "workspace", Workspace(tmp_path / "workspace.sqlite"))
    monkeypatch.setattr(LAUNCH, "passcode", "abc")
    monkeypatch.setattr(attempts, "_sessions", {})
    return classes.start(LAUNCH.workspace.create("incident", "x", "{}"), GIVEN, SCRIPT)


class Answer(NamedTuple):
    status_code: int
    text: str

    def json(self):
        return json.loads(self.text)


@pytest.fixture
def ask(monkeypatch):
    monkeypatch.setattr(LAUNCH, "phone_port", None)
    open_phone_port("127.0.0.1", [0])

    def request(code, move=None, path="/api/drill"):
        connection = HTTPConnection("127.0.0.1", LAUNCH.phone_port, timeout=30)
        body, headers = move and json.dumps(move), {"Authorization": f"Bearer {code}"}
        connection.request("POST" if move else "GET", path, body, headers)
        with connection.getresponse() as response:
            return Answer(response.status, response.read().decode())

    return request


@pytest.fixture
def join(group, ask):
    def joined(name):
        return ask(access.drill_code(access.CLASS, group), {"do": "join", "name": name}).json()

    return joined


def waiting(answer):
    return [patient["id"] for patient in answer.json()["drill"]["patients"]]


def test_each_trainee_has_their_own_attempt_which_outlasts_a_restart(ask, join):
    one, other = join("Kim")["code"], join("Sam")["code"]
    ask(one, SEND)
    attempts._sessions.clear()
    assert (waiting(ask(one)), waiting(ask(other))) == ([], ["1"])


@pytest.mark.parametrize(("name", "cause"), [(" kim ", "has joined already"), ("", "Give a name")])
def test_a_name_must_tell_trainees_apart(join, name, cause):
    join("Kim")
    assert cause in join(name)["error"]


@pytest.mark.parametrize("path", ["/api/patients", "/api/hospitals", "/field", "/training"])
def test_a_trainees_code_opens_nothing_else(ask, join, path):
    assert ask(join("Kim")["code"], path=path).status_code == 403


def test_a_trainees_code_does_not_fit_a_neighbours_number(ask, join):
    one, other = join("Kim")["code"], join("Sam")["code"]
    assert ask(f"{other.split('-')[0]}-{one.split('-')[1]}").status_code == 401


def test_the_view_holds_no_future_patient_and_no_mark(ask, join):
    answer = ask(join("Kim")["code"])
    assert waiting(answer) == ["1"]
    assert '"2"' not in answer.text
    assert "unsuited" not in answer.text


def test_a_click_that_is_sent_twice_counts_once(ask, join):
    code = join("Kim")["code"]
    wait = {"do": "wait", "after": ask(code).json()["version"]}
    assert [ask(code, wait).status_code for _ in range(2)] == [200, 422]


def test_an_event_reaches_all_who_play_and_nobody_who_joins_later(group, ask, join):
    early = [join(name)["code"] for name in ("Kim", "Sam")]
    closure = Event(at_min=0, hospital="major", set={"available": False})
    sessions = attempts.attempts_on(group).values()
    assert classes.fire_in(sessions, lambda _: Step(at_min=0, events=(closure,))) == 2
    codes = [*early, join("Late")["code"]]
    assert [len(ask(code).json()["drill"]["news"]) for code in codes] == [1, 1, 0]


def test_an_ended_class_takes_no_more_moves_or_trainees(group, ask, join):
    code = join("Kim")["code"]
    classes.end(group)
    assert ask(code, SEND).json() == {"error": "The exercise has ended."}
    assert join("Late") == {"error": "This class has ended."}


def test_the_port_for_phones_does_not_serve_the_dashboard(group, ask):
    assert ask(LAUNCH.passcode, path="/training").status_code == 404


def test_a_phone_gets_a_refusal_in_its_words_and_a_program_in_the_formats(group, ask, monkeypatch):
    monkeypatch.setattr(LAUNCH, "live", None)
    monkeypatch.setattr(attempts, "claim_live", lambda: None)
    document = LAUNCH.workspace.create("incident", "live", "{}")
    attempts.go_live(attempts.start(document, GIVEN, algorithm="soonest"))
    update = {"id": "major", "t1_per_hour": -1}
    answer = ask(access.code_of("hospital"), update, "/api/hospitals?language=nl").json()
    assert answer["error"].startswith("t1_per_hour: ")
    assert answer["message"].startswith("T1 per uur: ")
