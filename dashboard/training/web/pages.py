"""The pages that phones get, and the language that a request asks for."""

import re

from starlette.requests import HTTPConnection

from core.clinical.needs import BURNS, CHILDREN, NAMES, NEURO
from core.clinical.triage_rules import CAVEAT, RULE_NAMES, signs_of
from core.model import TRIAGES
from core.text.catalogue import ENGLISH, catalogue, languages
from dashboard.app.templates import render
from dashboard.app.text.columns import VITALS, option_label
from dashboard.app.text.language import known, say, speaking
from dashboard.app.text.style import triage_label

_WEIGHT = re.compile(r";\s*q=([01](?:\.\d*)?)", re.ASCII)
_ASKED_IN_THE_FIELD = {"age", "avpu", "breathes_when_opened", "breathes_after_rescue"}.union(
    *map(signs_of, RULE_NAMES)
)


def asked_language(request: HTTPConnection) -> str | None:
    """That of `?language=`. Programs get English without it, whatever their headers say."""
    return known(request.query_params.get("language"))


def page_language(request: HTTPConnection) -> str:
    """The one asked for, or else the browser's first choice that there is a catalogue for."""
    wishes = request.headers.get("accept-language", "").split(",")
    accepted = [wish for wish in wishes if _weight(wish) > 0]
    accepted.sort(key=_weight, reverse=True)
    return asked_language(request) or known(*accepted) or ENGLISH


def _weight(wish: str) -> float:
    """Of one entry of Accept-Language, such as `de;q=0.8`. A weight of 0 refuses the language."""
    found = _WEIGHT.search(wish)
    if found is None:
        return 1.0
    return float(found[1])


def page_html(name: str, request: HTTPConnection, **values: object) -> str:
    """Fill in this folder's template `name`.html, in the language that the request asks for."""
    language = page_language(request)
    with speaking(language):
        return render(
            f"training/web/{name}.html",
            language=language,
            asked=asked_language(request),
            languages={code: catalogue(code).name for code in languages()},
            triages={triage: triage_label(triage) for triage in TRIAGES},
            needs={need: say(NAMES[need]) for need in (NEURO, BURNS, CHILDREN)},
            signs=[column for column in VITALS if column.field in _ASKED_IN_THE_FIELD],
            option_label=option_label,
            caveat=say(CAVEAT),
            **values,
        )
