"""A table whose edits reach the incident one by one: a bad cell is refused, and no other.

Streamlit reports all edits since the table was first drawn, and loses some if its input changes.
So the table stays on the incident it started from, and starts again only after a change from
elsewhere, such as Undo.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from uuid import uuid4

import pandas as pd
import streamlit as st

from core import Incident, InputError
from dashboard.desk import Desk
from dashboard.style import as_markdown


class Edit(NamedTuple):
    """`action` is "cell", "add" or "delete". Added rows are numbered on from the last."""

    action: str
    row: int
    column: str = ""


Edits = Mapping[Edit, Any]
Apply = Callable[[Incident, Edits], Incident]


@dataclass
class _State:
    base: Incident
    produced: Incident
    frame: pd.DataFrame
    config: dict[str, Any]
    key: str
    accepted: Edits = field(default_factory=dict)
    refused: dict[Edit, InputError] = field(default_factory=dict)


def edits_of(report: Mapping[str, Any], rows: int) -> dict[Edit, Any]:
    edits: dict[Edit, Any] = {Edit("delete", row): True for row in report["deleted_rows"]}
    for row, cells in report["edited_rows"].items():
        if int(row) not in report["deleted_rows"]:
            edits |= {Edit("cell", int(row), column): value for column, value in cells.items()}
    return edits | {Edit("add", rows + i): row for i, row in enumerate(report["added_rows"])}


def settle(
    base: Incident, apply: Apply, accepted: Edits, wanted: Edits
) -> tuple[Incident, Edits, dict[Edit, InputError]]:
    """Take every wanted edit that is valid. A refused cell keeps its last good value."""
    taken = {edit: value for edit, value in accepted.items() if edit in wanted}
    refused: dict[Edit, InputError] = {}
    try:
        incident = apply(base, taken)
    except InputError:
        incident, taken = base, {}
    batches = [[edit for edit in wanted if edit not in taken or taken[edit] != wanted[edit]]]
    while batches:
        batch = batches.pop()
        trial = taken | {edit: wanted[edit] for edit in batch}
        try:
            incident, taken = apply(base, trial), trial
        except InputError as error:
            if len(batch) == 1:
                refused[batch[0]] = error
            else:
                batches += [batch[len(batch) // 2 :], batch[: len(batch) // 2]]
    return incident, taken, refused


def show(
    desk: Desk,
    name: str,
    table: Callable[[Incident], tuple[pd.DataFrame, dict[str, Any]]],
    apply: Apply,
    *,
    growable: bool = True,
    visible: Sequence[str] | None = None,
) -> None:
    """`table` gives the rows and Streamlit's column settings; its first column names a row."""
    state: _State | None = desk.memory.get(f"grid-{name}")
    if state is None or state.produced != desk.incident or state.key not in st.session_state:
        state = _State(desk.incident, desk.incident, *table(desk.incident), f"{name}-{uuid4().hex}")
        desk.memory[f"grid-{name}"] = state

    def changed() -> None:
        wanted = edits_of(st.session_state[state.key], len(state.frame))
        state.produced, state.accepted, state.refused = settle(
            state.base, apply, state.accepted, wanted
        )
        desk.change(state.produced)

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
            st.error(as_markdown("\n".join(lines[:10])))


def _refusal(state: _State, edit: Edit, error: InputError) -> str:
    def label(column: str | None) -> str:
        return str(state.config[column]["label"]) if column in state.config else ""

    problem = error.problems[0]
    row = (
        "New row"
        if edit.action == "add"
        else f"Row {edit.row + 1} ({state.frame.iat[edit.row, 0]})"
    )
    place = ", ".join(filter(None, (row, label(edit.column or problem.field))))
    outcome = {"add": "It does not count yet.", "cell": "The last good value still counts."}
    return f"{place}: {problem.cause}. {outcome.get(edit.action, 'It still counts.')}"
