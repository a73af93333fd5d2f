"""A distribution card's tickets as HTML, each with a box to tick."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from core import Incident
from core.model.card import COLUMN_NAMES, COLUMNS, TRIAGE_OF, Card
from dashboard.app.templates import inline_style, render
from dashboard.app.text.style import TRIAGE_COLOURS

# More lines than this do not fit on a page.
MOST_LISTED = 220
# For each class, to be filled in by hand.
BLANK_LINES = 2


class _Section(NamedTuple):
    """One column of the card. `tickets` holds a hospital's id for each, in order."""

    title: str
    colour: str
    tickets: Sequence[str]

    def numbers_by_hospital(self) -> dict[str, list[int]]:
        """The numbers, from 1, of each hospital's tickets."""
        numbers = defaultdict(list)
        for number, hospital in enumerate(self.tickets, 1):
            numbers[hospital].append(number)
        return numbers


@cache
def tickets_style() -> Markup:
    """The style element that a page with `tickets_html` needs once."""
    return inline_style(Path(__file__).with_name("tickets.css").read_text("utf-8"))


def tickets_html(incident: Incident, card: Card) -> Markup:
    """A line a ticket or, on a long card, a line a hospital with the numbers of its tickets."""
    sections = [
        _Section(COLUMN_NAMES[column], TRIAGE_COLOURS[TRIAGE_OF[column]], card.column(column))
        for column in COLUMNS
    ]
    return render(
        "what_if/card/tickets.html",
        sections=sections,
        labels={hospital.id: hospital.label for hospital in incident.hospitals},
        blank_lines=BLANK_LINES,
        is_short=sum(map(len, card.tickets.values())) <= MOST_LISTED,
    )
