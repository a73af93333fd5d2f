"""The table of injects: what the trainer tells the team, and when."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from core.editing.inject_actions import edit_injects
from core.editing.work import Done, StoredWork
from core.model import Incident, Inject
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import Column
from dashboard.app.text.language import _
from dashboard.app.text.situation import effect_of
from dashboard.widgets.editors.grid import Table, draw_grid
from dashboard.widgets.editors.grid_edits import Changes
from dashboard.widgets.editors.rows import read_cell

_COLUMNS = (Column("at_min", "clock"), Column("text", "text"), Column("response", "text"))


def draw_injects(opened: OpenIncident) -> None:
    """Each edit is stored at once, and can be undone."""
    st.caption(
        _(
            "Double-click a cell to change it. An inject's effect moves with its time, and is "
            "deleted with it."
        )
    )
    draw_grid(opened, "injects", grid_table, edit)


def grid_table(work: StoredWork) -> Table:
    incident = work.incident
    rows = [
        (incident.clock(inject.at_min), inject.text, inject.response, _effect(incident, inject))
        for inject in incident.injects
    ]
    text = st.column_config.TextColumn
    config = {
        "at_min": text(_("Time", context="column"), width="small"),
        "text": text(_("What the team is told", context="column"), width="large"),
        "response": text(_("Expected response", context="column"), width="large"),
        "effect": text(_("Effect", context="column"), disabled=True),
    }
    frame = pd.DataFrame(rows, columns=list(config), dtype="string")
    return Table([inject.id for inject in incident.injects], frame, config)


def _effect(incident: Incident, inject: Inject) -> str:
    return "; ".join(effect_of(incident, e) for e in incident.events if inject.goes_with(e))


def edit(work: StoredWork, changes: Changes) -> Done[StoredWork]:
    def values(cells: Mapping[str, Any]) -> dict[str, Any]:
        typed = (column for column in _COLUMNS if column.field in cells)
        return {one.field: read_cell(one, work.incident, cells[one.field]) for one in typed}

    changed = {name: values(cells) for name, cells in changes.changed.items()}
    return edit_injects(work, changed, [*map(values, changes.added)], changes.deleted)
