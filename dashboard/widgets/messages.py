"""A message from a click, shown beside the control that caused it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, ParamSpec

import streamlit as st

from core import InputError
from core.importing.team_logs import why_apart
from core.model.log import Exercise
from core.text import joined, msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import current_incident
from dashboard.app.state.saved import Saved
from dashboard.app.text.error_words import in_users_words
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown

P = ParamSpec("P")


@dataclass
class _Messages:
    """By spot: whether it is good news, and the text."""

    at: dict[str, tuple[bool, str]] = field(default_factory=dict)


@contextmanager
def reporting(spot: str) -> Iterator[None]:
    """Keep an `InputError` raised in a callback, for `draw_message(spot)`."""
    clear(spot)
    try:
        yield
    except InputError as error:
        current_incident().kept(_Messages).at[spot] = (False, in_users_words(error))


def reported(spot: str, callback: Callable[P, object]) -> Callable[P, None]:
    """A widget's callback, with its `InputError` kept for `draw_message(spot)`."""

    def call(*arguments: P.args, **named: P.kwargs) -> None:
        with reporting(spot):
            callback(*arguments, **named)

    return call


def confirm(spot: str, text: str) -> None:
    """Keep good news for `draw_message(spot)`, in place of what it had."""
    current_incident().kept(_Messages).at[spot] = (True, text)


def text_at(spot: str) -> str:
    """Empty if there is no message."""
    return current_incident().kept(_Messages).at.get(spot, (True, ""))[1]


def add(spot: str, text: str) -> None:
    """Keep news for `draw_message(spot)`, before what it has."""
    messages = current_incident().kept(_Messages).at
    good, later = messages.get(spot, (True, ""))
    messages[spot] = (good, joined(filter(None, (text, later)), "\n"))


def say_apart(exercises: Sequence[Exercise]) -> None:
    """That one file held several, of which the first is open."""
    where = msg("This is the first; the rest are under Open.")
    confirm("open", joined((why_apart(exercises), where)))


def clear(spot: str) -> None:
    """Drop the message at this spot, if there is one."""
    current_incident().kept(_Messages).at.pop(spot, None)


def draw_message(spot: str) -> None:
    """It stays until the next use of the control, as background work redraws the page."""
    with st.container():
        message = current_incident().kept(_Messages).at.get(spot)
        if message:
            good, text = message
            if good:
                st.info(as_markdown(text))
            else:
                st.error(as_markdown(text))


def draw_error(error: InputError) -> None:
    """For an error that was raised while the page was drawn."""
    st.error(as_markdown(in_users_words(error)))


def show_saving(saved: Saved[Any]) -> Any:
    """Gives its container, for further news."""
    spot = st.container()
    with spot:
        problem = LAUNCH.workspace_problem or saved.problem
        if problem:
            st.error(
                as_markdown(
                    _("Not saved. {problem}. Download your work to keep it.", problem=problem)
                )
            )
        if saved.news:
            st.info(as_markdown(saved.news))
    return spot
