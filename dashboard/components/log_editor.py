"""Adding a team's log, and correcting it."""

from contextlib import suppress
from copy import deepcopy
from pathlib import Path

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.analysis.logs import Log, LogRow, Time
from core.files.tables.layout import kind_of
from core.files.tables.reading import Choices
from core.model.clock import parse_minute
from dashboard.children import Child
from dashboard.components import messages
from dashboard.components.importing import sources, table
from dashboard.desk import Desk
from dashboard.logs import LOGS, add_log, show_log

COLUMNS = {
    "patient": "Patient",
    "hospital": "Hospital",
    "vehicle": "Vehicle",
    "depart_min": "Leaves",
    "arrive_min": "Arrives",
}


def add(desk: Desk) -> None:
    key = desk.key(f"new-log-{desk.memory.get('logs-added', 0)}")
    found = sources.ask(key, "A log with patient and hospital, and where noted vehicle and time")
    source = next((s for s in found if kind_of(s.sheet) == "plan"), found[0] if found else None)
    reading = table.read(source, "plan", Choices(start=desk.incident.start)) if source else None

    def take() -> None:
        with messages.reporting("log"):
            name = st.session_state[f"{key}-name"].strip() or (
                Path(source.file).stem if source else "Team"
            )
            if reading:
                add_log(desk, name, reading)
            else:
                show_log(desk, LOGS.add(desk, Log(name=name)).value)
            desk.memory["logs-added"] = desk.memory.get("logs-added", 0) + 1
            desk.memory["adding-log"] = False

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Team or year", key=f"{key}-name", max_chars=60, width=260)
        label = "Score this log" if reading else "Type it instead"
        st.button(label, type="primary" if reading else "secondary", on_click=take)
    messages.show("log")
    if source and reading:
        table.show(source, reading)


def _text(incident: Incident, value: Time) -> str:
    return incident.clock(value) if isinstance(value, float) else value or ""


def _with_cells(incident: Incident, row: LogRow, cells: dict[str, object]) -> LogRow:
    changes: dict[str, Time] = {
        name: str(text or "").strip() for name, text in cells.items() if name in COLUMNS
    }
    for name in {"depart_min", "arrive_min"} & {*changes}:
        changes[name] = changes[name] or None
        with suppress(InputError):
            changes[name] = changes[name] and parse_minute(str(changes[name]), incident.start)
    return row.replace(**changes)


def edit(desk: Desk, log: Log, stored: Child[Log] | None) -> None:
    """The table stays on the log that it started from, as the incident's editors do."""
    key = desk.key(f"log-{stored.number if stored else 0}")
    if key not in st.session_state or key not in desk.memory:
        desk.memory[key], desk.memory[f"{key}-taken"] = log, None
    base, incident = desk.memory[key], desk.incident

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
        if report == desk.memory.get(f"{key}-taken"):
            return
        desk.memory[f"{key}-taken"] = deepcopy(dict(report))
        with messages.reporting("log-rows"):
            if stored:
                LOGS.change(desk, stored, base.replace(rows=rows))
            else:
                show_log(desk, LOGS.add(desk, base.replace(rows=rows, name="Edited example")).value)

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
            column_config={"line": "Row", **COLUMNS},
        )
    messages.show("log-rows")
