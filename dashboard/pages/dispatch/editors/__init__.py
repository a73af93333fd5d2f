"""Editing the open incident. Only the open tab is drawn."""

import streamlit as st

from dashboard.pages.dispatch.editors import lists, settings, travel
from dashboard.state.desk import Desk
from dashboard.widgets.editors import events
from dashboard.widgets.toolbar import undo_buttons

TABS = {
    "Hospitals": lists.hospitals,
    "Patients": lists.patients,
    "Vehicles": lists.vehicles,
    "Stations and bases": lists.places,
    "Travel times": travel.draw_travel_editor,
    "Events": events.draw_events,
    "Settings": settings.draw_settings,
}


def draw_editors(desk: Desk) -> None:
    tabs = st.tabs(list(TABS), key="editors", on_change="rerun")
    for tab, editor in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            with tab:
                editor(desk)
    with st.container(horizontal=True):
        undo_buttons(desk, "editors")
