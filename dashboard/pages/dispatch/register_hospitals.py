"""The offer to give an incident that has a scene and no hospitals those of the register."""

import streamlit as st

from core.text import msg
from core.travel.nearby import nearby_hospitals
from core.travel.towns import Position
from dashboard.state.desk import Desk
from dashboard.text.language import _, say
from dashboard.widgets import messages

NEAREST = 8
SPOT = "register"
ADDED = msg(
    "Capacities are invented and levels partly guessed: check them under Edit the incident."
)


def draw_register_offer(desk: Desk) -> None:
    scene = next((one.position for one in desk.incident.stations if one.position), None)
    if scene is None or desk.incident.hospitals:
        st.empty()
        return
    with st.container():
        st.button(
            _("Add the nearby hospitals from the register"),
            type="primary",
            on_click=_add,
            args=(desk, scene),
        )
        messages.draw_message(SPOT)


def _add(desk: Desk, scene: Position) -> None:
    incident = desk.incident
    if incident.hospitals:
        return
    with messages.reporting(SPOT):
        hospitals = nearby_hospitals(scene, NEAREST, [place.id for place in incident.places])
        desk.change(incident.replace(hospitals=hospitals))
        messages.confirm("place", say(ADDED))
