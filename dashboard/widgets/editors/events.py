"""Things that change during the incident."""

from collections import Counter
from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.editing.event_actions import add_events, remove_event
from core.editing.field_names import FIELD_NAMES
from core.model import TRIAGES
from core.model.clock import parse_minute
from core.model.parts import LIMITS
from core.model.record import MOST_MINUTES
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.app.text.situation import SUBJECTS, describe
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import messages
from dashboard.widgets.form import Form, refusing, whole_number

SPOT = "events"
HIGHEST_LIMIT = 100_000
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
    incident, form = opened.incident, Form(opened.key("new-event"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        form.text("when", _("From", context="time"), incident.clock(30), width=110)
        form.select("what", _("What happens"), {kind: kind for kind in KINDS}, width=250)
        has_subject = ask(form, incident, form["what"])
        st.button(
            _("Add event"),
            type="primary",
            disabled=not has_subject,
            on_click=messages.reported(SPOT, partial(_add, opened, form, form["what"])),
        )
    messages.draw_message(SPOT)
    seen: Counter[str] = Counter()
    for event in sorted(incident.events, key=lambda event: event.at_min):
        # An event has no id, so its button goes by its value.
        value = event.model_dump_json()
        seen[value] += 1
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                _("Remove"),
                key=f"remove-event-{hash(value)}-{seen[value]}",
                on_click=messages.reported(SPOT, partial(opened.do, remove_event, event)),
            )
            st.markdown(as_markdown(describe(incident, event)))


def ask(form: Form, incident: Incident, what: str) -> bool:
    """Draw the entries for an event of one of the `KINDS`. False if it can have no subject."""
    kind, changes = KINDS[what]
    names = {row.id: row.id for row in getattr(incident, f"{kind}s")}
    if kind == "hospital":
        names = place_names(incident.hospitals)
    subject = form.select(kind, say(SUBJECTS[kind]), names, width=230)
    if kind == "patient":
        form.select("new-triage", _("New triage"), triage_options(), width=130)
        form.tick("level1", _("Needs level 1"))
    elif not changes:
        limits = {limit: FIELD_NAMES[limit] for limit in LIMITS}
        form.select("limit", _("Limit"), limits, "total_per_hour", width=150)
        form.text("value", _("New value"), "2", width=130)
    return subject is not None


def triage_options() -> dict[str, str]:
    return {triage: triage_label(triage) for triage in TRIAGES}


def event_in(form: Form, what: str) -> dict[str, Any]:
    """What was filled in after `ask`, as an event without its minute."""
    kind, changes = KINDS[what]
    if kind == "patient":
        changes = {"triage": form["new-triage"], "needs_level1": form["level1"]}
    elif not changes:
        with refusing(FIELD_NAMES[form["limit"]]):
            changes = {form["limit"]: whole_number(form["value"], 0, HIGHEST_LIMIT)}
    return {kind: form[kind], "set": changes}


def minute_in(text: str, incident: Incident) -> float:
    """When something is to happen. Raises `InputError` if that lies outside the incident."""
    minute = parse_minute(text, incident.start)
    if minute < 0:
        raise InputError(msg("{time} is before the start of the incident", time=text))
    if minute > MOST_MINUTES:
        raise InputError(msg("{time} is too long after the start of the incident", time=text))
    return minute


def _add(opened: OpenIncident, form: Form, what: str) -> None:
    event = event_in(form, what) | {"at_min": minute_in(form["when"], opened.incident)}
    with refusing():
        opened.do(add_events, [event])
