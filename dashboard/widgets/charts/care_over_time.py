"""Patients in care over time: one panel a triage class, one line a plan."""

from collections.abc import Sequence

import plotly.graph_objects as go

from core import Incident
from core.clinical.triage import triage_name
from core.model import TRIAGES
from core.referee import scene_of
from core.referee.series import care_minutes
from dashboard.text.language import _
from dashboard.text.shown import Shown
from dashboard.text.style import as_chart_text
from dashboard.widgets.charts.panels import clock_axis, panels


def figure(incident: Incident, plans: Sequence[Shown], height: int = 290) -> go.Figure:
    tags = [patient.triage for patient in scene_of(incident).due]
    classes = [triage for triage in TRIAGES if triage in tags] or [TRIAGES[0]]
    titles = [
        _("{triage} in care, of {count}", triage=triage_name(triage), count=tags.count(triage))
        for triage in classes
    ]
    chart = panels(titles, height, shared_y=False)
    series = {(p.title, t): care_minutes(p.outcome, t) for p in plans for t in classes}
    end = max((minutes[-1] for minutes in series.values() if minutes), default=60)
    for column, triage in enumerate(classes, 1):
        for plan in plans:
            minutes = [0, *series[plan.title, triage]]
            chart.add_scatter(
                x=[*minutes, end],
                y=[*range(len(minutes)), len(minutes) - 1],
                text=[incident.clock(minute) for minute in (*minutes, end)],
                name=as_chart_text(plan.title),
                mode="lines",
                line={"color": plan.colour, "shape": "hv", "width": 2.5},
                hovertemplate=_("{patients} in care at {time}", patients="%{y}", time="%{text}"),
                legendgroup=plan.colour,
                showlegend=column == 1,
                row=1,
                col=column,
            )
        top = max(1, tags.count(triage))
        chart.update_yaxes(range=[0, top * 1.05], dtick=1 if top < 8 else None, row=1, col=column)
    chart.update_layout(margin_t=52)
    clock_axis(chart, incident, end, ticks=max(3, 8 // len(classes)))
    return chart
