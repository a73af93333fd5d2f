"""HAEP's own figure: occupied and reserved beds at one hospital, over time."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from core import Incident
from core.model import Hospital
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.referee.series import occupancy
from dashboard.app.text.language import _
from dashboard.app.text.style import INK, as_chart_text
from dashboard.widgets.charts.panels import clock_axis, panels

TIME_STEPS = 200


def figure(incident: Incident, plans: Sequence[ScoredPlan], hospital: Hospital) -> go.Figure:
    """One line a plan. At least one of the plans must have a trip."""
    chart = panels(
        [_("Beds taken, less discharges"), _("Beds kept for the critical")], 360, shared_y=False
    )
    end = 10 + max(trip.care_min or 0 for plan in plans for trip in plan.outcome.trips)
    minutes = np.linspace(0, end, TIME_STEPS).tolist()
    for plan in plans:
        style = {
            "name": as_chart_text(plan.title),
            "legendgroup": plan.colour,
            "mode": "lines",
            "line": {"color": plan.colour, "shape": "hv", "width": 2},
            "hoverinfo": "y+name",
            "row": 1,
        }
        taken = occupancy(scene_of(incident), plan.outcome, hospital.id, minutes)
        chart.add_scatter(x=minutes, y=taken, col=1, **style)
        steps = plan.trace.get("reserved_beds", {}).get(hospital.id) or [(0, 0)]
        starts, counts = zip(*steps, (max(end, steps[-1][0]), steps[-1][1]), strict=True)
        chart.add_scatter(x=starts, y=counts, col=2, showlegend=False, **style)
    if hospital.beds is not None:
        line = {"color": INK, "dash": "dash"}
        chart.add_hline(hospital.beds, line=line, annotation_text=_("Full"), row=1, col=1)
    chart.update_layout(margin_t=58)
    chart.update_yaxes(rangemode="tozero")
    clock_axis(chart, incident, end)
    return chart
