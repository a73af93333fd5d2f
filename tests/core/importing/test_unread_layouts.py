"""Layouts that are not read must say so. Minutes are worked out by hand."""

from datetime import time, timedelta

import pytest

from core import InputError
from core.formats.incidents import parse_exercise
from core.importing.tables.reading import Choices
from tests.workbooks import debrief, times, workbook

HANDBOOK = "Ziekenhuis|T1 per uur|Rijtijd\nNoord|2|10\nZuid|4|20\nOost|3|15"
PATIENTS = "Nr|Triage\n1|T1\n2|T2\n3|T1\n4|T2"
COUNTS = {
    "under each class": "Ambu|Vertrek|Naar|T1|T2\nA1|10:05|Noord|1|\nA2|10:09|Zuid||2",
    "with numbered rides": "Nr|Ambu|Vertrek|Naar|T1|T2\n1|A1|10:05|Noord|1|\n2|A2|10:09|Zuid||2",
    "beside the class": "Fahrzeug|Abfahrt|Klinik|SK|Anzahl\nA1|10:05|Noord|I|1\nA2|10:09|Zuid|II|2",
    "in words": "Ambu|Vertrek|Naar|Patiënten\nA1|10:05|Noord|1x T1\nA2|10:09|Zuid|1x T2, 2x T3",
}


def read(log, **others):
    return debrief(workbook(Handboek=HANDBOOK, Blad=log, **others))


def departures(header, *cells):
    return [
        ["Nr", "Triage", header, "Naar"],
        *([n, "T2", c, "Zuid"] for n, c in enumerate(cells, 1)),
    ]


def left_at(log):
    return [depart for depart, _, _ in times(read(log)[2]).values()]


def test_a_log_without_written_triage_is_a_doubt_unless_a_list_has_it():
    log = "Nr|Triage|Vertrek|Naar\n1||10:05|Noord\n2||10:09|Zuid"
    assert "2 of those who left have no triage" in read(log)[0].doubts[0].cause
    assert read(log, Slachtoffers=PATIENTS)[0].warnings == []


@pytest.mark.parametrize("layout", COUNTS)
def test_rides_with_only_counts_are_refused(layout):
    with pytest.raises(InputError, match="sheet Blad: it gives only the number of patients"):
        read(COUNTS[layout])


def test_a_count_beside_named_patients_is_no_obstacle():
    log = "Nr|Triage|Ambu|Vertrek|Naar|Aantal\n1|T2|A1|10:05|Noord|2\n2|T2|A1|10:05|Noord|2"
    assert left_at(f"Start 10:00\n{log}") == [5, 5]


@pytest.mark.parametrize(
    "board", ["Noord|Zuid\n1|2\n3|4", "Noord|Zuid|Oost\n1|2|4\n3||", "Noord|Zuid\n1 10:05|2 10:09"]
)
def test_a_board_of_codes_under_the_hospitals_is_a_log(board):
    loaded = parse_exercise(workbook(H=HANDBOOK, P=PATIENTS, Bord=board), "x.xlsx")
    rows = loaded.exercise.logs[0].rows
    assert [(row.patient, row.hospital) for row in rows[:2]] == [("1", "Noord"), ("2", "Zuid")]


def test_a_travel_matrix_is_no_board():
    matrix = "Van|Noord|Zuid|Oost\nNest|11|21|16"
    loaded = parse_exercise(workbook(H=HANDBOOK, P=PATIENTS, Rijtijden=matrix), "x.xlsx")
    assert (loaded.exercise.logs, loaded.problems) == ((), [])


@pytest.mark.parametrize(
    "cells",
    [
        ("2:30", "12:45", "28:00"),
        (time(2, 30), time(12, 45), timedelta(hours=28)),
        (time(0, 2, 30), time(0, 12, 45), time(0, 28)),
    ],
)
def test_minutes_and_seconds_under_their_header(cells):
    assert left_at(departures("Vertrek (mm:ss)", *cells)) == [2.5, 12.75, 28]


def test_minutes_and_seconds_without_it_are_refused_unless_accepted():
    log = departures("Vertrek", "2:30", "6:10", "12:45", "19:20", "28:00")
    with pytest.raises(InputError, match=r"Vertrek: .* minutes and seconds"):
        read(log)
    taken = parse_exercise(workbook(H=HANDBOOK, L=log), "x.xlsx", choices=Choices(accept=True))
    assert len(taken.exercise.logs[0].rows) == 5


def test_hours_minutes_and_seconds_are_no_stopwatch():
    assert left_at(departures("Vertrek (hh:mm:ss)", "10:05:00", "10:35:30")) == [0, 30.5]


def test_hour_zero_is_on_no_twelve_hour_clock():
    log = [["Start 10:00"], *departures("Vertrek", time(0, 2, 30), time(0, 13, 45))]
    assert left_at(log) == [2.5, 13.75]


def test_an_id_that_may_be_several_patients_is_named():
    log = "Nr|Triage|Vertrek|Naar\n{}|T1|10:05|Noord\n{}|T2|10:06|Zuid\n{}|T3|10:08|Zuid"
    (warning,) = read(log.format(1, "2/3", "7-9"))[0].warnings
    assert warning.endswith("for several, write 2+3: row 3 (2/3), row 4 (7-9).")
    assert read(log.format("1-2", "1-3", "1-4"))[0].warnings == []
