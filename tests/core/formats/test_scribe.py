"""A scribe's workbook, filled in and read back."""

import io
from datetime import time

import pytest
from openpyxl import load_workbook

from core import InputError
from core.debriefing.assembly import assemble_debrief
from core.formats.incident_json import record_json
from core.formats.incidents import parse_exercise
from core.formats.scribe.writing import scribe_workbook
from tests.incidents import random_incident
from tests.scribes import START_CELL, TEAM_CELL, filled_in, small_exercise


def team_of(rows, exercise=None, **more):
    loaded = parse_exercise(filled_in(exercise or small_exercise(), rows, **more), "log.xlsx")
    assert not loaded.problems
    return assemble_debrief(*loaded.exercise).teams[0]


def lists_in(content):
    book = load_workbook(io.BytesIO(content))
    found = {}
    for rule in book.active.data_validations.dataValidation:
        sheet, cells = rule.formula1.split("!")
        found[str(rule.sqref)[0]] = [row[0].value for row in book[sheet][cells]]
    return found


def test_it_shows_one_sheet_with_lists_of_this_exercise():
    content = scribe_workbook(small_exercise(), "de")
    states = [sheet.sheet_state for sheet in load_workbook(io.BytesIO(content))]
    assert states == ["visible", "veryHidden"]
    lists = lists_in(content)
    assert lists["A"] == ["001", "002", "003", "004"]
    assert lists["B"][:3] == ["SK I", "SK II", "SK III"]
    assert lists["C"] == ["A1", "K2", "A3"]
    assert lists["D"] == ["Far", "Near", "bleibt"]


@pytest.mark.parametrize("language", ["en", "nl", "de"])
def test_every_entry_of_the_lists_reads_back(language):
    exercise = small_exercise()
    twins = [hospital.replace(name="Twin") for hospital in exercise.hospitals]
    exercise = exercise.replace(hospitals=twins)
    lists = lists_in(scribe_workbook(exercise, language))
    rows = [
        ("001", lists["B"][0], "A1", lists["D"][0], "14:05"),
        ("002", lists["B"][1], "A3", lists["D"][1], "14:05"),
        ("003", lists["B"][3], None, lists["D"][2]),
        ("004", lists["B"][4], None, lists["D"][2]),
    ]
    team = team_of(rows, exercise, language=language)
    assert [trip.hospital for trip in team.outcome.trips] == ["F", "N"]
    assert [row.triage for row in team.log.rows] == ["T1", "T2", "T4", "dead"]
    assert team.stayed == ["003", "004"]


@pytest.mark.parametrize("seed", range(5))
def test_it_carries_the_exercise_whole(seed):
    exercise = random_incident(seed, patients=300)
    assert parse_exercise(filled_in(exercise, []), "log.xlsx").exercise == (exercise, ())


def test_a_log_as_a_scribe_keeps_it():
    rows = [
        (None, None, "K2", None, None, None, "14.02"),
        (None, None, "A3", None, None, None, "14:02"),
        ("1", "T2", "A1", "Near", "14:05"),
        (),
        ("004", "groen", None, "stays"),
        ("002", "T3"),
        ("003", "T2", "K2", "Far", 14.1, time(14, 31)),
        ("002", "T2", '"', '"', "1410"),
    ]
    team = team_of(rows, **{TEAM_CELL: "Blue"})
    trips = [(t.patient, t.vehicle, t.hospital, t.depart_min) for t in team.outcome.trips]
    assert trips == [("001", "A1", "N", 5), ("003", "K2", "F", 10), ("002", "K2", "F", 10)]
    assert team.outcome.kpis.rides == 2
    assert team.outcome.trips[1].arrive_min == 31
    assert (team.log.name, team.stayed) == ("Blue", ["004"])
    assert not (team.questions or team.set_aside or team.log.warnings)
    assert [row.dispatch_min for row in team.log.rows] == [None, None, 2, 2]
    assert [(one.at_min, one.text) for one in team.log.debrief.observations] == [
        (2, "Called: K2, A3")
    ]
    first = team.incident.patients[0]
    assert (first.triage, first.true_triage) == ("T2", "T1")
    assert (team.log.rows[-1].first_triage, team.log.rows[-1].triage) == ("T3", "T2")


@pytest.mark.parametrize(
    "written", ["14:20", "14.20", "14,20", "1420", 1420, 14.2, time(14, 20), "14u20", 860 / 1440]
)
def test_each_way_to_write_a_time(written):
    assert team_of([("001", "T1", "A1", "Near", written)]).log.rows[0].depart_min == 20


@pytest.mark.parametrize("written", ["25", 14, "14.2", "14.75", "soon"])
def test_what_is_no_clock_time_is_not_guessed(written):
    team = team_of([("001", "T1", "A1", "Near", written)])
    assert [remark.text for remark in team.set_aside] == [f'"{written}" is not a time']


def test_two_patients_in_one_cell_share_the_ride():
    team = team_of([("002 + 3", "T2", "K2", "Far", "14:10")])
    assert [trip.patient for trip in team.outcome.trips] == ["002", "003"]
    assert team.outcome.kpis.rides == 1


def test_a_team_that_played_at_another_hour_counts_from_its_own_start():
    log = team_of([("001", "T1", "A1", "Near", "9.40")], **{START_CELL: "9.30"}).log
    assert (log.began_min, log.rows[0].depart_min) == (-270, 10)


def test_an_exercise_without_a_start_takes_minutes_or_the_scribes_start():
    exercise, by_clock = small_exercise().replace(start=None), [("001", "T1", "A1", "N", "9:40")]
    assert team_of([("001", "T1", "A1", "N", 12)], exercise).log.rows[0].depart_min == 12
    assert team_of(by_clock, exercise, **{START_CELL: "9:30"}).log.rows[0].depart_min == 10
    with pytest.raises(InputError, match="Clock at the start"):
        team_of(by_clock, exercise)


def test_what_is_not_used_is_said():
    log = team_of([("001", "purple", "A1", "Near", "14:05", None, None, "a remark")]).log
    assert log.warnings == (
        "Column 8 has none of the log's headings, and was skipped.",
        'Row 6: "purple" is no triage class, so it is not used.',
    )


def test_without_its_headings_it_is_refused():
    with pytest.raises(InputError, match="row of headings is gone"):
        team_of([("001", "T1", "A1", "Near", "14:05")], A5=None)


def test_beside_a_file_it_is_a_log_of_that_exercise_or_refused():
    exercise = small_exercise()
    logs = [("log.xlsx", filled_in(exercise, [("001", "T1", "A1", "Near", "14:05")]))]
    renamed = exercise.replace(name="Renamed")
    incident, (log,) = parse_exercise(record_json(renamed).encode(), "a.json", logs).exercise
    assert (incident, log.rows[0].depart_min) == (renamed, 5)
    other = exercise.replace(patients=exercise.patients[1:])
    with pytest.raises(InputError, match="of another exercise"):
        parse_exercise(record_json(other).encode(), "a.json", logs)


def test_a_name_that_looks_like_a_formula_stays_text():
    exercise = small_exercise().replace(name="=1+1", vehicles=[{"id": "=A1", "kind": "ambulance"}])
    book = load_workbook(io.BytesIO(scribe_workbook(exercise)))
    kinds = {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    assert "f" not in kinds
    assert book.active["A1"].value == "=1+1"
