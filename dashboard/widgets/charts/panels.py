"""What the figures share: panels, clock axes and the order of hospitals."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Incident
from core.model.scored_plan import ScoredPlan
from dashboard.app.text.language import number
from dashboard.app.text.style import INK, as_chart_text
from dashboard.widgets.charts.labels import shortened
from dashboard.widgets.charts.markup import bold

DAY_MIN = 1440
SHORTEST_AXIS_MIN = 10
LONGEST_ROW_NAME = 32
_STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, DAY_MIN)
_GRID = {"gridcolor": "#e8ecf1", "zeroline": False, "automargin": True}
_TITLE = {
    "xref": "paper", "yref": "paper", "y": 1, "xanchor": "center", "yanchor": "bottom",
    "showarrow": False, "font": {"size": 14},
}  # fmt: skip


def panel_layout(titles: Sequence[str], height: int, *, shared_y: bool = True) -> dict[str, Any]:
    """As plain data. A figure made from that is ten times as fast as one that is updated."""
    gap = 0.025 if shared_y else 0.08
    width = (1 + gap) / len(titles) - gap
    layout: dict[str, Any] = {
        "template": {},
        "height": height,
        "separators": number(0.5, ".1f")[1] + number(1000)[1],
        "margin": {"l": 30, "r": 15, "t": 28, "b": 25},
        "font": {"family": "Source Sans, sans-serif", "size": 13, "color": INK},
        "legend": {"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "x": 0},
        "annotations": [],
    }
    for column, title in enumerate(titles):
        left, axis = column * (width + gap), axis_number(column)
        domain = [left, min(1.0, left + width)]
        layout[f"xaxis{axis}"] = {**_GRID, "anchor": f"y{axis}", "domain": domain}
        layout[f"yaxis{axis}"] = {**_GRID, "anchor": f"x{axis}"}
        if title:
            layout["annotations"].append(
                {**_TITLE, "text": as_chart_text(title), "x": left + width / 2}
            )
    return layout


def axis_number(column: int) -> str:
    """Plotly calls the axes x, x2, x3."""
    return str(column + 1) if column else ""


def panels(titles: Sequence[str], height: int, *, shared_y: bool = True) -> go.Figure:
    """Its traces can be added by row and column."""
    figure = make_subplots(
        cols=len(titles), shared_yaxes=shared_y, figure=go.Figure(layout={"template": {}})
    )
    return figure.update_layout(panel_layout(titles, height, shared_y=shared_y))


def plan_panels(plans: Sequence[ScoredPlan], height: int) -> go.Figure:
    """One panel a plan, titled in its colour, with room above for a legend."""
    figure = panels([plan.title for plan in plans], height)
    for annotation, plan in zip(figure.layout.annotations, plans, strict=True):
        annotation.update(text=bold(annotation.text), font_color=plan.colour)
    figure.update_layout(margin_t=58)
    figure.update_xaxes(matches="x")
    return figure


def name_rows(figure: go.Figure, names: Sequence[str]) -> None:
    """Rows are numbered from the top, so that two with one name stay apart."""
    short = [as_chart_text(name) for name in shortened(names, LONGEST_ROW_NAME)]
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=short,
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
        ticklabelstandoff=6,
    )


def clock_axis(figure: go.Figure, incident: Incident, end_min: float, ticks: int = 5) -> None:
    """Label every x axis, which is in minutes from the start, with times of the clock."""
    figure.update_xaxes(clock_ticks(incident, end_min, ticks))


def clock_ticks(incident: Incident, end_min: float, ticks: int) -> dict[str, Any]:
    """The settings of an axis up to `end_min`, with about `ticks` ticks at round times."""
    end_min = max(end_min, SHORTEST_AXIS_MIN) * 1.03
    whole_days = DAY_MIN * math.ceil(end_min / DAY_MIN / ticks)
    step = next((one for one in _STEPS_MIN if one * ticks >= end_min), whole_days)
    first = 0
    if incident.start:
        past_midnight = incident.start.hour * 60 + incident.start.minute
        first = -past_midnight % min(step, DAY_MIN)
    minutes = range(first, math.ceil(end_min), step)
    return {
        "range": [0, end_min],
        "tickvals": list(minutes),
        "ticktext": [incident.clock(minute) for minute in minutes],
        "tickangle": 0,
    }
