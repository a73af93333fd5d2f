"""Each plan's map, all with the same extent."""

from collections.abc import Sequence

import streamlit as st

from core import Incident
from core.model.scored_plan import ScoredPlan
from dashboard.app.templates import render
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.map.frame import box_around
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map


def draw_plan_maps(incident: Incident, plans: Sequence[ScoredPlan]) -> None:
    """Draw them in one row, but four as two rows of two."""
    view = box_around(incident, [*incident.stations, *used_hospitals(incident, plans)])
    columns = st.columns(2 if len(plans) == 4 else len(plans))
    for number, plan in enumerate(plans):
        with columns[number % len(columns)]:
            st.html(render("dispatch/plan_title.html", plan=plan))
            show_map(view, incident_layer(incident, plan), key=f"plan-map-{number}", height=420)
