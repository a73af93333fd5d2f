"""Colours, and the escaping that keeps users' text as text. Escaping also says a message."""

import html
import re

from core.clinical.triage import triage_name
from core.model import Triage
from dashboard.app.text.language import say

# Red, yellow and green mean triage and nothing else; plans take the other hues.
TRIAGE_COLOURS: dict[Triage, str] = {
    "T1": "#d32f2f",
    "T2": "#f5c518",
    "T3": "#2e8b46",
    "T4": "#8d99a6",
    "dead": "#222222",
    "unknown": "#dddddd",
}
PLAN_COLOURS = ("#8c6d52", "#0f9bb0", "#7b4fc4", "#17408b")
INK = "#1d2733"


def triage_label(triage: str) -> str:
    """The class's name in the present language."""
    return say(triage_name(triage))


def as_markdown(text: str) -> str:
    """For Streamlit's labels and messages, which render Markdown, links, emoji and images."""
    escaped = re.sub(r"[!#$&(-+\-.:<=>@\[-`{-~]", r"\\\g<0>", say(text))
    # Escaping does not stop bare links or :shortcodes:, but an invisible joiner does.
    escaped = re.sub(r"\\[:@](?=\S)|(?<=www)\\\.", "\\g<0>\u2060", escaped, flags=re.IGNORECASE)
    return escaped.replace("\n", "  \n")


def as_chart_text(text: object) -> str:
    """For Plotly, which renders some HTML and fills in %{placeholders}."""
    return html.escape(say(str(text)), quote=False).replace("%{", "&#37;{")
