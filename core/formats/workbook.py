"""A whole incident as one workbook: a sheet of settings, and a sheet for each list."""

import json
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from core.formats.spreadsheets import xlsx_bytes
from core.importing import inject_sheet, log_sheet
from core.importing.assembly import PARTS
from core.importing.own_workbook import (
    FRONT,
    SETTING,
    TOP_FIELDS,
    VALUE,
    column_title,
    flat_settings,
    stored_columns,
)
from core.importing.tables import values
from core.importing.tables.fields import FIELDS, SHEET_TITLES, Field
from core.importing.tables.specialties import specialties
from core.model import Incident, Settings
from core.model.log import Log, file_format
from core.model.parts import FORMAT_3_SIGNS, LIMITS
from core.text.catalogue import ENGLISH, said

# What is typed under these keeps its leading zeros.
_CODES = ("id", "patient", "station", "base", "from", "to", "hospital", "vehicle")
# A column or setting that an earlier release does not know would keep it from reading the sheet.
_ONLY_IF_USED = (
    "assumed", "aliases", "carries", "role", "on_call", "level1_share", "triage_rule", "sex",
    "impression", "crew_times_given", *FORMAT_3_SIGNS,
)  # fmt: skip


def workbook_bytes(incident: Incident, logs: Sequence[Log] = (), language: str = ENGLISH) -> bytes:
    """Headers are in `language`, and are read back in any. Settings and codes have none."""
    start = incident.start.isoformat(" ") if incident.start else None
    version = file_format(incident, logs)
    top = (version, incident.name, start, incident.notes)
    pairs = [*zip(TOP_FIELDS, top, strict=False), *_settings(incident.settings)]
    if incident.assumed:
        pairs.append(("assumed", "; ".join(incident.assumed)))
    front = [[name, _written(value)] for name, value in pairs]
    sheets: dict[str, list[list[Any]]] = {FRONT: [[SETTING, VALUE], *front]}
    for part in PARTS:
        rows = [row.model_dump(by_alias=True) for row in getattr(incident, part)]
        if part == "vehicles":
            for row, vehicle in zip(rows, incident.vehicles, strict=True):
                row["kind"] = vehicle.type_name.replace("ktw", "KTW")
        used = [row.to_dict() for row in getattr(incident, part)]
        fields = [
            field
            for field in stored_columns(part)
            if field.name not in _ONLY_IF_USED or any(field.name in row for row in used)
        ]
        cells = ([_cell(field, row) for field in fields] for row in rows)
        sheets[SHEET_TITLES[part]] = [[*map(column_title, fields)], *cells]
    if incident.injects:
        sheets[inject_sheet.NAME] = inject_sheet.inject_rows(incident.injects)
    if logs:
        sheets[log_sheet.NAME] = log_sheet.log_rows(logs, incident.start)
    codes = {said(f.label, language) for part in PARTS for f in FIELDS[part] if f.name in _CODES}
    worded = {
        said(name, language): [[said(cell, language) for cell in row] for row in rows]
        for name, rows in sheets.items()
    }
    return xlsx_bytes(worded, text_columns=codes, exact=True)


def _settings(settings: Settings) -> list[tuple[str, Any]]:
    unused = {name for name in _ONLY_IF_USED if name not in settings.to_dict()}
    return [(name, value) for name, value in flat_settings(settings) if name not in unused]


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
    if field.form == "role":
        return _written(value == "command")
    if field.form in ("list", "triages"):
        awkward = any(sign in name for name in value for sign in ';,|\n["')
        return json.dumps(value, ensure_ascii=False) if awkward else "; ".join(value)
    if field.form == "changes":
        return "; ".join(_change(name, one) for name, one in value.items()) or ";"
    return _written(value)


def _change(name: str, value: Any) -> str:
    """Free text is quoted, with no semicolon left in it to end it early."""
    if name == "impression":
        value = json.dumps(value, ensure_ascii=False).replace(";", "\\u003b")
    return f"{name} = {'none' if value is None else _written(value)}"


def _written(value: Any) -> Any:
    if not isinstance(value, bool):
        return value
    return values.YES if value else values.NO
