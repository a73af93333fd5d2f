"""A record as the workspace holds it, and back."""

from typing import TypeVar

from core import InputError
from core.importing.text import parse_json
from core.model.record import Record
from core.text import msg

R = TypeVar("R", bound=Record)

_UNREADABLE = {
    "incident": msg("The saved incident cannot be opened"),
    "log": msg("The saved log cannot be opened"),
    "variation": msg("The saved variation cannot be opened"),
    "attempt": msg("The saved attempt cannot be opened"),
    "region": msg("The saved region cannot be opened"),
    "coverage": msg("The saved coverage cannot be opened"),
}


def as_stored(record: Record) -> str:
    """JSON without the fields that hold their default."""
    return record.model_dump_json(by_alias=True, exclude_defaults=True)


def from_stored(record: type[R], text: str, kind: str) -> R:
    """`kind` is the document's, for the message if it cannot be read."""
    try:
        return record.from_dict(parse_json(text))
    except InputError as error:
        raise error.within(_UNREADABLE.get(kind, msg("The saved work cannot be opened"))) from None
