"""Patients in care over time: one panel a triage class, one line a plan."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from core import Incident
from core.clinical.triage import triage_name
from core.model import TRIAGES
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.referee.series import care_minutes
from dashboard.app.text.language import _
from dashboard.app.text.style import as_chart_text
from dashboard.widgets.charts.panels import axis_number, clock_ticks, panel_layout


def figure(incident: Incident, plans: Sequence[ScoredPlan], height: int = 290) -> go.Figure:
    """Only classes with patients due get a panel. `height` is in pixels."""
    tags = [patient.triage for patient in scene_of(incident).due]
    classes = [triage for triage in TRIAGES if triage in tags] or [TRIAGES[0]]
    titles = [
        _("{triage} in care, of {count}", triage=triage_name(triage), count=tags.count(triage))
        for triage in classes
    ]
    layout, traces = panel_layout(titles, height, shared_y=False), []
    layout["margin"]["t"] = 52
    series = {(p.title, t): care_minutes(p.outcome, t) for p in plans for t in classes}
    end = max((minutes[-1] for minutes in series.values() if minutes), default=60)
    for column, triage in enumerate(classes):
        axis, top = axis_number(column), max(1, tags.count(triage))
        layout[f"xaxis{axis}"] |= clock_ticks(incident, end, max(3, 8 // len(classes)))
        layout[f"yaxis{axis}"] |= {"range": [0, top * 1.05], "dtick": 1 if top < 8 else None}
        for plan in plans:
            trace = _line(incident, plan, [0, *series[plan.title, triage]], end)
            traces.append(
                trace | {"xaxis": f"x{axis}", "yaxis": f"y{axis}", "showlegend": not column}
            )
    return go.Figure(traces, layout)


def _line(incident: Incident, plan: ScoredPlan, minutes: list[float], end: float) -> dict[str, Any]:
    return {
        "type": "scatter",
        "x": [*minutes, end],
        "y": [*range(len(minutes)), len(minutes) - 1],
        "text": [incident.clock(minute) for minute in (*minutes, end)],
        "name": as_chart_text(plan.title),
        "mode": "lines",
        "line": {"color": plan.colour, "shape": "hv", "width": 2.5},
        "hovertemplate": _("{patients} in care at {time}", patients="%{y}", time="%{text}"),
        "legendgroup": plan.colour,
    }
