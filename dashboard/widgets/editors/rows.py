"""Between a list of the incident and its table."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.editing.row_actions import edit_rows
from core.editing.work import Done, StoredWork
from core.model import Problem, Vehicle, practice
from core.model.clock import parse_minute
from core.text import msg
from dashboard.app.text.columns import COLUMNS, Column, ColumnKind, option_label, place_names
from dashboard.app.text.language import say
from dashboard.app.text.need_words import read_words, split_words, words_text
from dashboard.app.text.typed_numbers import number_text
from dashboard.widgets.editors.grid import Table, number_column, number_in
from dashboard.widgets.editors.grid_edits import Changes

_DTYPES = {"tick": "boolean", "choices": object}
_ANSWERS = {True: "yes", False: "no"}
_OF_A_TYPE = ("kind", "seats", "carries", "load_min", "handover_min")


def table(part: str, incident: Incident) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows of one list, such as "hospitals", and Streamlit's settings for its columns."""
    series = {}
    for column in COLUMNS[part]:
        values = [_shown(row, column.field) for row in getattr(incident, part)]
        if column.kind == "clock":
            values = [None if minute is None else incident.clock(minute) for minute in values]
        elif column.kind == "number":
            values = [number_text(number) for number in values]
        elif column.kind == "answer":
            values = [_ANSWERS.get(answer) for answer in values]
        elif column.kind == "words":
            values = [words_text(words) for words in values]
        elif column.kind == "names":
            values = [", ".join(names) for names in values]
        elif column.kind == "choices":
            values = [list(names) for names in values]
        series[column.field] = pd.Series(values, dtype=_DTYPES.get(column.kind, "string"))
    return pd.DataFrame(series), {
        column.field: _config(column, incident) for column in COLUMNS[part]
    }


def _shown(row: object, field: str) -> Any:
    if isinstance(row, Vehicle) and field == "kind":
        return row.type_name
    if isinstance(row, Vehicle) and field == "role":
        return row.role == "command"
    return getattr(row, field)


def grid_table(part: str, work: StoredWork) -> Table:
    """The `table` of one list, with the ids of its rows."""
    ids = [row.id for row in getattr(work.incident, part)]
    linked = _OF_A_TYPE if part == "vehicles" else ()
    return Table(ids, *table(part, work.incident), linked=linked)


def edit(part: str, work: StoredWork, changes: Changes) -> Done[StoredWork]:
    """The action for what was typed in `grid_table`. A new patient is at the only station."""
    incident = work.incident
    changed = {name: _values(part, incident, cells) for name, cells in changes.changed.items()}
    added = [_values(part, incident, cells) for cells in changes.added]
    if part == "vehicles":
        types = {vehicle.id: vehicle.type_name for vehicle in incident.vehicles}
        changed = {name: _vehicle(values, types.get(name)) for name, values in changed.items()}
        added = [_vehicle(values, None) for values in added]
    if part == "patients" and len(incident.stations) == 1:
        for values in added:
            values["station"] = values.get("station") or incident.stations[0].id
    return edit_rows(work, part, changed, added, changes.deleted)


def _vehicle(values: Mapping[str, Any], old_type: str | None) -> dict[str, Any]:
    """The fields for what `_shown` shows. Another type brings its practice values."""
    fields = dict(values)
    if "role" in fields:
        fields["role"] = "command" if fields["role"] else None
    new_type = fields.get("kind")
    if new_type not in practice.VEHICLES:
        return fields
    del fields["kind"]
    if new_type == old_type:
        return fields
    cleared = dict.fromkeys(practice.VEHICLES[old_type or "ambulance"])
    typed = {field: value for field, value in fields.items() if value not in (None, [])}
    if old_type is None and typed.get("seats") == 1:
        del typed["seats"]  # A new row starts with that.
    return fields | cleared | practice.VEHICLES[new_type] | typed


def minute_in(cell: object, field: str, incident: Incident) -> float:
    """Raises `InputError` for this `field` if the cell holds no time beyond doubt."""
    try:
        return parse_minute(str(cell), incident.start)
    except InputError as error:
        raise InputError([Problem(str(error), field=field)]) from None


def _values(part: str, incident: Incident, cells: Mapping[str, Any]) -> dict[str, Any]:
    known = (column for column in COLUMNS[part] if column.field in cells)
    return {column.field: read_cell(column, incident, cells[column.field]) for column in known}


def read_cell(column: Column, incident: Incident, cell: Any) -> Any:
    """The value of what was typed. None for an empty cell."""
    if cell is None or cell == "":
        return None
    if column.kind == "answer":
        return {word: answer for answer, word in _ANSWERS.items()}.get(cell, cell)
    if column.kind == "words":
        return read_words(str(cell), incident)
    if column.kind == "names":
        return split_words(str(cell))
    if column.kind == "number":
        return number_in(cell, column.field)
    if column.kind != "clock":
        return cell
    minute = minute_in(cell, column.field, incident)
    if minute < 0 and column.field != "injured_min":
        cause = msg(
            "{time} is before the start of the incident at {start}",
            time=cell,
            start=incident.clock(0),
        )
        raise InputError([Problem(cause, field=column.field)])
    return minute


def _config(column: Column, incident: Incident) -> Any:
    shared: dict[str, Any] = {
        "label": say(column.label),
        "help": column.help and say(column.help),
        "default": column.default,
    }
    if column.kind in ("answer", "choice", "choices"):
        names = {option: option_label(option) for option in column.options}
        if isinstance(column.options, str):
            names = place_names(getattr(incident, column.options))
        shared |= {"options": list(names), "format_func": names.get}
    makers: dict[ColumnKind, Any] = {
        "text": st.column_config.TextColumn,
        "words": st.column_config.TextColumn,
        "names": st.column_config.TextColumn,
        "clock": st.column_config.TextColumn,
        "number": number_column,
        "tick": st.column_config.CheckboxColumn,
        "answer": st.column_config.SelectboxColumn,
        "choice": st.column_config.SelectboxColumn,
        "choices": st.column_config.MultiselectColumn,
    }
    return makers[column.kind](**shared)
