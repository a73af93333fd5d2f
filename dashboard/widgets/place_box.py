"""One box for a town or coordinates, which asks which town is meant when several fit."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core import InputError
from core.places.positions import FoundPlace, SeveralTowns, find_place
from core.places.towns import Position, described, look_up
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import controls, messages

# Puts the full name of the chosen namesake in the box.
Retype = Callable[[str], object]


def ask_place(
    label: str, key: str, near: Position | None = None, *, say_which: bool = True, **look: Any
) -> FoundPlace | None:
    """Draw the box, and under it the question, the error, or which town was taken.

    None until the text means one place. The text lasts as long as the tab, and
    `controls.remembered(key, "")` reads or sets it. `look` goes to `st.text_input`.
    """
    text, remember = controls.remembered(key, "")
    look.setdefault("placeholder", _("A town, or coordinates such as 52.24, 6.58"))
    controls.value(st.text_input, label, text, remember, key=key, **look)
    return settle(text, remember, key, near, say_which=say_which)


def settle(
    text: str, retype: Retype, key: str, near: Position | None = None, *, say_which: bool = True
) -> FoundPlace | None:
    """What `ask_place` draws under the box, for a box that is part of a form."""
    if not text.strip():
        return None
    try:
        found = find_place(text.strip(), near)
    except SeveralTowns:
        ask_which(text, retype, key, near)
        return None
    except InputError as error:
        messages.draw_error(error)
        return None
    if found.which and say_which:
        st.caption(as_markdown(found.which))
    return found


def ask_which(text: str, retype: Retype, key: str, near: Position | None) -> None:
    """Draw the namesakes to choose from, if the text fits several."""
    names = [say(described(town)) for town in look_up(text, near).towns]
    if len(names) > 1:
        options = {name: as_markdown(name) for name in names}
        label = _("Which one do you mean?")
        controls.select(label, options, None, retype, key=f"{key}-which", widget=st.radio)
