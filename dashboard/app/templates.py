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


def render_macro(template: str, macro: str, /, *arguments: object, **values: object) -> Markup:
    """As `render`, for one macro of a template that gathers several small pieces."""
    macros = _TEMPLATES.get_template(template).module
    return Markup(getattr(macros, macro)(*arguments, **values))


def inline_style(css: str) -> Markup:
    """A style element. `css` is not escaped, so it must be our own and hold no user's text."""
    return render_macro("app/inline.html", "style", Markup(css))


def inline_script(source: str) -> Markup:
    """A script element. `source` is not escaped, so it must be our own and hold no user's text."""
    return render_macro("app/inline.html", "script", Markup(source))
