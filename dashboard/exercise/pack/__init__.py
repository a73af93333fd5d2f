"""An exercise on paper: cards, the team's part, the controller's part, and a scribe's log."""

import io
import zipfile
from collections.abc import Callable, Mapping
from functools import partial

from core import Incident
from core.formats.scribe.writing import scribe_workbook
from core.model import Outcome
from core.scenarios.quality import as_on_the_cards
from dashboard.app.text.language import language
from dashboard.exercise.pack.cards import cards_html
from dashboard.exercise.pack.control import control_html
from dashboard.exercise.pack.team import team_html

CARDS, TEAM, CONTROL, LOG = "cards.html", "team.html", "control.html", "log.xlsx"
# What makes each file, by its name. It speaks the language of the moment at which it is called.
Makers = Mapping[str, Callable[[], bytes]]


def pack_of(incident: Incident, plans: tuple[Outcome, Outcome] | None) -> Makers:
    """`plans` are a careless and a good one. Without them there is no controller's part."""
    played = as_on_the_cards(incident)
    makers: dict[str, Callable[[], bytes]] = {
        CARDS: partial(_encoded, cards_html, played),
        TEAM: partial(_encoded, team_html, played),
    }
    if plans:
        makers[CONTROL] = partial(_encoded, control_html, played, *plans)
    makers[LOG] = partial(_log, incident)
    return makers


def zipped(makers: Makers) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, make in makers.items():
            archive.writestr(name, make())
    return content.getvalue()


def _encoded(make: Callable[..., str], *arguments: object) -> bytes:
    return make(*arguments).encode()


def _log(incident: Incident) -> bytes:
    return scribe_workbook(incident, language())
