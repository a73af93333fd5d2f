import json
from datetime import datetime

import pytest

import core
from core.formats.incident_json import record_json
from core.formats.incidents import parse_exercise
from core.model.clock import clock_text, parse_minute
from tests.incidents import CASES, incident, random_incident


def queue_with(part, row, **changes):
    data = json.loads((CASES / "queue.json").read_text())
    data.setdefault(part, [{}])[row].update(changes)
    return json.dumps(data).encode()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b'{"format": 1,\n "name" }', "line 2, column 9"),
        (b"[1]", "must be an object"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"name": "x"}', "format: is required"),
        (b'{"format": 4, "name": "x", "new": 1}', "format 4.*reads up to 3"),
        (b'{"format": 1, "name": "x", "name": "y"}', '"name" is given twice'),
        (b'{"format": 1, "name": "x", "start": "noon"}', "start: must be a local date"),
        (b'{"format": 1, "name": "\\ud800"}', "name: must be readable text"),
        (queue_with("hospitals", 1, beds=-1), r"hospitals, row 2 \(far\), beds: must be 0 or more"),
        (queue_with("hospitals", 1, beds=1.5), "row 2.*whole number"),
        (queue_with("hospitals", 1, beds=True), "row 2.*must be a number"),
        (queue_with("hospitals", 1, bed=3), "row 2.*bed: is not a field"),
        (queue_with("hospitals", 0, lat=float("nan")), "row 1.*lat: must be an ordinary number"),
        (queue_with("hospitals", 0, lon=181), "row 1.*lon: must be 180 or less"),
        (queue_with("hospitals", 0, id="scene"), "row 1.*already used in stations, row 1"),
        (queue_with("patients", 2, id="007"), "patients, row 3.*already used in patients, row 1"),
        (queue_with("patients", 2, station="near"), 'row 3.*no station "near"'),
        (queue_with("patients", 0, triage="red"), "row 1.*triage: must be one of 'T1'"),
        (queue_with("patients", 0, decline_per_min=0.1), "row 1.*needs a starting survival"),
        (queue_with("vehicles", 0, only_to=["x"]), 'vehicles, row 1.*no hospital "x"'),
        (queue_with("travel", 1, to="near"), "travel, row 2.*already given in row 1"),
        (
            queue_with("events", 0, at_min=1, hospital="far", set={"beds": -2}),
            "events, row 1.*0 or",
        ),
        (queue_with("events", 0, at_min=1, hospital="far", set={"level": 1}), "cannot set"),
        (queue_with("events", 0, at_min=1, set={}), "events, row 1.*exactly one"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_the_place_and_the_cause(content, words):
    with pytest.raises(core.InputError, match=f"^mine.json: .*{words}"):
        parse_exercise(content, "mine.json")


@pytest.mark.parametrize("seed", range(30))
def test_an_incident_round_trips(seed):
    given = random_incident(seed)
    assert parse_exercise(record_json(given).encode(), "copy").exercise.incident == given


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_json_saved_by_windows(encoding):
    content = '{"format": 1, "name": "Münster"}'.encode(encoding)
    assert parse_exercise(content, "x").exercise.incident.name == "Münster"


def test_null_is_no_limit_or_else_the_default():
    hospital = incident([{"id": "H", "helicopters_per_hour": None, "level": None}]).hospitals[0]
    assert (hospital.helicopters_per_hour, hospital.level) == (None, 2)


def test_removing_the_last_ambulance_leaves_none():
    assert incident().settings.unlimited_ambulances
    emptied = incident(vehicles=[{"id": "A"}]).replace(vehicles=())
    assert (
        parse_exercise(
            record_json(emptied).encode(), "x"
        ).exercise.incident.settings.unlimited_ambulances
        is False
    )


@pytest.mark.parametrize(("minute", "text"), [(16, "23:56"), (40, "00:20 +1"), (-40, "23:00")])
def test_clock_times_both_ways(minute, text):
    start = datetime(2026, 5, 12, 23, 40)
    assert clock_text(minute, start) == text
    assert parse_minute(text, start) == minute
    assert parse_minute(text[:5], start) == minute


def test_an_event_keeps_its_values_as_validated_and_events_have_a_limit():
    event = {"at_min": 5, "hospital": "ALM", "set": {"beds": "3", "available": "no"}}
    crash = core.load("crash")
    assert crash.replace(events=[event]).events[0].set == {"beds": 3, "available": False}
    with pytest.raises(core.InputError, match="20,001 events; the limit is 20,000"):
        crash.replace(events=[event] * 20_001)
