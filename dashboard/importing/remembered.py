"""Corrections that hold for every file with the same header row, kept in the workspace."""

import hashlib
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from core import InputError
from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.mapping import Correction, TableMap, key_of
from core.model.record import plain
from dashboard.app.launch import LAUNCH

# How far down a sheet a header is looked for.
MOST_ROWS_ABOVE = 200
# The others are about one day: its rows, its start, or a doubt about its values.
_LASTING = ("kind", "shape", "range", "column", "split", "word", "option")
_OF_ONE_DAY = {("option", "began"), ("option", "teams")}
_RANGE = re.compile(r"([A-Z]+)(\d+):([A-Z]+)\d+")
_NOTHING = "{}"


def _key(row: Sequence[Cell]) -> str | None:
    """None for a row that cannot be a header."""
    texts = [plain(text_of(cell)) for cell in row]
    if not any(text[:1].isalpha() for text in texts):
        return None
    digest = hashlib.sha256("|".join(texts).rstrip("|").encode()).hexdigest()
    return f"columns-{digest[:24]}"


def _header_row(table: TableMap) -> int | None:
    if table.areas and table.areas[0].header and not table.turned:
        return table.areas[0].header[0]
    return None


def remember(sheet: Sheet, tables: Sequence[TableMap], corrections: Sequence[Correction]) -> None:
    """`tables` are those of this sheet. A sheet without a header row leaves nothing behind."""
    rows = [row for row in map(_header_row, tables) if row is not None]
    key = _key(sheet.rows[rows[0]]) if rows else None
    if key is None:
        return
    kept = []
    for one in corrections:
        if (one.about, one.subject) in _OF_ONE_DAY:
            continue
        if one.about in _LASTING and one.holds_for(tables[0].file, sheet.name):
            found = _RANGE.fullmatch(one.subject)
            # Where one of several tables lies is another place in the next file.
            if one.about != "range" or (found and len(rows) == 1 and int(found[2]) == rows[0] + 1):
                kept.append(one.replace(file=None, sheet=None).to_dict())
    with suppress(InputError):
        if kept or LAUNCH.workspace.recall(key):
            LAUNCH.workspace.remember(key, json.dumps({"corrections": kept}))


def recalled(file: str, sheet: Sheet) -> list[Correction]:
    """What was said of an earlier sheet with one of these rows as its header."""
    with suppress(InputError):
        for number, row in enumerate(sheet.rows[:MOST_ROWS_ABOVE], 1):
            key = _key(row)
            kept = json.loads((key and LAUNCH.workspace.recall(key)) or _NOTHING)
            found = [
                *_of_release_two(kept),
                *map(Correction.from_dict, kept.get("corrections", ())),
            ]
            # Coverage finds its calls by itself, and an incident has no such table.
            found = [one for one in found if (one.about, one.value) != ("kind", "demand")]
            if found:
                moved = (_moved(one, number, len(sheet.rows)) for one in found)
                return [one.replace(file=file, sheet=sheet.name) for one in moved]
    return []


def forget(sheet: Sheet) -> None:
    """Raises `InputError` if the workspace cannot be written."""
    for key in map(_key, sheet.rows[:MOST_ROWS_ABOVE]):
        if key and LAUNCH.workspace.recall(key):
            LAUNCH.workspace.remember(key, _NOTHING)


def _moved(correction: Correction, header: int, last: int) -> Correction:
    """A range begins at this sheet's header, and runs to its end."""
    found = _RANGE.fullmatch(correction.subject)
    if correction.about != "range" or not found:
        return correction
    return correction.replace(subject=f"{found[1]}{header}:{found[3]}{last}")


def _of_release_two(kept: dict[str, Any]) -> list[Correction]:
    """Releases 0.1 and 0.2 kept a kind, and for each kind its columns by number."""
    found = []
    if "kind" in kept:
        kind = "log" if kept["kind"] == "plan" else kept["kind"]
        found.append(Correction(about="kind", value=kind or ""))
    by_kind = {kind: columns for kind, columns in kept.get("columns", {}).items() if columns}
    columns: dict[str, str] = by_kind.get(kept.get("kind")) or next(iter(by_kind.values()), {})
    for number, name in columns.items():
        found.append(Correction(about="column", subject=key_of(int(number)), value=name or ""))
    return found
