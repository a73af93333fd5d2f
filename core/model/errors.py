"""The one error that bad input raises, and its wording."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

MOST_SHOWN = 10

_CAUSES = {
    "greater_than_equal": "must be {ge:g} or more",
    "greater_than": "must be more than {gt:g}",
    "less_than_equal": "must be {le:,.10g} or less",
    "finite_number": "must be an ordinary number",
    "literal_error": "must be {expected}",
    "int_from_float": "must be a whole number",
    "int_parsing": "must be a whole number",
    "int_parsing_size": "must be a smaller whole number",
    "int_type": "must be a whole number",
    "float_parsing": "must be a number",
    "float_type": "must be a number",
    "bool_parsing": "must be true or false",
    "bool_type": "must be true or false",
    "string_type": "must be text",
    "string_unicode": "must be readable text",
    "string_too_short": "must not be empty",
    "string_too_long": "must be at most {max_length} characters",
    "tuple_type": "must be a list",
    "model_type": "must be an object with named fields",
    "dict_type": "must be an object with named fields",
}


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
        row = f"row {self.row}" if self.row is not None else None
        if row and self.label:
            row += f" ({self.label})"
        place = ", ".join(word for word in (self.part, row, self.field) if word)
        return f"{place}: {self.cause}" if place else self.cause


class InputError(ValueError):
    """Input that cannot be used. `problems` names each place and cause."""

    def __init__(self, problems: str | Iterable[Problem], source: str | None = None) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        lines = [f"{prefix}{problem}" for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            lines.append(f"and {len(self.problems) - MOST_SHOWN} more")
        return "\n".join(lines)

    def within(self, source: str) -> "InputError":
        return InputError(self.problems, source)


def quoted(value: object) -> str:
    """A user's value as a message shows it: short, printable, and text in quotes."""
    text = f'"{value}"' if isinstance(value, str) else str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return text.encode(errors="replace").decode()


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word, list(known), n=1)
    return f"; did you mean {quoted(close[0])}?" if close else ""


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
        return "is required"
    if kind == "extra_forbidden":
        return "is not a field of this format"
    if kind == "value_error":
        return str(context["error"])
    if kind.startswith(("datetime", "timezone")):
        expected = "must be a local date and time such as 2026-05-01T12:49"
    else:
        expected = _CAUSES[kind].format(**context) if kind in _CAUSES else item["msg"]
    return f"{expected}, not {quoted(item['input'])}"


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
