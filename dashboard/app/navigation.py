"""The pages, by the name in their address."""

from importlib import import_module

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from core.text import msg
from dashboard.app.text.language import say

MENU = {
    "dispatch": msg("Dispatch"),
    "exercise": msg("Exercise"),
    "training": msg("Training"),
    "debrief": msg("Debrief"),
    "what-if": msg("What-if"),
    "region": msg("Region"),
}
# Import is reached by a drop or under Open, and Coverage under Region.
TITLES = MENU | {"import": msg("Import"), "coverage": msg("Coverage")}
_MODULES = {"import": "importing", "what-if": "what_if"}


def page_named(name: str) -> StreamlitPage:
    """`name` is a key of `TITLES`. The page's module is imported only when it is drawn."""

    def draw() -> None:
        import_module(f"dashboard.{_MODULES.get(name, name)}.page").draw_page()

    return st.Page(
        draw,
        title=say(TITLES[name]),
        url_path=name,
        default=name == "dispatch",
        visibility="visible" if name in MENU else "hidden",
    )


def go_to(name: str) -> None:
    """At the start of the next run, so that a button's callback can ask for it."""
    st.session_state["go_to"] = name
