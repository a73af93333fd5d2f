"""Where the minutes went: the mean time from injury to care, stage by stage."""

from collections.abc import Sequence

import plotly.graph_objects as go

from core import Incident
from core.model import Triage
from core.model.scored_plan import ScoredPlan
from core.referee.second_look import STAGES, mean_stages
from dashboard.app.text.language import _, say
from dashboard.app.text.style import triage_label
from dashboard.widgets.charts.panels import name_rows, panels

SHADES = ("#d5dce4", "#8fa9c7", "#3f6ea5", "#1d2733")
CLASSES: tuple[Triage, ...] = ("T1", "T2")
# A shorter stage has no room for its figure.
LEAST_LABELLED_MINUTES = 2


def figure(incident: Incident, plans: Sequence[ScoredPlan]) -> go.Figure:
    """A panel each for T1 and T2, with one stacked bar a plan."""
    chart = panels(
        [_("Mean minutes of a {triage}", triage=triage_label(triage)) for triage in CLASSES],
        90 + 30 * len(plans),
    )
    for column, triage in enumerate(CLASSES, 1):
        means = [mean_stages(incident, plan.outcome, triage) or [0] * len(STAGES) for plan in plans]
        for stage, shade, minutes in zip(STAGES, SHADES, zip(*means, strict=True), strict=True):
            chart.add_bar(
                x=minutes,
                text=[
                    f"{minute:.0f}" if minute >= LEAST_LABELLED_MINUTES else ""
                    for minute in minutes
                ],
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                orientation="h",
                name=say(stage),
                legendgroup=stage,
                showlegend=column == 1,
                marker_color=shade,
                hovertemplate="%{x:.0f} min",
                row=1,
                col=column,
            )
    chart.update_layout(barmode="stack", margin_t=52, legend_traceorder="normal")
    chart.update_xaxes(matches="x")
    name_rows(chart, [plan.title for plan in plans])
    return chart
