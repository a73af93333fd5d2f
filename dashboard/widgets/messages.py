"""A message from a click, shown beside the control that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from core import InputError
from dashboard.launch import LAUNCH
from dashboard.state.desk import current_desk
from dashboard.state.saved import Saved
from dashboard.text.style import as_markdown


@contextmanager
def reporting(spot: str) -> Iterator[None]:
    """Keep an `InputError` raised in a callback, for `draw_message(spot)`."""
    clear(spot)
    try:
        yield
    except InputError as error:
        current_desk().memory[f"message-{spot}"] = (False, str(error))


def confirm(spot: str, text: str) -> None:
    current_desk().memory[f"message-{spot}"] = (True, text)


def clear(spot: str) -> None:
    current_desk().memory.pop(f"message-{spot}", None)


def draw_message(spot: str) -> None:
    """It stays until the next use of the control, as background work redraws the page."""
    with st.container():
        if message := current_desk().memory.get(f"message-{spot}"):
            good, text = message
            (st.info if good else st.error)(as_markdown(text))


def show_saving(saved: Saved[Any]) -> Any:
    """Gives its container, for further news."""
    with (spot := st.container()):
        if problem := LAUNCH.workspace_problem or saved.problem:
            st.error(as_markdown(f"Not saved. {problem}. Download your work to keep it."))
        if saved.news:
            st.info(as_markdown(saved.news))
    return spot
