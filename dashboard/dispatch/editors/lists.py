"""The editors of hospitals, patients, vehicles and places."""

from functools import partial

import streamlit as st

from core import Incident
from core.clinical.triage import triage_name
from core.editing.patient_actions import carry_t3
from core.model import TRIAGES
from core.text import joined, msg, plural_msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import COLUMNS, VITALS, place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.situation import describe
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.dispatch.editors import vitals
from dashboard.widgets import messages, needs, unsaved_inputs
from dashboard.widgets.editors import grid, rows
from dashboard.widgets.editors.add_forms import add_alike, draw_count, draw_ready, draw_vehicle_form
from dashboard.widgets.editors.grid_edits import Changes
from dashboard.widgets.form import Form

HOW = msg("Double-click a cell to change it. Add rows at the bottom; tick one and press Delete.")
MOST_EVENTS_SHOWN = 5


def _list(opened: OpenIncident, part: str, hint: str = HOW) -> None:
    columns = COLUMNS[part]
    with st.container(horizontal=True, vertical_alignment="center"):
        extras = any(column.extra for column in columns)
        everything = extras and _toggle(_("More columns"), f"more-{part}")
        signs = part == "patients" and _toggle(_("Vital signs"), "vital-signs")
        st.caption(say(hint))
    visible = [c.field for c in columns if c not in VITALS and (everything or not c.extra)]
    if signs:
        if not everything:
            visible = visible[:2]  # The patient and the triage.
        visible += [column.field for column in VITALS]
    table, action = partial(rows.grid_table, part), partial(rows.edit, part)
    saved = grid.draw_grid(opened, part, table, action, visible=visible)
    with st.container():
        if saved:
            _say_what_overrides(opened.incident, part, saved)


def _toggle(label: str, key: str) -> bool:
    return unsaved_inputs.tick(label, key=key, widget=st.toggle)


def _say_what_overrides(incident: Incident, part: str, saved: Changes) -> None:
    """A list holds the values at the start, and an event may set the same field later."""
    lines = []
    for event in sorted(incident.events, key=lambda event: event.at_min):
        kind, name = event.subject
        if part == f"{kind}s" and event.set.keys() & saved.changed.get(name, {}).keys():
            lines.append(describe(incident, event))
    if lines:
        note = _("Your change counts only until an event replaces it. Remove that under Events:")
        st.warning(as_markdown("\n".join([note, *lines[:MOST_EVENTS_SHOWN]])))


def hospitals(opened: OpenIncident) -> None:
    """Draw the table of hospitals."""
    _list(opened, "hospitals", joined((HOW, msg("An empty limit is no limit."))))


def places(opened: OpenIncident) -> None:
    """Draw the tables of stations and bases side by side."""
    left, right = st.columns(2)
    with left:
        _list(opened, "stations", _("First-aid stations, where patients wait"))
    with right:
        _list(opened, "bases", _("Bases of ambulances and helicopters"))


def patients(opened: OpenIncident) -> None:
    """Draw the form that adds many patients at once, their table and their vital signs."""
    stations = place_names(opened.incident.stations)
    if not stations:
        st.info(_("Patients wait at a station. Add one first, under the map."))
        return
    form = Form(opened.key("add-patients"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        draw_count(form, 20)
        classes = {one: triage_label(one) for one in TRIAGES}
        form.select("triage", _("Triage"), classes, "T2", width=130)
        form.select("station", _("At", context="station"), stations, width=220)
        draw_ready(form, opened)
        form.tick("level1", _("Need level 1"))
        label = n_(
            "Add {count:,} {triage} patient",
            "Add {count:,} {triage} patients",
            form["count"],
            triage=triage_name(form["triage"]),
        )
        add = messages.reported("patients", _add_patients)
        st.button(label, key="add-patients", type="primary", on_click=add, args=(opened, form))
    messages.draw_message("patients")
    _list(opened, "patients")
    needs.draw_declined(opened)
    vitals.draw_vital_signs(opened)


def vehicles(opened: OpenIncident) -> None:
    """Draw the form that adds many vehicles at once, and their table."""
    bases = {"": _("The scene"), **place_names(opened.incident.places)}
    kind = draw_vehicle_form(opened, bases)
    with st.container():
        _t3_hint(opened, adding_bus=kind == "bus")
        if opened.incident.settings.unlimited_ambulances:
            st.info(
                _(
                    "Ambulances are unlimited: every patient finds one waiting, and listed "
                    "ambulances stay unused. Switch this off under Settings to plan with the list."
                )
            )
    _list(opened, "vehicles")


def _t3_hint(opened: OpenIncident, *, adding_bus: bool) -> None:
    incident = opened.incident
    has_bus = any(vehicle.type_name == "bus" for vehicle in incident.vehicles)
    if incident.settings.carry_t3 or not (adding_bus or has_bus):
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(_("T3 patients now stay at the scene, so a bus carries none of them."))
        st.button(_("Take T3 patients to hospital too"), on_click=opened.do, args=(carry_t3,))


def _add_patients(opened: OpenIncident, form: Form) -> None:
    patient = {"triage": form["triage"], "station": form["station"], "needs_level1": form["level1"]}
    opened.do(add_alike, "patients", patient, form["count"], form["ready"])
    done = plural_msg(
        "Added {count:,} {triage} patient at the end of the list.",
        "Added {count:,} {triage} patients at the end of the list.",
        form["count"],
        triage=triage_name(form["triage"]),
    )
    messages.confirm("patients", done)
