"""A table of stored work. Each edit or paste is one action, on the state as it is stored now.

Streamlit loses quick edits if a table's input changes. So the widget keeps the rows that it started
with, and starts afresh only when they change from elsewhere: by Undo, another tab or a new start.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from copy import deepcopy
from functools import partial
from typing import Any, NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st
from pandas.io.formats.style import Styler

from core import InputError
from core.editing.work import Done, State
from core.model import Problem
from dashboard.app.state.saved import Saved
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown
from dashboard.app.text.typed_numbers import number_text, read_number
from dashboard.widgets.editors.grid_edits import Changes, Edit, Edits, Ledger, Settled, settle

MOST_REFUSALS_SHOWN = 10
REMARK = "remark"
# The colours of the bar for what is assumed, in page.css.
_REMARK_STYLE: dict[str, Any] = {"background-color": "#f1ecf8", "color": "#5b32a3"}
# Fields in which three digits after a point or comma are always decimals.
_BELOW_THOUSAND = ("lat", "lon", "rts", "survival", "decline_per_min", "busy")


class Table(NamedTuple):
    """The id of each row, the rows, and Streamlit's column settings.

    A refusal names a row by its position and first cell, unless the table has `row_names`.
    """

    ids: Sequence[Hashable]
    frame: pd.DataFrame
    config: dict[str, Any]
    row_names: Sequence[str] = ()
    # Columns in which a change to one cell may change the others of its row.
    linked: Sequence[str] = ()

    def looks_like(self, other: "Table") -> bool:
        """Whether both have the same rows under the same headings."""
        same_rows = self.ids == other.ids and self.frame.equals(other.frame)
        return same_rows and self.config == other.config


class _Grid:
    """One widget. `shown` is the table that it holds with its saved edits, made from `source`."""

    def __init__(self, name: str, table: Table) -> None:
        self.key = f"{name}-{uuid4().hex}"
        self.first = self.shown = table
        self.source: object = None
        self.is_outdated = False
        self.ledger = Ledger(table.ids, self._first_cell)
        self.report: object = None
        self.last_saved: Changes | None = None
        self.refusals: list[str] = []

    def _first_cell(self, row: int, column: str) -> Any:
        cell = self.first.frame.at[row, column]
        return None if cell is pd.NA else cell


class _Grids(dict[str, _Grid]):
    """By name."""


def number_cells(values: Iterable[float | None]) -> "pd.Series[str]":
    """As text, since the browser drops a number with another language's decimal mark."""
    return pd.Series([number_text(value) for value in values], dtype="string")


def number_column(label: str, *, default: float | None = None, **look: Any) -> Any:
    """The settings for a column of `number_cells`."""
    text = number_text(default) or None
    return st.column_config.TextColumn(label, default=text, alignment="right", **look)


def number_in(cell: object, field: str) -> float | None:
    """Raises `InputError` for this `field` if the cell holds no number beyond doubt."""
    try:
        text = "" if cell is None else str(cell)
        number = read_number(text, below_thousand=field in _BELOW_THOUSAND)
    except InputError as error:
        raise InputError([Problem(str(error), field=field)]) from None
    return int(number) if number is not None and number.is_integer() else number


def draw_grid(
    saved: Saved[State],
    name: str,
    table: Callable[[State], Table],
    action: Callable[[State, Changes], Done[State]],
    *,
    subject: Hashable = None,
    growable: bool = True,
    visible: Sequence[str] | None = None,
    remarks: Mapping[Any, str] | None = None,
) -> Changes | None:
    """Gives the changes that this table last saved, for as long as it shows them.

    `subject` is what `table` depends on beside the state, such as the number of a log. `action`
    keeps the rows in their order, and puts new ones last. `remarks`, by the id of a row, are shown
    in the table's `REMARK` column, which must be empty and disabled. They follow each edit.
    """
    grid = _grid_for(saved, name, table, subject)

    def changed() -> None:
        report = st.session_state[grid.key]
        if report != grid.report:
            grid.report = deepcopy(dict(report))
            _save(saved, grid, table, action, grid.ledger.unsaved(report))

    with st.container(key=f"grid-{name}"):
        st.data_editor(
            grid.first.frame if remarks is None else _with_remarks(grid, remarks),
            key=grid.key,
            on_change=changed,
            column_config=_with_names_pinned(grid.first, visible),
            column_order=visible,
            num_rows="dynamic" if growable else "fixed",
            hide_index=True,
            placeholder="",
            height=min(388, 35 * (len(grid.first.ids) + 1 + 2 * growable) + 3),
        )
    with st.container():
        if grid.refusals:
            st.error(as_markdown("\n".join(grid.refusals[:MOST_REFUSALS_SHOWN])))
    return grid.last_saved


def _with_names_pinned(table: Table, visible: Sequence[str] | None) -> dict[str, Any]:
    """The first column stays in sight when the others scroll, and so does a name that follows."""
    first, *others = visible or table.frame.columns
    pinned = [first, "name"] if others[:1] == ["name"] else [first]
    return table.config | {name: {**table.config.get(name, {}), "pinned": True} for name in pinned}


def _with_remarks(grid: _Grid, remarks: Mapping[Any, str]) -> Styler:
    """As a style, since that can change while the widget keeps its edits and its focus."""
    styled = grid.first.frame.style
    for row in range(len(grid.first.ids)):
        if text := remarks.get(grid.ledger.id_at(row)):
            cell: Any = (row, REMARK)
            styled.format(partial(_shown_as, text), subset=cell)
            styled.set_properties(cell, **_REMARK_STYLE)
    return styled


def _shown_as(text: str, _cell: object) -> str:
    return text


def _grid_for(
    saved: Saved[State], name: str, table: Callable[[State], Table], subject: Hashable
) -> _Grid:
    grids, source = saved.kept(_Grids), (saved.state, subject, language())
    old = grids.get(name)
    present = old.shown if old and old.source == source else table(saved.state)
    if (
        old
        and old.key in st.session_state
        and not old.is_outdated
        and present.looks_like(old.shown)
    ):
        grid = old
    else:
        grid = grids[name] = _Grid(name, present)
        if old and old.is_outdated:
            grid.refusals, grid.last_saved = old.refusals, old.last_saved
    grid.source = source
    return grid


def _save(
    saved: Saved[State],
    grid: _Grid,
    table: Callable[[State], Table],
    action: Callable[[State, Changes], Done[State]],
    edits: Edits,
) -> None:
    # The last one counts, as `do` tries again if another tab saves at the same moment.
    tries: list[tuple[State, Settled[State]]] = []

    def take_valid_edits(state: State) -> Done[State]:
        settled = settle(lambda some: action(state, grid.ledger.changes(some)), edits)
        tries.append((state, settled))
        return settled.done or Done(state, "")

    try:
        saved.do(take_valid_edits)
        state, settled = tries[-1]
        before, after = table(state), table(saved.state)
    except InputError as error:
        grid.refusals, grid.is_outdated, grid.source = [say(str(error))], True, None
        return
    grid.refusals = [_refusal(grid.first, edit, error) for edit, error in settled.refused.items()]
    grid.last_saved = grid.ledger.changes(settled.accepted)
    is_saved = saved.state == (settled.done.state if settled.done else state)
    shows_all = not _changed_untyped(before, after, grid.last_saved)
    if is_saved and shows_all and before.looks_like(grid.shown):
        grid.ledger.note_saved(settled.accepted, before.ids, after.ids)
    else:
        grid.is_outdated = True
    grid.shown, grid.source = after, None


def _changed_untyped(before: Table, after: Table, typed: Changes) -> bool:
    """Whether a `linked` cell changed along, which the browser shows only in a new table."""

    if not after.linked:
        return False

    def linked_cells(table: Table, name: Hashable) -> dict[str, Any]:
        row = table.frame.iloc[list(table.ids).index(name)]
        return {column: row[column] for column in table.linked}

    # A new row's id is only known from its place, which is last.
    new_ids = after.ids[len(after.ids) - len(typed.added) :]
    shown = dict(zip(new_ids, typed.added, strict=False))
    for name, cells in typed.changed.items():
        if name in before.ids and name in after.ids:
            shown[name] = linked_cells(before, name) | dict(cells)
    return any(
        (cells.get(column) or None) != (stored or None)
        for name, cells in shown.items()
        for column, stored in linked_cells(after, name).items()
    )


def _refusal(table: Table, edit: Edit, error: InputError) -> str:
    problem = error.problems[0]
    row = _("New row")
    if edit.row < len(table.row_names):
        row = say(table.row_names[edit.row])
    elif edit.row < len(table.ids):
        row = _("Row {row} ({label})", row=edit.row + 1, label=table.frame.iat[edit.row, 0])
    column = table.config.get(edit.column or problem.field or "")
    place = f"{row}, {column['label']}" if column else row
    outcomes = {
        "add": _("It does not count yet."),
        "cell": _("The last good value still counts."),
        "delete": _("It still counts."),
    }
    return f"{place}: {say(problem.cause).removesuffix('.')}. {outcomes[edit.action]}"
