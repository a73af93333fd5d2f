"""Editing the bases, today's placement, the places of demand, the fleet and the limits."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError
from core.coverage.problem import Coverage
from core.editing.coverage_actions import (
    SETTING_NAMES,
    change_periods,
    change_setting,
    edit_bases,
    edit_demand,
)
from core.editing.row_actions import Values
from core.editing.work import Done, checked_name
from core.text import msg
from dashboard.app.text.language import _, say
from dashboard.app.text.typed_numbers import number_text
from dashboard.coverage.store import OpenProblem
from dashboard.widgets import controls, messages
from dashboard.widgets.editors import grid
from dashboard.widgets.editors.grid_edits import Cells, Changes

_ABOUT = {
    "limit_min": msg("The drive that counts as in time."),
    "service_min": msg("Until the ambulance is back at its base."),
    "move_cost": msg("For the hybrid model: the calls in time that a minute of moving must earn."),
    "busy": msg("Leave it empty to have it worked out from the calls."),
}
_BASE_NUMBERS = {"lat": msg("Latitude"), "lon": msg("Longitude"), "max_vehicles": msg("Room for")}
_DEMAND_NUMBERS = {
    "lat": msg("Latitude"),
    "lon": msg("Longitude"),
    "limit_min": SETTING_NAMES["limit_min"],
}


def draw_editor(opened: OpenProblem) -> None:
    """The tables of bases, periods and demand, and the settings. Each edit is saved at once."""
    left, right = st.columns([3, 2])
    with left:
        grid.draw_grid(opened, "bases", _bases, _edit_bases)
    with right:
        grid.draw_grid(opened, "periods", _periods, _edit_periods, growable=False)
        with st.container(horizontal=True):
            for field, label in SETTING_NAMES.items():
                present = getattr(opened.state, field)
                controls.value(
                    st.text_input,
                    say(label),
                    present if field == "name" else number_text(present),
                    partial(messages.reported("coverage-settings", _set), opened, field),
                    key=opened.key(field),
                    help=say(_ABOUT[field]) if field in _ABOUT else None,
                    width=160,
                )
        messages.draw_message("coverage-settings")
    st.caption(
        _(
            "The places of demand, with their calls on an average day. An empty time limit is the "
            "general one."
        )
    )
    grid.draw_grid(opened, "demand", _demand, _edit_demand)


def _set(opened: OpenProblem, field: str, text: str) -> None:
    try:
        value = checked_name(text) if field == "name" else grid.number_in(text, field)
        opened.do(change_setting, field, value)
    except InputError as error:
        cause = say(error.problems[0].cause).removesuffix(".")
        raise InputError(
            msg("{label}: {cause}. It was not changed.", label=SETTING_NAMES[field], cause=cause)
        ) from None


def _bases(problem: Coverage) -> grid.Table:
    columns = {"name": pd.Series([base.label for base in problem.bases], dtype="string")}
    config = {"name": st.column_config.TextColumn(_("Base"))}
    for field, label in _BASE_NUMBERS.items():
        columns[field] = grid.number_cells(getattr(base, field) for base in problem.bases)
        config[field] = grid.number_column(say(label))
    for position, period in enumerate(problem.periods):
        field = f"today {position}"
        columns[field] = grid.number_cells(problem.today(position))
        config[field] = grid.number_column(_("Today: {period}", period=period.label))
    return grid.Table([base.id for base in problem.bases], pd.DataFrame(columns), config)


def _edit_bases(problem: Coverage, changes: Changes) -> Done[Coverage]:
    return edit_bases(problem, *_place_changes(changes, "today"), changes.deleted)


def _demand(problem: Coverage) -> grid.Table:
    places = problem.demand
    columns = {"name": pd.Series([say(place.label) for place in places], dtype="string")}
    config = {"name": st.column_config.TextColumn(_("Place"))}
    for field, label in _DEMAND_NUMBERS.items():
        columns[field] = grid.number_cells(getattr(place, field) for place in places)
        config[field] = grid.number_column(say(label))
    for position, period in enumerate(problem.periods):
        field = f"calls {position}"
        columns[field] = grid.number_cells(place.calls[position] for place in places)
        config[field] = grid.number_column(_("Calls: {period}", period=period.label))
    return grid.Table([place.id for place in places], pd.DataFrame(columns), config)


def _edit_demand(problem: Coverage, changes: Changes) -> Done[Coverage]:
    return edit_demand(problem, *_place_changes(changes, "calls"), changes.deleted)


def _place_changes(changes: Changes, by_period: str) -> tuple[dict[str, Values], list[Values]]:
    """The changed and the added rows. Columns such as "today 0" are gathered under `by_period`."""

    def gathered(cells: Cells) -> Values:
        values = _values(cells)
        columns = [column for column in values if column.startswith(f"{by_period} ")]
        numbers = {int(column.split()[1]): values.pop(column) for column in columns}
        return {**values, by_period: numbers}

    changed = {name: gathered(cells) for name, cells in changes.changed.items()}
    return changed, [gathered(cells) for cells in changes.added]


def _values(cells: Cells) -> dict[str, Any]:
    return {
        field: cell if field == "name" else grid.number_in(cell, field)
        for field, cell in cells.items()
    }


def _periods(problem: Coverage) -> grid.Table:
    calls = zip(*(place.calls for place in problem.demand), strict=True)
    columns = {
        "name": pd.Series([say(period.label) for period in problem.periods], dtype="string"),
        "vehicles": grid.number_cells(period.vehicles for period in problem.periods),
        "start_hour": grid.number_cells(problem.start_hours()),
        "minutes": grid.number_cells(period.minutes for period in problem.periods),
        "calls": grid.number_cells(round(sum(in_period), 1) for in_period in calls),
    }
    config = {
        "name": st.column_config.TextColumn(_("Period")),
        "vehicles": grid.number_column(_("Ambulances")),
        "start_hour": grid.number_column(_("First hour")),
        "minutes": grid.number_column(_("Minutes")),
        "calls": grid.number_column(_("Calls"), disabled=True),
    }
    return grid.Table(range(len(problem.periods)), pd.DataFrame(columns), config)


def _edit_periods(problem: Coverage, changes: Changes) -> Done[Coverage]:
    return change_periods(problem, {row: _values(cells) for row, cells in changes.changed.items()})
