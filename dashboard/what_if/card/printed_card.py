"""A distribution card as one HTML file, which prints on one sheet of A4."""

from core import Incident
from core.formats.samples import sample_text
from core.model.card import Card
from core.text import joined
from dashboard.app.templates import render
from dashboard.app.text import wording
from dashboard.what_if.card.tickets import tickets_html, tickets_style
from dashboard.what_if.planning_text import assumed_text

# Notes of this many characters would crowd the tickets off the sheet.
LONG_NOTES = 400


def card_html(incident: Incident, card: Card, verdict: str = "") -> str:
    """The whole file, in the present language. `verdict` says how the card did when tried."""
    notes = [verdict, assumed_text(incident)]
    if len(incident.notes) < LONG_NOTES:
        notes.append(sample_text(incident.notes))
    if verdict:
        notes.append(wording.ESTIMATE_NOTE)
    notes.append(wording.DISCLAIMER)
    page = render(
        "what_if/card/printed_card.html",
        name=sample_text(incident.name),
        style=tickets_style(),
        tickets=tickets_html(incident, card),
        notes=joined([note for note in notes if note]),
    )
    return str(page)
