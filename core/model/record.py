"""What every record shares: its value types, and how it is read and written."""

import unicodedata
from collections.abc import Callable, Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    StringConstraints,
    ValidationError,
    WrapValidator,
    model_validator,
)

from core.model.errors import InputError, explain
from core.text import msg
from core.text.message import Message, from_data, to_data

EPSILON = 1e-9
HOUR = 60.0
MOST_MINUTES = 1_000_000

Triage = Literal["T1", "T2", "T3", "T4", "dead", "unknown"]
Kind = Literal["ambulance", "helicopter"]
Goal = Literal["survivors", "rescued", "time", "in_time"]
TRIAGES: tuple[Triage, ...] = get_args(Triage)
GOALS: tuple[Goal, ...] = get_args(Goal)
# The goals that count patients, and let survival break the ties.
COUNTING: tuple[Goal, ...] = ("rescued", "in_time")
_NO_SIGNS = {code: None for code in range(128) if not chr(code).isalnum()}


def plain(text: str) -> str:
    """Without case, accents, spaces or punctuation: the form in which words are compared."""
    if text.isascii():
        return text.lower().translate(_NO_SIGNS)
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if c.isalnum())


def _no_flag(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(
            msg(
                "{expected}, not {found}",
                expected=msg("must be a number"),
                found=str(value).lower(),
            )
        )
    return value


def _id_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _keeps_message(value: object, check: Callable[[object], str]) -> str:
    value = from_data(value) if isinstance(value, dict) else value
    checked = check(value)
    return value if isinstance(value, Message) else checked


NUMBER = BeforeValidator(_no_flag)
Id = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200),
    BeforeValidator(_id_as_text),
]
Text = Annotated[str, StringConstraints(max_length=30_000)]
# Text that stays a message if it is one, also when it is stored.
Said = Annotated[str, WrapValidator(_keeps_message), PlainSerializer(to_data, when_used="json")]
Minutes = Annotated[float, Field(ge=0, le=MOST_MINUTES), NUMBER]
Count = Annotated[int, Field(ge=0, le=1_000_000), NUMBER]
Amount = Annotated[float, Field(ge=0, le=1_000_000), NUMBER]
Positive = Annotated[float, Field(ge=0.001, le=1_000_000), NUMBER]
Share = Annotated[float, Field(ge=0, le=1), NUMBER]
Latitude = Annotated[float, Field(ge=-90, le=90), NUMBER]
Longitude = Annotated[float, Field(ge=-180, le=180), NUMBER]


@cache
def _never_null(record: type[BaseModel]) -> frozenset[str]:
    return frozenset(
        field.alias or name
        for name, field in record.model_fields.items()
        if type(None) not in get_args(field.annotation)
    )


class Record(BaseModel):
    """Frozen and validated. An unknown field is refused, so a typing error is never ignored."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, populate_by_name=True
    )

    @model_validator(mode="before")
    @classmethod
    def _null_is_absent(cls, data: Any) -> Any:
        """Null takes the default, except where it has a meaning of its own, such as no limit."""
        if isinstance(data, Mapping) and any(value is None for value in data.values()):
            return {k: v for k, v in data.items() if v is not None or k not in _never_null(cls)}
        return data

    @classmethod
    def from_dict(cls, data: object) -> Self:
        """Validate plain data. Raises `InputError`, naming each row and cause."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(explain(error, data)) from None

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, without the fields that hold their default."""
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)

    def replace(self, **changes: object) -> Self:
        """A validated copy with some fields changed."""
        return self.from_dict({**dict(self), **changes})
