"""The trainer's events: scripted beforehand, or fired during a session."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.model import TRIAGES
from core.model.clock import parse_minute
from core.model.edits import fresh_ids
from core.text import joined, msg, plural_msg
from core.training.session import Session
from core.training.state import State, Step, with_steps
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.situation import describe
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.training.classes import fire_in
from dashboard.widgets import messages
from dashboard.widgets.editors import events

FOUND, GROUNDED, ARRIVE = (
    msg("More casualties are found"),
    msg("Helicopters are grounded"),
    msg("Ambulances arrive"),
)
KINDS = (FOUND, GROUNDED, ARRIVE, *events.KINDS)
# Lists of rows by part, without their ids and minute.
Happening = dict[str, list[dict[str, Any]]]


def _ask(incident: Incident) -> Happening:
    what = st.selectbox(_("What happens"), KINDS, format_func=say, width=280)
    if what == GROUNDED:
        flying = (v for v in incident.vehicles if v.kind == "helicopter")
        return {"events": [{"vehicle": v.id, "set": {"available": False}} for v in flying]}
    if what in events.KINDS:
        return {"events": list(filter(None, [events.ask(incident, what)]))}
    names = place_names(incident.stations)
    count = st.number_input(_("How many"), 1, 200, 3, width=120)
    at = st.selectbox(
        _("At", context="place"), list(names), format_func=names.__getitem__, width=200
    )
    if what == ARRIVE:
        return {"vehicles": [{"kind": "ambulance", "base": at}] * count}
    triage = st.selectbox(_("Triage"), TRIAGES, format_func=triage_label, width=120)
    row = {"station": at, "triage": triage, "needs_level1": st.checkbox(_("Need level 1"))}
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
    incident = opened.incident
    with st.container(horizontal=True, vertical_alignment="bottom"):
        when = st.text_input(_("When"), incident.clock(20), width=90)
        happening = _ask(incident)
        if st.button(_("Add to the script"), disabled=not any(happening.values())):
            with messages.reporting("script"):
                minute = parse_minute(when, incident.start)
                if minute < 0:
                    raise InputError(msg("{when} is before the start of the incident", when=when))
                opened.change(with_steps(incident, [_step(happening, minute, incident)]))
                messages.confirm("script", msg("Added at {time}.", time=incident.clock(minute)))
            st.rerun()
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


def fire(incident: Incident, sessions: Callable[[], Iterable[Session]], label: str) -> None:
    """In each attempt that is under way, at its own minute. The saved incident stays as it is."""

    def now(happening: Happening) -> None:
        with messages.reporting("exercise"):
            count = fire_in(sessions(), partial(_step_now, happening))
            fired = plural_msg("Fired in {count} attempt.", "Fired in {count} attempts.", count)
            messages.confirm("exercise", fired)

    with st.container(horizontal=True, vertical_alignment="bottom"):
        happening = _ask(incident)
        st.button(label, on_click=now, args=(happening,), disabled=not any(happening.values()))


def _step_now(happening: Happening, state: State) -> Step:
    return _step(happening, state.now, state.incident)
