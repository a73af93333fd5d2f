"""Adding a team's log, and correcting it."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.importing.logs import log_of
from core.importing.table_set import read_table_set
from core.model.clock import parse_minute
from core.model.log import Log, LogRow, Time
from core.text import msg
from dashboard.app.state.children import Child
from dashboard.app.state.logs import LOGS, LogsView, add_logs
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, language, say_all
from dashboard.importing import intake, sources, table
from dashboard.widgets import messages

COLUMNS = {
    "patient": msg("Patient"),
    "hospital": msg("Hospital"),
    "vehicle": msg("Vehicle"),
    "depart_min": msg("Leaves"),
    "arrive_min": msg("Arrives"),
}


@dataclass
class LogEdits:
    """`added` counts new logs. By table: the log it started from, and the edits last taken."""

    added: int = 0
    bases: dict[str, Log] = field(default_factory=dict)
    taken: dict[str, dict[str, Any]] = field(default_factory=dict)


def add(opened: OpenIncident) -> None:
    """Draw the form for a new log: dropped, pasted, or empty to be typed in."""
    edits = opened.kept(LogEdits)
    key = opened.key(f"new-log-{edits.added}")
    left, right = st.columns(2)
    with left:
        intake.drop_zone(opened, large=True)
    with right:
        found = sources.readable(sources.pasted(key))
    tables = [one._replace(kind="log") for one in table.tables(found[:1], opened.incident)]
    whole = read_table_set(tables, opened.incident) if tables else None

    def take() -> None:
        with messages.reporting("log"):
            name = st.session_state[f"{key}-name"].strip() or _("Team")
            log = log_of(name, whole.readings[0], opened.incident) if whole else Log(name=name)
            add_logs(opened, [log])
            edits.added += 1
            opened.kept(LogsView).adding = False

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input(_("Team or year"), key=f"{key}-name", max_chars=60, width=260)
        if whole:
            st.button(_("Score this log"), type="primary", on_click=take)
        else:
            st.button(_("Type it instead"), type="secondary", on_click=take)
    messages.draw_message("log")
    if whole:
        table.draw_table(found[0], whole.readings[0])


def rename(opened: OpenIncident, stored: Child[Log]) -> None:
    """Draw the box for a log's name. An empty name, or one in use, changes nothing."""
    key = opened.key(f"log-name-{stored.number}-{stored.revision}")

    def renamed() -> None:
        name = st.session_state[key].strip()
        if name and name not in {child.value.name for child in LOGS.of(opened)}:
            with messages.reporting("log-rows"):
                LOGS.change(opened, stored, stored.value.replace(name=name))
                opened.kept(LogsView).team = name

    st.text_input(_("Team or year"), stored.value.name, max_chars=60, key=key, on_change=renamed)


def _text(incident: Incident, value: Time) -> str:
    if isinstance(value, float):
        return incident.clock(value)
    return value or ""


def _with_cells(incident: Incident, row: LogRow, cells: dict[str, object]) -> LogRow:
    changes: dict[str, Time] = {
        name: str(text or "").strip() for name, text in cells.items() if name in COLUMNS
    }
    for name in {"depart_min", "arrive_min"} & {*changes}:
        changes[name] = changes[name] or None
        with suppress(InputError):
            changes[name] = changes[name] and parse_minute(str(changes[name]), incident.start)
    return row.replace(**changes)


def edit(opened: OpenIncident, log: Log, stored: Child[Log] | None) -> None:
    """The table stays on the log that it started from, as the incident's editors do."""
    edits = opened.kept(LogEdits)
    key = opened.key(f"log-{stored.number if stored else 0}-{language()}")
    if key not in st.session_state or key not in edits.bases:
        edits.bases[key], edits.taken[key] = log, {}
    base, incident = edits.bases[key], opened.incident

    def changed() -> None:
        report = st.session_state[key]
        last = max((row.line for row in base.rows), default=0)
        rows = [
            _with_cells(incident, row, report["edited_rows"].get(i, {}))
            for i, row in enumerate(base.rows)
            if i not in report["deleted_rows"]
        ]
        added = enumerate(report["added_rows"], last + 1)
        rows += [_with_cells(incident, LogRow(line=line), cells) for line, cells in added]
        if report == edits.taken[key]:
            return
        edits.taken[key] = deepcopy(dict(report))
        with messages.reporting("log-rows"):
            if stored:
                LOGS.change(opened, stored, stored.value.replace(rows=rows))
            else:
                add_logs(opened, [base.replace(rows=rows, name=_("Edited example"))])

    cells = {name: [_text(incident, getattr(row, name)) for row in base.rows] for name in COLUMNS}
    frame = pd.DataFrame({"line": [str(row.line) for row in base.rows], **cells}, dtype="string")
    with st.container(key="grid-log"):
        st.data_editor(
            frame,
            key=key,
            on_change=changed,
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            disabled=["line"],
            column_config={"line": _("Row"), **say_all(COLUMNS)},
        )
    messages.draw_message("log-rows")
