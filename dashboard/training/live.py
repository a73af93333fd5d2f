"""The dispatcher's view of a live exercise."""

import pandas as pd
import streamlit as st

from core.referee import scene_of
from core.training.proposals import override
from core.training.session import Session
from core.training.state import State
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import situation
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.app.text.style import triage_label
from dashboard.training import moves
from dashboard.training.situation_map import situation_layer
from dashboard.widgets import banners, messages
from dashboard.widgets.map.frame import first_view
from dashboard.widgets.map.map_canvas import show_map


def draw_live_view(opened: OpenIncident, session: Session, state: State) -> None:
    kpis, now = state.outcome.kpis, state.now
    staying = [trip.patient for trip in state.outcome.trips if trip.depart_min > now]
    text = _(
        "{reported} reported: {proposed} proposed, {gone} left for hospital, "
        "{unplaced} without a bed.",
        reported=len(state.known.patients),
        proposed=len(staying),
        gone=kpis.trips - len(staying),
        unplaced=kpis.unplaced,
    )
    news = [f"{say(line)}." for line in situation.news(state)]
    st.html(banners.verdict(text) + banners.alarm(news, side_by_side=True))
    messages.draw_message("exercise")
    left, right = st.columns([2, 3])
    with left:
        gone = {trip.patient for trip in state.outcome.trips if trip.depart_min <= now}
        layer = situation_layer(state, gone)
        show_map(first_view(state.known), layer, key=opened.key("exercise-map"), height=490)
    with right:
        _override(opened, session, state, [*staying, *(one.patient for one in state.outcome.left)])
        patients, hospitals = st.tabs([_("Patients"), _("Hospitals")])
        patients.dataframe(_patients(state), hide_index=True, height=360, key="live-patients")
        names = place_names(state.known.hospitals)
        rooms = [(names[name], room) for name, room in situation.room_texts(state).items()]
        hospitals.dataframe(
            pd.DataFrame(rooms, columns=[_("Hospital"), _("Coming hour")]),
            hide_index=True,
            height=360,
        )


def _patients(state: State) -> pd.DataFrame:
    """The latest report first."""
    scene, trips = scene_of(state.known), {trip.patient: trip for trip in state.outcome.trips}
    reasons, rows = {left.patient: left.reason for left in state.outcome.left}, []
    for patient in reversed(sorted(scene.patients.values(), key=lambda p: p.known_min)):  # noqa: C413
        row = [
            patient.id,
            triage_label(patient.triage),
            say(reasons.get(patient.id, _("stays"))),
            "",
            "",
            "",
        ]
        if trip := trips.get(patient.id):
            where, time = scene.label(trip.hospital), state.incident.clock(trip.depart_min)
            pinned = state.pinned.get(patient.id) == trip.hospital
            row[2:] = [
                _("{hospital} (override)", hospital=where) if pinned else where,
                trip.planned.physician or "",
                trip.vehicle or "",
                _("left {time}", time=time)
                if trip.depart_min <= state.now
                else _("leaves {time}", time=time),
            ]
        rows.append(row)
    return pd.DataFrame(
        rows,
        columns=[
            _("Patient"),
            _("Triage"),
            _("Hospital"),
            _("Physician"),
            _("Vehicle"),
            _("Status"),
        ],
    )


def _override(opened: OpenIncident, session: Session, state: State, staying: list[str]) -> None:
    names = place_names(state.known.hospitals)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        patient = st.selectbox(
            _("Override for"),
            sorted(staying),
            None,
            placeholder=_("Patient"),
            key=opened.key("override"),
            width=170,
        )
        hospital = st.selectbox(
            _("Send to"),
            list(names),
            None,
            names.__getitem__,
            placeholder=_("Hospital"),
            key=opened.key("override-to"),
            width=240,
        )
        st.button(
            _("Override"),
            disabled=not (patient and hospital),
            on_click=moves.act,
            args=(session, lambda now: override(now, patient or "", hospital or "")),
        )
