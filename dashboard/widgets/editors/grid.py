"""A table whose edits reach the record one by one: a bad cell is refused, and no other.

Streamlit reports all edits since the table was first drawn, and loses some if its input changes.
So the table stays on the record it started from, and starts again only after a change from
elsewhere, such as Undo, or in another language.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st

from core import InputError
from dashboard.app.state.stored import R
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown


class Edit(NamedTuple):
    """`action` is "cell", "add" or "delete". Added rows are numbered on from the last."""

    action: str
    row: int
    column: str = ""


MOST_REFUSALS_SHOWN = 10
Edits = Mapping[Edit, Any]


@dataclass
class _State(Generic[R]):
    base: R
    produced: R
    frame: pd.DataFrame
    config: dict[str, Any]
    key: str
    language: str = field(default_factory=language)
    accepted: Edits = field(default_factory=dict)
    refused: dict[Edit, InputError] = field(default_factory=dict)


@dataclass
class _Grids:
    named: dict[str, _State[Any]] = field(default_factory=dict)


def edits_of(report: Mapping[str, Any], rows: int) -> dict[Edit, Any]:
    """The edits in the state of a `st.data_editor` that started with this many `rows`."""
    edits: dict[Edit, Any] = {Edit("delete", row): True for row in report["deleted_rows"]}
    for row, cells in report["edited_rows"].items():
        if int(row) not in report["deleted_rows"]:
            edits |= {Edit("cell", int(row), column): value for column, value in cells.items()}
    return edits | {Edit("add", rows + i): row for i, row in enumerate(report["added_rows"])}


def settle(
    base: R, apply: Callable[[R, Edits], R], accepted: Edits, wanted: Edits
) -> tuple[R, Edits, dict[Edit, InputError]]:
    """Take every wanted edit that is valid. A refused cell keeps its last good value."""
    taken = {edit: cell for edit, cell in accepted.items() if edit in wanted}
    refused: dict[Edit, InputError] = {}
    try:
        value = apply(base, taken)
    except InputError:
        value, taken = base, {}
    # All new edits are tried at once. A batch that fails is halved until the bad ones stand alone.
    batches = [[edit for edit in wanted if edit not in taken or taken[edit] != wanted[edit]]]
    while batches:
        batch = batches.pop()
        trial = taken | {edit: wanted[edit] for edit in batch}
        try:
            value, taken = apply(base, trial), trial
        except InputError as error:
            if len(batch) == 1:
                refused[batch[0]] = error
            else:
                batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
    return value, taken, refused


def draw_grid(
    saved: Any,
    name: str,
    table: Callable[[R], tuple[pd.DataFrame, dict[str, Any]]],
    apply: Callable[[R, Edits], R],
    *,
    growable: bool = True,
    visible: Sequence[str] | None = None,
) -> None:
    """`table` gives the rows and Streamlit's column settings; its first column names a row."""
    grids = saved.kept(_Grids).named
    state: _State[R] | None = grids.get(name)
    if (
        state is None
        or state.produced != getattr(saved, "incident", saved.state)
        or state.language != language()
        or state.key not in st.session_state
    ):
        state = _State(
            getattr(saved, "incident", saved.state),
            getattr(saved, "incident", saved.state),
            *table(getattr(saved, "incident", saved.state)),
            f"{name}-{uuid4().hex}",
        )
        grids[name] = state

    def changed() -> None:
        # Edits to a table that has been replaced would undo the change that replaced it.
        if grids[name] is not state or getattr(saved, "incident", saved.state) != state.produced:
            return
        wanted = edits_of(st.session_state[state.key], len(state.frame))
        state.produced, state.accepted, state.refused = settle(
            state.base, apply, state.accepted, wanted
        )
        saved.change(state.produced)

    with st.container(key=f"grid-{name}"):
        st.data_editor(
            state.frame,
            key=state.key,
            on_change=changed,
            column_config=state.config,
            column_order=visible,
            num_rows="dynamic" if growable else "fixed",
            hide_index=True,
            placeholder="",
            height=min(388, 35 * (len(state.frame) + 1 + 2 * growable) + 3),
        )
    with st.container():
        if state.refused:
            lines = [_refusal(state, edit, error) for edit, error in state.refused.items()]
            st.error(as_markdown("\n".join(lines[:MOST_REFUSALS_SHOWN])))


def _refusal(state: _State[Any], edit: Edit, error: InputError) -> str:
    def label(column: str | None) -> str:
        return str(state.config[column]["label"]) if column in state.config else ""

    problem = error.problems[0]
    if edit.action == "add":
        row = _("New row")
    else:
        row = _("Row {row} ({label})", row=edit.row + 1, label=state.frame.iat[edit.row, 0])
    place = ", ".join(filter(None, (row, label(edit.column or problem.field))))
    outcome = {"add": _("It does not count yet."), "cell": _("The last good value still counts.")}
    return f"{place}: {say(problem.cause)}. {outcome.get(edit.action) or _('It still counts.')}"
