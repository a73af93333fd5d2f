"""One box for a town or coordinates, which asks which town is meant when several fit."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from core import InputError
from core.places.positions import FoundPlace, SeveralTowns, find_place
from core.places.towns import Position, described
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import controls, messages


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
    found = settle(text, remember, key, near)
    if found and found.which and say_which:
        st.caption(as_markdown(found.which))
    return found


def settle(
    text: str, retype: Callable[[str], object], key: str, near: Position | None = None
) -> FoundPlace | None:
    """The place that the text of a box means. Otherwise draw the question or the error.

    `retype` gets the chosen namesake's full name, to put in the box.
    """
    if not text.strip():
        return None
    try:
        return find_place(text.strip(), near)
    except SeveralTowns as doubt:
        names = [say(described(town)) for town in doubt.towns]
        controls.select(
            _("Which one do you mean?"),
            {name: as_markdown(name) for name in names},
            None,
            retype,
            key=f"{key}-which",
            widget=st.radio,
        )
    except InputError as error:
        messages.draw_error(error)
    return None
