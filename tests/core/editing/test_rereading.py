"""Correcting how a stored log's file was read, under the work that was done since."""

import io
import json
from datetime import datetime
from random import Random

import openpyxl
import pytest

from core import InputError
from core.editing.import_actions import correct_reading
from core.editing.log_actions import RowId, edit_log
from core.editing.log_sources import files_of, source_of, with_source
from core.editing.record_actions import rename_record
from core.editing.start_actions import correct_start
from core.editing.work import LOGS, StoredWork
from core.formats.incident_json import exercise_json
from core.formats.incidents import parse_exercise
from core.formats.workbook import workbook_bytes
from core.importing.exercises import exercise_from
from core.importing.load.files import sheets_of
from core.importing.mapping import Correction
from core.importing.reader import read_files
from core.model.source import SourceFile
from core.model.trainer_notes import TrainerNotes

LOG = b"""Patient;Triage;Hospital;Vehicle;Departure;Arrival;Remark
1;T1;Noord;A1;10:05;10:20;Anna
2;T2;Zuid;A2;10:09;10:30;Bram
3;T1;Noord;A3;10:12;10:28;Cas
4;T3;Westpark;A4;10:20;10:41;Daan
"""
SKIP_LAST = Correction(about="rows", subject="5", value="skip")
BY_NAME = [
    Correction(about="column", subject="@A", value=""),
    Correction(about="column", subject="@G", value="patient"),
]


def imported():
    read = read_files([("log.csv", sheets_of(LOG))])
    source = source_of([("log.csv", LOG)], read.mapping)
    return StoredWork.of(with_source(exercise_from(read.whole), source).exercise)


def corrected(work, *corrections):
    return correct_reading(work, 1, corrections, None, "en").state


def with_first(work, part, **values):
    first, *rest = getattr(work.incident, part)
    return work.with_incident(work.incident.replace(**{part: [first.replace(**values), *rest]}))


def rides(work):
    rows, clock = work.one(LOGS, 1).rows, work.incident.clock
    return [(row.patient, clock(row.depart_min), clock(row.arrive_min)) for row in rows]


def test_capacities_rows_names_and_notes_stay():
    work = with_first(imported(), "hospitals", t1_per_hour=3)
    added = {"patient": "9", "hospital": "Zuid", "depart_min": 30.0, "arrive_min": 50.0}
    work = edit_log(work, 1, {RowId("", 2): {"arrive_min": 20.0}}, [added], [RowId("", 3)]).state
    work = rename_record(work, LOGS, 1, "Blue").state
    notes = TrainerNotes(goals=[{"id": "1", "text": "Spread the T1s"}])
    work = work.changing(LOGS, 1, work.one(LOGS, 1).replace(debrief=notes))

    after = corrected(work, SKIP_LAST)

    assert rides(after) == [
        ("1", "10:05", "10:25"),
        ("3", "10:12", "10:28"),
        ("9", "10:35", "10:55"),
    ]
    hospitals = [(one.label, one.t1_per_hour) for one in after.incident.hospitals]
    assert hospitals == [("Noord", 3), ("Zuid", None)]
    assert (after.one(LOGS, 1).name, after.one(LOGS, 1).debrief) == ("Blue", notes)


def test_what_another_teams_log_needs_stays():
    work = imported()
    work = work.adding(LOGS, work.one(LOGS, 1).replace(name="Blue", source=None))
    after = corrected(work, SKIP_LAST)
    assert [one.id for one in after.incident.patients] == ["1", "2", "3", "4"]
    assert [one.label for one in after.incident.hospitals] == ["Noord", "Zuid", "Westpark"]
    assert [len(log.rows) for log in after.exercise.logs] == [3, 4]


def test_a_patient_who_gets_another_code_keeps_what_was_said_of_them():
    after = corrected(with_first(imported(), "patients", injury="Head injury"), *BY_NAME)
    assert [one.id for one in after.incident.patients] == ["Anna", "Bram", "Cas", "Daan"]
    assert after.incident.patients[0].injury == "Head injury"
    assert rides(after)[0] == ("Anna", "10:05", "10:20")


def test_a_start_that_the_user_set_stays_with_every_clock_time():
    work = imported()
    work = correct_start(work, datetime(2026, 5, 1, 9, 45)).state
    after = corrected(work, Correction(about="rows", subject="2", value="skip"), SKIP_LAST)
    assert rides(after) == [("2", "10:09", "10:30"), ("3", "10:12", "10:28")]
    assert "start_unknown" not in after.incident.assumed
    assert after.incident.clock(0) == "09:45"


def test_a_corrected_start_keeps_the_clock_time_of_an_edited_row():
    work = edit_log(imported(), 1, {RowId("", 2): {"arrive_min": 20.0}}).state
    after = corrected(work, Correction(about="start", value="2026-05-01 09:50"))
    assert after.incident.start == datetime(2026, 5, 1, 9, 50)
    assert rides(after)[:2] == [("1", "10:05", "10:25"), ("2", "10:09", "10:30")]


@pytest.mark.parametrize("seed", range(6))
def test_taking_corrections_back_gives_the_first_reading(seed):
    first, random = imported(), Random(seed)
    skipped = Correction(about="rows", subject=str(random.randint(2, 5)), value="skip")
    back = corrected(corrected(first, skipped, *random.choice(([], BY_NAME))))
    assert back.exercise == first.exercise


def test_a_reading_with_a_doubt_is_not_stored():
    with pytest.raises(InputError, match=r"Anna|Remark"):
        corrected(imported(), Correction(about="column", subject="@G", value="triage"))


def with_a_large_file():
    incident, (log,) = imported().exercise
    noise = SourceFile.of("photo.xlsx", Random(1).randbytes(100_000))
    return incident, (log.replace(source=log.source.replace(files=[noise])),)


def test_a_source_travels_in_format_three():
    text = exercise_json(imported().exercise)
    assert json.loads(text)["format"] == 3
    (log,) = parse_exercise(text.encode(), "ours.json").exercise.logs
    assert files_of(log.source) == [("log.csv", LOG)]


def test_a_large_source_fits_a_workbooks_cells_and_a_damaged_one_loses_no_row():
    incident, logs = with_a_large_file()
    content = workbook_bytes(incident, logs, "nl")
    assert parse_exercise(content, "ours.xlsx").exercise.logs == logs

    book, damaged = openpyxl.load_workbook(io.BytesIO(content)), io.BytesIO()
    sheet = book.worksheets[-1]
    assert max(len(str(cell)) for row in sheet.values for cell in row) <= 32_767
    sheet.delete_rows(sheet.max_row)
    book.save(damaged)
    (log,) = parse_exercise(damaged.getvalue(), "ours.xlsx").exercise.logs
    assert (log.rows, log.source) == (logs[0].rows, None)
    assert "damaged" in log.notes[-1]
