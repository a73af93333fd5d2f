"""Logs that a model wrote without sight of the reader, each with its model-labelled truth."""

import json
import re
from collections import Counter
from datetime import timedelta

import pytest

from core.formats.incidents import load_exercise
from core.importing.load.files import sheets_of
from core.importing.logs import resolve_log
from core.importing.reader import read_files
from core.importing.tables.reading import Choices
from core.model.record import plain
from tests.incidents import CASES

ROUNDS = CASES / "rounds"
LOGS = sorted(one for one in ROUNDS.glob("*/*") if one.suffix != ".json")
# Where the cells leave it open, the one question. Its first answer is the right one.
ASKED = {
    "5/01_gewondenspreiding_Zwolle": 'Are "Isala" and "Isala Meppel" one hospital?',
    "4/14_Verteilmatrix_Harburg": "What are the times in the grid?",
    "4/16_observer_sheet_Oldham": (
        '"Tag on scene" and "Tag at loading point" both hold a triage. Which did the team go by?'
    ),
}


def code(text):
    return re.sub(r"^(pat\w*?|nr)?0*(?=\d)", "", plain(text))


def wanted_trip(trip, *, named):
    times = [trip.get(name) or trip.get(f"{name}_min") for name in ("depart", "arrive")]
    names = (plain(trip["hospital"]), plain(trip["vehicle"] or ""))
    return (code(trip["patient"]) if named else "", trip["triage"], *names, *times)


def read_trip(trip, incident, *, named):
    times = [
        f"{incident.start + timedelta(seconds=round(60 * minute)):%H:%M}"
        if incident.start and minute is not None
        else minute
        for minute in (trip.depart_min, trip.arrive_min)
    ]
    names = (plain(trip.hospital), plain(trip.vehicle or ""))
    return (code(trip.patient.id) if named else "", trip.patient.triage, *names, *times)


@pytest.mark.parametrize("path", LOGS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_each_is_read_right_and_asks_only_what_is_open(path):
    truth = json.loads(path.with_suffix(".truth.json").read_text("utf-8"))
    corrections = []
    if question := ASKED.get(f"{path.parent.name}/{path.stem}"):
        (doubt,) = read_files([(str(path), sheets_of(path.read_bytes()))]).doubts
        assert str(doubt.question) == question
        corrections += doubt.answers[0].corrections
    loaded = load_exercise(path, choices=Choices(corrections=corrections))
    assert [str(one) for one in loaded.doubts] == []
    incident, (log,) = loaded.exercise
    trips, named = resolve_log(incident, log).trips, all(one["patient"] for one in truth["trips"])
    assert Counter(read_trip(one, incident, named=named) for one in trips) == Counter(
        wanted_trip(one, named=named) for one in truth["trips"]
    )
    everyone = [*truth["trips"], *truth.get("stayed", ())]
    assert Counter(one.triage for one in incident.patients) == Counter(
        one["triage"] for one in everyone
    )
