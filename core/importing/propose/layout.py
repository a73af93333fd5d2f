"""Where a sheet's header is, and what kind of table its columns make it."""

import re
from itertools import islice, zip_longest
from typing import NamedTuple

from core.clinical import words
from core.importing.apply.frame import as_one_header
from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.propose.columns import SAMPLE_ROWS, claims_of, columns_of
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import SHEET_NAMES, SHEET_TITLES, Column, Kind
from core.importing.tables.moments import is_clock
from core.importing.tables.values import BARE_NUMBER, is_unknown, number, spellings
from core.model.record import plain

MOST_TITLE_ROWS, MOST_COLUMNS = 30, 400
# A header gains one for each field that it names, and this much for having several cells.
WIDE_BONUS, VALUE_PENALTY = 0.5, 0.4
CAPACITY = "level beds t1_beds t1_per_hour total_per_hour"
# What makes a table of a kind: all of the groups, each by one of its fields.
_TELLING: dict[Kind, tuple[str, ...]] = {
    "events": ("set",),
    "log": ("patient", "hospital"),
    "travel": ("from", "to", "ambulance_min helicopter_min"),
    "patients": ("triage gcs rts walking T2",),
    "hospitals": ("name id site", f"{CAPACITY} lat position town drive_min flight_min"),
    "vehicles": ("id kind", "kind base on_scene_min ready_min seats"),
}


class Header(NamedTuple):
    """The titles end before row `top`, and the values begin at row `body`."""

    top: int
    body: int
    columns: list[Column]

    @property
    def fields(self) -> set[str]:
        return {column.field.name for column in self.columns if column.field}

    @property
    def places(self) -> dict[str, int]:
        """The number of each field's column."""
        return {column.field.name: i for i, column in enumerate(self.columns) if column.field}


def is_value(cell: Cell) -> bool:
    """Whether this is a number or a time, which no header is."""
    if not isinstance(cell, str):
        return cell is not None
    return bool(BARE_NUMBER.fullmatch(cell)) or is_clock(cell) or _is_number(cell)


def header_of(sheet: Sheet, kind: Kind) -> Header:
    """The row, or pair of rows, that says most; where none does, the first of the widest."""
    filled = (i for i, row in enumerate(sheet.rows) if any(map(text_of, row)))
    options = []
    for i in islice(filled, MOST_TITLE_ROWS):
        texts = [text_of(cell) for cell in sheet.rows[i][:MOST_COLUMNS]]
        if both := _two_rows(sheet.rows[i], sheet.rows[i + 1] if i + 1 < len(sheet.rows) else []):
            options.append((i, i + 2, both))
        options.append((i, i + 1, texts))
    is_last = next(filled, None) is None
    if is_last and len(options) > 1 and all(re.search(r"\d", text) for text in texts if text):
        options.pop()  # A last row with a number in each cell is a tally, whatever its words.

    def merit(option: tuple[int, int, list[str]]) -> tuple[float, bool]:
        top, _, texts = option
        claims = [claims_of(text, kind) for text in texts if not BARE_NUMBER.fullmatch(text)]
        count = len({max(some, key=lambda claim: claim.score).field for some in claims if some})
        values = sum(is_value(cell) for cell in sheet.rows[top][:MOST_COLUMNS])
        wide = sum(map(bool, texts)) > 1
        if (not wide and top != options[0][0]) or _goes_on(sheet.rows[max(0, top - 1) : top + 1]):
            return 0, False
        return max(0, count - VALUE_PENALTY * values) + WIDE_BONUS * wide, wide

    top, body, texts = max(options, key=merit)
    slots = [i for i, _, _ in options[:4] if kind == "log" and _heads_slots(sheet.rows[i:][:3])]
    if slots:
        top, body, texts = slots[0], slots[0] + 1, [*map(text_of, sheet.rows[slots[0]])]
    elif _is_data(sheet.rows[top], kind):
        body = top
    rows = sheet.rows[body : body + SAMPLE_ROWS]
    if not sheet.delimited:
        texts += [""] * (min(MOST_COLUMNS, max(map(len, rows), default=0)) - len(texts))
    return Header(top, body, columns_of(texts, rows, kind))


def _goes_on(rows: list[list[Cell]]) -> bool:
    """Whether the second of two rows has a time under that of the first, as no header has."""
    pairs = islice(zip(*rows, strict=False), MOST_COLUMNS) if len(rows) == 2 else ()
    return any(is_clock(above) and is_clock(own) for above, own in pairs)


def _heads_slots(rows: list[list[Cell]]) -> bool:
    """Whether the first is a row of times, above rows that have none of their own."""
    first, *others = ([cell for cell in row[1:MOST_COLUMNS] if text_of(cell)] for row in rows)
    is_slots = len(first) > 2 and all(map(is_clock, first))
    return is_slots and not any(is_clock(cell) for row in others for cell in row)


def _is_data(row: list[Cell], kind: Kind) -> bool:
    """A table without a header begins with a row of values."""
    cells = [cell for cell in row[:MOST_COLUMNS] if text_of(cell)]
    named = [cell for cell in cells if claims_of(text_of(cell), kind)]
    values = sum(map(is_value, cells))
    if values > len(named) == 1:
        return True
    return values > 0 and all(words.is_triage(text_of(cell)) for cell in named)


def _two_rows(upper: list[Cell], lower: list[Cell]) -> list[str] | None:
    """The two as one header, if the lower has units or divides the upper's headings."""
    pairs = [(text_of(a), text_of(b)) for a, b in islice(zip_longest(upper, lower), MOST_COLUMNS)]
    below = [b for a, b in pairs if b and b != a]
    if not below or any(map(is_value, (*upper[:MOST_COLUMNS], *lower[:MOST_COLUMNS]))):
        return None
    if pairs[0][0] and pairs[0][0] != pairs[0][1] and sum(bool(a) for a, _ in pairs) < 2:
        return None
    divides = any(b and not a for a, b in pairs) or any(a and a == b for a, b in pairs)
    units = all(
        meaning_of(b).concepts <= {"minutes", "seconds", "time", "hour", "distance", "count"}
        for b in below
    )
    if not (divides or units) or 2 * sum(map(_tells, below)) <= len(below):
        return None
    return as_one_header([a for a, _ in pairs], [b for _, b in pairs])


def _tells(header: str) -> bool:
    return bool(meaning_of(header).concepts) or words.is_triage(header)


def matrix_top(sheet: Sheet) -> int | None:
    """The header row, if this is a grid of numbers with places down the side and along the top."""
    if {"from", "to"} <= header_of(sheet, "travel").fields:
        return None
    widths = [sum(map(bool, map(text_of, row))) for row in sheet.rows[: MOST_TITLE_ROWS * 2]]
    if not any(widths):
        return None
    top = next(i for i, width in enumerate(widths) if width >= max(widths) - 1 and width)
    if widths[top] == 1 and text_of(sheet.rows[top][0]) and top + 1 < len(widths):
        top += 1
    along = [meaning_of(text_of(cell)) for cell in sheet.rows[top][1:MOST_COLUMNS] if text_of(cell)]
    measures = {
        "minutes",
        "drive",
        "distance",
        "time",
        "air",
        "hour",
        "beds",
        "level",
        "t1",
        "count",
    }
    if any(one.concepts & measures and not one.strange for one in along):
        return None
    cells = [c for row in sheet.rows[top + 1 : top + 21] for c in row[1:] if not is_unknown(c)]
    return top if cells and sum(map(_is_number, cells)) > 0.7 * len(cells) else None


def _is_number(cell: Cell) -> bool:
    try:
        number(re.sub(r"[:a-z ]+$|:", "", text_of(cell)))
    except ValueError:
        return False
    return True


def _our_titles(kind: Kind) -> frozenset[str]:
    return spellings(SHEET_TITLES[kind]) if kind in SHEET_TITLES else frozenset()


def named_kind(name: str) -> Kind | None:
    """The kind whose longest word is in the name."""
    found = [
        (len(word), kind)
        for kind, names in SHEET_NAMES.items()
        for word in (*map(plain, names.split(",")), *_our_titles(kind))
        if word in plain(name)
    ]
    return max(found)[1] if found else None


def kind_of(sheet: Sheet, file_name: str = "") -> Kind | None:
    """By what it holds. A name decides only between kinds of place, or where the columns do not."""
    headers = {kind: header_of(sheet, kind) for kind in _TELLING}
    is_matrix = matrix_top(sheet) is not None
    scores = {
        kind: sum(column.score for column in header.columns if column.field)
        for kind, header in headers.items()
        if (header.top < header.body or not is_matrix)
        and all(header.fields & {*group.split()} for group in _TELLING[kind])
    }
    named = named_kind(sheet.name) or named_kind(file_name)
    capacities = headers["hospitals"].fields & {*CAPACITY.split()}
    timed = headers["log"].fields & {"depart_min", "arrive_min", "vehicle", "triage"}
    if not timed and "drive_min" in headers["log"].fields:
        scores.pop("log", None)
    if "events" in scores:
        return "events"
    if "log" in scores and timed and not capacities:
        return "log"
    if named in ("stations", "bases") and not {"patients", "travel"} & {*scores}:
        return named
    if named in scores:
        scores[named] += 1
    if scores:
        return max(scores, key=scores.__getitem__)
    # Two columns in a workbook are more often a cover sheet's labels and their values.
    wide = any(sum(map(bool, map(text_of, row))) > 2 for row in sheet.rows[:MOST_TITLE_ROWS])
    if is_matrix and (wide or named == "travel" or sheet.delimited):
        return "travel"
    return named if named in headers and any(c.field for c in headers[named].columns) else None
