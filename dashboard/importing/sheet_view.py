"""The user's own sheet, each cell coloured by what it was taken for. A click points at a cell."""

import re
from collections.abc import Collection, Mapping
from datetime import datetime, time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.components.v2 import component

from core import InputError
from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.mapping import EVENT, TIME, Spot, letters_of
from core.importing.tables.fields import Kind
from core.importing.tables.tags import colour_name
from core.text import msg
from dashboard.app.templates import render
from dashboard.app.text.language import _
from dashboard.importing.draft import Draft, Pointed, SheetId
from dashboard.importing.offers import NOT_USED, field_label
from dashboard.widgets import messages

# Only this much of a sheet goes to the browser at a time.
ROWS_SHOWN, COLUMNS_SHOWN, MOST_LETTERS = 100, 40, 160
ROWS_BEFORE_A_MARK = 5
SPOT = "go-to-cell"
# The fields with a tint of their own in sheet.css. None of those is a triage colour.
_TINTS = {
    "patient": "who",
    "id": "who",
    "triage": "triage",
    "hospital": "where",
    "name": "where",
    "vehicle": "vehicle",
    "depart_min": "leaves",
    TIME: "leaves",
    "arrive_min": "arrives",
    EVENT: "arrives",
}
_STATES = {"header": msg("Header"), "skipped": msg("Skipped")}
_CELL = r"([A-Z]{1,3})(\d{1,7})"
_HERE = Path(__file__).parent
_SCRIPT = (_HERE / "sheet.js").read_text("utf-8")
_STYLE = (_HERE / "sheet.css").read_text("utf-8")


class _Shown(NamedTuple):
    """`colour` is the cell's own, as RRGGBB."""

    text: str
    tint: str
    meaning: list[str]
    colour: str
    is_marked: bool
    is_pointed: bool


def draw_sheet(
    draft: Draft,
    name: SheetId,
    taken: Mapping[Spot, tuple[str, ...]],
    marked: Collection[Spot],
    kind: Kind | None,
) -> None:
    """`marked` are the cells that a question is about. They are brought into view."""
    sheet = draft.sheets[name]
    own_marks = {(one.row, one.column) for one in marked if (one.file, one.sheet) == name}
    width = max(map(len, sheet.rows))
    top, left = draft.corner or _corner_for(*min(own_marks, default=(0, 0)))
    rows = range(top, min(top + ROWS_SHOWN, len(sheet.rows)))
    columns = range(left, min(left + COLUMNS_SHOWN, width))
    cells = {
        row: [
            _shown(
                sheet, row, i, taken.get(Spot(*name, row, i), ()), kind, own_marks, draft.pointed
            )
            for i in columns
        ]
        for row in rows
    }
    every = [cell for row in cells.values() for cell in row]
    html = render(
        "importing/sheet.html",
        letters={column: letters_of(column) for column in columns},
        rows=cells,
        first_row=sheet.first_row,
        left=left,
        legend=_legend(every),
        has_colours=any(cell.colour for cell in every),
        has_marks=bool(own_marks),
    )
    key = f"sheet-{draft.key}"

    def clicked() -> None:
        corners = st.session_state[key].get("point")
        if corners:
            draft.shown, draft.corner = name, (top, left)
            draft.pointed = _within(sheet, *map(int, corners))

    place = repr((name, top, left, min(own_marks, default=None)))
    mount = component("sheet", js=_SCRIPT, css=_STYLE)
    mount(key=key, data={"html": str(html), "place": place}, on_point_change=clicked)
    if len(sheet.rows) > ROWS_SHOWN or width > COLUMNS_SHOWN:
        _draw_paging(draft, name, rows, left)


def draw_cell_box(draft: Draft, name: SheetId) -> None:
    """For the keyboard, and for cells that are far away."""
    key = f"cell-{draft.key}"

    def go() -> None:
        text, st.session_state[key] = st.session_state[key].strip().upper(), ""
        if text:
            draft.pointed = _cells_named(draft.sheets[name], text)
            draft.shown, draft.corner = name, _corner_for(*draft.pointed[:2])

    st.text_input(
        _("Go to cell"),
        key=key,
        on_change=messages.reported(SPOT, go),
        placeholder=_("Go to cell"),
        label_visibility="collapsed",
        width=130,
    )


def _cells_named(sheet: Sheet, text: str) -> Pointed:
    found = re.fullmatch(f"{_CELL}(?::{_CELL})?", text)
    if not found:
        raise InputError(msg("Name a cell such as C7, or several such as A3:H40."))
    corners = []
    for letters, number in (
        found.group(1, 2),
        found.group(3, 4) if found[3] else found.group(1, 2),
    ):
        column = 0
        for letter in letters:
            column = 26 * column + ord(letter) - ord("A") + 1
        corners += [int(number) - sheet.first_row, column - 1]
    return _within(sheet, *corners)


def _within(sheet: Sheet, row: int, column: int, to_row: int, to_column: int) -> Pointed:
    last_row, last_column = len(sheet.rows) - 1, max(map(len, sheet.rows)) - 1
    top, bottom = sorted(min(max(one, 0), last_row) for one in (row, to_row))
    left, right = sorted(min(max(one, 0), last_column) for one in (column, to_column))
    return Pointed(top, left, bottom, right)


def _corner_for(row: int, column: int) -> tuple[int, int]:
    top = 0 if row < ROWS_SHOWN else row - ROWS_BEFORE_A_MARK
    return top, column - column % COLUMNS_SHOWN


def _text(cell: Cell) -> str:
    """A time without the seconds that a spreadsheet adds."""
    if isinstance(cell, time | datetime) and not cell.second:
        return cell.strftime("%H:%M" if isinstance(cell, time) else "%Y-%m-%d %H:%M")
    return text_of(cell)[:MOST_LETTERS]


def _shown(
    sheet: Sheet,
    row: int,
    column: int,
    taken: tuple[str, ...],
    kind: Kind | None,
    marks: Collection[tuple[int, int]],
    pointed: Pointed | None,
) -> _Shown:
    cells = sheet.rows[row]
    fields = [name for name in dict.fromkeys(taken) if name not in _STATES]
    if "triage" in fields and "first_triage" in fields:
        fields.remove("first_triage")
    if fields:
        tint = _TINTS.get(fields[0], "other") if len(fields) == 1 else "several"
        meaning = [field_label(kind, name) for name in fields]
    elif taken:
        tint, meaning = taken[0], [_STATES[taken[0]]]
    else:
        tint, meaning = "unused", [NOT_USED]
    colour = sheet.colours.get((row, column), "")
    if tint == "header" or not (colour and colour_name(colour)):
        colour = ""
    is_pointed = pointed is not None and (
        pointed.top <= row <= pointed.bottom and pointed.left <= column <= pointed.right
    )
    text = _text(cells[column]) if column < len(cells) else ""
    return _Shown(text, tint, meaning, colour, (row, column) in marks, is_pointed)


def _legend(cells: list[_Shown]) -> dict[str, str]:
    """The tints that are on show, each with its label."""
    together = {"other": msg("Also read"), "several": msg("Several things")}
    labels = {cell.tint: together.get(cell.tint, cell.meaning[0]) for cell in cells if cell.text}
    order = [*_TINTS.values(), *together, *_STATES, "unused"]
    return {tint: labels[tint] for tint in order if tint in labels}


def _draw_paging(draft: Draft, name: SheetId, rows: range, left: int) -> None:
    sheet = draft.sheets[name]

    def move(top: int, first_column: int) -> None:
        draft.look_at(name)
        draft.corner = (max(0, top), max(0, first_column))

    with st.container(horizontal=True, vertical_alignment="center", key="paging"):
        st.caption(
            _(
                "Rows {first:,} to {last:,} of {total:,}",
                first=rows.start + 1,
                last=rows.stop,
                total=len(sheet.rows),
            ),
            width="content",
        )
        steps = [
            (_("Earlier rows"), rows.start > 0, (rows.start - ROWS_SHOWN, left)),
            (_("Later rows"), rows.stop < len(sheet.rows), (rows.stop, left)),
            (_("Columns to the left"), left > 0, (rows.start, left - COLUMNS_SHOWN)),
            (
                _("Columns to the right"),
                left + COLUMNS_SHOWN < max(map(len, sheet.rows)),
                (rows.start, left + COLUMNS_SHOWN),
            ),
        ]
        for label, is_there, corner in steps:
            if is_there:
                st.button(label, on_click=partial(move, *corner), type="tertiary")
