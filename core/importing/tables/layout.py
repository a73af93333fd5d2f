"""Where a sheet's header is, and what kind of table its columns make it."""

import re
from collections.abc import Mapping
from itertools import islice, zip_longest
from typing import NamedTuple

from core.clinical import words
from core.importing.names import Names
from core.importing.tables.columns import SAMPLE_ROWS, Column, claims_of, columns_of
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import SHEET_NAMES, SHEET_TITLES, Kind
from core.importing.tables.moments import is_clock
from core.importing.tables.sheet import Cell, Sheet, column_of, text_of
from core.importing.tables.values import BARE_NUMBER, is_unknown, number, spellings
from core.model.record import plain

MOST_TITLE_ROWS, MOST_COLUMNS = 30, 400
_CAPACITY = "level beds t1_beds t1_per_hour total_per_hour"
_TIMES_A_CLASS = re.compile(r"\d+ ?[x×] ?([^,;+/]+)")
# What makes a table of a kind: all of the groups, each by one of its fields.
_TELLING: dict[Kind, tuple[str, ...]] = {
    "events": ("set",),
    "log": ("patient", "hospital"),
    "travel": ("from", "to", "ambulance_min helicopter_min"),
    "patients": ("triage gcs rts walking T2",),
    "hospitals": ("name id site", f"{_CAPACITY} lat position town drive_min flight_min"),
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

    @property
    def lacks_only_hospital(self) -> bool:
        """Whether these columns, read as a log's, are one in all but that."""
        if "hospital" in self.fields or not {"patient", "triage", "depart_min"} <= self.fields:
            return False
        leaves = self.columns[self.places["depart_min"]].header
        return "depart" in meaning_of(leaves).concepts and bool(
            self.fields & {"vehicle", "arrive_min"}
        )


def is_value(cell: Cell) -> bool:
    """Whether this is a number or a time, which no header is."""
    if not isinstance(cell, str):
        return cell is not None
    return bool(BARE_NUMBER.fullmatch(cell)) or is_clock(cell) or _is_number(cell)


def header_of(sheet: Sheet, kind: Kind, known: Mapping[str, Names] | None = None) -> Header:
    """The row, or pair of rows, that says most; where none does, the first of the widest."""
    filled = (i for i, row in enumerate(sheet.rows) if any(map(text_of, row)))
    options = []
    for i in islice(filled, MOST_TITLE_ROWS):
        texts = [text_of(cell) for cell in sheet.rows[i][:MOST_COLUMNS]]
        if both := _two_rows(sheet.rows[i], sheet.rows[i + 1] if i + 1 < len(sheet.rows) else []):
            options.append((i, i + 2, both))
        options.append((i, i + 1, texts))

    def merit(option: tuple[int, int, list[str]]) -> tuple[float, bool]:
        top, _, texts = option
        claims = [claims_of(text, kind) for text in texts if not BARE_NUMBER.fullmatch(text)]
        count = len({max(some, key=lambda claim: claim.score).field for some in claims if some})
        values = sum(is_value(cell) for cell in sheet.rows[top][:MOST_COLUMNS])
        wide = sum(map(bool, texts)) > 1
        return max(0, count - 0.4 * values) * (wide or top == options[0][0]) + 0.5 * wide, wide

    top, body, texts = max(options, key=merit)
    if _is_data(sheet.rows[top], kind):
        body = top
    rows = sheet.rows[body : body + SAMPLE_ROWS]
    if sheet.name:
        texts += [""] * (min(MOST_COLUMNS, max(map(len, rows), default=0)) - len(texts))
    return Header(top, body, columns_of(texts, rows, kind, known))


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
    if not (divides or units) or 2 * sum(bool(meaning_of(b).concepts) for b in below) <= len(below):
        return None
    headers, heading = [], ""
    for above, own in pairs:
        # A heading spans the columns to its right, unless it has nothing of its own below it.
        group = above or (heading if own else "")
        heading = group if own and own != above else ""
        headers.append(own if own == group else f"{group} {own}".strip())
    return headers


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


def counts_rides(sheet: Sheet, header: Header) -> bool:
    """Whether this log says how many patients each ride had, and not who they were."""
    places = header.places
    if "hospital" not in places or not places.keys() & {"depart_min", "arrive_min"}:
        return False
    concepts = [meaning_of(column.header).concepts for column in header.columns]
    if "vehicle" not in places and not any("depart" in some for some in concepts):
        return False
    body = sheet.rows[header.body : header.body + SAMPLE_ROWS]
    columns = [[text_of(cell) for cell in column_of(body, i)] for i in range(len(concepts))]
    for name in places.keys() & {"patient", "triage"}:
        counted = [_TIMES_A_CLASS.match(text) for text in columns[places[name]] if text]
        if 2 * sum(bool(one and words.is_triage(one[1])) for one in counted) > len(counted):
            return True
    if {"patient", "triage"} <= places.keys():
        return False
    numbers = [{text for text in texts if text.isdecimal()} for texts in columns]
    unused = [i for i, some in enumerate(numbers) if some and not header.columns[i].field]
    classes = [i for i, some in enumerate(numbers) if some and concepts[i] & {"t1", "t2", "t3"}]
    totals = [i for i in unused if "count" in concepts[i] and numbers[i] != {"1"}]
    return len(classes) > 1 or (bool(totals) and "patient" not in places)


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


def kind_of(
    sheet: Sheet, file_name: str = "", known: Mapping[str, Names] | None = None
) -> Kind | None:
    """By what it holds. A name decides only between kinds of place, or where the columns do not."""
    headers = {kind: header_of(sheet, kind, known if kind == "log" else None) for kind in _TELLING}
    is_matrix = matrix_top(sheet) is not None
    scores = {
        kind: sum(column.score for column in header.columns if column.field)
        for kind, header in headers.items()
        if (header.top < header.body or not is_matrix)
        and all(header.fields & {*group.split()} for group in _TELLING[kind])
    }
    named = named_kind(sheet.name) or named_kind(file_name)
    capacities = headers["hospitals"].fields & {*_CAPACITY.split()}
    timed = headers["log"].fields & {"depart_min", "arrive_min", "vehicle", "triage"}
    if not timed and "drive_min" in headers["log"].fields:
        scores.pop("log", None)
    if "events" in scores:
        return "events"
    if counts_rides(sheet, headers["log"]):
        return "log"
    if ("log" in scores and timed and not capacities) or (
        headers["log"].lacks_only_hospital and named != "patients"
    ):
        return "log"
    if named in ("stations", "bases") and not {"patients", "travel"} & {*scores}:
        return named
    if named in scores:
        scores[named] += 1
    if scores:
        return max(scores, key=scores.__getitem__)
    # Two columns in a workbook are more often a cover sheet's labels and their values.
    wide = any(sum(map(bool, map(text_of, row))) > 2 for row in sheet.rows[:MOST_TITLE_ROWS])
    if is_matrix and (wide or named == "travel" or not sheet.name):
        return "travel"
    return named if named in headers and any(c.field for c in headers[named].columns) else None
