"""Editing the open incident. Only the open tab is drawn."""

from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.dispatch.editors import lists, settings, travel
from dashboard.widgets.editors import events
from dashboard.widgets.tabs import open_tab

TABS = {
    msg("Hospitals"): lists.hospitals,
    msg("Patients"): lists.patients,
    msg("Vehicles"): lists.vehicles,
    msg("Stations and bases"): lists.places,
    msg("Travel times"): travel.draw_travel_editor,
    msg("Events"): events.draw_events,
    msg("Settings"): settings.draw_settings,
}


def draw_editors(opened: OpenIncident) -> None:
    title, tab = open_tab("editors", TABS)
    with tab:
        TABS[title](opened)
