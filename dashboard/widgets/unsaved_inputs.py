"""Filters, which choose what a page shows. What a button sends belongs in a `Form`.

They are no stored work, and outlast a change of language.
"""

from collections.abc import Hashable, Mapping
from typing import Any, TypeVar

import streamlit as st

from dashboard.widgets import controls

Option = TypeVar("Option", bound=Hashable)


def choice(
    label: str,
    options: Mapping[Option, str],
    default: Option | None = None,
    *,
    key: str,
    **look: Any,
) -> Option:
    """One of `options`, which must not be empty. The `default` is the first unless it is given."""
    usual = default if default is not None and default in options else next(iter(options))
    chosen, remember = controls.remembered(key, usual)
    present = chosen if chosen in options else usual
    controls.select(label, options, present, remember, key=key, **look)
    return present


def optional_choice(
    label: str, options: Mapping[Option, str], *, key: str, **look: Any
) -> Option | None:
    """None until the user picks one, and again when that one is no longer offered."""
    nothing: Any = None
    return controls.select(label, options, *controls.remembered(key, nothing), key=key, **look)


def tick(label: str, *, key: str, widget: Any = st.checkbox) -> bool:
    """Off at first. `widget` may be `st.toggle` too."""
    return controls.value(widget, label, *controls.remembered(key, False), key=key)


def text(label: str, default: str = "", *, key: str, **look: Any) -> str:
    """One line."""
    return controls.value(st.text_input, label, *controls.remembered(key, default), key=key, **look)
