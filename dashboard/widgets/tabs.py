"""A row of tabs of which only the open one is drawn."""

from collections.abc import Iterable
from typing import TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.app.text.language import language, say

Title = TypeVar("Title", bound=str)


def open_tab(key: str, titles: Iterable[Title], first: int = 0) -> tuple[Title, DeltaGenerator]:
    """The open tab's title and its place. It stays open when the language changes."""
    known, widget = list(titles), f"{key}-{language()}"
    spoken, start, opened = st.session_state.get(key, (language(), known[first], None))
    if widget not in st.session_state:
        start = known[first] if spoken == language() else opened
    default = say(start if start in known else known[first])
    tabs = st.tabs([say(title) for title in known], default=default, key=widget, on_change="rerun")
    opened, tab = next((title, tab) for title, tab in zip(known, tabs, strict=True) if tab.open)
    st.session_state[key] = language(), start, opened
    return opened, tab
