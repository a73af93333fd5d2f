"""What the Undo button says of an edit to a table."""

from collections.abc import Sequence
from typing import Any

from core.editing.field_names import CALL_SIGN, FIELD_NAMES, PATIENT
from core.model import Hospital, Patient, Vehicle
from core.text import joined, msg, plural_msg

# More rows than this are counted instead of named.
MOST_NAMED = 3


def rows_edited(
    changed: Sequence[tuple[Any, Any]], added: Sequence[Any], deleted: Sequence[Any]
) -> str:
    """Such as "Level of Almelo changed". `changed` pairs each old row with the new one."""
    phrases = []
    if changed:
        phrases.append(_changed(changed))
    if added:
        phrases.append(msg("{name} added", name=subject_of(added)))
    if deleted:
        phrases.append(msg("{name} deleted", name=subject_of(deleted)))
    return joined(phrases, ", ")


def _changed(pairs: Sequence[tuple[Any, Any]]) -> str:
    fields = {name for old, new in pairs for name, value in old if getattr(new, name) != value}
    fields.discard("assumed")
    subject = subject_of([old for old, _new in pairs])
    if fields == {"name"} and len(pairs) == 1:
        return msg("{old} renamed to {new}", old=subject, new=pairs[0][1].label)
    if fields and fields <= {"lat", "lon"}:
        return msg("position of {name} changed", name=subject)
    if len(fields) == 1 and (label := _heading(pairs[0][0], fields.pop())):
        return msg("“{column}” of {name} changed", column=label, name=subject)
    return msg("{name} changed", name=subject)


def _heading(row: Any, field: str) -> str | None:
    if field == "id" and isinstance(row, Vehicle):
        return CALL_SIGN
    if field == "id" and isinstance(row, Patient):
        return PATIENT
    return FIELD_NAMES.get(field)


def subject_of(rows: Sequence[Any]) -> str:
    """The names of a few rows, or the count of many."""
    count = len(rows)
    if count <= MOST_NAMED:
        return joined(map(_name, rows), ", ")
    if isinstance(rows[0], Patient):
        return plural_msg("{count:,} patient", "{count:,} patients", count)
    if isinstance(rows[0], Vehicle):
        return plural_msg("{count:,} vehicle", "{count:,} vehicles", count)
    if isinstance(rows[0], Hospital):
        return plural_msg("{count:,} hospital", "{count:,} hospitals", count)
    return plural_msg("{count:,} place", "{count:,} places", count)


def _name(row: Any) -> str:
    if isinstance(row, Patient):
        return msg("patient {name}", name=row.id)
    name: str = getattr(row, "label", None) or row.id
    return name
