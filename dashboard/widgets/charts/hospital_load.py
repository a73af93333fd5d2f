"""Each hospital's load against its capacity: by triage, and over time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from core import Incident
from core.model import TRIAGES, Hospital
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.referee.series import load_over_time
from core.referee.waits import queue_spans, queues
from dashboard.app.text.language import _
from dashboard.app.text.style import INK, TRIAGE_COLOURS, as_chart_text, triage_label
from dashboard.widgets.charts.markup import bold, one_per_line, without_trace_name
from dashboard.widgets.charts.panels import clock_axis, name_rows, plan_panels
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.map.layer import queue_lines

ROW_PIXELS = 22
TIME_STEPS = 80
# The shade of a step in which someone queues. It lies well above 1, which is a full hospital.
QUEUE = 1.4
# The time axis runs on this long after the last arrival.
RUN_OUT_MIN = 30
_STROKE = {"symbol": "line-ns", "size": 14, "color": "white", "line": {"color": INK, "width": 2.5}}
_DIAMOND = {"symbol": "diamond", "size": 7, "color": "white", "line": {"color": INK, "width": 1}}


def bars(incident: Incident, plans: Sequence[ScoredPlan], *, hourly: bool) -> go.Figure:
    """A panel a plan. With `hourly`, bars and limits are of each hospital's busiest hour."""
    hospitals = used_hospitals(incident, plans)
    rows, names = list(range(len(hospitals))), [as_chart_text(h.label) for h in hospitals]
    chart = plan_panels(plans, 130 + ROW_PIXELS * len(hospitals))
    carried = {trip.triage for plan in plans for trip in plan.outcome.trips}
    for column, plan in enumerate(plans, 1):
        loads = [plan.outcome.loads.get(hospital.id) for hospital in hospitals]
        counts = [(load.busiest_hour if hourly else load.sent) if load else {} for load in loads]
        place = {"row": 1, "col": column, "showlegend": column == 1, "y": rows, "customdata": names}
        for triage in filter(carried.__contains__, TRIAGES):
            chart.add_bar(
                x=[count.get(triage, 0) for count in counts],
                orientation="h",
                name=triage_label(triage),
                legendgroup=triage,
                marker_color=TRIAGE_COLOURS[triage],
                hovertemplate="%{customdata}: %{x}",
                **place,
            )
        _mark_limits(chart, hospitals, place, hourly=hourly)
        _mark_queues(chart, column, incident, plan, hospitals, [sum(c.values()) for c in counts])
    chart.update_layout(barmode="stack", legend_traceorder="normal")
    title = _("Arrivals in its busiest 60 minutes") if hourly else _("Patients sent")
    chart.update_xaxes(title_text=title, rangemode="tozero")
    name_rows(chart, [hospital.label for hospital in hospitals])
    return chart


def _mark_limits(
    chart: go.Figure, hospitals: Sequence[Hospital], place: dict[str, Any], *, hourly: bool
) -> None:
    """A stroke at each hospital's limit for all patients, and a diamond at that for T1s."""
    if hourly:
        labels = {"total_per_hour": _("Limit an hour"), "t1_per_hour": _("T1 limit an hour")}
    else:
        labels = {"beds": _("Beds"), "t1_beds": _("T1 beds")}
    for (field, label), marker in zip(labels.items(), (_STROKE, _DIAMOND), strict=True):
        values = [getattr(hospital, field) for hospital in hospitals]
        if any(value is not None for value in values):
            chart.add_scatter(
                x=values,
                mode="markers",
                name=label,
                legendgroup=field,
                marker=marker,
                hovertemplate="%{customdata}: %{x}",
                **place,
            )


def _mark_queues(
    chart: go.Figure,
    column: int,
    incident: Incident,
    plan: ScoredPlan,
    hospitals: Sequence[Hospital],
    lengths: Sequence[int],
) -> None:
    """The map's mark, at the end of the bar."""
    found = queues(scene_of(incident), plan.outcome)
    for row, hospital in enumerate(hospitals):
        queue = found.get(hospital.id)
        if queue:
            chart.add_annotation(
                x=lengths[row],
                y=row,
                text=bold("!"),
                hovertext=one_per_line(map(as_chart_text, queue_lines(queue))),
                showarrow=False,
                xshift=12,
                width=9,
                bgcolor=INK,
                font={"color": "white", "size": 11},
                row=1,
                col=column,
            )


def _shades(
    loads: Sequence[float | None], spans: Sequence[tuple[float, float]], minutes: Sequence[float]
) -> list[float | None]:
    """The share of the limit up to full, and `QUEUE` for a step in which someone queues."""
    half = (minutes[1] - minutes[0]) / 2
    shades: list[float | None] = []
    for load, minute in zip(loads, minutes, strict=True):
        if any(start < minute + half and minute - half < end for start, end in spans):
            shades.append(QUEUE)
        elif load is None:
            shades.append(None)
        else:
            shades.append(min(load, 1.0))
    return shades


def over_time(incident: Incident, plans: Sequence[ScoredPlan]) -> go.Figure:
    """A heat map for each plan. At least one of the plans must have a trip."""
    hospitals = used_hospitals(incident, plans)
    chart = plan_panels(plans, 110 + ROW_PIXELS * len(hospitals))
    end = RUN_OUT_MIN + max(trip.arrive_min for plan in plans for trip in plan.outcome.trips)
    minutes = np.linspace(0, end, TIME_STEPS).tolist()
    for column, plan in enumerate(plans, 1):
        loads = load_over_time(scene_of(incident), plan.outcome, minutes)
        spans = queue_spans(scene_of(incident), plan.outcome)
        shares = [loads.get(hospital.id, [None] * TIME_STEPS) for hospital in hospitals]
        chart.add_heatmap(
            x=minutes,
            z=[
                _shades(own, spans.get(hospital.id, ()), minutes)
                for own, hospital in zip(shares, hospitals, strict=True)
            ],
            customdata=[[share or 0 for share in own] for own in shares],
            text=[[incident.clock(minute) for minute in minutes]] * len(hospitals),
            hovertemplate=without_trace_name(
                _("{share} at {time}", share="%{customdata:.0%}", time="%{text}")
            ),
            hoverongaps=False,
            coloraxis="coloraxis",
            ygap=2,
            row=1,
            col=column,
        )
    chart.update_layout(
        margin_t=30,
        coloraxis={
            "cmin": 0,
            "cmax": QUEUE + 0.1,
            "colorscale": [(0, "#f4f6f9"), (0.72, "#8fa9c7"), (0.721, INK), (1, INK)],
            "colorbar": {
                "tickvals": [0, 1, QUEUE],
                "ticktext": [
                    _("empty", context="load"),
                    _("full", context="load"),
                    _("queue", context="load"),
                ],
                "thickness": 12,
            },
        },
    )
    name_rows(chart, [hospital.label for hospital in hospitals])
    clock_axis(chart, incident, end)
    return chart
