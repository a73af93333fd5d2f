"""A distribution card as one HTML file, which prints on one sheet of A4."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup

from core import Incident
from core.formats.samples import sample_text
from core.model.card import Card
from core.text import joined
from dashboard.app.text import wording
from dashboard.app.text.language import _, language, say
from dashboard.what_if.card.tickets import tickets_html, tickets_style
from dashboard.what_if.planning_text import assumed_text

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent), autoescape=True, finalize=say
)


def card_html(incident: Incident, card: Card, verdict: str = "") -> str:
    notes = (
        verdict,
        assumed_text(incident),
        sample_text(incident.notes) if len(incident.notes) < 400 else "",
        wording.ESTIMATE_NOTE if verdict else "",
        wording.DISCLAIMER,
    )
    return _TEMPLATES.get_template("printed_card.html").render(
        _=_,
        language=language(),
        name=sample_text(incident.name),
        style=Markup(tickets_style()),
        tickets=Markup(tickets_html(incident, card)),
        notes=joined([note for note in notes if note]),
    )
