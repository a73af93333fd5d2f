"""An exercise's logs on one sheet of Surgeboard's own workbook."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from core.files.tables import moments
from core.files.tables.sheet import Cell, Sheet, text_of
from core.model import InputError
from core.model.clock import clock_text, parse_minute
from core.model.log import TIMES, Log, LogRow, Time

NAME = "Logs"
_COLUMNS = {
    "line": "Row in the log",
    "patient": "Patient",
    "hospital": "Hospital",
    "vehicle": "Vehicle",
    "depart_min": "Leaves",
    "arrive_min": "Arrives",
    "dispatch_min": "Vehicle sent",
    "care_not_before_min": "Care not before",
    "physician": "Physician",
    "ride": "Ride",
    "sheet": "Sheet",
}
_NOTE, _WARNING, _IN_ORDER = _ABOUT = ("Note on the log", "Warning on the log", "The log is a plan")
_HEADER = ["Name of the log", *_COLUMNS.values(), *_ABOUT]


def log_rows(logs: Sequence[Log], start: datetime | None) -> list[list[object]]:
    """What is said of a log as a whole stands in rows of its own, after its trips."""
    rows: list[dict[str, object]] = []
    for log in logs:
        own: list[dict[str, object]] = [
            {title: _cell(getattr(row, name), start) for name, title in _COLUMNS.items()}
            for row in log.rows
        ]
        own += [{_NOTE: text} for text in log.notes]
        own += [{_WARNING: text} for text in log.warnings]
        own += [{_IN_ORDER: "yes"}] if log.in_order else []
        rows += [{_HEADER[0]: log.name, **row} for row in own or [{}]]
    return [[*_HEADER], *([row.get(title) for title in _HEADER] for row in rows)]


def _cell(value: object, start: datetime | None) -> object:
    """A time as the clock showed it, if nothing is lost by that."""
    if not isinstance(value, float):
        return value
    shown = clock_text(value, start) if abs(value) < 10_000 else ""
    return shown if shown and parse_minute(shown, start) == value else f"{value!r} min"


def is_log_sheet(sheet: Sheet) -> bool:
    return [text_of(cell) for cell in sheet.rows[0][:2]] == _HEADER[:2]


def read_logs(sheet: Sheet, start: datetime | None) -> list[Log]:
    header, logs, name = [text_of(cell) for cell in sheet.rows[0]], dict[str, Log](), "Team"
    rows: dict[str, list[LogRow]] = {}
    for number, line in enumerate(sheet.rows[1:], 2):
        cells = {title: cell for title, cell in zip(header, line, strict=False) if text_of(cell)}
        if not cells:
            continue
        name = text_of(cells.get(_HEADER[0])) or name
        log = logs.setdefault(name, Log(name=name))
        if cells.keys() & {*_ABOUT}:
            notes, warnings = ([text_of(cells[k])] if k in cells else [] for k in (_NOTE, _WARNING))
            in_order = log.in_order or _IN_ORDER in cells
            logs[name] = log.replace(
                notes=[*log.notes, *notes], warnings=[*log.warnings, *warnings], in_order=in_order
            )
        if own := {field: cells[title] for field, title in _COLUMNS.items() if title in cells}:
            values = {k: _time(v, start) if k in TIMES else text_of(v) for k, v in own.items()}
            try:
                rows.setdefault(name, []).append(LogRow.from_dict({"line": number, **values}))
            except InputError as error:
                raise error.within(f"sheet {sheet.name}, row {number}") from None
    return [log.replace(rows=rows.get(name, ())) for name, log in logs.items()]


def _time(cell: Cell, start: datetime | None) -> Time:
    with suppress(ValueError):
        found = moments.moment(cell, ".")
        if not isinstance(found, moments.Clock):
            return float(found)
        if start:
            return moments.minutes_from(start, found)
    return text_of(cell)
