"""Editing the bases, today's placement, the fleet and the limits."""

from collections import defaultdict
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError
from core.coverage.problem import Base, Coverage
from core.model.edits import fresh_ids
from core.text import msg
from dashboard.app.text.language import _, say
from dashboard.coverage.store import OpenProblem
from dashboard.widgets import messages
from dashboard.widgets.editors import grid

SETTINGS = {
    "limit_min": (msg("Time limit (min)"), msg("The drive that counts as in time.")),
    "service_min": (msg("Minutes a call takes"), msg("Until the ambulance is back at its base.")),
    "move_cost": (
        msg("Cost of a move"),
        msg("For the hybrid model: the calls in time that a minute of moving must earn."),
    ),
    "busy": (
        msg("Busy share (0 to 1)"),
        msg("Leave it empty to have it worked out from the calls."),
    ),
}
_BASE_COLUMNS = {
    "name": msg("Base"),
    "lat": msg("Latitude"),
    "lon": msg("Longitude"),
    "max_vehicles": msg("Room for"),
}


def draw_editor(opened: OpenProblem) -> None:
    """The tables of bases and periods, and the settings. Each edit is saved at once."""
    left, right = st.columns([3, 2])
    with left:
        grid.draw_grid(opened, "bases", _bases, _with_bases)
    with right:
        grid.draw_grid(opened, "periods", _periods, _with_periods, growable=False)
        with st.container(horizontal=True):
            _setting(opened, st.text_input, "name", msg("Name"))
            for field, (label, about) in SETTINGS.items():
                _setting(
                    opened,
                    st.number_input,
                    field,
                    label,
                    value=None,
                    step=1.0,
                    format="%g",
                    help=say(about),
                )
        messages.draw_message("coverage-settings")


def _setting(opened: OpenProblem, widget: Any, field: str, label: str, **options: Any) -> None:
    key, value = opened.key(field), getattr(opened.state, field)
    st.session_state[key] = float(value) if isinstance(value, int) else value

    def changed() -> None:
        with messages.reporting("coverage-settings"):
            try:
                opened.change(opened.state.replace(**{field: st.session_state[key]}))
            except InputError as error:
                raise InputError(
                    msg(
                        "{label}: {cause}. It was not changed.",
                        label=label,
                        cause=error.problems[0].cause,
                    )
                ) from None

    widget(say(label), key=key, on_change=changed, width=160, **options)


def _bases(problem: Coverage) -> tuple[pd.DataFrame, dict[str, Any]]:
    columns = {"name": pd.Series([base.label for base in problem.bases], dtype="string")}
    config = {"name": st.column_config.TextColumn(say(_BASE_COLUMNS["name"]))}
    numbers = {
        field: (say(label), [getattr(b, field) for b in problem.bases])
        for field, label in list(_BASE_COLUMNS.items())[1:]
    }
    numbers |= {
        f"today {i}": (_("Today: {period}", period=p.label), problem.today(i))
        for i, p in enumerate(problem.periods)
    }
    for field, (label, values) in numbers.items():
        columns[field] = pd.Series(values, dtype="float64")
        config[field] = st.column_config.NumberColumn(label)
    return pd.DataFrame(columns), config


def _with_bases(problem: Coverage, edits: grid.Edits) -> Coverage:
    cells: dict[int, dict[str, Any]] = defaultdict(dict)
    for edit, value in edits.items():
        if edit.action == "cell":
            cells[edit.row][edit.column] = value
        elif edit.action == "add":
            cells[edit.row] |= value
    fresh = fresh_ids("bases", {p.id for p in (*problem.bases, *problem.demand)})
    bases = []
    for row in sorted({*range(len(problem.bases)), *cells}):
        if grid.Edit("delete", row) in edits:
            continue
        own: dict[str, Any]
        if row < len(problem.bases):
            own = dict(problem.bases[row])
        else:
            own = {"id": next(fresh), "today": ()}
        before = own["today"] or [0] * len(problem.periods)
        today = [cells[row].get(f"today {i}", count) or 0 for i, count in enumerate(before)]
        own["today"] = today if any(today) else ()
        own |= {name: cell for name, cell in cells[row].items() if name in _BASE_COLUMNS}
        bases.append(Base.from_dict(own))
    kept = {place.id for place in (*bases, *problem.demand)}
    travel = [leg for leg in problem.travel if leg.origin in kept and leg.destination in kept]
    return problem.replace(bases=bases, travel=travel)


def _periods(problem: Coverage) -> tuple[pd.DataFrame, dict[str, Any]]:
    frame = pd.DataFrame([dict(period) for period in problem.periods])[
        ["name", "vehicles", "minutes"]
    ]
    frame["name"] = [say(period.label) for period in problem.periods]
    frame["calls"] = [
        sum(calls) for calls in zip(*(place.calls for place in problem.demand), strict=True)
    ]
    return frame, {
        "name": st.column_config.TextColumn(_("Period")),
        "vehicles": st.column_config.NumberColumn(_("Ambulances")),
        "minutes": st.column_config.NumberColumn(_("Minutes")),
        "calls": st.column_config.NumberColumn(_("Calls"), format="%.1f", disabled=True),
    }


def _with_periods(problem: Coverage, edits: grid.Edits) -> Coverage:
    periods = list(problem.periods)
    for edit, value in edits.items():
        periods[edit.row] = periods[edit.row].replace(**{edit.column: value})
    return problem.replace(periods=periods)
