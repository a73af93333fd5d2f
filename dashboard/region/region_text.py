"""What the Region page says."""

from typing import Any

from core import Incident
from core.editing.corrections import LASTING_FIELDS
from core.editing.region_actions import guessed
from core.model.assumed import FILLS, LIMITS
from core.text import joined, msg, plural_msg
from dashboard.app.text.columns import COLUMNS, Column, option_label, place_names
from dashboard.app.text.need_words import words_text
from dashboard.app.text.typed_numbers import number_text

_MADE_UP = msg("made up")
# A row's guesses are named by the fields that they fill, unless their code has words of its own.
_CODE_WORDS = {
    "post_invented": _MADE_UP,
    "vehicle_invented": _MADE_UP,
    "post_from_register": msg("from a public list"),
}
_FIELD_WORDS = {
    LIMITS[0]: msg("capacity"),
    "level": msg("level", context="guess"),
    "offers": msg("specialties"),
    "lat": msg("position", context="guess"),
    "ready_min": msg("post and time"),
    "seats": msg("seats", context="guess"),
}
MOST_NAMED = 8


def guess_words(row: Any) -> str:
    """Such as "capacity, level". Empty if the row is all the user's own."""
    words = []
    for code in row.assumed:
        if code in _CODE_WORDS:
            words.append(_CODE_WORDS[code])
        else:
            words += [_FIELD_WORDS[field] for field in FILLS[code] if field in _FIELD_WORDS]
    return joined(dict.fromkeys(words), ", ")


def counted(part: str, count: int) -> str:
    """Such as "3 posts"."""
    return {
        "hospitals": plural_msg("{count:,} hospital", "{count:,} hospitals", count),
        "bases": plural_msg("{count:,} post", "{count:,} posts", count),
        "vehicles": plural_msg("{count:,} vehicle", "{count:,} vehicles", count),
    }[part]


def verdict(region: Incident) -> str:
    """What the region holds, and how much of it is still our guess."""
    holds = {part: counted(part, len(getattr(region, part))) for part in LASTING_FIELDS}
    guesses = {part: len(guessed(region, part)) for part in LASTING_FIELDS}
    unchecked = [counted(part, count) for part, count in guesses.items() if count]
    if "times_assumed" in region.assumed:
        unchecked.append(msg("the times"))
    if not unchecked:
        return msg("{hospitals}, {bases} and {vehicles}, with no guess of ours left.", **holds)
    rows = sum(len(getattr(region, part)) for part in LASTING_FIELDS)
    if rows and sum(guesses.values()) == rows:
        return msg(
            "{hospitals}, {bases} and {vehicles}, each with a guess of ours that you can correct "
            "or confirm.",
            **holds,
        )
    return msg(
        "{hospitals}, {bases} and {vehicles}; guesses of ours remain in {unchecked}.",
        unchecked=joined(unchecked, ", "),
        **holds,
    )


def changes_between(before: Incident, after: Incident) -> list[str]:
    """A line for the rows that are updated, added and removed in each list, with some names."""
    lines: list[str] = []
    for part in LASTING_FIELDS:
        old = {row.id: row for row in getattr(before, part)}
        new = {row.id: row for row in getattr(after, part)}
        updated = [row for name, row in new.items() if old.get(name, row) != row]
        groups = {
            msg("Updated: {some} ({names})"): updated,
            msg("Added: {some} ({names})"): [new[name] for name in new if name not in old],
            msg("Removed: {some} ({names})"): [old[name] for name in old if name not in new],
        }
        for sentence, rows in groups.items():
            names = [getattr(row, "label", row.id) for row in rows[:MOST_NAMED]]
            if len(rows) > MOST_NAMED:
                names.append("…")
            if rows:
                lines.append(
                    sentence.fill(some=counted(part, len(rows)), names=joined(names, ", "))
                )
    return lines


def values_changed(before: Incident, after: Incident) -> list[str]:
    """A line for each updated row, such as "ZGT Almelo: T1 an hour 2 → 3"."""
    lines: list[str] = []
    for part in LASTING_FIELDS:
        known = {row.id: row for row in getattr(before, part)}
        for row in getattr(after, part):
            old = known.get(row.id, row)
            changes = [
                joined((column.label, _shown(column, old, before), "→", _shown(column, row, after)))
                for column in COLUMNS[part]
                if _value(column, old) != _value(column, row)
            ]
            if not changes and set(old.assumed) - set(row.assumed):
                changes = [msg("the same values, now confirmed")]
            if changes:
                lines.append(joined((getattr(row, "label", row.id), joined(changes, "; ")), ": "))
    return lines


def _value(column: Column, row: Any) -> Any:
    """A vehicle's kind is shown as its type, such as a bus."""
    return row.type_name if column.field == "kind" else getattr(row, column.field)


def _shown(column: Column, row: Any, region: Incident) -> str:
    value = _value(column, row)
    if value is None or value in ("", ()):
        return msg("(empty)")
    if column.kind == "tick":
        return "☑" if value else "☐"
    if column.kind in ("number", "clock"):
        return number_text(value)
    if column.kind == "words":
        return words_text(value)
    values = [value] if isinstance(value, str) else value
    if column.options in ("places", "hospitals"):
        names = place_names(region.places)
        return ", ".join(names[one] for one in values)
    return ", ".join(map(option_label, values) if column.options else values)
