"""A whole incident as one workbook: a sheet of settings, and a sheet for each list."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.files.assembly import assemble
from core.files.export import xlsx_bytes
from core.files.tables import moments, values
from core.files.tables.fields import FIELDS, KINDS, Field
from core.files.tables.layout import kind_of
from core.files.tables.reader import read_table
from core.files.tables.reading import Choices, Reading
from core.files.tables.rows import stored_fields
from core.files.tables.sheet import Cell, Sheet, text_of
from core.model import Incident, InputError, Problem, Settings
from core.model.errors import quoted, suggestion
from core.model.incident import FORMAT
from core.model.parts import LIMITS
from core.model.record import plain

FRONT = "Incident"
PARTS = KINDS[: KINDS.index("events") + 1]
_TOP = ("format", "name", "start", "notes")


def _flat(settings: Settings) -> Iterator[tuple[str, Any]]:
    for name, value in settings.model_dump().items():
        if isinstance(value, dict):
            yield from ((f"{name}.{part}", inner) for part, inner in value.items())
        else:
            yield name, value


def workbook_bytes(incident: Incident) -> bytes:
    start = incident.start.isoformat(" ") if incident.start else None
    top = zip(_TOP, (incident.format, incident.name, start, incident.notes), strict=True)
    front = [[name, _written(value)] for name, value in (*top, *_flat(incident.settings))]
    sheets: dict[str, list[list[Any]]] = {FRONT: [["Setting", "Value"], *front]}
    for part in PARTS:
        fields = [field for field in FIELDS[part] if field.name in stored_fields(part)]
        header = [f.label + " (min)" * (f.form in ("time", "duration")) for f in fields]
        rows = (row.model_dump(by_alias=True) for row in getattr(incident, part))
        sheets[part.capitalize()] = [header, *([_cell(f, row) for f in fields] for row in rows)]
    codes = ("Code", "Patient", "Station", "Starts at", "From", "To", "Hospital", "Vehicle")
    return xlsx_bytes(sheets, text_columns=codes, exact=True)


def _cell(field: Field, row: dict[str, Any]) -> Any:
    value = row[field.name]
    if field.form == "limit" and value is None:
        bare = field.name == "beds" and all(row[limit] is None for limit in LIMITS)
        return values.NO_LIMIT if bare or field.name not in LIMITS else None
    if field.form == "list":
        awkward = any(sign in name for name in value for sign in ';,|\n["')
        return json.dumps(value, ensure_ascii=False) if awkward else "; ".join(value)
    if field.form == "changes":
        words = ((name, "none" if one is None else _written(one)) for name, one in value.items())
        return "; ".join(f"{name} = {one}" for name, one in words) or ";"
    return _written(value)


def _written(value: Any) -> Any:
    return ("no", "yes")[value] if isinstance(value, bool) else value


def front_of(sheets: list[Sheet]) -> Sheet | None:
    return next((sheet for sheet in sheets if plain(sheet.name) == plain(FRONT)), None)


def read_front(sheet: Sheet, name: str) -> Incident:
    """An incident with the sheet's name, start and settings, and nothing in it yet."""
    defaults = dict(_flat(Settings())) | {"unlimited_ambulances": True}
    known = {plain(key): key for key in (*_TOP, *defaults)}
    data: dict[str, Any] = {"format": FORMAT, "name": name, "settings": Settings().model_dump()}
    problems = []
    for number, row in enumerate(sheet.rows, 1):
        label, cell = ([cell for cell in row if cell not in (None, "")] + [None, None])[:2]
        key = known.get(plain(text_of(label)))
        if key == "name" and cell is None and label == "name":
            data[key] = ""
        if cell is None or plain(text_of(label)) == "setting":
            continue
        try:
            if key is None:
                raise ValueError(f"is not a setting{suggestion(text_of(label), known.values())}")
            target = data if key in _TOP else data["settings"]
            *curve, last = key.split(".")
            (target[curve[0]] if curve else target)[last] = _setting(key, cell, defaults.get(key))
        except ValueError as error:
            cause = f"{error}, not {quoted(text_of(cell))}" if key else str(error)
            problems.append(Problem(cause, f"sheet {sheet.name}", number, field=text_of(label)))
    if problems:
        raise InputError(problems)
    incident = Incident.from_dict(data)
    # Left open, this is settled when the vehicles are known.
    return incident.model_copy(update={"settings": Settings.from_dict(data["settings"])})


def _setting(key: str, cell: Cell, default: object) -> object:
    if key in ("name", "notes"):
        return cell if isinstance(cell, str) else text_of(cell)
    if key == "start":
        return moments.read_start(cell)
    return values.flag(cell) if isinstance(default, bool) else values.number(cell)


def read_workbook(sheets: list[Sheet], name: str) -> tuple[Incident, list[str]]:
    """The incident and the notes on it. Any problem refuses the whole workbook."""
    front = front_of(sheets)
    base = read_front(front or Sheet(FRONT, []), name)
    choices, notes = Choices(start=base.start, verbatim=front is not None), []
    readings: list[Reading] = []
    for sheet in sheets:
        kind = kind_of(sheet) if sheet is not front else None
        if kind in PARTS and kind is not None:
            readings.append(read_table(sheet, kind, choices))
            choices = replace(choices, start=choices.start or readings[-1].start)
        elif sheet is not front:
            notes.append(f"Sheet {sheet.name} is not part of an incident, and was skipped.")
    if front is None and len(readings) < 2:
        raise InputError("this is one table and not a whole incident: use the Import page for it")
    for reading in readings:
        reading.check()
    incident = assemble(base, readings).replace(settings=base.settings)
    for reading in readings:
        reading.check()
        notes += [f"Sheet {reading.sheet}: {note}" for note in reading.notes]
    if incident.settings.unlimited_ambulances and base.settings.unlimited_ambulances is None:
        notes.append("No ambulance is listed, so every patient finds one waiting.")
    return incident, notes
