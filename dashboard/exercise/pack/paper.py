"""What the printed parts share."""

from core import Incident
from core.formats.samples import sample_text
from dashboard.app.templates import render
from dashboard.app.text.language import _


def printed(part: str, incident: Incident, **values: object) -> str:
    """One whole HTML file in the present language, from the template that `part` names."""
    start, day = incident.start, ""
    if start and "date_unknown" not in incident.assumed:
        day = _("{day}-{month}-{year}", day=start.day, month=start.month, year=start.year)
    shared = {"incident": incident, "name": sample_text(incident.name), "day": day}
    return str(render(f"exercise/pack/{part}.html", **shared, **values))
