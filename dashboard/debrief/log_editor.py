"""Adding a team's log, and correcting it."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Incident
from core.editing import log_actions
from core.editing.record_actions import rename_record
from core.editing.work import LOGS, Done, StoredWork, checked_name
from core.importing.names import Names
from core.importing.tables.values import is_unknown
from core.model import TRIAGES
from core.model.log import TIMES, Log, Time
from core.text import msg
from dashboard.app.server_runs import uninterrupted
from dashboard.app.state.logs import LogsView, add_logs
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.app.text.style import triage_label
from dashboard.importing import intake, sources
from dashboard.widgets import controls, messages
from dashboard.widgets.editors import grid
from dashboard.widgets.editors.grid_edits import Cells, Changes
from dashboard.widgets.editors.rows import minute_in

NAME_LENGTH = 60
COLUMNS = {
    "patient": msg("Patient"),
    "triage": msg("Triage"),
    "hospital": msg("Hospital"),
    "vehicle": msg("Vehicle"),
    "depart_min": msg("Leaves"),
    "arrive_min": msg("Arrives"),
}


@dataclass
class _NewLogs:
    """Each added log leaves an empty form."""

    added: int = 0


def add(opened: OpenIncident) -> None:
    """Draw the form for a new log: dropped, pasted, or empty to be typed in."""
    edits = opened.kept(_NewLogs)
    key = opened.key(f"new-log-{edits.added}")
    name_key = f"{key}-name"
    left, right = st.columns(2)
    with left:
        intake.drop_zone(opened, large=True)
    with right:
        sources.draw_paste_box(f"{key}-paste")

    @uninterrupted()
    def take() -> None:
        with messages.reporting("log"):
            name = checked_name(controls.remembered(name_key, "")[0] or _("Team"))
            pasted = sources.pasted(f"{key}-paste")
            if pasted:
                intake.take_log(opened, pasted, name)
            else:
                add_logs(opened, [Log(name=name)])
            edits.added += 1
            opened.kept(LogsView).adding = False

    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.value(
            st.text_input,
            _("Team or year"),
            *controls.remembered(name_key, ""),
            key=name_key,
            max_chars=NAME_LENGTH,
            width=260,
        )
        if sources.pasted(f"{key}-paste"):
            st.button(_("Score this log"), type="primary", on_click=take)
        else:
            st.button(_("Type it instead"), type="secondary", on_click=take)
    messages.draw_message("log")


def rename(opened: OpenIncident, number: int) -> None:
    """Draw the box for a log's name. An empty name, or one in use, is refused."""

    def renamed(text: str) -> None:
        opened.do(rename_record, LOGS, number, text)

    controls.value(
        st.text_input,
        _("Team or year"),
        opened.work.one(LOGS, number).name,
        messages.reported("log-name", renamed),
        key=opened.key(f"log-name-{number}"),
        max_chars=NAME_LENGTH,
    )
    messages.draw_message("log-name")


def edit(opened: OpenIncident, log: Log, number: int | None) -> None:
    """Draw a log's rows. A sample's made-up log has no `number`, as it is not stored."""

    def log_table(work: StoredWork) -> grid.Table:
        stored = number or log_actions.edited_example(work)
        return _table(work.incident, work.one(LOGS, stored) if stored else log)

    def edit_rows(work: StoredWork, changes: Changes) -> Done[StoredWork]:
        incident = _on_its_clock(work.incident, work.one(LOGS, number) if number else log)
        changed = {row: _values(incident, cells) for row, cells in changes.changed.items()}
        added = [_values(incident, cells) for cells in changes.added]
        if number:
            return log_actions.edit_log(work, number, changed, added, changes.deleted)
        example = log.replace(name=say(log_actions.EDITED_EXAMPLE))
        return log_actions.edit_example(work, example, changed, added, changes.deleted)

    grid.draw_grid(opened, "log", log_table, edit_rows, subject=number)


def _on_its_clock(incident: Incident, log: Log) -> Incident:
    return incident.model_copy(update={"start": log.start_in(incident.start)})


def _table(incident: Incident, log: Log) -> grid.Table:
    incident = _on_its_clock(incident, log)
    cells = {name: [_text(incident, getattr(row, name)) for row in log.rows] for name in COLUMNS}
    names = _hospital_names(incident)
    cells["hospital"] = [names.get(text, text) for text in cells["hospital"]]
    frame = pd.DataFrame({"line": [str(row.line) for row in log.rows], **cells}, dtype="string")
    config = {name: st.column_config.TextColumn(say(label)) for name, label in COLUMNS.items()}
    config["triage"] = st.column_config.SelectboxColumn(
        _("Triage"), options=TRIAGES, format_func=lambda tag: triage_label(str(tag))
    )
    frame["triage"] = frame["triage"].replace("", None)
    config["line"] = st.column_config.TextColumn(_("Row"), disabled=True)
    return grid.Table(list(log_actions.rows_by_id(log)), frame, config, _row_names(log))


def _hospital_names(incident: Incident) -> dict[str, str]:
    """By id, each name that leads back to its hospital alone when it is typed or copied."""
    names = Names.of("hospital", incident.hospitals)
    return {h.id: h.label for h in incident.hospitals if names.candidates(h.label) == [h.id]}


def _row_names(log: Log) -> list[str]:
    """By the line in the team's file, as the first column shows it."""
    return [msg("Row {row}", row=row.line) for row in log.rows]


def _text(incident: Incident, value: Time) -> str:
    if isinstance(value, float):
        return incident.clock(value)
    return value or ""


def _values(incident: Incident, cells: Cells) -> dict[str, Time]:
    values: dict[str, Time] = {}
    for name in cells.keys() & COLUMNS.keys():
        text = str(cells[name] or "").strip()
        if name in TIMES:
            values[name] = None if is_unknown(text) else minute_in(text, name, incident)
        else:
            values[name] = text
    return values
