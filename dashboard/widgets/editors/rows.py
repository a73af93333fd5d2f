"""Between a list of the incident and its table."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.importing.tables.rows import RECORDS
from core.model import Problem
from core.model.clock import parse_minute
from core.model.edits import fresh_ids, ids_in_use, replace_rows
from core.model.record import Record
from core.text import msg
from dashboard.app.text.columns import COLUMNS, Column, ColumnKind, option_label, place_names
from dashboard.app.text.language import say
from dashboard.app.text.need_words import read_words, words_text
from dashboard.widgets.editors.grid import Edits

_DTYPES = {"number": "float64", "tick": "boolean", "choices": object}


def table(part: str, incident: Incident) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The rows of one list, such as "hospitals", and Streamlit's settings for its columns."""
    series = {}
    for column in COLUMNS[part]:
        values = [getattr(row, column.field) for row in getattr(incident, part)]
        if column.kind == "clock":
            values = [None if minute is None else incident.clock(minute) for minute in values]
        elif column.kind == "words":
            values = [words_text(words) for words in values]
        elif column.kind == "choices":
            values = [list(names) for names in values]
        series[column.field] = pd.Series(values, dtype=_DTYPES.get(column.kind, "string"))
    return pd.DataFrame(series), {
        column.field: _config(column, incident) for column in COLUMNS[part]
    }


def apply(part: str, base: Incident, edits: Edits) -> Incident:
    """`base` with the edits to its `table`. A new row without a code gets one."""
    cells: dict[int, dict[str, Any]] = defaultdict(dict)
    for edit, value in edits.items():
        if edit.action == "cell":
            cells[edit.row][edit.column] = value
    deleted = {edit.row for edit in edits if edit.action == "delete"}
    rows: list[Record] = []
    new_ids: dict[str, str | None] = {}
    for number, row in enumerate(getattr(base, part)):
        if number in deleted:
            new_ids[row.id] = None
            continue
        changed = row.replace(**_values(part, base, cells[number])) if number in cells else row
        if changed.id != row.id:
            new_ids[row.id] = changed.id
        rows.append(changed)

    added = [_values(part, base, edits[edit]) for edit in sorted(edits) if edit.action == "add"]
    taken = (
        ids_in_use(base, part)
        | {str(row.get("id")) for row in added}
        | {str(n) for n in new_ids.values()}
    )
    fresh = fresh_ids(part, taken)
    for values in added:
        if part == "patients" and len(base.stations) == 1:
            values["station"] = values.get("station") or base.stations[0].id
        rows.append(RECORDS[part].from_dict({**values, "id": values.get("id") or next(fresh)}))
    return replace_rows(base, part, rows, new_ids)


def _values(part: str, incident: Incident, cells: Mapping[str, Any]) -> dict[str, Any]:
    known = (column for column in COLUMNS[part] if column.field in cells)
    return {column.field: _value(column, incident, cells[column.field]) for column in known}


def _value(column: Column, incident: Incident, cell: Any) -> Any:
    if cell is None or cell == "":
        return None
    if column.kind == "words":
        return read_words(str(cell), incident)
    if column.kind != "clock":
        return cell
    try:
        minute = parse_minute(str(cell), incident.start)
    except InputError as error:
        raise InputError([Problem(str(error), field=column.field)]) from None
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
    if column.kind in ("choice", "choices"):
        names = {option: option_label(option) for option in column.options}
        if isinstance(column.options, str):
            names = place_names(getattr(incident, column.options))
        shared |= {"options": list(names), "format_func": names.get}
    makers: dict[ColumnKind, Any] = {
        "text": st.column_config.TextColumn,
        "words": st.column_config.TextColumn,
        "clock": st.column_config.TextColumn,
        "number": st.column_config.NumberColumn,
        "tick": st.column_config.CheckboxColumn,
        "choice": st.column_config.SelectboxColumn,
        "choices": st.column_config.MultiselectColumn,
    }
    return makers[column.kind](**shared)
