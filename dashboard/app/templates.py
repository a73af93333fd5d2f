"""The one Jinja setup. All HTML stands in templates, where every value is escaped."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from dashboard.app.text.language import _, language, n_, number, say
from dashboard.app.text.style import triage_label

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parents[1]),
    autoescape=True,
    undefined=StrictUndefined,
    finalize=say,
    auto_reload=False,
)
_TEMPLATES.globals.update(
    _=_, n_=n_, say=say, language=language, number=number, triage_label=triage_label
)


def render(template: str, /, **values: object) -> Markup:
    """Fill in a template, named by its path under `dashboard`.

    Messages are said in the present language. The result can be a value of another template.
    """
    return Markup(_TEMPLATES.get_template(template).render(values))
