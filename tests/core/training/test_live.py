import json
import random
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from http.client import HTTPConnection

import pytest

import core
from core.formats.incident_json import record_json
from core.referee import scene_of
from core.text.catalogue import said
from core.training.proposals import override
from core.training.session import Session
from core.training.state import ATTEMPT, Setup, Step
from dashboard.app.launch import LAUNCH
from dashboard.training.commands.tags import call
from dashboard.training.web import views
from dashboard.training.web.access import code_of
from tests.incidents import incident, random_incident
from tools.driving import Server

HOSPITALS = [{"id": "near", "beds": 1}, {"id": "major", "minutes": 20, "level": 1, "beds": 2}]


def live(given, algorithm="nearest"):
    second = [0.0]
    setup = Setup(name="x", incident=given, live=True, algorithm=algorithm)
    session = Session(setup, [], lambda *_: None, lambda: second[0])
    session.act(lambda _: Step(at_min=0, running=True, speed=60))
    return session, second


def going(session):
    return {trip.patient: trip.hospital for trip in session.state().trips}


@pytest.mark.parametrize("fleet", [[], [{"id": "V"}, {"id": "W"}]])
def test_proposals_follow_news_until_the_patient_leaves(fleet):
    session, second = live(incident(HOSPITALS, [], fleet))
    session.report({"id": "a", "walking": False, "breaths": 20, "systolic": 120, "gcs": 15})
    session.report({"id": "b", "triage": "T1"})
    assert going(session) == {"a": "near", "b": "major"}
    second[0] = 1
    session.act(lambda state: override(state, "b", "near"))
    assert going(session) == {"a": "major", "b": "near"}
    state, _ = session.report({"id": "a", "walking": True})
    assert (going(session), len(state.incident.patients)) == ({"b": "near"}, 2)
    second[0] = 5
    session.report({"id": "b", "needs_level1": True, "walking": True})
    assert going(session) == {"b": "near"}
    assert session.state().outcome.trips[0].triage == "T1"
    with pytest.raises(core.InputError, match="already left"):
        session.act(lambda state: override(state, "b", "major"))


def test_a_report_gets_a_hospital_before_any_ambulance_is_ready():
    session, _ = live(incident(HOSPITALS, [], [{"id": "V", "ready_min": 9}]))
    (trip,) = session.report({"id": "a", "triage": "T1"})[0].outcome.trips
    assert (trip.hospital, trip.depart_min) == ("near", 9)


def test_what_has_left_never_changes_and_the_journal_gives_the_same_state():
    for seed in range(25):
        rng, given = random.Random(seed), random_incident(seed)
        session, second = live(given, rng.choice(["medtoc", "soonest", "haep", "greedy"]))
        gone = set()
        for _ in range(25):
            second[0] += rng.uniform(0, 6)
            tag = {"id": f"P{rng.randint(5, 20)}", "triage": rng.choice(["T1", "T2", "dead"])}
            new = all(patient.id != tag["id"] for patient in session.state().known.patients)
            state, _ = session.report(tag | ({"station": "S0"} if new else {}))
            now = {
                (t.patient, t.hospital, round(t.depart_min, 6))
                for t in state.outcome.trips
                if t.depart_min <= state.now
            }
            assert gone <= now, seed
            assert all(leaves >= state.now - 6.001 for _, _, leaves in now - gone), seed
            gone = now
        assert Session(session.setup, session.steps, print).state().trips == state.trips


def status_of(server, path, headers=()):
    connection = HTTPConnection("127.0.0.1", server.port)
    connection.request("GET", path, headers=dict(headers))
    status = connection.getresponse().status
    connection.close()
    return status


def test_over_http(tmp_path, monkeypatch, command):
    (tmp_path / "x.json").write_text(record_json(incident(HOSPITALS)))
    options = [tmp_path / "x.json", "--live", "--passcode", "s3cret", "--workspace", tmp_path / "w"]
    monkeypatch.setattr(LAUNCH, "passcode", "s3cret")
    with Server(*options) as server:
        ask = partial(call, "127.0.0.1", server.port, "s3cret", "/api/patients")
        with ThreadPoolExecutor(12) as pool:
            answers = list(pool.map(ask, [{"id": f"{i % 6}", "triage": "T2"} for i in range(12)]))
        placed = {answer["id"]: answer["hospital"] for _, answer in answers}
        assert sorted(filter(None, placed.values())) == ["major", "major", "near"]
        assert all(bool(a["physician"]) == bool(a["hospital"]) for _, a in answers)
        for body, field in (
            ({"id": "x", "triage": "purple"}, "triage"),
            ({"id": "x"}, "triage"),
            ({"triage": "T1"}, "id"),
            ({"id": "x", "triage": "T1", "station": "Z"}, "station"),
            ({"id": "0", "gcs": 99}, "gcs"),
            ({"id": "0", "colour": "red"}, "colour"),
        ):
            status, answer = ask(body)
            assert (status, answer["error"].split(":")[0]) == (422, field)
        assert ask({"id": "x", "notes": "n" * 70_000})[0] == 413
        assert status_of(server, "/api/patients") == 401
        assert status_of(server, "/") == 200

    with Server(*options, "--listen", "127.0.0.1") as server:
        ask = partial(call, "127.0.0.1", server.port)
        assert {p["id"]: p["hospital"] for p in ask("s3cret", "/api/patients")[1]} == placed
        field, hospital = code_of("field"), code_of("hospital")
        for path, status in (
            ("/", 401), ("/debrief", 401), ("/_stcore/health", 401), ("/field", 401),
            (f"/field?code={field}", 200), (f"/hospital?code={field}", 403),
            (f"/debrief?code={hospital}", 403), ("/?code=s3cret", 307),
        ):  # fmt: skip
            assert status_of(server, path) == status, path
        assert ask(hospital, "/api/patients")[0] == ask(field, "/api/hospitals")[0] == 403
        assert ask(hospital, "/api/hospitals", {"id": "near", "beds": -1})[0] == 422
        assert ask(hospital, "/api/hospitals", {"id": "near", "beds": 50})[0] == 200
        assert all(patient["hospital"] for patient in ask(field, "/api/patients")[1])
        code, output, _ = command(
            "tags", "--passcode", field, "--port", server.port, "--count", 9, "--pause", 0
        )
        assert (code, len(output.splitlines())) == (0, 9)
        guesses = [ask(f"wrong{i}", "/api/patients")[0] for i in range(12)]
        assert guesses == [401] * 10 + [429] * 2


def test_two_reports_on_one_patient_in_one_batch_both_count():
    session, _ = live(incident(HOSPITALS, ["T2"]))
    reports = [{"id": "1", "notes": "pale"}, {"id": "1", "injury": "leg"}, {"id": "1", "gcs": 14}]
    session._lead([(report, Future()) for report in reports])
    patient = scene_of(session.state().known).patients["1"]
    assert (patient.notes, patient.injury, patient.gcs) == ("pale", "leg", 14)


def answer_of(server, path, **headers):
    connection = HTTPConnection("127.0.0.1", server.port, timeout=30)
    connection.request("GET", path, headers=headers)
    status = connection.getresponse().status
    connection.close()
    return status


def test_a_foreign_host_a_broken_origin_and_a_second_server(tmp_path):
    options = ["--passcode", "s3cret", "--workspace", tmp_path / "w"]
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    upgrade["Sec-WebSocket-Key"] = "dGhlIHNhbXBsZSBub25jZQ=="
    with Server("crash", "--live", *options) as first:
        foreign = {"Host": "other.example", "Origin": "http://other.example"}
        assert answer_of(first, "/", Host=f"localhost:{first.port}") == 200
        assert answer_of(first, "/", **foreign) == 403
        assert answer_of(first, "/_stcore/stream", **foreign, **upgrade) == 403
        assert answer_of(first, "/_stcore/stream", Origin="http://[", **upgrade) == 403

        with Server(*options) as second:
            status, answer = call("127.0.0.1", second.port, "s3cret", "/api/patients")
        assert (status, "Another Surgeboard" in answer["error"]) == (409, True)
        third = [sys.executable, "-m", "dashboard", "crash", "--live", "--no-browser", *options]
        ended = subprocess.run(third, capture_output=True, text=True, timeout=60)
        assert (ended.returncode, "Another Surgeboard" in ended.stderr) == (2, True)
        assert (
            call("127.0.0.1", first.port, "s3cret", "/api/patients", {"id": "x", "triage": "T1"})[0]
            == 200
        )


def test_pages_follow_the_browser_and_routes_only_the_address(tmp_path):
    (tmp_path / "x.json").write_text(record_json(incident(HOSPITALS)))
    with Server(tmp_path / "x.json", "--live", "--passcode", "s3cret") as server:

        def text_of(path, body=None, code="s3cret"):
            headers = {"Accept-Language": "fr, nl;q=0.5, de-AT;q=0.8"}
            headers["Authorization"] = f"Bearer {code}"
            connection = HTTPConnection("127.0.0.1", server.port)
            connection.request("POST" if body else "GET", path, body and json.dumps(body), headers)
            text = connection.getresponse().read().decode()
            connection.close()
            return text

        assert "<h1>Patient melden" in text_of("/field")
        assert "<h1>Patiënt melden" in text_of("/field?language=nl")
        assert "Dieser Code ist falsch." in text_of("/hospital", code="wrong")
        assert "That code is wrong." in text_of("/api/patients", code="wrong")
        assert "Die code is onjuist." in text_of("/api/patients?language=nl", code="wrong")
        report = {"id": "a", "triage": "dead"}
        english = json.loads(text_of("/api/patients", report))
        german = json.loads(text_of("/api/patients?language=de", report))
        assert english["reason"] == "Not due for transport"
        assert german == english | {"reason": "Kein Transport vorgesehen"}
        assert "triage: ist erforderlich" in text_of("/api/patients?language=de", {"id": "b"})


@pytest.mark.parametrize(("name", "shown"), [("Attempt 12", "Versuch 12"), ("Mine 2", "Mine 2")])
def test_only_a_made_up_name_is_translated(name, shown):
    assert said(Setup(name=name, incident=incident(HOSPITALS)).label, "de") == shown


def test_a_made_up_name_is_still_a_message_after_storing():
    setup = Setup(name=ATTEMPT.fill(number=3), incident=incident(HOSPITALS))
    stored = json.loads(setup.model_dump_json(by_alias=True))
    assert (stored["name"], stored["made_up_name"]["values"]) == ("Attempt 3", {"number": 3})
    assert setup.replace(name="Kim").label == "Kim"
    assert said(Setup.from_dict(stored).replace(live=True).label, "de") == "Versuch 3"


def test_a_report_with_needs_goes_only_where_they_are_offered():
    hospitals = [{"id": "near"}, {"id": "far", "minutes": 100, "offers": ["burns"]}]
    session, _ = live(incident(hospitals))
    state, name = session.report({"id": "a", "triage": "T1", "injury": "burns"})
    (row,) = views.patients(state, name)
    assert (row["hospital"], row["in_time"]) == ("near", True)
    (row,) = views.patients(*session.report(row | {"needs": ["burns"]}))
    assert (row["hospital"], row["care_min"], row["in_time"]) == ("far", 102, False)
    with pytest.raises(core.InputError, match="specialty"):
        session.act(lambda state: override(state, "a", "near"))


def test_proposals_fill_seats_and_a_ride_being_loaded_stays_together():
    fleet = [{"id": "bus", "seats": 3, "base": "H"}]
    session, second = live(incident([{"id": "H"}], ["T2", "T2"], fleet, load_min=2))
    second[0] = 11
    state, _ = session.report({"id": "late", "triage": "T1"})
    rows = [(row["ride"], row["depart_min"]) for row in views.patients(state)]
    assert rows == [("R1", 14), ("R1", 14), (None, 36)]


def test_too_few_signs_leave_a_patient_untriaged_until_more_come():
    session, _ = live(incident(HOSPITALS, [], triage_rule="sieve"))

    def tag_after(**signs):
        state, _ = session.report({"id": "a", **signs})
        return core.referee.scene_of(state.known).patients["a"].triage

    with pytest.raises(core.InputError, match="is required"):
        tag_after()
    assert tag_after(walking=False) == "unknown"
    assert tag_after(breaths=20, refill_seconds=2) == "unknown"
    assert going(session) == {}
    assert tag_after(pulse=121) == "T1"
