"""Filters and a form's entries, which are no stored work. They outlast a change of language."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from core import InputError
from core.model.errors import instead
from core.text import joined, msg
from dashboard.app.text.language import say
from dashboard.app.text.typed_numbers import number_text, read_number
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


def entered(key: str, default: Option) -> Option:
    """An entry as it is now, for a button's callback.

    A box that has the focus reports with the click, so the value last drawn may be an older one.
    """
    return controls.remembered(key, default)[0]


class NumberBox(NamedTuple):
    """A number from `least` to `most`, with a comma or a point. Empty is the `default`."""

    key: str
    label: str
    default: float
    least: float
    most: float

    def draw(self, width: int) -> None:
        """What was typed stays as it is, also if it cannot be read."""
        usual = number_text(self.default)
        text(say(self.label), usual, key=self.key, placeholder=usual, width=width)

    def number(self) -> float:
        """As it is now. Raises `InputError`, which names the box."""
        typed = entered(self.key, "")
        try:
            value = read_number(typed, below_thousand=self.most < 1000)
        except InputError as error:
            raise self._refusal(str(error)) from None
        if value is None:
            return self.default
        if not self.least <= value <= self.most:
            expected = msg(
                "must be from {least:,.10g} to {most:,.10g}", least=self.least, most=self.most
            )
            raise self._refusal(instead(expected, typed))
        return value

    def whole_number(self) -> int:
        """As `number`, but a fraction is refused too."""
        value = self.number()
        if value != int(value):
            raise self._refusal(instead(msg("must be a whole number"), entered(self.key, "")))
        return int(value)

    def _refusal(self, cause: str) -> InputError:
        return InputError(joined((self.label, cause), ": "))
