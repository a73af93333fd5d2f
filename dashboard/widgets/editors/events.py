"""Things that change during the incident."""

from typing import Any

import streamlit as st

from core import Incident, InputError
from core.model import TRIAGES, Event
from core.model.clock import parse_minute
from core.model.parts import LIMITS
from dashboard.state.desk import Desk
from dashboard.text.style import as_markdown, triage_label
from dashboard.widgets import messages
from dashboard.widgets.editors.columns import COLUMNS, place_names

_LABELS = {column.field: column.label for columns in COLUMNS.values() for column in columns}
KINDS: dict[str, tuple[str, dict[str, Any]]] = {
    "A hospital closes": ("hospital", {"available": False}),
    "A hospital opens": ("hospital", {"available": True}),
    "A hospital's capacity changes": ("hospital", {}),
    "A vehicle drops out": ("vehicle", {"available": False}),
    "A vehicle is back": ("vehicle", {"available": True}),
    "A patient is re-triaged": ("patient", {}),
}


def describe(incident: Incident, event: Event) -> str:
    kind, name = event.subject
    who = place_names(incident.hospitals)[name] if kind == "hospital" else f"{kind.title()} {name}"
    changes = []
    for field, value in event.set.items():
        if field == "available":
            words = ("closes", "opens") if kind == "hospital" else ("drops out", "is back")
            changes.append(words[bool(value)])
        else:
            shown = {None: "no limit" if field in LIMITS else "unknown"}.get(value, value)
            shown = ("no", "yes")[value] if isinstance(value, bool) else shown
            changes.append(f"{_LABELS.get(field, field)} becomes {shown}")
    return f"{incident.clock(event.at_min)}, {who}: {', '.join(changes)}"


def draw_events(desk: Desk) -> None:
    incident = desk.incident
    with st.container(horizontal=True, vertical_alignment="bottom"):
        when = st.text_input("From", incident.clock(30), width=110)
        event = ask(incident, st.selectbox("What happens", list(KINDS), width=250))
        if st.button("Add event", type="primary", disabled=event is None):
            with messages.reporting("events"):
                at_min = parse_minute(when, incident.start)
                if at_min < 0:
                    raise InputError(f"{when} is before the start of the incident")
                desk.change(
                    incident.replace(events=[*incident.events, {**(event or {}), "at_min": at_min}])
                )
            st.rerun()
    messages.draw_message("events")
    for number, listed in sorted(enumerate(incident.events), key=lambda pair: pair[1].at_min):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Remove", key=f"remove-event-{number}", on_click=_remove, args=(desk, number))
            st.markdown(as_markdown(describe(incident, listed)))


def ask(incident: Incident, what: str) -> dict[str, Any] | None:
    """Controls for an event's subject and change; None if there is no subject to pick."""
    kind, changes = KINDS[what]
    names = {row.id: row.id for row in getattr(incident, f"{kind}s")}
    if kind == "hospital":
        names = place_names(incident.hospitals)
    subject = st.selectbox(kind.title(), list(names), format_func=names.__getitem__, width=230)
    if kind == "patient":
        triage = st.selectbox("New triage", TRIAGES, format_func=triage_label, width=130)
        changes = {"triage": triage, "needs_level1": st.checkbox("Needs level 1")}
    elif not changes:
        limit = st.selectbox("Limit", LIMITS, 1, format_func=_LABELS.__getitem__, width=150)
        changes = {limit: st.number_input("New value", 0, 100_000, 2, width=130)}
    return None if subject is None else {kind: subject, "set": changes}


def _remove(desk: Desk, number: int) -> None:
    events = desk.incident.events
    with messages.reporting("events"):
        desk.change(desk.incident.replace(events=events[:number] + events[number + 1 :]))
