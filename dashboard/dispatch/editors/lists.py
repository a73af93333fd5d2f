"""The editors of hospitals, patients, vehicles and places."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.clinical.triage import triage_name
from core.editing.patient_actions import carry_t3
from core.editing.row_actions import add_rows
from core.editing.work import Done, StoredWork
from core.model import TRIAGES
from core.model.clock import parse_minute
from core.model.parts import VEHICLE_TYPES
from core.text import joined, msg, plural_msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import COLUMNS, VITALS, place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.situation import describe
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.dispatch.editors import vitals
from dashboard.widgets import controls, messages, needs
from dashboard.widgets.editors import grid, rows
from dashboard.widgets.editors.grid_edits import Changes

HOW = msg("Double-click a cell to change it. Add rows at the bottom; tick one and press Delete.")
VEHICLE_NAMES = {
    "ambulance": msg("ambulance"),
    "ktw": msg("two-seat ambulance (KTW)"),
    "bus": msg("bus"),
    "helicopter": msg("helicopter"),
}
# The list knows these only as ambulances with more seats, so their codes tell them apart.
CODES = {"ktw": "KTW", "bus": "Bus"}
# From this many seats, a vehicle is taken to be meant for the lightly hurt.
BUS_SEATS = 5
MOST_EVENTS_SHOWN = 5
MOST_ADDED = 1000


class _Form:
    """The entries of a form that adds many rows. A callback reads them as they are at the click."""

    def __init__(self, opened: OpenIncident, part: str, **defaults: Any) -> None:
        self._key = opened.key(f"add-{part}")
        self._defaults = {"ready": opened.incident.clock(0), **defaults}

    def __getitem__(self, name: str) -> Any:
        return controls.remembered(f"{self._key}-{name}", self._defaults[name])[0]

    def box(self, name: str, widget: Callable[..., Any], label: str, **look: Any) -> None:
        key = f"{self._key}-{name}"
        controls.value(widget, label, *controls.remembered(key, self[name]), key=key, **look)

    def select(self, name: str, label: str, options: Mapping[Any, str], **look: Any) -> None:
        """A choice that is no longer on offer goes back to the default."""
        key = f"{self._key}-{name}"
        picked, pick = controls.remembered(key, self[name])
        if picked not in options:
            pick(self._defaults[name])
        controls.select(label, options, self[name], pick, key=key, **look)

    def count_box(self) -> None:
        look = {"min_value": 1, "max_value": MOST_ADDED, "width": 130}
        self.box("count", st.number_input, _("How many"), **look)

    def ready_box(self) -> None:
        self.box("ready", st.text_input, _("Ready", context="time"), width=110)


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
    return controls.value(st.toggle, label, *controls.remembered(key, False), key=key)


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
    form = _Form(
        opened, "patients", count=20, triage="T2", station=next(iter(stations)), level1=False
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        form.count_box()
        form.select("triage", _("Triage"), {one: triage_label(one) for one in TRIAGES}, width=130)
        form.select("station", _("At", context="station"), stations, width=220)
        form.ready_box()
        form.box("level1", st.checkbox, _("Need level 1"))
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
    form = _Form(opened, "vehicles", count=5, kind="ambulance", base="")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        form.count_box()
        form.select("kind", _("Kind"), VEHICLE_NAMES, width=250)
        form.select("base", _("Starting at"), bases, width=220)
        form.ready_box()
        label = n_("Add {count:,} vehicle", "Add {count:,} vehicles", form["count"])
        add = messages.reported("vehicles", _add_vehicles)
        st.button(label, key="add-vehicles", type="primary", on_click=add, args=(opened, form))
    kind, vehicle = form["kind"], VEHICLE_TYPES[form["kind"]]
    messages.draw_message("vehicles")
    with st.container():
        if kind == "bus":
            st.caption(
                _(
                    "Assumed: {seats} seats, {load:g} min to load each patient and {handover:g} "
                    "min to hand over. Change that in the table. A T1 always travels alone.",
                    seats=vehicle["seats"],
                    load=vehicle["load_min"],
                    handover=vehicle["handover_min"],
                )
            )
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
    has_bus = any(vehicle.seats >= BUS_SEATS for vehicle in incident.vehicles)
    if incident.settings.carry_t3 or not (adding_bus or has_bus):
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(_("T3 patients now stay at the scene, so a bus carries none of them."))
        st.button(_("Take T3 patients to hospital too"), on_click=opened.do, args=(carry_t3,))


def _add_patients(opened: OpenIncident, form: _Form) -> None:
    patient = {"triage": form["triage"], "station": form["station"], "needs_level1": form["level1"]}
    opened.do(_add_alike, "patients", patient, form["count"], form["ready"])
    done = plural_msg(
        "Added {count:,} {triage} patient at the end of the list.",
        "Added {count:,} {triage} patients at the end of the list.",
        form["count"],
        triage=triage_name(form["triage"]),
    )
    messages.confirm("patients", done)


def _add_vehicles(opened: OpenIncident, form: _Form) -> None:
    vehicle = {**VEHICLE_TYPES[form["kind"]], "base": form["base"] or None}
    prefix = CODES.get(form["kind"])
    opened.do(_add_alike, "vehicles", vehicle, form["count"], form["ready"], prefix)
    done = plural_msg(
        "Added {count:,} vehicle at the end of the list.",
        "Added {count:,} vehicles at the end of the list.",
        form["count"],
    )
    messages.confirm("vehicles", done)


def _add_alike(
    work: StoredWork,
    part: str,
    row: Mapping[str, object],
    count: int,
    ready: str,
    prefix: str | None = None,
) -> Done[StoredWork]:
    minute = parse_minute(ready, work.incident.start)
    if minute < 0:
        raise InputError(msg("{time} is before the start of the incident", time=ready))
    return add_rows(work, part, [{**row, "ready_min": minute}] * count, prefix)
