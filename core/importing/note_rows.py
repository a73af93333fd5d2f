"""The trainer's notes as rows of the logs' sheet, in Surgeboard's own workbook."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from core.importing.load.sheet import Cell, text_of
from core.importing.tables.values import YES, flag
from core.model import InputError
from core.model.errors import instead
from core.model.trainer_notes import ENTRIES, PARTS, TrainerNotes
from core.text import msg

_PART = msg("Part of the debrief", context="column")
_FIELDS = {
    "id": msg("Code in the debrief", context="column"),
    "title": msg("Trainer's title", context="column"),
    "text": msg("Trainer's text", context="column"),
    "advice": msg("Trainer's advice", context="column"),
    "own": msg("Own lesson", context="column"),
    "struck": msg("Struck", context="column"),
    "owner": msg("Owner of the action", context="column"),
    "due": msg("Date of the action", context="column"),
    "score": msg("Points", context="column"),
    "at_min": msg("Observed (min)", context="column"),
    "facts": msg("Fingerprint of the lesson", context="column"),
}
NOTE_COLUMNS = (_PART, *_FIELDS.values())
_ORDER = "order"


def note_rows(notes: TrainerNotes) -> list[dict[str, object]]:
    """One row for each entry, by the titles of its columns."""
    rows: list[dict[str, object]] = []
    for part in PARTS:
        for entry in getattr(notes, part):
            row: dict[str, object] = {_PART: part}
            for field, value in entry.to_dict().items():
                row[_FIELDS[field]] = YES if value is True else value
            rows.append(row)
    return rows + [{_PART: _ORDER, _FIELDS["id"]: key} for key in notes.order]


def with_note_row(notes: TrainerNotes, cells: Mapping[str, Cell]) -> TrainerNotes:
    """With the entry in these filled cells. Raises `InputError`."""
    part: Any = text_of(cells.get(_PART))
    values = {name: _value(name, cells[title]) for name, title in _FIELDS.items() if title in cells}
    if part == _ORDER:
        return notes.replace(order=[*notes.order, values.get("id")])
    if part not in PARTS:
        parts = ", ".join([*PARTS, _ORDER])
        cause = msg("{column} must be one of {parts}", column=_PART, parts=parts)
        raise InputError(instead(cause, part))
    return notes.replace(**{part: [*getattr(notes, part), ENTRIES[part].from_dict(values)]})


def _value(field: str, cell: Cell) -> object:
    """A spreadsheet turns a date that is typed over into a date and time."""
    if isinstance(cell, datetime) and field == "due":
        return cell.date()
    if field in ("own", "struck"):
        try:
            return flag(cell)
        except ValueError:
            return text_of(cell)  # The record refuses it, and names the field.
    return text_of(cell)
