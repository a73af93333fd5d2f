"""Undo and Reset, in the top bar of every page."""

from typing import Any

import streamlit as st

from dashboard.app.state.saved import Saved, Undoable
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages

SPOT = "undo"


def draw_undo(saved: Saved[Any] | None) -> None:
    """The button says what it will take back. Its place is set in page.css."""
    if saved is None:
        st.empty()
        return
    offered = saved.undoable()
    label = as_markdown(_label(offered))
    with st.container(key="undo", horizontal=True, gap="xsmall", width="content", wrap=False):
        st.button(
            label,
            # Each step has a button of its own, so a click takes back what its label said.
            key=saved.key(f"undo-{offered and offered.step}"),
            on_click=messages.reported(SPOT, saved.undo),
            args=(offered.step,) if offered else (),
            disabled=offered is None,
            help=label if offered else None,
        )
        st.button(
            _("Reset"),
            key=saved.key("reset"),
            on_click=messages.reported(SPOT, saved.reset),
            disabled=saved.state == saved.as_opened(),
            type="tertiary",
            help=_("Back to how everything was when you last opened it. Undo takes this back too."),
        )


def _label(offered: Undoable | None) -> str:
    if offered is None:
        return _("Undo")
    if offered.is_own:
        return _("Undo: {change}", change=offered.description)
    return _("Undo another tab's change: {change}", change=offered.description)
