"""Widgets that show a value and report the user's change, and do nothing else.

A plain Streamlit widget has a value of its own. The browser holds a choice by its label and sends
it back with every click, so when labels or the stored value change, an old label arrives as if the
user had picked it. A control here is replaced by a new widget in those cases, and so `on_change`
gets only what the user did, as an id.

A control's `key` must name its subject, such as the patient whose hospital it shows.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from dashboard.app.text.language import say
from dashboard.app.text.typed_numbers import number_text

T = TypeVar("T")
Option = TypeVar("Option", bound=Hashable)
_UNDRAWN = object()


class _Widget(NamedTuple):
    """`first` is the value that it started with, and `labels` are those of its options."""

    serial: int
    first: Any
    labels: object


def _widget_for(key: str, present: object, labels: object = None) -> tuple[str, Any]:
    """The key and first value of a widget that shows `present`.

    The widget stays while it shows that already, so the user's own change keeps the focus.
    """
    widgets: dict[str, _Widget] = st.session_state.setdefault("controls", {})
    widget = widgets.get(key, _Widget(0, None, None))
    shown = st.session_state.get(f"{key}~{widget.serial}", _UNDRAWN)
    if shown != present or widget.labels != labels:
        widget = widgets[key] = _Widget(widget.serial + 1, present, labels)
    return f"{key}~{widget.serial}", widget.first


def _distinct_labels(options: Mapping[Option, str]) -> dict[Option, str]:
    seen: Counter[str] = Counter()
    labels = {}
    for option, text in options.items():
        label = say(text)
        seen[label] += 1
        labels[option] = label if seen[label] == 1 else f"{label} ({seen[label]})"
    return labels


def remembered(key: str, default: T) -> tuple[T, Callable[[T], None]]:
    """The `present` and `on_change` of a filter or a form's entry, which is no stored work.

    It lasts as long as the tab, whatever the language and whichever page is shown meanwhile.
    """
    memory: dict[str, Any] = st.session_state.setdefault("entries", {})

    def remember(value: T) -> None:
        memory[key] = value

    return memory.get(key, default), remember


def select(
    label: str,
    options: Mapping[Option, str],
    present: Option | None,
    on_change: Callable[[Option], object],
    *,
    key: str,
    widget: Callable[..., Any] = st.selectbox,
    **look: Any,
) -> Option | None:
    """One of `options`, which map ids to labels. `widget` may be `st.radio` too.

    Gives `present`, or None if that is not among them.
    """
    labels = _distinct_labels(options)
    present = present if present in labels else None
    own_key, first = _widget_for(key, present, list(labels.items()))

    def picked() -> None:
        if st.session_state[own_key] in labels:
            on_change(st.session_state[own_key])

    index = None if first is None else list(labels).index(first)
    widget(label, list(labels), index, labels.__getitem__, key=own_key, on_change=picked, **look)
    return present


def multiselect(
    label: str,
    options: Mapping[Option, str],
    present: Sequence[Option],
    on_change: Callable[[list[Option]], object],
    *,
    key: str,
    **look: Any,
) -> list[Option]:
    """Several of `options`. Gives those of `present` that are among them."""
    labels = _distinct_labels(options)
    chosen = [option for option in present if option in labels]
    own_key, first = _widget_for(key, chosen, list(labels.items()))

    def picked() -> None:
        on_change([option for option in st.session_state[own_key] if option in labels])

    st.multiselect(
        label, list(labels), first, labels.__getitem__, key=own_key, on_change=picked, **look
    )
    return chosen


def value(
    widget: Callable[..., Any],
    label: str,
    present: T,
    on_change: Callable[[T], object],
    *,
    key: str,
    **look: Any,
) -> T:
    """A widget without options, such as `st.text_input`, `st.checkbox` or `st.toggle`."""
    own_key, first = _widget_for(key, present)

    def changed() -> None:
        on_change(st.session_state[own_key])

    widget(label, value=first, key=own_key, on_change=changed, **look)
    return present


def number(
    label: str,
    present: float | None,
    on_change: Callable[[str], object],
    *,
    key: str,
    **look: Any,
) -> None:
    """A number as text, as a browser's own number box drops the comma of another language.

    `on_change` gets what was typed, for `read_number`.
    """
    value(st.text_input, label, number_text(present), on_change, key=key, **look)
