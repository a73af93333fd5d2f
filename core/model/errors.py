"""The one error that bad input raises, and its wording."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from core.text import joined, msg

MOST_SHOWN = 10
MOST_QUOTED_CHARACTERS = 60

_WHOLE, _NUMBER = msg("must be a whole number"), msg("must be a number")
_FLAG, _OBJECT = msg("must be true or false"), msg("must be an object with named fields")
_CAUSES = {
    "greater_than_equal": msg("must be {ge:g} or more"),
    "greater_than": msg("must be more than {gt:g}"),
    "less_than_equal": msg("must be {le:,.10g} or less"),
    "finite_number": msg("must be an ordinary number"),
    "literal_error": msg("must be one of {expected}"),
    "int_from_float": _WHOLE,
    "int_parsing": _WHOLE,
    "int_parsing_size": msg("must be a smaller whole number"),
    "int_type": _WHOLE,
    "float_parsing": _NUMBER,
    "float_type": _NUMBER,
    "bool_parsing": _FLAG,
    "bool_type": _FLAG,
    "string_type": msg("must be text"),
    "string_unicode": msg("must be readable text"),
    "string_too_short": msg("must not be empty"),
    "string_too_long": msg("must be at most {max_length} characters"),
    "tuple_type": msg("must be a list"),
    "model_type": _OBJECT,
    "dict_type": _OBJECT,
}
_NO_SUCH = {
    "place": msg("there is no place {name}"),
    "station": msg("there is no station {name}"),
    "hospital": msg("there is no hospital {name}"),
    "vehicle": msg("there is no vehicle {name}"),
    "patient": msg("there is no patient {name}"),
}
BELOW_ZERO = _CAUSES["greater_than_equal"]


@dataclass(frozen=True)
class Problem:
    """One fault in the input. `row` counts from 1; `label` is that row's id.

    A doubt, which the user can settle, names the kind of `answer` that would do so.
    """

    cause: str
    part: str | None = None
    row: int | None = None
    label: str | None = None
    field: str | None = None
    answer: str | None = None

    def __str__(self) -> str:
        row = None
        if self.row is not None and self.label:
            row = msg("row {row} ({label})", row=self.row, label=self.label)
        elif self.row is not None:
            row = msg("row {row}", row=self.row)
        place = joined((word for word in (self.part, row, self.field) if word), ", ")
        return joined((place, self.cause), ": ")


class InputError(ValueError):
    """Input that cannot be used. `problems` names each place and cause.

    If it `is_about_json` that the user wrote, even a page names the fields as that file does.
    """

    is_about_json = False

    def __init__(self, problems: str | Iterable[Problem], source: str | None = None) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        shown = self.problems[:MOST_SHOWN]
        lines = [joined((self.source or "", str(problem)), ": ") for problem in shown]
        if len(self.problems) > MOST_SHOWN:
            lines.append(msg("and {count} more", count=len(self.problems) - MOST_SHOWN))
        return joined(lines, "\n")

    def within(self, source: str) -> "InputError":
        """The same problems, said to be in this file."""
        placed = InputError(self.problems, source)
        placed.is_about_json = self.is_about_json
        return placed


@contextmanager
def reading_users_json() -> Iterator[None]:
    """An `InputError` from this block `is_about_json`."""
    try:
        yield
    except InputError as error:
        error.is_about_json = True
        raise


def quoted(value: object) -> str:
    """A user's value as a message shows it: short, printable, and text in quotes."""
    text = f'"{value}"' if isinstance(value, str) else str(value)
    if len(text) > MOST_QUOTED_CHARACTERS:
        text = text[: MOST_QUOTED_CHARACTERS - len("...")] + "..."
    return text.encode(errors="replace").decode()


def with_suggestion(cause: str, word: str, known: Iterable[str]) -> str:
    """The cause, followed by "did you mean" if a known word is close to this one."""
    close = get_close_matches(word, list(known), n=1)
    if not close:
        return cause
    return msg("{cause}; did you mean {word}?", cause=cause, word=quoted(close[0]))


def no_such(noun: str, name: object) -> str:
    """`noun` is a code, such as "hospital"."""
    return _NO_SUCH[noun].fill(name=quoted(name))


def instead(expected: str, found: object) -> str:
    """Such as 'must be a number, not "lots"'."""
    return msg("{expected}, not {found}", expected=expected, found=quoted(found))


def explain(error: ValidationError, data: object) -> list[Problem]:
    """Pydantic's findings on `data` in plain words."""
    problems: list[Problem] = []
    for item in error.errors(include_url=False):
        inner = item.get("ctx", {}).get("error")
        if isinstance(inner, InputError) and not item["loc"]:
            problems += inner.problems
        else:
            problems.append(_locate(_cause(item), item["loc"], data))
    return problems


def _cause(item: Mapping[str, Any]) -> str:
    kind, context = item["type"], item.get("ctx", {})
    if kind == "missing":
        return msg("is required")
    if kind == "extra_forbidden":
        return msg("is not a field of this format")
    if kind == "value_error":
        return str(context["error"])
    expected: str = item["msg"]
    if kind.startswith(("datetime", "timezone")):
        expected = msg("must be a local date and time such as 2026-05-01T12:49")
    elif kind == "literal_error":
        expected = _CAUSES[kind].fill(expected=context["expected"].replace("' or '", "', '"))
    elif kind in _CAUSES:
        expected = _CAUSES[kind].fill(**context)
    return instead(expected, item["input"])


def _locate(cause: str, path: tuple[int | str, ...], data: object) -> Problem:
    if len(path) < 2 or not isinstance(path[1], int):
        return Problem(cause, field=".".join(map(str, path)) or None)
    part, index = str(path[0]), path[1]
    rows = data.get(part) if isinstance(data, Mapping) else None
    row = rows[index] if isinstance(rows, list | tuple) else None
    label = row.get("id", row.get("patient")) if isinstance(row, Mapping) else None
    field = ".".join(step for step in path[2:] if isinstance(step, str))
    shown = None if label in (None, "") else quoted(label).strip('"')
    return Problem(cause, part, index + 1, shown, field or None)
