"""The top row: which incident is open, and what can be done with it as a whole."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import streamlit as st

from core.formats.incident_json import exercise_json
from core.formats.samples import sample_text
from core.formats.workbook import workbook_bytes
from core.model import GOALS
from core.model.scored_plan import ScoredPlan
from dashboard.app.state.logs import exercise_of
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.saved import Saved
from dashboard.app.templates import render
from dashboard.app.text.assumptions import notes_of
from dashboard.app.text.language import _, in_this_language, language, say
from dashboard.app.text.wording import GOAL_NAMES
from dashboard.widgets import library, messages
from dashboard.widgets.results_workbook import file_stem, results_workbook


def title(name: str, notes: str) -> None:
    """Draw a page's heading. A sample's name and notes are translated, a user's own are not."""
    st.html(render("widgets/title.html", name=sample_text(name), notes=sample_text(notes)))


@contextmanager
def row(
    opened: OpenIncident, *, drop: Callable[[OpenIncident], None] | None = None
) -> Iterator[None]:
    """The incident's name, the zone that `drop` draws, and the Open menu.

    A page adds its own controls.
    """
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        title(opened.incident.name, notes_of(opened.incident))
        if drop:
            drop(opened)
        library.draw_open_menu(opened)
        yield
    messages.draw_message("open")


def goal(opened: OpenIncident) -> None:
    """Draw the choice of what counts as best, which holds for every page of this tab."""
    # The browser holds a choice by its label, so each language has a widget of its own.
    key = opened.key(f"goal-{language()}")
    st.selectbox(
        _("What counts as best"),
        GOALS,
        index=GOALS.index(opened.goal),
        format_func={goal: say(name) for goal, name in GOAL_NAMES.items()}.__getitem__,
        key=key,
        on_change=lambda: setattr(opened, "goal", st.session_state[key]),
        label_visibility="collapsed",
        width=175,
    )


def undo_buttons(saved: Saved[Any], spot: str) -> None:
    """Draw Undo and Reset. `spot` makes their keys unique on the page."""
    st.button(_("Undo"), key=f"undo-{spot}", on_click=saved.undo, disabled=not saved.history)
    st.button(
        _("Reset"),
        key=f"reset-{spot}",
        on_click=saved.reset,
        disabled=saved.value == saved.original,
        help=_("Back to how it was first opened. Undo takes this back too."),
    )


def downloads(opened: OpenIncident, plans: Sequence[ScoredPlan] = ()) -> None:
    """Draw the Download menu, with results if there are `plans`. A file is made on its click."""
    incident, stem = opened.incident, file_stem(opened.incident.name)
    files = [
        (
            _("Incident (Excel)"),
            f"{stem}.xlsx",
            lambda: workbook_bytes(*exercise_of(opened), language=language()),
        ),
        (_("Incident (JSON)"), f"{stem}.json", lambda: exercise_json(exercise_of(opened)).encode()),
    ]
    if plans:
        results = partial(results_workbook, incident, plans)
        files.insert(0, (_("Results (Excel)"), f"{stem}-results.xlsx", results))
    with st.popover(_("Download")):
        for label, name, make in files:
            st.download_button(
                label, in_this_language(make), name, on_click="ignore", width="stretch"
            )
        st.caption(_("The incident's file also holds its logs and your answers."))
