"""The trainer's events: scripted beforehand, or fired during a session."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from core import Incident
from core.editing.event_actions import add_events
from core.editing.row_actions import add_rows
from core.model.edits import fresh_ids
from core.text import joined, msg, plural_msg
from core.training.session import Session
from core.training.state import State, Step
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, n_
from dashboard.app.text.situation import describe
from dashboard.app.text.style import as_markdown
from dashboard.training.classes import fire_in
from dashboard.widgets import messages
from dashboard.widgets.editors import events
from dashboard.widgets.form import Form, refusing, whole_number

FOUND, GROUNDED, ARRIVE = (
    msg("More casualties are found"),
    msg("Helicopters are grounded"),
    msg("Ambulances arrive"),
)
KINDS = (FOUND, GROUNDED, ARRIVE, *events.KINDS)
MOST_AT_ONCE = 200
# Lists of rows by part, without their ids and minute.
Happening = dict[str, list[dict[str, Any]]]


def _ask(form: Form, incident: Incident) -> bool:
    """Draw the entries. False if the incident has nothing to which this could happen."""
    form.select("what", _("What happens"), {kind: kind for kind in KINDS}, width=280)
    what = form["what"]
    if what == GROUNDED:
        return any(vehicle.kind == "helicopter" for vehicle in incident.vehicles)
    if what in events.KINDS:
        return events.ask(form, incident, what)
    form.text("count", _("How many"), "3", width=120)
    form.select("at", _("At", context="place"), place_names(incident.stations), width=200)
    if what == FOUND:
        form.select("triage", _("Triage"), events.triage_options(), width=120)
        form.tick("need-level1", _("Need level 1"))
    return bool(incident.stations)


def _happening_in(form: Form, what: str, incident: Incident) -> Happening:
    if what == GROUNDED:
        flying = (v for v in incident.vehicles if v.kind == "helicopter")
        return {"events": [{"vehicle": v.id, "set": {"available": False}} for v in flying]}
    if what in events.KINDS:
        return {"events": [events.event_in(form, what)]}
    with refusing(_("How many")):
        count = whole_number(form["count"], 1, MOST_AT_ONCE)
    if what == ARRIVE:
        return {"vehicles": [{"kind": "ambulance", "base": form["at"]}] * count}
    row = {"station": form["at"], "triage": form["triage"], "needs_level1": form["need-level1"]}
    return {"patients": [row] * count}


def _step(happening: Happening, minute: float, incident: Incident) -> Step:
    data: dict[str, Any] = {"events": [e | {"at_min": minute} for e in happening.get("events", ())]}
    for part in ("patients", "vehicles"):
        names = fresh_ids(part, {row.id for row in getattr(incident, part)})
        rows = happening.get(part, ())
        data[part] = [row | {"id": next(names), "ready_min": minute} for row in rows]
    return Step.from_dict({"at_min": minute, **data})


def script(opened: OpenIncident) -> None:
    """Draw the form that adds an event to the saved incident, and list those it has."""
    incident, form = opened.incident, Form(opened.key("script"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        form.text("when", _("When"), incident.clock(20), width=90)
        can_happen = _ask(form, incident)
        add = messages.reported("script", partial(_add_to_script, opened, form, form["what"]))
        st.button(_("Add to the script"), on_click=add, disabled=not can_happen)
    messages.draw_message("script")
    patients = sum(p.known_min > 0 for p in incident.patients)
    vehicles = sum(v.ready_min > 0 for v in incident.vehicles)
    lines = [describe(incident, e) for e in sorted(incident.events, key=lambda e: e.at_min)]
    lines.append(
        _(
            "{patients} and {vehicles} appear after the start. Edit all this on the Dispatch page.",
            patients=n_("{count:,} patient", "{count:,} patients", patients),
            vehicles=n_("{count:,} vehicle", "{count:,} vehicles", vehicles),
        )
    )
    st.caption(as_markdown(joined(lines, "\n")))


def _add_to_script(opened: OpenIncident, form: Form, what: str) -> None:
    minute = events.minute_in(form["when"], opened.incident)
    ((part, rows),) = _happening_in(form, what, opened.incident).items()
    with refusing():
        if part == "events":
            opened.do(add_events, [row | {"at_min": minute} for row in rows])
        else:
            opened.do(add_rows, part, [row | {"ready_min": minute} for row in rows])
    messages.confirm("script", msg("Added at {time}.", time=opened.incident.clock(minute)))


def fire(incident: Incident, sessions: Callable[[], Iterable[Session]], label: str) -> None:
    """In each attempt that is under way, at its own minute. The saved incident stays as it is."""
    form = Form("fire")

    def now(what: str) -> None:
        with messages.reporting("exercise"):
            happening = _happening_in(form, what, incident)
            with refusing():
                count = fire_in(sessions(), partial(_step_now, happening))
            fired = plural_msg("Fired in {count} attempt.", "Fired in {count} attempts.", count)
            messages.confirm("exercise", fired)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        can_happen = _ask(form, incident)
        st.button(label, on_click=now, args=(form["what"],), disabled=not can_happen)


def _step_now(happening: Happening, state: State) -> Step:
    return _step(happening, state.now, state.incident)
