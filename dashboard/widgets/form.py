"""A form whose entries last until it is sent, whatever the language or the page meanwhile."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar
from uuid import uuid4

import pandas as pd
import streamlit as st

from core import InputError
from core.editing.field_names import FIELD_NAMES
from core.text import joined, msg
from dashboard.app.text.language import language, say
from dashboard.app.text.typed_numbers import number_text, number_within
from dashboard.widgets import controls

Option = TypeVar("Option", bound=Hashable)
# Values by the id of a row and the name of a column.
Cells = dict[Any, dict[str, Any]]
HEADER_PIXELS, ROW_PIXELS, MOST_TABLE_PIXELS = 38, 35, 283


class Form:
    """Each method draws one entry, and `form[name]` is what that entry shows.

    A button's callback reads the entries itself, as the last one can arrive with the click.
    """

    def __init__(self, key: str) -> None:
        self._key = key
        self._entered, remember = controls.remembered(key, dict[str, Any]())
        remember(self._entered)
        self._shown: dict[str, Any] = {}
        self._number_readers: dict[str, Callable[[str], float]] = {}

    def __getitem__(self, name: str) -> Any:
        return self._shown[name]

    def entered(self, name: str, default: Option) -> Option:
        """An entry that is needed before it is drawn, or may not be drawn at all."""
        value: Option = self._entered.get(name, default)
        return value

    def clear(self) -> None:
        """Back to the defaults, at the next drawing."""
        self._entered.clear()

    def text(self, name: str, label: str, default: str = "", **look: Any) -> None:
        self._value(st.text_input, name, label, default, **look)

    def number(
        self,
        name: str,
        label: str,
        default: float,
        least: float,
        most: float,
        *,
        whole: bool = False,
        **look: Any,
    ) -> None:
        """A box for `read`. What was typed stays, also if it is refused. Empty is the `default`."""

        def read(text: str) -> float:
            try:
                return number_within(text, least, most, whole=whole, default=default)
            except InputError as error:
                raise InputError(joined((label, error.problems[0].cause), ": ")) from None

        self._number_readers[name] = read
        usual = number_text(default)
        self.text(name, say(label), usual, placeholder=usual, **look)

    def read(self, name: str) -> Any:
        """The `number`, an int if it is whole. Raises `InputError`, which names the box."""
        return self._number_readers[name](self[name])

    def stepper(self, name: str, label: str, default: int, most: int, **look: Any) -> None:
        """A count from 1 with a plus and a minus, which always holds a number."""
        self._value(st.number_input, name, label, default, min_value=1, max_value=most, **look)

    def tick(self, name: str, label: str, *, default: bool = False) -> None:
        self._value(st.checkbox, name, label, default)

    def select(
        self,
        name: str,
        label: str,
        options: Mapping[Option, str],
        default: Option | None = None,
        **look: Any,
    ) -> Option | None:
        """A choice that is no longer on offer gives way to the default, or else to the first."""
        wanted = (self._entered.get(name), default, *options)
        shown = self._shown[name] = next((one for one in wanted if one in options), None)
        on_change = partial(self.enter, name)
        return controls.select(label, options, shown, on_change, key=self.key_of(name), **look)

    def table(self, name: str, rows: Cells, config: Mapping[str, Any]) -> None:
        """A table with fixed rows. Its entry holds only the `Cells` that differ from `rows`."""
        ids = list(rows)
        self._shown[name] = _differences(rows, self._entered.get(name, {}))
        # The browser holds edits by row number, on top of the values that it was first given.
        key = self.key_of(f"{name}-{language()}-{hash(repr(rows))}-{self._serial()}")
        if key not in st.session_state or key not in self._entered:
            self._entered[key] = self._shown[name]
        earlier: Cells = self._entered[key]

        def edited() -> None:
            cells = dict(earlier)
            for index, values in st.session_state[key]["edited_rows"].items():
                row = ids[int(index)]
                cells[row] = cells.get(row, {}) | values
            self.enter(name, _differences(rows, cells))

        with st.container(key=f"grid-{name}"):
            st.data_editor(
                pd.DataFrame([rows[row] | earlier.get(row, {}) for row in ids]),
                key=key,
                on_change=edited,
                column_config=config,
                hide_index=True,
                placeholder="",
                height=min(MOST_TABLE_PIXELS, HEADER_PIXELS + ROW_PIXELS * len(ids)),
            )

    def _serial(self) -> str:
        """Another after each `clear`, so that the browser drops its edits too."""
        serial: str = self._entered.setdefault("serial", uuid4().hex)
        return serial

    def key_of(self, name: str) -> str:
        return f"{self._key}-{name}"

    def _value(self, widget: Any, name: str, label: str, default: object, **look: Any) -> None:
        shown = self._shown[name] = self._entered.get(name, default)
        on_change = partial(self.enter, name)
        controls.value(widget, label, shown, on_change, key=self.key_of(name), **look)

    def enter(self, name: str, value: object) -> None:
        """As if the user had typed or picked it."""
        self._entered[name] = self._shown[name] = value


def _differences(rows: Cells, cells: Cells) -> Cells:
    found = {}
    for row, present in rows.items():
        values = cells.get(row, {})
        changed = {
            name: value
            for name, value in values.items()
            if name in present and value != present[name]
        }
        if changed:
            found[row] = changed
    return found


def whole_number(text: str, least: int, most: int) -> int:
    """Raises `InputError` for anything but a whole number from `least` to `most`."""
    return int(number_within(text, least, most, whole=True))


@contextmanager
def refusing(label: str = "", *, row: str = "") -> Iterator[None]:
    """Word an `InputError` for a form: under an entry's `label`, or else by `row` and column."""
    try:
        yield
    except InputError as error:
        problem = error.problems[0]
        column = FIELD_NAMES.get(problem.field or "", "")
        place = label or joined((row or problem.label or "", column), ", ")
        if not place:
            raise InputError(problem.cause) from None
        raise InputError(
            msg(
                "{field}: {cause}. It was not changed.",
                field=place,
                cause=say(problem.cause).rstrip("."),
            )
        ) from None
