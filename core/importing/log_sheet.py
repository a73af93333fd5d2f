"""An exercise's logs on one sheet of Surgeboard's own workbook."""

import json
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from functools import cache

from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.note_rows import NOTE_COLUMNS, note_rows, with_note_row
from core.importing.tables import moments
from core.importing.tables.fields import field_named
from core.importing.tables.values import YES
from core.importing.text import parse_json
from core.model import InputError, Problem
from core.model.clock import clock_text, parse_minute
from core.model.log import TIMES, Log, LogRow, Time
from core.model.source import Source, packed, unpacked
from core.text import Message, msg
from core.text.catalogue import in_every_language
from core.text.message import from_data, to_data

NAME = msg("Logs", context="sheet")
_TAGS = ("triage", "first_triage")
_COLUMNS = {
    "line": msg("Row in the log", context="column"),
    **{
        name: field_named("log", name).label
        for name in ("patient", "hospital", "vehicle", *TIMES, "physician", "ride", *_TAGS)
    },
    "sheet": msg("Sheet", context="column"),
}
_NOTE = msg("Note on the log", context="column")
_WARNING = msg("Warning on the log", context="column")
_IN_ORDER = msg("The log is a plan", context="column")
_BEGAN = msg("The team began at", context="column")
_ABOUT = (_NOTE, _WARNING, _IN_ORDER)
# A note or warning without a language, so that it can be said in another after it is read back.
_CODED = msg("For Surgeboard", context="column")
_HEADER = [msg("Name of the log", context="column"), *_COLUMNS.values(), *_ABOUT, _CODED]
_MOST_IN_A_CELL = 32_767
# A log's source goes in numbered pieces, such as "2:eJzt", in a column of its own.
_SOURCE = msg("Source file, for Surgeboard", context="column")
_PIECE = 32_000
_RARE = (_BEGAN, *NOTE_COLUMNS, _SOURCE)


def log_rows(logs: Sequence[Log], start: datetime | None) -> list[list[object]]:
    """What is said of a log as a whole stands in rows of its own: first its start, if any."""
    rows: list[dict[str, object]] = []
    for log in logs:
        began = log.start_in(start)
        own: list[dict[str, object]] = []
        if log.began_min:
            own.append({_BEGAN: _cell(log.began_min, start)})
        own += [
            {title: _cell(getattr(row, name), began) for name, title in _COLUMNS.items()}
            for row in log.rows
        ]
        own += [{_NOTE: text, _CODED: _coded(text)} for text in log.notes]
        own += [{_WARNING: text, _CODED: _coded(text)} for text in log.warnings]
        own += [{_IN_ORDER: YES}] if log.in_order else []
        own += note_rows(log.debrief)
        own += [{_SOURCE: piece} for piece in _pieces(log.source)]
        rows += [{_HEADER[0]: log.name, **row} for row in own or [{}]]
    header = [*_HEADER, *(title for title in _RARE if any(title in row for row in rows))]
    return [[*header], *([row.get(title) for title in header] for row in rows)]


def _pieces(source: Source | None) -> list[str]:
    text = packed(json.dumps(source.to_dict()).encode()) if source else ""
    starts = range(0, len(text), _PIECE)
    return [f"{number}:{text[at : at + _PIECE]}" for number, at in enumerate(starts, 1)]


def _with_source(log: Log, pieces: Sequence[str]) -> Log:
    """The sheet may have been sorted. If a piece is missing, the log opens without its source."""
    if not pieces:
        return log
    parts = [piece.partition(":") for piece in pieces]
    by_number = {number.zfill(9): text for number, _, text in parts}
    try:
        content = unpacked("".join(text for _, text in sorted(by_number.items())))
        return log.replace(source=Source.from_dict(parse_json(content.decode(errors="replace"))))
    except InputError:
        lost = msg("The file that was stored with this log is damaged.")
        return log.replace(notes=[*log.notes, lost])


def _coded(text: str) -> str | None:
    data = json.dumps(to_data(text), ensure_ascii=False)
    return data if isinstance(text, Message) and len(data) <= _MOST_IN_A_CELL else None


def _sentence(cell: Cell, coded: Cell) -> str:
    """The message that was written in this cell, unless someone has typed over it."""
    with suppress(ValueError):
        message = from_data(parse_json(text_of(coded)))
        if isinstance(message, Message) and text_of(cell) in map(
            text_of, in_every_language(message)
        ):
            return message
    return text_of(cell)


@cache
def _titles() -> dict[str, str]:
    titles = (*_HEADER, *_RARE)
    return {spelling: title for title in titles for spelling in in_every_language(title)}


def _cell(value: object, start: datetime | None) -> object:
    """A time as the clock showed it, if nothing is lost by that."""
    if not isinstance(value, float):
        return value
    shown = clock_text(value, start) if abs(value) < 10_000 else ""
    return shown if shown and parse_minute(shown, start) == value else f"{value!r} min"


def is_log_sheet(sheet: Sheet) -> bool:
    return [_titles().get(text_of(cell)) for cell in sheet.rows[0][:2]] == _HEADER[:2]


def read_logs(sheet: Sheet, start: datetime | None) -> list[Log]:
    header = [_titles().get(text, text) for text in map(text_of, sheet.rows[0])]
    logs, name = dict[str, Log](), "Team"
    rows: dict[str, list[LogRow]] = {}
    pieces: dict[str, list[str]] = {}
    for number, line in enumerate(sheet.rows[1:], 2):
        cells = {title: cell for title, cell in zip(header, line, strict=False) if text_of(cell)}
        if not cells:
            continue
        name = text_of(cells.get(_HEADER[0])) or name
        log = logs.setdefault(name, Log(name=name))
        if _SOURCE in cells:
            pieces.setdefault(name, []).append(text_of(cells[_SOURCE]))
        if cells.keys() & {*_ABOUT}:
            notes, warnings = (
                [_sentence(cells[k], cells.get(_CODED))] if k in cells else []
                for k in (_NOTE, _WARNING)
            )
            in_order = log.in_order or _IN_ORDER in cells
            logs[name] = log.replace(
                notes=[*log.notes, *notes], warnings=[*log.warnings, *warnings], in_order=in_order
            )
        own = {field: cells[title] for field, title in _COLUMNS.items() if title in cells}
        began = log.start_in(start)
        values = {k: logged_time(v, began) if k in TIMES else text_of(v) for k, v in own.items()}
        try:
            if _BEGAN in cells:
                logs[name] = logs[name].replace(began_min=logged_time(cells[_BEGAN], start))
            if values:
                rows.setdefault(name, []).append(LogRow.from_dict({"line": number, **values}))
            if not cells.keys().isdisjoint(NOTE_COLUMNS):
                logs[name] = logs[name].replace(debrief=with_note_row(log.debrief, cells))
        except InputError as error:
            place = msg("sheet {name}", name=sheet.name)
            problems = [
                Problem(one.cause, place, number, field=one.field) for one in error.problems
            ]
            raise InputError(problems) from None
    return [
        _with_source(log.replace(rows=rows.get(name, ())), pieces.get(name, ()))
        for name, log in logs.items()
    ]


def logged_time(cell: Cell, start: datetime | None) -> Time:
    with suppress(ValueError):
        found = moments.moment(cell, ".")
        if not isinstance(found, moments.Clock):
            return float(found)
        if start:
            return moments.minutes_from(start, found)
    return text_of(cell)
