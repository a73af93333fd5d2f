"""The sheets of a workbook that Surgeboard saved: their titles, and reading the first back."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from core.importing.assembly import PARTS
from core.importing.inject_sheet import is_inject_sheet
from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.log_sheet import is_log_sheet
from core.importing.tables import moments, values
from core.importing.tables.fields import FIELDS, SHEET_TITLES, Field, Kind
from core.importing.tables.rows import stored_fields
from core.model import Incident, InputError, Problem, Settings
from core.model.errors import instead, with_suggestion
from core.model.incident import FORMAT
from core.model.record import plain
from core.text import Message, joined, msg
from core.text.catalogue import in_every_language

FRONT = msg("Incident", context="sheet")

SETTING, VALUE = msg("Setting", context="column"), msg("Value", context="column")

TOP_FIELDS = ("format", "name", "start", "notes", "assumed")


def flat_settings(settings: Settings) -> Iterator[tuple[str, Any]]:
    for name, value in settings.model_dump().items():
        if isinstance(value, dict):
            yield from ((f"{name}.{part}", inner) for part, inner in value.items())
        else:
            yield name, value


def stored_columns(kind: Kind) -> list[Field]:
    return [field for field in FIELDS[kind] if field.name in stored_fields(kind)]


def column_title(field: Field) -> Message:
    in_minutes = field.form in ("time", "duration", "deadline")
    return joined((field.label, "(min)")) if in_minutes else field.label


@cache
def _titles(kind: Kind) -> frozenset[str]:
    return frozenset(
        text for field in stored_columns(kind) for text in in_every_language(column_title(field))
    )


def is_own(sheet: Sheet, kind: Kind) -> bool:
    """Whether this sheet still has the name and the headers that Surgeboard gave it."""
    headers = set(filter(None, map(text_of, sheet.rows[0])))
    named = kind in PARTS and sheet.name in in_every_language(SHEET_TITLES[kind])
    return named and len(headers) > 3 and headers <= _titles(kind)


def is_front(sheet: Sheet) -> bool:
    """A sheet of settings. A trainer's cover sheet of the same name has none of ours."""
    ours = {*TOP_FIELDS, *dict(flat_settings(Settings()))}
    labels = [text_of(next(filter(text_of, row), None)) for row in sheet.rows[:100]]
    named = plain(sheet.name) in map(plain, in_every_language(FRONT))
    return named and sum(label.lower() in ours for label in labels) >= sum(map(bool, labels)) / 2


def is_read_apart(sheet: Sheet) -> bool:
    """Whether it is one of our own sheets that has a reader of its own, and is no list."""
    return is_front(sheet) or is_log_sheet(sheet) or is_inject_sheet(sheet)


def read_front(sheet: Sheet | None, name: str) -> Incident:
    """An incident with the sheet's name, start and settings, and nothing in it yet."""
    sheet = sheet or Sheet(FRONT, [])
    defaults = dict(flat_settings(Settings())) | {"unlimited_ambulances": True}
    known = {plain(key): key for key in (*TOP_FIELDS, *defaults)}
    data: dict[str, Any] = {"format": FORMAT, "name": name, "settings": Settings().model_dump()}
    typed = not any(text_of(cell) == "format" for row in sheet.rows for cell in row[:1])
    problems = []
    for number, row in enumerate(sheet.rows, 1):
        label, cell = ([cell for cell in row if cell not in (None, "")] + [None, None])[:2]
        key = known.get(plain(text_of(label)))
        if key == "name" and cell is None and label == "name":
            data[key] = ""
        if cell is None or plain(text_of(label)) in map(plain, in_every_language(SETTING)):
            continue
        # On a cover sheet other lines are titles, which also give a start its date.
        if typed and (
            "_" not in text_of(label) if key is None else key == "start" and len(text_of(cell)) < 10
        ):
            continue
        try:
            if key is None:
                raise ValueError(
                    with_suggestion(msg("is not a setting"), text_of(label), known.values())
                )
            target = data if key in TOP_FIELDS else data["settings"]
            *curve, last = key.split(".")
            (target[curve[0]] if curve else target)[last] = _setting(key, cell, defaults.get(key))
        except ValueError as error:
            cause = instead(str(error), text_of(cell)) if key else str(error)
            problems.append(
                Problem(cause, msg("sheet {name}", name=sheet.name), number, field=text_of(label))
            )
    if problems:
        raise InputError(problems)
    incident = Incident.from_dict(data)
    # Left open, this is settled when the vehicles are known.
    return incident.model_copy(update={"settings": Settings.from_dict(data["settings"])})


def _setting(key: str, cell: Cell, default: object) -> object:
    if key in ("name", "notes"):
        return cell if isinstance(cell, str) else text_of(cell)
    if key == "triage_rule":
        return plain(text_of(cell))
    if key == "assumed":
        return values.READERS["list"](cell, None)
    if key == "start":
        return moments.read_start(cell)
    return values.flag(cell) if isinstance(default, bool) else values.number(cell)
