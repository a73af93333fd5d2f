"""A small timeline in plain HTML, which looks the same on a page and on paper."""

from collections.abc import Sequence
from typing import NamedTuple

from core import Incident
from dashboard.app.text.style import as_html

TICK_STEPS = (5, 10, 15, 30, 60, 120, 240, 480, 1440)
MOST_TICKS = 4


class Mark(NamedTuple):
    """A dot at `start`, or with an `end` a bar. A bar without a colour is lost time."""

    start: float
    end: float | None = None
    colour: str | None = None


class Lane(NamedTuple):
    label: str
    marks: Sequence[Mark]


def span_of(lanes: Sequence[Lane]) -> tuple[float, float]:
    minutes = [at for lane in lanes for m in lane.marks for at in m[:2] if at is not None]
    first, last = min(minutes, default=0.0), max(minutes, default=0.0)
    margin = max(2.0, (last - first) / 25)
    return first - margin, last + margin


def lanes_html(
    incident: Incident, lanes: Sequence[Lane], span: tuple[float, float] | None = None
) -> str:
    first, last = span or span_of(lanes)

    def at(minute: float) -> float:
        return 100 * (minute - first) / (last - first)

    def drawn(mark: Mark) -> str:
        style = f"left:{at(mark.start):.1f}%;"
        if mark.colour:
            style += f"background:{mark.colour};"
        if mark.end is None:
            return f'<i class="sb-dot" style="{style}"></i>'
        shape = "sb-span" if mark.colour else "sb-span sb-lost"
        return f'<i class="{shape}" style="{style}width:{at(mark.end) - at(mark.start):.1f}%"></i>'

    rows = "".join(
        f"<span>{as_html(lane.label)}</span><div>{''.join(map(drawn, lane.marks))}</div>"
        for lane in lanes
    )
    axis = "".join(
        f'<b style="left:{at(tick):.1f}%">{as_html(incident.clock(tick))}</b>'
        for tick in _ticks(incident, first, last)
        if 4 <= at(tick) <= 94
    )
    return f'<div class="sb-lanes">{rows}<span></span><div class="sb-axis">{axis}</div></div>'


def _ticks(incident: Incident, first: float, last: float) -> range:
    """At round times of the clock."""
    wanted = (last - first) / MOST_TICKS
    step = next((one for one in TICK_STEPS if one >= wanted), int(wanted) + 1)
    offset = incident.start.hour * 60 + incident.start.minute if incident.start else 0
    return range(-offset % step + step * max(0, int(first // step) - 1), int(last) + 1, step)
