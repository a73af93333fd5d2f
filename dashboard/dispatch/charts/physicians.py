"""MEDTOC's own figures: the load on each physician, and patients by RTS."""

from collections import Counter

import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from core import Incident
from core.algorithms.medtoc import assumed_rts
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from dashboard.app.text.language import _, n_
from dashboard.app.text.style import INK, as_chart_text
from dashboard.widgets.charts.labels import shortened
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.hospital_order import used_hospitals

LONGEST_LABEL = 24


def loads(incident: Incident, plan: ScoredPlan) -> go.Figure:
    """One bar a physician, grouped by hospital. It needs the trace of a MEDTOC plan."""
    staff = plan.trace["physician_loads"]
    patients = Counter(trip.planned.physician for trip in plan.outcome.trips)
    chart = panels([_("Load on each physician")], 360)
    middles, first, hospitals = [], 0, used_hospitals(incident, [plan])
    for hospital in hospitals:
        own = staff.get(hospital.id, {})
        chart.add_bar(
            x=list(range(first, first + len(own))),
            y=list(own.values()),
            hovertext=[
                as_chart_text(
                    n_(
                        "{name}: {count} patient",
                        "{name}: {count} patients",
                        patients[name],
                        name=name,
                    )
                )
                for name in own
            ],
            hoverinfo="text+y",
            marker={"color": plan.colour, "line_width": 0},
            showlegend=False,
        )
        middles.append(first + (len(own) - 1) / 2)
        first += len(own) + 1 + len(own) // 12
    capacity = plan.trace["physician_capacity"]
    chart.add_hline(capacity, line={"color": INK, "dash": "dash"}, annotation_text=_("Capacity"))
    chart.update_layout(bargap=0.1)
    labels = shortened([hospital.label for hospital in hospitals], LONGEST_LABEL)
    chart.update_xaxes(tickvals=middles, ticktext=[*map(as_chart_text, labels)], showgrid=False)
    chart.update_yaxes(title_text=_("7.84 − RTS, added up"))
    return chart


def by_rts(incident: Incident, plan: ScoredPlan) -> go.Figure:
    """One bar a hospital, split by whole points of the Revised Trauma Score."""
    scene, hospitals = scene_of(incident), used_hospitals(incident, [plan])
    counts = Counter(
        (int(assumed_rts(scene.patients[trip.patient])), trip.hospital)
        for trip in plan.outcome.trips
    )
    chart = panels([_("Patients by RTS: lower is worse")], max(360, 90 + 20 * len(hospitals)))
    bands = sorted({band for band, _hospital in counts})
    for step, band in enumerate(bands):
        chart.add_bar(
            x=[counts[band, hospital.id] for hospital in hospitals],
            y=list(range(len(hospitals))),
            orientation="h",
            name=_("{low} to {high}", low=band, high=band + 1),
            marker_color=sample_colorscale("Blues", 1 - step / len(bands))[0],
            hovertemplate=_("{number} patients", number="%{x}"),
        )
    chart.update_layout(barmode="stack", margin_t=58, legend_traceorder="normal")
    name_rows(chart, [hospital.label for hospital in hospitals])
    return chart
