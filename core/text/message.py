"""A sentence as a code with values. It is also its English text, so it can stand for a string."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from string import Formatter
from typing import Any, Self

JOINED = "{parts}"


class Filler(Formatter):
    """Fills a sentence's gaps. A list is joined with commas; `{day:date}` is a date."""

    def __init__(
        self,
        word: Callable[["Message"], str] = str.__str__,
        marks: tuple[str, str] = (",", "."),
        day: Callable[[date], str] = lambda day: f"{day.day} {day:%B %Y}",
    ) -> None:
        self._word, self._day = word, day
        self._marks = str.maketrans(dict(zip(",.", marks, strict=True)))

    def format_field(self, value: Any, format_spec: str) -> str:
        """One gap's text. Numbers get the language's marks for thousands and decimals."""
        if isinstance(value, Message):
            return self._word(value)
        if isinstance(value, list | tuple):
            return ", ".join(self.format_field(part, format_spec) for part in value)
        if format_spec == "date":
            return self._day(value)
        text = format(value, format_spec)
        return text.translate(self._marks) if isinstance(value, int | float) else text

    def filled(self, sentence: str, values: Mapping[str, Any]) -> str:
        """The sentence with its gaps filled. Raises `KeyError` if a value is missing."""
        if sentence == JOINED:
            return str(values["joint"]).join(self.format_field(p, "") for p in values["parts"])
        return self.vformat(sentence, (), values)


_ENGLISH = Filler()


class Message(str):
    """`code` is the English sentence with its gaps, which is also its key in the catalogues.

    `plural` is the sentence for a `count` other than one. `context` tells apart equal English
    words that differ in another language. Slicing or adding gives a plain string, which stays
    English: make a new message that has this one as a value.
    """

    code: str
    plural: str | None
    context: str | None
    values: Mapping[str, Any]

    def __new__(
        cls,
        code: str,
        values: Mapping[str, Any],
        plural: str | None = None,
        context: str | None = None,
    ) -> Self:
        sentence = plural if plural and values["count"] != 1 else code
        self = super().__new__(cls, _ENGLISH.filled(sentence, values) if values else code)
        self.code, self.plural, self.context, self.values = code, plural, context, values
        return self

    def __str__(self) -> Self:
        """So that `str(error)` is still a message."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.code, self.values, self.plural, self.context)

    def fill(self, **values: object) -> "Message":
        """For a message that was made without values, as a constant."""
        return Message(self.code, values, self.plural, self.context)


def msg(code: str, /, *, context: str | None = None, **values: object) -> Message:
    """Without values, any gaps stay open for `fill`."""
    return Message(code, values, None, context)


def plural_msg(one: str, more: str, count: float, /, **values: object) -> Message:
    """The sentence `one` for a count of 1, and otherwise `more`. Both may use `{count}`."""
    return Message(one, {"count": count, **values}, more)


def joined(parts: Iterable[str], joint: str = " ") -> Message:
    """Whole sentences, lines or names, one after another."""
    return Message(JOINED, {"parts": [part for part in parts if part], "joint": joint})


def to_data(value: Any) -> Any:
    """A message as plain data, for storing."""
    if isinstance(value, Message):
        data = {"code": value.code, "plural": value.plural, "context": value.context}
        data = {name: part for name, part in data.items() if part is not None}
        return data | {"values": {name: to_data(part) for name, part in value.values.items()}}
    if isinstance(value, list | tuple):
        return [*map(to_data, value)]
    if isinstance(value, date):
        return {"day": value.isoformat()[:10]}
    return value if value is None or isinstance(value, int | float | str) else str(value)


def from_data(data: Any) -> Any:
    """Raises `ValueError` for what is no stored message."""
    if isinstance(data, list):
        return [*map(from_data, data)]
    if not isinstance(data, dict):
        return data
    try:
        if "day" in data:
            return date.fromisoformat(data["day"])
        sentences = f"{data['code']}{data.get('plural') or ''}"
        # A stored sentence may name its values and short formats, and nothing more.
        for _, name, spec, conversion in Formatter().parse(sentences):
            if name is not None and (not name.isidentifier() or conversion or not _is_plain(spec)):
                raise KeyError(name)
        values = {name: from_data(part) for name, part in data["values"].items()}
        return Message(data["code"], values, data.get("plural"), data.get("context"))
    except (AttributeError, LookupError, TypeError) as error:
        raise ValueError(msg("is not a sentence that Surgeboard stored")) from error


def _is_plain(spec: str | None) -> bool:
    return "{" not in (spec or "") and sum(map(str.isdigit, spec or "")) <= 2
