"""Taking one change out of a document that has had further changes since."""

from collections.abc import Hashable
from typing import Any

# The fields that tell a row of a list from the others: in an incident, its travel and a log.
_ROW_KEYS = (("id",), ("from", "to"), ("line", "sheet"))
_ABSENT = object()


class OverlapError(Exception):
    """A later change touched the same value."""


def taken_back(before: Any, after: Any, present: Any) -> Any:
    """`present` without the change from `before` to `after`. All three are plain JSON data.

    Raises `OverlapError` if a value that the change touched is no longer as it left it.
    """
    if present == after:
        return before
    if before == after:
        return present
    versions = (before, after, present)
    if all(isinstance(version, dict) for version in versions):
        return _fields_taken_back(before, after, present)
    # An empty list is a default, and so is not stored.
    lists: list[Any] = [[] if version is _ABSENT else version for version in versions]
    if all(isinstance(version, list) for version in lists):
        return _rows_taken_back(*map(_by_key, lists))
    raise OverlapError


def _fields_taken_back(
    before: dict[Any, Any], after: dict[Any, Any], present: dict[Any, Any]
) -> dict[Any, Any]:
    merged = {}
    for key in {**present, **before, **after}:
        value = taken_back(*(version.get(key, _ABSENT) for version in (before, after, present)))
        if value is not _ABSENT:
            merged[key] = value
    return merged


def _rows_taken_back(
    before: dict[Hashable, Any], after: dict[Hashable, Any], present: dict[Hashable, Any]
) -> list[Any]:
    """A row that comes back stands behind the one that it followed."""
    if [key for key in before if key in after] != [key for key in after if key in before]:
        raise OverlapError
    merged = _fields_taken_back(before, after, present)
    order = [key for key in present if key in merged]
    position = 0
    for key in before:
        if key not in merged:
            continue
        if key in present:
            position = order.index(key)
        else:
            order.insert(position, key)
        position += 1
    return [merged[key] for key in order]


def _by_key(rows: list[Any]) -> dict[Hashable, Any]:
    keyed = {_key_of(row): row for row in rows}
    if len(keyed) < len(rows):
        raise OverlapError
    return keyed


def _key_of(row: Any) -> Hashable:
    for fields in _ROW_KEYS if isinstance(row, dict) else ():
        if fields[0] in row:
            return tuple(str(row.get(field)) for field in fields)
    raise OverlapError
