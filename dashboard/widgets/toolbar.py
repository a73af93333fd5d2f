"""The top row: which incident is open, and what can be done with it as a whole."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import streamlit as st

from core.files.incidents import exercise_json
from core.files.workbook import workbook_bytes
from core.model import GOALS
from dashboard.exports.results_workbook import file_stem, results_workbook
from dashboard.state.desk import Desk
from dashboard.state.logs import exercise_of
from dashboard.state.saved import Saved
from dashboard.text.assumptions import notes_of
from dashboard.text.language import _, in_this_language, language, say
from dashboard.text.shown import Shown
from dashboard.text.style import as_html
from dashboard.text.wording import GOAL_NAMES
from dashboard.widgets import library, messages
from dashboard.widgets.table_import import intake
from sample_data import sample_text


def title(name: str, notes: str) -> None:
    name, notes = sample_text(name), sample_text(notes)
    st.html(
        f'<div class="sb-title">{as_html(name)}</div>'
        f'<div class="sb-subtitle" title="{as_html(notes)}">{as_html(notes)}</div>'
    )


@contextmanager
def row(desk: Desk, *, drop: bool = False) -> Iterator[None]:
    """The incident's name and the Open menu; a page adds its own controls."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        title(desk.incident.name, notes_of(desk.incident))
        if drop:
            intake.drop_zone(desk)
        library.draw_open_menu(desk)
        yield
    messages.draw_message("open")


def goal(desk: Desk) -> None:
    # The browser holds a choice by its label, so each language has a widget of its own.
    key = desk.key(f"goal-{language()}")
    st.selectbox(
        _("What counts as best"),
        GOALS,
        index=GOALS.index(desk.goal),
        format_func={goal: say(name) for goal, name in GOAL_NAMES.items()}.__getitem__,
        key=key,
        on_change=lambda: setattr(desk, "goal", st.session_state[key]),
        label_visibility="collapsed",
        width=175,
    )


def undo_buttons(saved: Saved[Any], spot: str) -> None:
    st.button(_("Undo"), key=f"undo-{spot}", on_click=saved.undo, disabled=not saved.history)
    st.button(
        _("Reset"),
        key=f"reset-{spot}",
        on_click=saved.reset,
        disabled=saved.value == saved.original,
        help=_("Back to how it was first opened. Undo takes this back too."),
    )


def downloads(desk: Desk, plans: Sequence[Shown] = ()) -> None:
    incident, stem = desk.incident, file_stem(desk.incident.name)
    files = [
        (
            _("Incident (Excel)"),
            f"{stem}.xlsx",
            lambda: workbook_bytes(*exercise_of(desk), language=language()),
        ),
        (_("Incident (JSON)"), f"{stem}.json", lambda: exercise_json(exercise_of(desk)).encode()),
    ]
    if plans:
        files.insert(
            0,
            (
                _("Results (Excel)"),
                f"{stem}-results.xlsx",
                lambda: results_workbook(incident, plans),
            ),
        )
    with st.popover(_("Download")):
        for label, name, make in files:
            st.download_button(
                label, in_this_language(make), name, on_click="ignore", width="stretch"
            )
        st.caption(_("The incident's file also holds its logs and your answers."))
