"""Whatever Surgeboard writes in one language, it reads in any."""

import io

import openpyxl
import pytest

import core
from core.formats.incidents import parse_exercise
from core.formats.plans import read_plan
from core.formats.spreadsheets import csv_bytes
from core.formats.workbook import workbook_bytes
from core.importing.exercises import named_in
from core.importing.tables.fields import FIELDS, headers_of
from core.model.record import plain
from core.places.positions import find_place
from core.places.towns import described, towns_named
from core.text import Message, msg
from core.text.catalogue import languages, said
from tests.core.importing.test_tables import reading
from tests.incidents import CASES, random_incident

each_language = pytest.mark.parametrize("language", languages()[1:])


def loaded(name):
    return parse_exercise((CASES / "exercises" / name).read_bytes(), name)


@each_language
def test_a_workbook_gives_the_same_incident_back(language):
    for given in (*map(core.load, ("crash", "drill-3")), *map(random_incident, range(8))):
        back = parse_exercise(workbook_bytes(given, language=language), "any.xlsx")
        assert (back.exercise.incident, list(back.problems)) == (given, [])


@each_language
def test_logs_come_back_with_notes_that_can_still_be_said_in_any_language(language):
    incident, (log,) = exercise = loaded("dalfsen.xlsx").exercise
    read = reading("hospitals", "name,lat,lon,colour\nA,52.3,6.6,blue\nB,,,\nC,52.4,6.7,")
    log = log.replace(notes=read.notes, warnings=read.warnings)
    exercise = exercise._replace(logs=(log, log.replace(name="B", in_order=True, notes=["Mine"])))
    back = parse_exercise(workbook_bytes(incident, exercise.logs, language), "x.xlsx").exercise
    assert back == exercise._replace(incident=incident.replace(format=3))  # For the tags.
    texts = (*back.logs[0].notes, *back.logs[0].warnings)
    assert texts and all(said(text, language) != text for text in texts)


def test_a_workbook_is_written_in_its_language_and_a_note_may_be_typed_over():
    incident, (log,) = loaded("dalfsen.xlsx").exercise
    log = log.replace(rows=[], warnings=[], notes=[msg("Skipped as a total")])
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(incident, [log], "de")))
    assert {"Einsatz", "Kliniken", "Protokolle"} <= {*book.sheetnames}
    assert {"Geöffnet", "ja"} <= {cell.value for row in book["Kliniken"] for cell in row}
    (cell,) = (cell for cell in book["Protokolle"][2] if cell.value == "Als Summe übersprungen")
    cell.value = "Meins"
    book.save(content := io.BytesIO())
    assert parse_exercise(content.getvalue(), "x.xlsx").exercise.logs[0].notes == ("Meins",)


@each_language
def test_each_label_is_a_header_of_its_own_field(language):
    for kind, fields in FIELDS.items():
        for field in fields:
            assert headers_of(kind)[plain(said(field.label, language))][0] == field


@each_language
def test_our_tables_of_several_plans_are_read(language, tmp_path):
    plan, patient, hospital, leaves, stays, left = (
        said(Message(word, {}), language)
        for word in ("Plan", "Patient", "Hospital", "Leaves", "stays", "LEFT BEHIND")
    )
    crash = core.load("crash")
    one, two, three = (p.id for p in crash.patients[:3])
    wide = [patient, f"A: {hospital}", f"A: {leaves}", f"B: {hospital}", f"B: {leaves}"]
    rows = [
        [one, "MST", "10:10", "ALM", "10:20"],
        [two, "", "", stays, ""],
        [three, "", "", left, ""],
    ]
    long = [["A", one, "MST", "10:10"], ["B", one, "ALM", "10:20"]]
    for content in (csv_bytes(wide, rows), csv_bytes([plan, patient, hospital, leaves], long)):
        (tmp_path / "plans.csv").write_bytes(content)
        (trip,) = read_plan(tmp_path / "plans.csv", crash, sheet="B").plan.trips
        assert (trip.patient, trip.hospital, trip.depart_min) == (one, "ALM", 20)


@pytest.mark.parametrize("name", ["dalfsen.xlsx", "dalfsen-log-only.xlsx"])
def test_all_that_the_reader_says_is_a_message(name):
    found = loaded(name)
    assert all(isinstance(text, Message) for text in (*found.notes, *found.warnings))


def test_a_fault_is_said_whole_in_another_language():
    (problem,) = reading("hospitals", "name,lat,lon,level\nA,52.3,6.6,top").problems
    assert said(str(problem), "de").startswith("Zeile 2, level: muss Level 1, 2 oder 3 sein")


def test_names_that_we_make_up_follow_the_language_and_codes_do_not():
    log = b"Start 10:00\nTag,Triage,Hospital,Left\n1,red,Oakfield,10:05\n2,red,Oakfield,10:09"
    exercise = parse_exercise(log, "log.csv").exercise
    incident, (team,) = named_in(exercise, "de")
    assert [(s.id, s.name) for s in incident.stations] == [("Scene", "Einsatzstelle")]
    assert team.name == "Das Team" and named_in(exercise, "en") == exercise


@each_language
def test_a_town_is_found_as_we_suggest_to_write_it(language):
    for town in towns_named("Bergen")[:4]:
        assert find_place(said(described(town), language), None)[0] == (town.lat, town.lon)
