"""Prepare: make an exercise, see whether it is a good one, and edit its casualties and injects."""

from functools import partial

import streamlit as st

from core.scenarios.quality import ASSUMED, as_on_the_cards, judge_exercise
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import VITALS
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.exercise.plans import await_plans, can_be_played
from dashboard.widgets import messages, unsaved_inputs
from dashboard.widgets.editors import grid, rows
from dashboard.widgets.editors.injects import draw_injects
from dashboard.widgets.incident_form import draw_incident_form

SPOT = "new-exercise"
ON_A_CARD = (
    "id", "triage", "sex", "age", "impression", "injury", "needs_level1", "needs", "station",
    "reported_min", "ready_min",
)  # fmt: skip


def draw_prepare(opened: OpenIncident) -> None:
    """The form for a new exercise, and under it the one that is open."""
    with st.container(border=True, gap="xsmall"):
        opening = draw_incident_form(in_full=True)
        with st.container(horizontal=True, vertical_alignment="center"):
            make = messages.reported(SPOT, opening)
            st.button(_("Make a new exercise"), type="primary", on_click=make)
            st.caption(_("Or go on below with the incident that is open."))
        messages.draw_message(SPOT)
    if not can_be_played(opened.incident):
        return
    st.subheader(_("Is it a good exercise?"), anchor=False)
    with st.container():
        _draw_quality(opened)
    st.subheader(_("Casualties"), anchor=False)
    _draw_casualties(opened)
    st.subheader(_("Injects"), anchor=False)
    draw_injects(opened)


def _draw_casualties(opened: OpenIncident) -> None:
    shows_signs = unsaved_inputs.tick(_("Vital signs"), key="card-signs", widget=st.toggle)
    visible = ["id", "triage", *(column.field for column in VITALS)] if shows_signs else ON_A_CARD
    table, action = partial(rows.grid_table, "patients"), partial(rows.edit, "patients")
    grid.draw_grid(opened, "patients", table, action, visible=visible)


def _draw_quality(opened: OpenIncident) -> None:
    plans = await_plans(opened)
    if plans is None:
        return
    quality = judge_exercise(as_on_the_cards(opened.incident), *plans)
    lines = [f"- {as_markdown(reason)}" for reason in quality.reasons]
    st.markdown("\n".join([f"**{as_markdown(quality.verdict)}**", "", *lines]))
    st.caption(say(ASSUMED))
