"""The few tags that Plotly understands in a chart's text. Escape users' text first."""

from collections.abc import Iterable


def bold(text: str) -> str:
    """`text` has been through `as_chart_text`, or is our own."""
    return f"<b>{text}</b>"


def one_per_line(lines: Iterable[str]) -> str:
    """Each line has been through `as_chart_text`, or is our own."""
    return "<br>".join(lines)


def without_trace_name(hover_template: str) -> str:
    """Plotly puts the trace's name in a second box beside the hover text, unless that is empty."""
    return f"{hover_template}<extra></extra>"
