"""Each patient's falling survival, up to the moment at which care starts."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from core import Incident
from core.clinical.survival import survival
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from dashboard.app.text.language import _
from dashboard.app.text.style import INK, as_chart_text
from dashboard.widgets.charts.markup import without_trace_name
from dashboard.widgets.charts.panels import clock_axis, plan_panels

CURVE_POINTS = 10


def figure(incident: Incident, plans: Sequence[ScoredPlan], only: Sequence[str] = ()) -> go.Figure:
    """One panel a plan, without T3s. `only` narrows it to the patients with these ids."""
    settings = incident.settings
    due = [p for p in scene_of(incident).due if p.triage != "T3" and (not only or p.id in only)]
    chart = plan_panels(plans, 400)
    end = 10 + max(trip.care_min or 0 for plan in plans for trip in plan.outcome.trips)
    for column, plan in enumerate(plans, 1):
        wanted = {patient.id for patient in due}
        cared = {
            trip.patient: trip
            for trip in plan.outcome.trips
            if trip.care_min is not None and trip.patient in wanted
        }
        place = {"row": 1, "col": column, "showlegend": column == 1}
        for name, colour, in_care in ((_("Waiting"), "#b9c4d0", True), (_("No care"), INK, False)):
            xs: list[float | None] = []
            ys: list[float | None] = []
            for patient in (p for p in due if (p.id in cared) == in_care):
                until = cared[patient.id].care_min if in_care else end
                minutes = np.linspace(max(0, patient.injured_min), until or 0, CURVE_POINTS)
                xs += [*minutes.tolist(), None]
                ys += [*(survival(patient, minute, settings) for minute in minutes), None]
            line = {"color": colour, "width": 1, "dash": "solid" if in_care else "dot"}
            chart.add_scatter(
                x=xs or [None],
                y=ys or [None],
                name=name,
                legendgroup=name,
                mode="lines",
                line=line,
                hoverinfo="skip",
                **place,
            )
        chart.add_scatter(
            x=[trip.care_min for trip in cared.values()],
            y=[trip.survival for trip in cared.values()],
            text=[
                as_chart_text(
                    _(
                        "Patient {patient} at {time}",
                        patient=name,
                        time=incident.clock(trip.care_min or 0),
                    )
                )
                for name, trip in cared.items()
            ],
            name=_("Care starts"),
            legendgroup="care",
            mode="markers",
            marker={"color": plan.colour, "size": 6},
            hovertemplate=without_trace_name("%{text}: %{y:.0%}"),
            **place,
        )
        chart.add_scatter(
            x=[0, end],
            y=[settings.rescue_threshold] * 2,
            name=_("Rescue threshold, {share:.0%}", share=settings.rescue_threshold),
            legendgroup="threshold",
            mode="lines",
            line={"color": INK, "dash": "dash", "width": 2},
            hoverinfo="skip",
            **place,
        )
    chart.update_yaxes(range=[0, 1], tickformat=".0%")
    clock_axis(chart, incident, end, ticks=4)
    return chart
