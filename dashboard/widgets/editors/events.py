"""Things that change during the incident."""

from typing import Any

import streamlit as st

from core import Incident, InputError
from core.model import TRIAGES
from core.model.clock import parse_minute
from core.model.parts import LIMITS
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import LABELS, place_names
from dashboard.app.text.language import _, say
from dashboard.app.text.situation import SUBJECTS, describe
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import messages

KINDS: dict[str, tuple[str, dict[str, Any]]] = {
    msg("A hospital closes"): ("hospital", {"available": False}),
    msg("A hospital opens"): ("hospital", {"available": True}),
    msg("A hospital's capacity changes"): ("hospital", {}),
    msg("A vehicle drops out"): ("vehicle", {"available": False}),
    msg("A vehicle is back"): ("vehicle", {"available": True}),
    msg("A patient is re-triaged"): ("patient", {}),
}


def draw_events(opened: OpenIncident) -> None:
    """The form that adds an event, and the incident's events in order of time."""
    incident = opened.incident
    with st.container(horizontal=True, vertical_alignment="bottom"):
        when = st.text_input(_("From", context="time"), incident.clock(30), width=110)
        what = st.selectbox(_("What happens"), list(KINDS), format_func=say, width=250)
        event = ask(incident, what)
        if st.button(_("Add event"), type="primary", disabled=event is None):
            with messages.reporting("events"):
                at_min = parse_minute(when, incident.start)
                if at_min < 0:
                    raise InputError(msg("{time} is before the start of the incident", time=when))
                opened.change(
                    incident.replace(events=[*incident.events, {**(event or {}), "at_min": at_min}])
                )
            st.rerun()
    messages.draw_message("events")
    for number, listed in sorted(enumerate(incident.events), key=lambda pair: pair[1].at_min):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                _("Remove"), key=f"remove-event-{number}", on_click=_remove, args=(opened, number)
            )
            st.markdown(as_markdown(describe(incident, listed)))


def ask(incident: Incident, what: str) -> dict[str, Any] | None:
    """Controls for an event's subject and change; None if there is no subject to pick."""
    kind, changes = KINDS[what]
    names = {row.id: row.id for row in getattr(incident, f"{kind}s")}
    if kind == "hospital":
        names = place_names(incident.hospitals)
    subject = st.selectbox(
        say(SUBJECTS[kind]), list(names), format_func=names.__getitem__, width=230
    )
    if kind == "patient":
        triage = st.selectbox(_("New triage"), TRIAGES, format_func=triage_label, width=130)
        changes = {"triage": triage, "needs_level1": st.checkbox(_("Needs level 1"))}
    elif not changes:
        labels = {limit: say(LABELS[limit]) for limit in LIMITS}
        limit = st.selectbox(_("Limit"), LIMITS, 1, format_func=labels.__getitem__, width=150)
        changes = {limit: st.number_input(_("New value"), 0, 100_000, 2, width=130)}
    return None if subject is None else {kind: subject, "set": changes}


def _remove(opened: OpenIncident, number: int) -> None:
    events = opened.incident.events
    with messages.reporting("events"):
        opened.change(opened.incident.replace(events=events[:number] + events[number + 1 :]))
