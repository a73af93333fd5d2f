"""The pages that phones get, and the language that a request asks for."""

import re
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.requests import HTTPConnection

from core.clinical.needs import BURNS, CHILDREN, NAMES, NEURO
from core.model import TRIAGES
from core.text.catalogue import ENGLISH, catalogue, languages
from dashboard.app.text.language import _, known, say, speaking
from dashboard.app.text.style import triage_label

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
)
_TEMPLATES.globals.update(_=_, say=say)
_WEIGHT = re.compile(r";\s*q=([01](?:\.\d*)?)", re.ASCII)


def asked_language(request: HTTPConnection) -> str | None:
    """That of `?language=`. Programs get English without it, whatever their headers say."""
    return known(request.query_params.get("language"))


def page_language(request: HTTPConnection) -> str:
    """The one asked for, or else the browser's first choice that there is a catalogue for."""

    def weight(wish: str) -> float:
        return float(found[1]) if (found := _WEIGHT.search(wish)) else 1.0

    wishes = filter(weight, request.headers.get("accept-language", "").split(","))
    return asked_language(request) or known(*sorted(wishes, key=weight, reverse=True)) or ENGLISH


def page_html(name: str, request: HTTPConnection, **values: object) -> str:
    with speaking(language := page_language(request)):
        return _TEMPLATES.get_template(f"{name}.html").render(
            language=language,
            asked=asked_language(request),
            languages={code: catalogue(code).name for code in languages()},
            triages={triage: triage_label(triage) for triage in TRIAGES},
            needs={need: say(NAMES[need]) for need in (NEURO, BURNS, CHILDREN)},
            **values,
        )
