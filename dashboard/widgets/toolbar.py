"""The top row: which incident is open, and what can be done with it as a whole."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

import streamlit as st

from core.formats.incident_json import exercise_json
from core.formats.samples import sample_text
from core.formats.workbook import workbook_bytes
from core.model import GOALS
from core.model.scored_plan import ScoredPlan
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.templates import render
from dashboard.app.text.assumptions import notes_of
from dashboard.app.text.language import _, in_this_language, language
from dashboard.app.text.wording import GOAL_NAMES
from dashboard.widgets import controls, library, messages, saved_names
from dashboard.widgets.own_picks import compared_incident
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
        title(saved_names.title_of(opened, opened.incident.name), notes_of(opened.incident))
        if drop:
            drop(opened)
        library.draw_open_menu(opened)
        yield
    messages.draw_message("open")


def goal(opened: OpenIncident) -> None:
    """Draw the choice of what counts as best, which holds for every page of this tab."""
    controls.select(
        _("What counts as best"),
        {goal: GOAL_NAMES[goal] for goal in GOALS},
        opened.goal,
        partial(setattr, opened, "goal"),
        key=opened.key("goal"),
        label_visibility="collapsed",
        width=175,
    )


def downloads(opened: OpenIncident, plans: Sequence[ScoredPlan] = ()) -> None:
    """Draw the Download menu, with results if there are `plans`. A file holds what is on show."""
    exercise = opened.work.exercise
    stem = file_stem(opened.incident.name)
    files = [
        (
            _("Incident (Excel)"),
            f"{stem}.xlsx",
            lambda: workbook_bytes(*exercise, language=language()),
        ),
        (_("Incident (JSON)"), f"{stem}.json", lambda: exercise_json(exercise).encode()),
    ]
    if plans:
        results = partial(results_workbook, compared_incident(opened), plans)
        files.insert(0, (_("Results (Excel)"), f"{stem}-results.xlsx", results))
    with st.popover(_("Download")):
        for label, name, make in files:
            st.download_button(
                label, in_this_language(make), name, on_click="ignore", width="stretch"
            )
        st.caption(_("The incident's file also holds its logs and your answers."))
        if any(log.source for log in exercise.logs):
            st.caption(_("It holds the files that you dropped too, with every name in them."))
