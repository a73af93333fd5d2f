"""A distribution card's tickets as HTML, each with a box to tick."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from core import Incident
from core.model.card import COLUMN_NAMES, COLUMNS, Card
from dashboard.app.text.style import TRIAGE_COLOURS, as_html

# More lines than this do not fit on a page.
MOST_LISTED = 220


@cache
def tickets_style() -> str:
    return f"<style>{Path(__file__).with_name('tickets.css').read_text('utf-8')}</style>"


def tickets_html(incident: Incident, card: Card) -> str:
    """A line a ticket or, on a long card, a line a hospital with the numbers of its tickets."""
    labels = {hospital.id: hospital.label for hospital in incident.hospitals}
    is_short = sum(map(len, card.tickets.values())) <= MOST_LISTED
    sections = []
    for column in filter(card.column, COLUMNS):
        names = card.column(column)
        colour = TRIAGE_COLOURS["T2" if column == "T2" else "T1"]
        body = _in_order(names, labels) if is_short else _by_hospital(names, labels)
        title = as_html(COLUMN_NAMES[column])
        sections.append(f'<section><h3 style="border-color:{colour}">{title}</h3>{body}</section>')
    return f'<div class="sb-tickets">{"".join(sections)}</div>'


def _in_order(names: Sequence[str], labels: Mapping[str, str]) -> str:
    lines = (
        f"<li><i></i><b>{number}</b><span>{as_html(labels.get(name, name))}</span></li>"
        for number, name in enumerate(names, 1)
    )
    return f"<ol>{''.join(lines)}</ol>"


def _by_hospital(names: Sequence[str], labels: Mapping[str, str]) -> str:
    boxes: dict[str, list[str]] = defaultdict(list)
    for number, name in enumerate(names, 1):
        boxes[name].append(f"<i>{number}</i>")
    rows = (
        f"<dt>{as_html(labels.get(name, name))}</dt><dd>{''.join(own)}</dd>"
        for name, own in boxes.items()
    )
    return f"<dl>{''.join(rows)}</dl>"
