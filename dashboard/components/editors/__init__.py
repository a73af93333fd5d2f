"""Editing the open incident. Only the open tab is drawn."""

import streamlit as st

from dashboard.components.editors import events, lists, settings, travel
from dashboard.components.toolbar import undo_buttons
from dashboard.desk import Desk

TABS = {
    "Hospitals": lists.hospitals,
    "Patients": lists.patients,
    "Vehicles": lists.vehicles,
    "Stations and bases": lists.places,
    "Travel times": travel.show,
    "Events": events.show,
    "Settings": settings.show,
}


def show(desk: Desk) -> None:
    tabs = st.tabs(list(TABS), key="editors", on_change="rerun")
    for tab, editor in zip(tabs, TABS.values(), strict=True):
        if tab.open:
            with tab:
                editor(desk)
    with st.container(horizontal=True):
        undo_buttons(desk, "editors")
