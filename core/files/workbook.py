"""A whole incident as one workbook: a sheet of settings, and a sheet for each list."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from core.files import log_sheet
from core.files.assembly import PARTS
from core.files.export import xlsx_bytes
from core.files.tables import moments, values
from core.files.tables.fields import FIELDS, SHEET_TITLES, Field, Kind
from core.files.tables.rows import stored_fields
from core.files.tables.sheet import Cell, Sheet, text_of
from core.files.tables.specialties import specialties
from core.model import Incident, InputError, Problem, Settings
from core.model.errors import instead, with_suggestion
from core.model.incident import FORMAT
from core.model.log import Log
from core.model.parts import LIMITS
from core.model.record import plain
from core.text import Message, joined, msg
from core.text.catalogue import ENGLISH, in_every_language, said

FRONT = msg("Incident", context="sheet")
_SETTING, _VALUE = msg("Setting", context="column"), msg("Value", context="column")
# What is typed under these keeps its leading zeros.
_CODES = ("id", "patient", "station", "base", "from", "to", "hospital", "vehicle")
_TOP = ("format", "name", "start", "notes", "assumed")


def _flat(settings: Settings) -> Iterator[tuple[str, Any]]:
    for name, value in settings.model_dump().items():
        if isinstance(value, dict):
            yield from ((f"{name}.{part}", inner) for part, inner in value.items())
        else:
            yield name, value


def _stored(kind: Kind) -> list[Field]:
    return [field for field in FIELDS[kind] if field.name in stored_fields(kind)]


def _title(field: Field) -> Message:
    in_minutes = field.form in ("time", "duration", "deadline")
    return joined((field.label, "(min)")) if in_minutes else field.label


@cache
def _titles(kind: Kind) -> frozenset[str]:
    return frozenset(text for field in _stored(kind) for text in in_every_language(_title(field)))


def workbook_bytes(incident: Incident, logs: Sequence[Log] = (), language: str = ENGLISH) -> bytes:
    """Headers are in `language`, and are read back in any. Settings and codes have none."""
    start = incident.start.isoformat(" ") if incident.start else None
    top = (FORMAT if logs else incident.format, incident.name, start, incident.notes)
    pairs = [*zip(_TOP, top, strict=False), *_flat(incident.settings)]
    pairs += [("assumed", "; ".join(incident.assumed))] if incident.assumed else []
    front = [[name, _written(value)] for name, value in pairs]
    sheets: dict[str, list[list[Any]]] = {FRONT: [[_SETTING, _VALUE], *front]}
    for part in PARTS:
        rows = [row.model_dump(by_alias=True) for row in getattr(incident, part)]
        fields = [
            f for f in _stored(part) if f.name != "assumed" or any(r["assumed"] for r in rows)
        ]
        cells = ([_cell(field, row) for field in fields] for row in rows)
        sheets[SHEET_TITLES[part]] = [[*map(_title, fields)], *cells]
    if logs:
        sheets[log_sheet.NAME] = log_sheet.log_rows(logs, incident.start)
    codes = {said(f.label, language) for part in PARTS for f in FIELDS[part] if f.name in _CODES}
    worded = {
        said(name, language): [[said(cell, language) for cell in row] for row in rows]
        for name, rows in sheets.items()
    }
    return xlsx_bytes(worded, text_columns=codes, exact=True)


def is_own(sheet: Sheet, kind: Kind) -> bool:
    """Whether this sheet still has the name and the headers that Surgeboard gave it."""
    headers = set(filter(None, map(text_of, sheet.rows[0])))
    named = kind in PARTS and sheet.name in in_every_language(SHEET_TITLES[kind])
    return named and len(headers) > 3 and headers <= _titles(kind)


def _cell(field: Field, row: dict[str, Any]) -> Any:
    value = row[field.name]
    if field.form == "limit" and value is None:
        bare = field.name == "beds" and all(row[limit] is None for limit in LIMITS)
        return values.NO_LIMIT if bare or field.name not in LIMITS else None
    if field.form == "specialties":
        with suppress(ValueError):
            if specialties("; ".join(value)) == list(value):
                return "; ".join(value)
        return json.dumps(value, ensure_ascii=False)
    if field.form == "list":
        awkward = any(sign in name for name in value for sign in ';,|\n["')
        return json.dumps(value, ensure_ascii=False) if awkward else "; ".join(value)
    if field.form == "changes":
        words = ((name, "none" if one is None else _written(one)) for name, one in value.items())
        return "; ".join(f"{name} = {one}" for name, one in words) or ";"
    return _written(value)


def _written(value: Any) -> Any:
    return (values.NO, values.YES)[value] if isinstance(value, bool) else value


def is_front(sheet: Sheet) -> bool:
    """A sheet of settings. A trainer's cover sheet of the same name has none of ours."""
    ours = {*_TOP, *dict(_flat(Settings()))}
    labels = [text_of(next(filter(text_of, row), None)) for row in sheet.rows[:100]]
    named = plain(sheet.name) in map(plain, in_every_language(FRONT))
    return named and sum(label.lower() in ours for label in labels) >= sum(map(bool, labels)) / 2


def read_front(sheet: Sheet | None, name: str) -> Incident:
    """An incident with the sheet's name, start and settings, and nothing in it yet."""
    sheet = sheet or Sheet(FRONT, [])
    defaults = dict(_flat(Settings())) | {"unlimited_ambulances": True}
    known = {plain(key): key for key in (*_TOP, *defaults)}
    data: dict[str, Any] = {"format": FORMAT, "name": name, "settings": Settings().model_dump()}
    typed = not any(text_of(cell) == "format" for row in sheet.rows for cell in row[:1])
    problems = []
    for number, row in enumerate(sheet.rows, 1):
        label, cell = ([cell for cell in row if cell not in (None, "")] + [None, None])[:2]
        key = known.get(plain(text_of(label)))
        if key == "name" and cell is None and label == "name":
            data[key] = ""
        if cell is None or plain(text_of(label)) in map(plain, in_every_language(_SETTING)):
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
            target = data if key in _TOP else data["settings"]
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
    if key == "assumed":
        return values.READERS["list"](cell, None)
    if key == "start":
        return moments.read_start(cell)
    return values.flag(cell) if isinstance(default, bool) else values.number(cell)
