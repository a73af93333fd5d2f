"""The bars and lines in which a page speaks, as HTML for `st.html`. Their style is in page.css.

Each takes plain text or messages. Add two with `+` to draw them as one element, without a gap.
"""

from collections.abc import Sequence

from markupsafe import Markup

from dashboard.app.templates import render_macro

_TEMPLATE = "widgets/banners.html"


def verdict(text: str, *, lead: str = "", tip: str = "", variant: str = "") -> Markup:
    """The blue bar with a page's answer.

    `lead` comes first, in bold, and shows `tip` under the pointer. `variant` is one more CSS class.
    """
    return render_macro(_TEMPLATE, "verdict", text, lead, tip, variant)


def alarm(lines: Sequence[str], *, summary: str = "", side_by_side: bool = False) -> Markup:
    """The dark bar for what went wrong, or nothing if there are no lines.

    With a `summary`, the lines are folded under it. Lines `side_by_side` are for a bar that is
    drawn again and again, which a screen reader therefore does not announce.
    """
    if not lines:
        return Markup()
    return render_macro(_TEMPLATE, "alarm", lines, summary, side_by_side)


def doubt(text: str, *, details: Sequence[str] = (), announce: bool = False) -> Markup:
    """The purple bar for what is assumed or needs checking, with any `details` folded under it.

    With `announce`, a screen reader reads it out when it appears.
    """
    return render_macro(_TEMPLATE, "doubt", text, details, announce)


def quiet(text: str) -> Markup:
    """A line of grey small print."""
    return render_macro(_TEMPLATE, "quiet", text)
