"""Reading a scribe's workbook back. Its layout is ours, so nothing is guessed or asked."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from core.clinical import words
from core.clinical.triage import triage_name
from core.formats.scribe.layout import COLUMNS, MARK, START, TEAM_NAME
from core.importing.exercises import TEAM, why_another_handbook
from core.importing.load.sheet import Cell, Sheet, column_of, text_of
from core.importing.log_sheet import logged_time
from core.importing.logs import names_in
from core.importing.names import Names
from core.importing.tables import moments
from core.importing.tables.destinations import is_stay
from core.importing.tables.values import spellings
from core.importing.text import decode, parse_json
from core.model import TRIAGES, Incident, InputError
from core.model.clock import DAY, time_of_day
from core.model.errors import instead, quoted
from core.model.log import TIMES, Exercise, Log, LogRow, Time
from core.model.record import MOST_MINUTES, plain
from core.model.source import unpacked
from core.model.trainer_notes import Observation, TrainerNotes
from core.text import Message, joined, msg
from core.text.catalogue import ENGLISH, languages, said

_WITHOUT_COLON = re.compile(r"([01]?\d|2[0-4])[.,]?([0-5]\d)")
_BARE_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_NO_CLASS = msg("Row {row}: {word} is no triage class, so it is not used.")
_DITTO = ('"', "''", "”", "“", "„", "〃", "idem", "dito", "ditto")
_BETWEEN_PATIENTS = re.compile(r"\s*[,;+&/]\s*|\s+(?:en|und|and)\s+|\s+")


class _Line(NamedTuple):
    """A row that is not empty, with its cells by field."""

    number: int
    cells: dict[str, Cell]


def carries_exercise(sheets: Sequence[Sheet]) -> bool:
    """Whether these are the sheets of a scribe's workbook."""
    return any(map(_is_carrier, sheets))


def _is_carrier(sheet: Sheet) -> bool:
    return bool(sheet.rows) and sheet.rows[0][:1] == [MARK]


def carried_incident(sheets: Sequence[Sheet]) -> Incident:
    """The exercise as it was when the workbook was made."""
    pieces = column_of(next(filter(_is_carrier, sheets)).rows[1:], 0)
    try:
        content = unpacked("".join(map(text_of, pieces)))
    except InputError:
        raise InputError(msg("the exercise that this workbook carries is damaged")) from None
    return Incident.from_dict(parse_json(decode(content)))


def why_another_exercise(incident: Incident, carried: Incident) -> str:
    """Empty if a log of the `carried` exercise can count as one of this incident."""
    if {one.id for one in incident.patients} != {one.id for one in carried.patients}:
        return msg("it has other casualties")
    return why_another_handbook(incident, carried)


def read_scribes_logs(sheets: Sequence[Sheet], incident: Incident | None = None) -> Exercise:
    """A log for each sheet that is filled in, on `incident` or else on the one that is carried.

    An incident without a start gets that of the first log which gives one.
    """
    incident = incident or carried_incident(sheets)
    language = text_of(column_of(next(filter(_is_carrier, sheets)).rows, 1)[0])
    language = language if language in languages() else ENGLISH
    pages = [sheet for sheet in sheets if _header_at(sheet) is not None]
    if not pages:
        cause = msg("the log's row of headings is gone: {headings}")
        raise InputError(cause.fill(headings=list(COLUMNS.values())))
    skipped = [
        msg("Sheet {name} holds no table that is understood, and was skipped.", name=sheet.name)
        for sheet in sheets
        if sheet not in pages and not _is_carrier(sheet)
    ]
    logs = []
    for page in pages:
        began = _start_on(page, incident.start)
        if began and incident.start is None:
            incident = incident.replace(start=began, assumed=[*incident.assumed, "date_unknown"])
        name = text_of(_beside(page, TEAM_NAME))
        name = name or (page.name if len(pages) > 1 else said(TEAM, language))
        log = _log_on(page, incident, began or incident.start, language)
        if log.rows:
            logs.append(log.replace(name=name, warnings=[*skipped, *log.warnings]))
    return Exercise(incident, tuple(logs))


def with_scribes_logs(exercise: Exercise, files: Sequence[tuple[str, list[Sheet]]]) -> Exercise:
    """Each file is its name and its sheets. Raises `InputError` for one of another exercise."""
    incident, logs = exercise
    for name, sheets in files:
        try:
            if reason := why_another_exercise(incident, carried_incident(sheets)):
                raise InputError(msg("this log is of another exercise, as {reason}", reason=reason))
            incident, own = read_scribes_logs(sheets, incident)
        except InputError as error:
            raise error.within(name) from None
        logs += own
    return Exercise(incident, logs)


def _fields_of(row: Sequence[Cell]) -> dict[int, str]:
    """By column, for the cells that are one of our headings."""
    return {
        column: field
        for column, cell in enumerate(row)
        for field, title in COLUMNS.items()
        if plain(text_of(cell)) in spellings(title)
    }


def _header_at(sheet: Sheet) -> int | None:
    for index, row in enumerate(sheet.rows):
        if {"patient", "hospital"} <= set(_fields_of(row).values()):
            return index
    return None


def _beside(sheet: Sheet, label: Message) -> Cell:
    """What follows this label, above the table."""
    for row in sheet.rows[: _header_at(sheet)]:
        filled = [cell for cell in row if text_of(cell)]
        if len(filled) > 1 and plain(text_of(filled[0])) in spellings(label):
            return filled[1]
    return None


def _start_on(sheet: Sheet, planned: datetime | None) -> datetime | None:
    """When this team's clock began, within twelve hours of what was planned."""
    cell = _beside(sheet, START)
    if cell is None:
        return None
    try:
        clock = moments.moment(_with_colon(cell), None)
    except ValueError:
        clock = None
    if not isinstance(clock, moments.Clock):
        cause = instead(msg("must be a time such as 12:49 or 2026-05-01 12:49"), text_of(cell))
        raise InputError(joined((START, cause), ": "))
    if planned is None:
        return clock.on(datetime.today())
    later = clock.of_day - (60 * planned.hour + planned.minute)
    return planned + timedelta(minutes=(later + DAY / 2) % DAY - DAY / 2)


def _with_colon(cell: Cell) -> Cell:
    """14.05, 14,05 and 1405 as 14:05, also where a spreadsheet made a number of it."""
    text = text_of(cell)
    if isinstance(cell, float) and not cell.is_integer():
        if 0 < cell < 1 and cell != round(cell, 2):  # A time, in a cell that is set to text.
            return timedelta(days=cell)
        text = f"{cell:.2f}" if cell == round(cell, 2) else text
    found = _WITHOUT_COLON.fullmatch(text)
    return f"{found[1]}:{found[2]}" if found else cell


def _time(cell: Cell, start: datetime | None) -> Time:
    """With a start every time is a clock time, so a bare 25 stays text and is asked about."""
    if start is None:
        minute = logged_time(cell, None)
        if isinstance(minute, str) and time_of_day(minute):
            cause = msg("the log has clock times, so “{start}” must be filled in", start=START)
            raise InputError(cause)
        return minute
    cell = _with_colon(cell)
    if _BARE_NUMBER.fullmatch(text_of(cell)):
        return text_of(cell)
    return logged_time(cell, start)


def _lines(sheet: Sheet) -> tuple[list[_Line], list[str]]:
    """With ditto marks filled in, and a warning for each column that is not ours."""
    top = _header_at(sheet) or 0
    fields, lines, foreign = _fields_of(sheet.rows[top]), list[_Line](), set[int]()
    for number, row in enumerate(sheet.rows[top + 1 :], sheet.first_row + top + 1):
        filled = {column: cell for column, cell in enumerate(row) if text_of(cell)}
        foreign |= filled.keys() - fields.keys()
        cells = {fields[column]: cell for column, cell in filled.items() if column in fields}
        for field, cell in cells.items():
            if text_of(cell).lower() in _DITTO and lines:
                cells[field] = lines[-1].cells.get(field, cell)
        if cells:
            lines.append(_Line(number, cells))
    warning = msg("Column {number} has none of the log's headings, and was skipped.")
    return lines, [warning.fill(number=column + 1) for column in sorted(foreign)]


def _tag(text: str) -> str | None:
    ours = (triage for triage in TRIAGES if plain(text) in spellings(triage_name(triage)))
    meant = next(ours, None) or words.meaning(text)
    return "T1" if meant == words.LEVEL1 else meant


def _patients_in(text: str, patients: Names) -> list[str]:
    """Several, if the cell is such as "003 + 007"."""
    parts = _BETWEEN_PATIENTS.split(text)
    is_list = not any(patients.is_exact(text, name) for name in patients.candidates(text))
    return parts if is_list and all(map(patients.candidates, parts)) else [text]


def _log_on(sheet: Sheet, incident: Incident, began: datetime | None, language: str) -> Log:
    names = names_in(incident)
    lines, warnings = _lines(sheet)
    rows, calls = list[LogRow](), list[LogRow]()
    for number, cells in lines:
        values = {k: _time(v, began) if k in TIMES else text_of(v) for k, v in cells.items()}
        row = LogRow.from_dict({"line": number, **values})
        if row.triage:
            tag = _tag(row.triage)
            if tag is None:
                warnings.append(_NO_CLASS.fill(row=number, word=quoted(row.triage)))
            row = row.replace(triage=tag or "")
        is_call = bool(row.vehicle) and _is_minute(row.dispatch_min)
        if is_call:
            calls.append(row)
        if not (is_call and cells.keys() == {"vehicle", "dispatch_min"}):
            rows += [
                row.replace(patient=one) for one in _patients_in(row.patient, names["patient"])
            ]
    rows = _with_calls(_with_tags_joined(rows, names["patient"]), calls, names["vehicle"])
    began_min = (began - incident.start).total_seconds() / 60 if began and incident.start else 0
    notes = TrainerNotes(observations=tuple(_observed(calls, language)))
    return Log(name="", rows=tuple(rows), warnings=warnings, began_min=began_min, debrief=notes)


def _is_minute(time: Time) -> bool:
    return isinstance(time, float) and 0 <= time <= MOST_MINUTES


def _key(word: str, names: Names) -> str:
    """The same for 7 and 007."""
    found = names.candidates(word)
    return found[0] if len(found) == 1 else plain(word)


def _with_tags_joined(rows: Sequence[LogRow], patients: Names) -> list[LogRow]:
    """A row without a ride is joined to that patient's other row, which gets the latest tag."""
    by_patient: dict[str, list[LogRow]] = {}
    for row in rows:
        key = _key(row.patient, patients) if row.patient else f"row {row.line}"
        by_patient.setdefault(key, []).append(row)
    kept = []
    for own in by_patient.values():
        first, *further = [row for row in own if _tells_of_a_ride(row)] or own[-1:]
        if tags := [row.triage for row in own if row.triage and row not in further]:
            first_tag = tags[0] if tags[0] != tags[-1] else ""
            first = first.replace(triage=tags[-1], first_triage=first_tag)
        kept += [first, *further]
    return sorted(kept, key=lambda row: row.line)


def _tells_of_a_ride(row: LogRow) -> bool:
    has_time = any(getattr(row, name) is not None for name in TIMES)
    return has_time or bool(row.vehicle) or not is_stay(row.hospital)


def _with_calls(rows: Sequence[LogRow], calls: Sequence[LogRow], vehicles: Names) -> list[LogRow]:
    """A call goes on the first ride that its vehicle makes after it."""
    rows = list(rows)
    for call in calls:
        rides = {
            index: row.depart_min
            for index, row in enumerate(rows)
            if _key(row.vehicle, vehicles) == _key(call.vehicle, vehicles)
            and isinstance(row.depart_min, float)
            and row.depart_min >= float(call.dispatch_min or 0)
        }
        for index, left in rides.items():
            if left == min(rides.values()) and rows[index].dispatch_min is None:
                rows[index] = rows[index].replace(dispatch_min=call.dispatch_min)
    return rows


def _observed(calls: Sequence[LogRow], language: str) -> Iterator[Observation]:
    """No row tells of a vehicle that was called and never used, so each call is noted."""
    by_minute: dict[float, dict[str, None]] = {}
    for call in calls:
        by_minute.setdefault(float(call.dispatch_min or 0), {})[call.vehicle] = None
    for number, minute in enumerate(sorted(by_minute), 1):
        text = msg("Called: {vehicles}", vehicles=joined(by_minute[minute], ", "))
        yield Observation(id=f"own-{number}", text=said(text, language), at_min=minute)
