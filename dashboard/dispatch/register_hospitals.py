"""The offer to give an incident that has a scene and no hospitals those of the register."""

import streamlit as st

from core.editing.place_actions import add_nearby_hospitals
from core.places.towns import Position
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _
from dashboard.widgets import messages, place_map

NEAREST = 8
SPOT = "register"
ADDED = msg(
    "Capacities are invented and levels partly guessed: check them under Edit the incident."
)


def draw_register_offer(opened: OpenIncident) -> None:
    """Without an offer it leaves an empty element, so that those below keep their place."""
    scene = next((one.position for one in opened.incident.stations if one.position), None)
    if scene is None or opened.incident.hospitals:
        st.empty()
        return
    with st.container():
        st.button(
            _("Add the nearby hospitals from the register"),
            type="primary",
            on_click=_add,
            args=(opened, scene),
        )
        messages.draw_message(SPOT)


def _add(opened: OpenIncident, scene: Position) -> None:
    with messages.reporting(SPOT):
        opened.do(add_nearby_hospitals, scene, NEAREST)
        messages.confirm(opened.key(place_map.SPOT), ADDED)
