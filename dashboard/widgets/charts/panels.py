"""What the figures share: panels, clock axes and the order of hospitals."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Incident
from dashboard.text.language import number
from dashboard.text.shown import Shown
from dashboard.text.style import INK, as_chart_text

_STEPS_MIN = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)
_GRID = {"gridcolor": "#e8ecf1", "zeroline": False, "automargin": True}


def panels(titles: Sequence[str], height: int, *, shared_y: bool = True) -> go.Figure:
    figure = make_subplots(
        cols=len(titles),
        shared_yaxes=shared_y,
        subplot_titles=[as_chart_text(title) for title in titles],
        horizontal_spacing=0.025 if shared_y else 0.08,
        figure=go.Figure(layout={"template": "none"}),
    )
    figure.update_layout(
        height=height,
        separators=number(0.5, ".1f")[1] + number(1000)[1],
        margin={"l": 30, "r": 15, "t": 28, "b": 25},
        font={"family": "Source Sans, sans-serif", "size": 13, "color": INK},
        legend={"orientation": "h", "yref": "container", "y": 1, "yanchor": "top", "x": 0},
    )
    figure.update_annotations(font_size=14)
    figure.update_xaxes(**_GRID)
    figure.update_yaxes(**_GRID)
    return figure


def plan_panels(plans: Sequence[Shown], height: int) -> go.Figure:
    """One panel a plan, titled in its colour, with room above for a legend."""
    figure = panels([plan.title for plan in plans], height)
    for annotation, plan in zip(figure.layout.annotations, plans, strict=True):
        annotation.update(text=f"<b>{annotation.text}</b>", font_color=plan.colour)
    figure.update_layout(margin_t=58)
    figure.update_xaxes(matches="x")
    return figure


def name_rows(figure: go.Figure, names: Sequence[str]) -> None:
    """Rows are numbered from the top, so that two with one name stay apart."""
    short = [as_chart_text(name if len(name) <= 32 else name[:31] + "…") for name in names]
    figure.update_yaxes(
        tickvals=list(range(len(names))),
        ticktext=short,
        range=[len(names) - 0.5, -0.5],
        showgrid=False,
        ticklabelstandoff=6,
    )


def clock_axis(figure: go.Figure, incident: Incident, end_min: float, ticks: int = 5) -> None:
    end_min = max(end_min, 10) * 1.03
    step = next(
        (s for s in _STEPS_MIN if s * ticks >= end_min), 1440 * math.ceil(end_min / 1440 / ticks)
    )
    start = incident.start
    first = -(start.hour * 60 + start.minute) % min(step, 1440) if start else 0
    minutes = range(first, math.ceil(end_min), step)
    figure.update_xaxes(
        range=[0, end_min],
        tickvals=list(minutes),
        ticktext=[incident.clock(minute) for minute in minutes],
        tickangle=0,
    )
