"""Tables as people type them: each is read right, or refused with its cause and the answer."""

import io
import json
import re
import zipfile
from datetime import datetime

import pytest

import core
from core.clinical.triage_rules import suggest
from core.coverage.from_tables import days_in
from core.formats.spreadsheets import csv_bytes
from core.importing.load.files import sheets_of
from core.importing.reader import tables_of
from core.importing.tables.reading import Choices
from core.importing.tables.rows import record_of
from core.model.scored_plan import ScoredPlan
from core.text.catalogue import languages
from dashboard.app.text.language import speaking
from dashboard.widgets.assignments import table
from dashboard.widgets.results_workbook import results_workbook
from tests.core.importing.test_tables import ods_row, opendocument, reading, rows
from tests.incidents import CASES
from tests.workbooks import book_of, saved, workbook

FOLDER = CASES / "misread"
AFTERNOON = Choices(start=datetime(2026, 5, 12, 13, 50))


def path(name):
    return next(FOLDER.glob(f"{name}.*"))


@pytest.mark.parametrize(
    ("name", "field", "wanted"),
    [
        *((f"clock-as-minutes-{x}", "depart_min", [15, 20, 30]) for x in "adh"),
        *((f"time-with-a-word-{x}", "depart_min", [15, 20, 30]) for x in "ab"),
        ("clock-as-minutes-b", "depart_min", [8, 10, 20]),
        ("time-with-a-word-d", "depart_min", [15, 20]),
        ("elapsed-or-12-hour-time-b", "depart_min", [15, 20, 30]),
        ("score-hides-notes-a", "depart_min", [35, 50]),
        ("score-hides-notes-a", "vehicle", ["05-101", "LL3"]),
        ("row-number-as-patient-a", "patient", ["003", "001"]),
        ("usual-headers-unknown-a", "patient", ["003", "001"]),
        ("usual-headers-unknown-c", "hospital", ["ENS", "ALM"]),
        ("merged-cells-a", "vehicle", ["05-101", "05-101", "05-103"]),
        ("two-patients-one-trip-c", "patient", ["001", "003", "004"]),
        ("short-names-a", "patient", ["001", "002"]),
        ("short-names-b", "hospital", ["ENS", "ALM", "HEN", "GRO", "ALM"]),
    ],
)
def test_plans(command, name, field, wanted):
    printed = command("score", FOLDER / "incident.json", path(name), "--json")[1]
    assert [trip[field] for trip in json.loads(printed)["trips"]] == wanted


@pytest.mark.parametrize(
    ("name", "arguments", "field", "wanted"),
    [
        ("clock-as-minutes-c", "patients --start 09:15", "ready_min", [15, 30, 50]),
        ("elapsed-or-12-hour-time-a", "patients --start 13:50", "ready_min", [5, 20]),
        ("counts-a", "patients", "triage", ["T1"] * 4 + ["T2"] * 8 + ["T3"] * 20),
        ("counts-b", "patients", "triage", ["T1"] * 12 + ["T2"] * 20 + ["T3"] * 35),
        ("counts-d", "patients", "station", ["Noord"] * 20 + ["Zuid"] * 13),
        ("counts-e", "patients", "triage", ["T1"] * 12 + ["T2"] * 20),
        ("merged-cells-b", "patients", "station", ["Noord", "Noord", "Zuid", "Zuid"]),
        ("two-patients-one-trip-b", "patients", "id", list("123456789")),
        ("no-header-b", "patients --column 101=id --column T1=triage", "id", ["101", "102", "103"]),
        ("non-patient-rows-a", "patients", "id", ["1", "2"]),
        ("non-patient-rows-b", "patients", "id", ["1", "2", "3"]),
        ("usual-headers-unknown-h", "patients", "systolic", [70, 120]),
        ("usual-values-refused-a", "patients", "rts", [None] * 3),
        ("usual-values-refused-b", "patients", "gcs", [8, 15]),
        ("message-misses-cause-b", "patients", "triage", ["T1"]),
        ("fuesim-patients-lost-a", "patients", "id", ["0002", "0001"]),
        ("ivena-section-a", "patients", "station", ["PA Nord"] * 3),
        ("german-level-reversed-a", "hospitals", "level", [1, 3]),
        ("wrong-bed-column-a", "hospitals", "beds", [None]),
        ("wrong-bed-column-b", "hospitals", "beds", [6]),
        ("two-row-header-a", "hospitals", "beds", [6, 4]),
        ("two-row-header-a", "hospitals", "total_per_hour", [None, None]),
        ("two-row-header-b", "hospitals", "t1_per_hour", [3, 1]),
        ("two-row-header-b", "hospitals", "total_per_hour", [8, 4]),
        ("blank-tick-is-yes-a", "hospitals", "helicopters_per_hour", [1, 0]),
        ("usual-headers-unknown-e", "hospitals", "total_per_hour", [16]),
        ("usual-headers-unknown-g", "hospitals", "id", ["VZ"]),
        ("usual-values-refused-e", "hospitals", "t1_per_hour", [2, 3]),
        ("towns-a", "hospitals", "id", ["H1", "H2", "H3", "H4", "H5"]),
        ("message-misses-cause-a", "hospitals", "lat", [52.3, 52.2]),
        ("usual-headers-unknown-d", "bases", "name", ["Oak Road Station", "Mill Lane Station"]),
        ("usual-values-refused-c", "vehicles", "available", [True, True, False]),
        ("travel-units-d", "travel", "ambulance_min", [12, 16]),
        ("travel-units-e", "travel --unit seconds", "ambulance_min", [14, 18.25]),
        ("travel-units-b", "travel --unit minutes", "ambulance_min", [12.5, 16 + 1 / 6]),
    ],
)
def test_tables(command, name, arguments, field, wanted):
    kind, *options = arguments.split()
    printed = command("read", kind, path(name), *options)[1]
    assert [row[field] for row in json.loads(printed)] == wanted


@pytest.mark.parametrize(
    ("name", "arguments", "code", "words"),
    [
        ("clock-as-minutes-e", "score", 2, "row 2, Vertrek: is before the start"),
        ("message-misses-cause-c", "score", 2, "time zone UTC.*--accept"),
        ("two-patients-one-trip-a", "score", 0, r"\(004\): the departure is moved from 14:10"),
        ("score-keeps-row-order-a", "score", 0, r"\(001\): the departure is moved from 14:05"),
        ("score-keeps-row-order-b", "score", 0, r"\(002\): the departure is moved from 14:00"),
        ("arrival-only-log-a", "score", 0, "the arrival at 15:05 is not used"),
        ("arrival-only-log-b", "score", 0, "the arrival at 15:45 is not used"),
        ("row-number-as-patient-a", "score", 0, '"Pat.-Nr." is read as "Patient", and not "Nr."'),
        ("wrong-bed-column-a", "read hospitals", 0, r'Warning: The column "Betten \(belegt\)"'),
        ("travel-units-a", "read travel", 2, "these are distances"),
        ("travel-units-b", "read travel", 2, "minutes and seconds.*--unit"),
        ("travel-units-e", "read travel", 2, "14 hours.*--unit seconds"),
    ],
)
def test_messages(command, name, arguments, code, words):
    before = ["score", FOLDER / "incident.json"] if arguments == "score" else arguments.split()
    ended, _, notes = command(*before, path(name))
    assert ended == code
    assert re.search(words, notes, re.DOTALL)


@pytest.mark.parametrize(
    ("name", "start", "ready"),
    [
        ("incident-sheet-turns-off-care-a", "13:50", [15, 40]),
        ("incident-sheet-turns-off-care-b", "13:50", [15, 20, 25, 30, 35]),
        ("start-from-first-sheet-a", "14:05", [15, 25]),
        ("start-from-first-sheet-b", "09:25", [0]),
    ],
)
def test_workbooks(name, start, ready):
    incident = core.load(path(name))
    assert (incident.clock(0), [p.ready_min for p in incident.patients]) == (start, ready)


def test_call_logs():
    for name, calls, days in (("a", 3, 30), ("b", 2, 15)):
        found = reading("demand", path(f"call-log-date-and-time-apart-{name}").read_bytes())
        assert (len(found.rows), days_in(found)) == (calls, days)
    chosen = Choices(columns={0: "lat", 1: "lon", 2: "called_at"})
    assert len(rows("demand", path("no-header-a").read_bytes(), chosen)) == 3


@pytest.mark.parametrize(("name", "tag"), [("a", "T2"), ("b", "T1")])
def test_children_go_by_jumpstart(name, tag):
    (row,) = rows("patients", path(f"start-on-children-{name}").read_bytes())
    assert suggest(record_of("patients", row), "start").triage == tag


@pytest.mark.parametrize(
    ("kind", "content", "message", "answer"),
    [
        ("hospitals", "name;town;free beds\nA;Goor;400", "400 beds free", "accept"),
        ("patients", "triage;ready\nT1;14:05\nT1;23:50", "row 3.* 10 hours after", "accept"),
        ("patients", "triage;ready\nT1;14,1\nT1;14,3", "clock time or minutes", "times"),
        ("patients", "triage;ready (min)\nT1;1405\nT1;1410", "clock time or minutes", "times"),
    ],
)
def test_a_doubt_names_its_answer(kind, content, message, answer):
    (problem, *_) = reading(kind, content, AFTERNOON).problems
    assert (bool(re.search(message, str(problem))), problem.answer) == (True, answer)


@pytest.mark.parametrize("written", ["5 15 30", "14 15 16", "12.5 30 45.5", "100 120 130"])
def test_minutes_stay_minutes(written):
    found = rows(
        "patients", "\n".join(["triage;ready", *(f"T1;{m}" for m in written.split())]), AFTERNOON
    )
    assert [row["ready_min"] for row in found] == [*map(float, written.split())]


def test_what_a_spreadsheet_hides():
    book = book_of(A="Nr|Triage|SpO2|Gereed\n1|T1|0.94|5\n2|T2||=D2+1\n3|T2||")
    page = book["A"]
    page["C2"].number_format, page.row_dimensions[4].hidden = "0%", True
    found = reading("patients", saved(book))
    assert found.rows[0][1]["spo2"] == 94
    assert "row 3, Gereed: is a formula without a result" in str(found.problems[0])
    assert found.warnings == ["Read, though hidden in the sheet: row 4."]


def test_strict_open_xml():
    strict = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(A="Nr|Triage\n1|T1"))) as old,
        zipfile.ZipFile(strict, "w") as new,
    ):
        for name in old.namelist():
            text = old.read(name).replace(
                b"schemas.openxmlformats.org/spreadsheetml/2006",
                b"purl.oclc.org/ooxml/spreadsheetml",
            )
            new.writestr(
                name,
                text.replace(
                    b"schemas.openxmlformats.org/officeDocument/2006",
                    b"purl.oclc.org/ooxml/officeDocument",
                ),
            )
    assert rows("patients", strict.getvalue())[0]["triage"] == "T1"


def test_an_opendocument_time_past_midnight():
    late = (
        '<table:table-cell office:value-type="time" '
        'office:time-value="PT24H05M00S"/></table:table-row>'
    )
    content = opendocument(
        ods_row(["Triage", "Ready"]) + ods_row(["T1"]).replace("</table:table-row>", late)
    )
    assert (
        rows("patients", content, Choices(start=datetime(2026, 5, 1, 23, 50)))[0]["ready_min"] == 15
    )


@pytest.mark.parametrize("language", languages())
def test_our_own_tables_of_several_plans_are_read(command, tmp_path, language):
    goor = core.load("goor")
    plans = [
        ScoredPlan.from_result(f"Plan: {name}", core.solve(goor, name))
        for name in ("nearest", "soonest")
    ]
    with speaking(language):
        frame = table(goor, plans)
        header = [": ".join(filter(None, column)) for column in frame.columns]
        files = {
            "a.csv": csv_bytes(header, frame.to_numpy().tolist()),
            "a.xlsx": results_workbook(goor, plans),
        }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
        assert [
            one.sheet.part
            for one in tables_of([(name, sheets_of(content))])
            if one.mapping.own_plan
        ] == [plan.title for plan in plans]
        printed = command("score", "goor", tmp_path / name, "--sheet", "Plan: soonest", "--json")[1]
        trips = {trip["patient"]: trip for trip in json.loads(printed)["trips"]}
        for trip in plans[1].outcome.trips:
            assert trips[trip.patient]["hospital"] == trip.hospital
            assert trips[trip.patient]["depart_min"] == pytest.approx(trip.depart_min, abs=2)
