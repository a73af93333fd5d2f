"""A small timeline in plain HTML, which looks the same on a page and on paper."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from core import Incident
from dashboard.app.templates import render

TICK_STEPS = (5, 10, 15, 30, 60, 120, 240, 480, 1440)
MOST_TICKS = 4
# In per cent of the width. Nearer to an edge, a tick's time would stick out.
FIRST_TICK_AT, LAST_TICK_AT = 4, 94
# The room on either side of the marks: a 25th of their span, and at least two minutes.
MARGINS_IN_SPAN = 25
LEAST_MARGIN_MIN = 2.0

# The first and the last minute on show.
Span = tuple[float, float]


class Mark(NamedTuple):
    """A dot at `start`, or with an `end` a bar. A bar without a colour is lost time."""

    start: float
    end: float | None = None
    colour: str | None = None


class Lane(NamedTuple):
    label: str
    marks: Sequence[Mark]


def span_of(lanes: Sequence[Lane]) -> Span:
    """The minutes that hold every mark, with a margin on either side."""
    marks = [mark for lane in lanes for mark in lane.marks]
    minutes = [mark.start for mark in marks] + [mark.end for mark in marks if mark.end is not None]
    first, last = min(minutes, default=0.0), max(minutes, default=0.0)
    margin = max(LEAST_MARGIN_MIN, (last - first) / MARGINS_IN_SPAN)
    return first - margin, last + margin


def lanes_html(incident: Incident, lanes: Sequence[Lane], span: Span | None = None) -> Markup:
    """The lanes over a clock axis. Give timelines the same `span` to compare them."""
    span = span or span_of(lanes)
    ticks = [(_percent(minute, span), incident.clock(minute)) for minute in _ticks(incident, *span)]
    return render(
        "debrief/lanes.html",
        lanes=[(lane.label, [_shape(mark, span) for mark in lane.marks]) for lane in lanes],
        ticks=[(left, time) for left, time in ticks if FIRST_TICK_AT <= left <= LAST_TICK_AT],
    )


def _percent(minute: float, span: Span) -> float:
    first, last = span
    return 100 * (minute - first) / (last - first)


def _shape(mark: Mark, span: Span) -> tuple[str, str]:
    """The mark's CSS classes, and the style that places and colours it."""
    left = _percent(mark.start, span)
    style = f"left:{left:.1f}%;"
    if mark.colour:
        style += f"background:{mark.colour};"
    if mark.end is None:
        return "sb-dot", style
    style += f"width:{_percent(mark.end, span) - left:.1f}%"
    if mark.colour:
        return "sb-span", style
    return "sb-span sb-lost", style


def _ticks(incident: Incident, first: float, last: float) -> range:
    """At round times of the clock."""
    wanted = (last - first) / MOST_TICKS
    step = next((one for one in TICK_STEPS if one >= wanted), int(wanted) + 1)
    offset = incident.start.hour * 60 + incident.start.minute if incident.start else 0
    return range(-offset % step + step * max(0, int(first // step) - 1), int(last) + 1, step)
