"""The editors of hospitals, patients, vehicles and places."""

from functools import partial
from itertools import islice

import streamlit as st

from core.clinical.triage import triage_name
from core.importing.tables.rows import RECORDS
from core.model import TRIAGES
from core.model.clock import parse_minute
from core.model.edits import add_rows, fresh_ids, ids_in_use
from core.model.parts import VEHICLE_TYPES
from core.text import joined, msg, plural_msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import COLUMNS, VITALS, place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import triage_label
from dashboard.dispatch.editors import vitals
from dashboard.widgets import messages, needs
from dashboard.widgets.editors import grid, rows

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


def _list(opened: OpenIncident, part: str, hint: str = HOW) -> None:
    columns = COLUMNS[part]
    with st.container(horizontal=True, vertical_alignment="center"):
        extras = any(column.extra for column in columns)
        everything = extras and st.toggle(_("More columns"), key=f"more-{part}")
        signs = part == "patients" and st.toggle(_("Vital signs"), key="vital-signs")
        st.caption(say(hint))
    visible = [c.field for c in columns if c not in VITALS and (everything or not c.extra)]
    if signs:
        if not everything:
            visible = visible[:2]  # The patient and the triage.
        visible += [column.field for column in VITALS]
    grid.draw_grid(
        opened, part, partial(rows.table, part), partial(rows.apply, part), visible=visible
    )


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
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = st.number_input(_("How many"), 1, 1000, 20, width=130)
        triage = st.selectbox(_("Triage"), TRIAGES, 1, format_func=triage_label, width=130)
        station = st.selectbox(
            _("At", context="station"), list(stations), format_func=stations.__getitem__, width=220
        )
        ready = st.text_input(_("Ready", context="time"), opened.incident.clock(0), width=110)
        level1 = st.checkbox(_("Need level 1"))
        patient = {"triage": triage, "station": station, "needs_level1": level1}
        name = triage_name(triage)
        label = n_(
            "Add {count:,} {triage} patient", "Add {count:,} {triage} patients", count, triage=name
        )
        done = plural_msg(
            "Added {count:,} {triage} patient at the end of the list.",
            "Added {count:,} {triage} patients at the end of the list.",
            count,
            triage=name,
        )
        _add_button(opened, "patients", count, patient, ready, (label, done))
    messages.draw_message("patients")
    _list(opened, "patients")
    needs.draw_declined(opened)
    vitals.draw_vital_signs(opened)


def vehicles(opened: OpenIncident) -> None:
    """Draw the form that adds many vehicles at once, and their table."""
    bases = place_names(opened.incident.places)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = st.number_input(_("How many"), 1, 1000, 5, width=130)
        names = {name: say(VEHICLE_NAMES[name]) for name in VEHICLE_TYPES}
        kind = st.selectbox(_("Kind"), list(names), format_func=names.__getitem__, width=250)
        base = st.selectbox(
            _("Starting at"),
            list(bases),
            None,
            bases.__getitem__,
            placeholder=_("The scene"),
            width=220,
        )
        ready = st.text_input(_("Ready", context="time"), opened.incident.clock(0), width=110)
        label = n_("Add {count:,} vehicle", "Add {count:,} vehicles", count)
        done = plural_msg(
            "Added {count:,} vehicle at the end of the list.",
            "Added {count:,} vehicles at the end of the list.",
            count,
        )
        vehicle = {**VEHICLE_TYPES[kind], "base": base}
        _add_button(opened, "vehicles", count, vehicle, ready, (label, done), CODES.get(kind))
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
    carried = incident.replace(settings=incident.settings.replace(carry_t3=True))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(_("T3 patients now stay at the scene, so a bus carries none of them."))
        st.button(_("Take T3 patients to hospital too"), on_click=opened.change, args=(carried,))


def _add_button(
    opened: OpenIncident,
    part: str,
    count: int,
    row: dict[str, object],
    ready: str,
    words: tuple[str, str],
    code: str | None = None,
) -> None:
    label, done = words

    def add() -> None:
        with messages.reporting(part):
            minute = parse_minute(ready, opened.incident.start)
            record = RECORDS[part].from_dict({**row, "id": "new", "ready_min": minute})
            ids = islice(fresh_ids(part, ids_in_use(opened.incident, part), code), count)
            opened.change(
                add_rows(opened.incident, part, [{**dict(record), "id": one} for one in ids])
            )
            messages.confirm(part, done)

    if st.button(label, key=f"add-{part}", type="primary"):
        add()
        st.rerun()
