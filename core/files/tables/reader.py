"""Read one sheet as one kind of table."""

import re
from collections.abc import Sequence

from core.files.tables.cells import Lines, read_cells
from core.files.tables.fields import FIELDS, Kind
from core.files.tables.layout import Column, header_of, matrix_top, unit_of
from core.files.tables.locating import locate
from core.files.tables.reading import Choices, Reading
from core.files.tables.rows import PLACES, finish
from core.files.tables.sheet import Cell, Sheet, text_of
from core.model.errors import quoted
from core.model.incident import MOST_ROWS
from core.model.record import plain

MOST_LONG_ROWS = 250_000
_TOTAL = re.compile(r"(grand|sub|eind)?(totaa?ls?|totalen|totaux|sum|som|summe|somme|gesamt\w*)\d*")
# A kind needs one column of each group.
_NEEDED: dict[Kind, tuple[tuple[str, ...], ...]] = {
    "vehicles": (("id", "kind", "count"),),
    "patients": (("triage", "gcs", "rts", "breaths", "walking"),),
    "travel": (("from",), ("to",), ("ambulance_min", "helicopter_min")),
    "events": (("at_min",), ("set",)),
    "plan": (("patient",), ("hospital",)),
    "demand": (("calls", "population", "called_at"),),
}


def read_table(sheet: Sheet, kind: Kind, choices: Choices | None = None) -> Reading:
    """Never raises: what stands in the way is in the reading's `problems`."""
    choices, reading = choices or Choices(), Reading(kind, sheet.name)
    for note in sheet.notes:
        reading.remark(note)
    top = matrix_top(sheet) if kind == "travel" and not choices.columns else None
    lines = _listed(reading, sheet, choices) if top is None else _unfolded(reading, sheet, top)
    most = MOST_LONG_ROWS if kind in ("travel", "demand") else MOST_ROWS
    if len(lines) > most:
        reading.refuse(f"there are {len(lines):,} rows; the limit is {most:,}")
    _check_columns(reading)
    if any(problem.row is None for problem in reading.problems):
        return reading
    rows = read_cells(reading, lines, choices)
    if reading.has("lat", "position", "town"):
        locate(reading, rows, choices)
    refused = {problem.row for problem in reading.problems}
    finish(reading, [(number, row) for number, row in rows if number not in refused], choices)
    return reading


def _listed(reading: Reading, sheet: Sheet, choices: Choices) -> Lines:
    top, columns = header_of(sheet, reading.kind)
    fields = {field.name: field for field in FIELDS[reading.kind]}
    for i, column in enumerate(columns):
        if i in choices.columns:
            columns[i] = Column(column.header, fields.get(choices.columns[i] or ""))
        elif column.field and column.field.name in choices.columns.values():
            columns[i] = Column(column.header, None)
    reading.columns, header = columns, [column.header for column in columns]
    key = [i for i, c in enumerate(columns) if c.field and c.field.name in _KEY_FIELDS]
    lines = []
    for number, cells in enumerate(sheet.rows[top + 1 :], sheet.first_row + top + 1):
        texts = [text_of(cell) for cell in cells]
        first = next(filter(None, texts), "")
        if not first:
            continue
        if texts[: len(header)] == header:
            reading.remark("Skipped a repeat of the header", number)
        elif _is_total(first, [texts[i] for i in key if i < len(texts)]) and not choices.verbatim:
            reading.remark("Skipped as a total", number)
        elif _is_heading(reading, texts):
            reading.remark("Left out as a heading or a comment", number, first)
        elif any(texts[len(header) :]) and not sheet.name:
            cause = f"has more cells than the header's {len(header)}; is a separator not in quotes?"
            reading.refuse(cause, number)
        else:
            lines.append((number, cells))
    unused = [
        quoted(column.header or f"column {i + 1}")
        for i, column in enumerate(columns)
        if column.field is None and any(i < len(c) and text_of(c[i]) for _, c in lines)
    ]
    if unused:
        reading.remark(f"Columns not used: {', '.join(unused[:40])}.")
    for column in columns:
        if column.field and not column.sure:
            reading.remark(f"{quoted(column.header)} is read as {quoted(column.field.label)}.")
    return lines


# A row that fills one of these is no total, whatever it is called.
_KEY_FIELDS = ("lat", "position", "town", "station", "kind", "to", "hospital", "set")


def _is_total(first: str, keys: Sequence[str] = ()) -> bool:
    """A bare "Total" may have sums anywhere; "Total Care" with a position is a row."""
    others = [text for text in keys if text not in ("", first)]
    if _TOTAL.fullmatch(plain(first[:40])):
        return not any(char.isalpha() for text in others for char in text)
    return not others and bool(_TOTAL.fullmatch(plain(first[:40].split()[0])))


def _is_heading(reading: Reading, texts: list[str]) -> bool:
    """A line of prose alone on its row."""
    filled = [text for text in texts if text]
    prose = len(filled[0].split()) > 2 or filled[0].startswith("#")
    return len(filled) == 1 < len(reading.columns) and prose


def _unfolded(reading: Reading, sheet: Sheet, top: int) -> Lines:
    """A matrix as a list: each cell is a trip from its row's place to its column's."""
    origin, destination, minutes, _ = FIELDS["travel"]
    titles = " ".join(text_of(cell) for row in sheet.rows[:top] for cell in row)
    side = min(
        next(i for i, c in enumerate(row) if text_of(c))
        for row in sheet.rows[top:]
        if any(map(text_of, row))
    )
    header: list[Cell] = [*sheet.rows[top], *[None] * side]
    unit = unit_of(f"{text_of(header[side])} {titles} {sheet.name}")
    name = "time" if unit is None else "minutes" if unit == 1 else "seconds"
    reading.columns = [Column("from", origin), Column("to", destination), Column(name, minutes)]
    reading.remark("Read as a matrix, from the places down the side to those along the top.")
    return [
        (number, [row[side], place, cell])
        for number, row in enumerate(sheet.rows[top + 1 :], sheet.first_row + top + 1)
        for place, cell in zip(header[side + 1 :], row[side + 1 :], strict=False)
        if text_of(cell).strip("-x") and not _is_total(text_of(row[side]) or "?")
    ]


def _check_columns(reading: Reading) -> None:
    labels = {field.name: field.label for field in FIELDS[reading.kind]}
    found = ", ".join(quoted(column.header) for column in reading.columns[:12] if column.header)
    for group in _NEEDED.get(reading.kind, ()):
        if not reading.has(*group):
            reading.refuse(f"no column was recognised as {quoted(labels[group[0]])} among: {found}")
    located = reading.has("position", "town") or (reading.has("lat") and reading.has("lon"))
    if reading.kind in PLACES and not located:
        reading.refuse(
            "there are no coordinates: it needs latitude and longitude, or a town. "
            f"The columns are: {found}"
        )
    names = [column.field.label for column in reading.columns if column.field]
    for name in {name for name in names if names.count(name) > 1}:
        reading.refuse(f"two columns are both read as {quoted(name)}")
    headers = [plain(column.header) for column in reading.columns]
    for column in reading.columns:
        if column.field and headers.count(plain(column.header)) > 1:
            reading.remark(f"Two columns are called {quoted(column.header)}; only one is used.")
