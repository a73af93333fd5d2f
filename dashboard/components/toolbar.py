"""The top row: which incident is open, and what can be done with it as a whole."""

import re
from datetime import datetime

import streamlit as st

from core import Incident
from core.files.incidents import incident_json, load_sample, parse_incident
from core.model import GOALS
from core.model.incident import FORMAT
from dashboard.components import messages, picker
from dashboard.desk import Desk, open_incident
from dashboard.style import as_html
from dashboard.wording import GOAL_NAMES
from sample_data import SAMPLES


def file_stem(incident: Incident) -> str:
    return re.sub(r"\W+", "-", incident.name).strip("-").lower()[:60] or "incident"


def title(incident: Incident) -> None:
    notes = as_html(incident.notes)
    st.html(
        f'<div class="sb-title">{as_html(incident.name)}</div>'
        f'<div class="sb-subtitle" title="{notes}">{notes}</div>'
    )


def show(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        title(desk.incident)
        with st.popover("Open", key=desk.key("open")):
            _open_menu(desk)
        picker.show(desk)
        st.selectbox(
            "What counts as best",
            GOALS,
            index=GOALS.index(desk.goal),
            format_func=GOAL_NAMES.__getitem__,
            key=desk.key("goal"),
            on_change=lambda: setattr(desk, "goal", st.session_state[desk.key("goal")]),
            label_visibility="collapsed",
            width=175,
        )
        undo_buttons(desk, "top")
        st.download_button(
            "Download",
            incident_json(desk.incident),
            f"{file_stem(desk.incident)}.json",
            "application/json",
            on_click="ignore",
        )
    messages.show("open")


def undo_buttons(desk: Desk, spot: str) -> None:
    st.button("Undo", key=f"undo-{spot}", on_click=desk.undo, disabled=not desk.history)
    st.button(
        "Reset",
        key=f"reset-{spot}",
        on_click=desk.reset,
        disabled=desk.incident == desk.original,
        help="Back to the incident as it was opened. Undo takes this back too.",
    )


def _open_menu(desk: Desk) -> None:
    st.caption("Samples, with invented capacities and casualties")
    for name, sample in SAMPLES.items():
        st.button(
            sample.title, key=f"sample-{name}", on_click=_open_sample, args=(name,), width="stretch"
        )
    st.caption("Your own")
    st.button("Start an empty incident", on_click=_open_empty, width="stretch")
    key = desk.key("upload")
    st.file_uploader("Incident file (JSON)", key=key, on_change=_open_upload, args=(key,))


def _open_sample(name: str) -> None:
    open_incident(load_sample(name), name)


def _open_empty() -> None:
    start = datetime.now().replace(second=0, microsecond=0)
    open_incident(Incident(format=FORMAT, name="New incident", start=start))


def _open_upload(key: str) -> None:
    with messages.reporting("open"):
        if upload := st.session_state[key]:
            open_incident(parse_incident(upload.getvalue(), upload.name))
