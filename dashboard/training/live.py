"""The dispatcher's view of a live exercise."""

from operator import attrgetter

import pandas as pd
import streamlit as st

from core.model import ScoredTrip
from core.referee import scene_of
from core.text import msg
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
from dashboard.widgets import banners, messages, unsaved_inputs
from dashboard.widgets.map.frame import first_view
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.tabs import open_tab

PATIENTS, HOSPITALS = msg("Patients"), msg("Hospitals")


def draw_live_view(opened: OpenIncident, session: Session, state: State) -> None:
    """Draw the counts, the map and the proposals as of `state`. Overrides go to `session`."""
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
        title, tab = open_tab("live-tabs", [PATIENTS, HOSPITALS])
        if title == PATIENTS:
            tab.dataframe(_patients(state), hide_index=True, height=360, key="live-patients")
        else:
            tab.dataframe(_hospitals(state), hide_index=True, height=360)


def _hospitals(state: State) -> pd.DataFrame:
    names = place_names(state.known.hospitals)
    rooms = [(names[name], room) for name, room in situation.room_texts(state).items()]
    return pd.DataFrame(rooms, columns=[_("Hospital"), _("Coming hour")])


def _patients(state: State) -> pd.DataFrame:
    """The latest report first."""
    trips = {trip.patient: trip for trip in state.outcome.trips}
    reasons = {left.patient: left.reason for left in state.outcome.left}
    as_reported = sorted(scene_of(state.known).patients.values(), key=attrgetter("known_min"))
    rows = []
    for patient in reversed(as_reported):
        if patient.id in trips:
            cells = _trip_cells(state, trips[patient.id])
        else:
            cells = [say(reasons.get(patient.id, _("stays"))), "", "", ""]
        rows.append([patient.id, triage_label(patient.triage), *cells])
    header = [_("Patient"), _("Triage"), _("Hospital"), _("Physician"), _("Vehicle"), _("Status")]
    return pd.DataFrame(rows, columns=header)


def _trip_cells(state: State, trip: ScoredTrip) -> list[str]:
    """The hospital, the physician, the vehicle and the status."""
    hospital = scene_of(state.known).label(trip.hospital)
    if state.pinned.get(trip.patient) == trip.hospital:
        hospital = _("{hospital} (override)", hospital=hospital)
    time = state.incident.clock(trip.depart_min)
    if trip.depart_min <= state.now:
        status = _("left {time}", time=time)
    else:
        status = _("leaves {time}", time=time)
    return [hospital, trip.planned.physician or "", trip.vehicle or "", status]


def _override(opened: OpenIncident, session: Session, state: State, staying: list[str]) -> None:
    names = place_names(state.known.hospitals)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        patient = unsaved_inputs.optional_choice(
            _("Override for"),
            {name: name for name in sorted(staying)},
            placeholder=_("Patient"),
            key=opened.key(f"override-{opened.attempt}"),
            width=170,
        )
        hospital = unsaved_inputs.optional_choice(
            _("Send to"),
            names,
            placeholder=_("Hospital"),
            key=opened.key(f"override-to-{opened.attempt}"),
            width=240,
        )
        st.button(
            _("Override"),
            disabled=not (patient and hospital),
            on_click=moves.act,
            args=(session, lambda now: override(now, patient or "", hospital or "")),
        )
