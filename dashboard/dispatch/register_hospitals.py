"""The offer of hospitals, from the region or the register, for an incident that has none."""

from functools import partial

import streamlit as st

from core import Incident
from core.editing.place_actions import add_nearby_hospitals, add_region_hospitals
from core.places.regions import is_near
from core.places.towns import Position
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages, place_map
from dashboard.widgets.saved_names import short_name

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
    region = region_in_use()
    label, add = _("Add the nearby hospitals from the register"), partial(_add, opened, scene)
    if region and is_near(region, scene) and any(one.position for one in region.hospitals):
        label = _("Add the hospitals of {region}", region=short_name(region.name))
        add = partial(_add_from, opened, region)
    with st.container():
        st.button(as_markdown(label), type="primary", on_click=add)
        messages.draw_message(SPOT)


def _add(opened: OpenIncident, scene: Position) -> None:
    with messages.reporting(SPOT):
        opened.do(add_nearby_hospitals, scene, NEAREST)
        messages.confirm(opened.key(place_map.SPOT), ADDED)


def _add_from(opened: OpenIncident, region: Incident) -> None:
    with messages.reporting(SPOT):
        opened.do(add_region_hospitals, region)
