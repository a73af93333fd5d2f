"""Where a sheet's header is, what its columns mean, and what kind of table that makes it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.files.tables.fields import FIELDS, KINDS, SHEET_NAMES, Field, Kind, headers_of
from core.files.tables.sheet import Cell, Sheet, text_of
from core.files.tables.values import is_unknown, number
from core.model import InputError
from core.model.record import plain
from core.travel.positions import parse_position

MOST_TITLE_ROWS = 30
_UNIT = re.compile(r"(in)?(min(ute[ns]?|s)?|se[ck](ond(s|en|es)|unden)?|hhmm(ss)?|wgs84|deg)$")


class Column(NamedTuple):
    header: str
    field: Field | None
    sure: bool = True


def unit_of(header: str) -> float | None:
    """The minutes in one unit, if the header names one."""
    words = re.findall(r"[^\W\d_]+", header.lower())
    if any(word == "s" or re.fullmatch(r"se[ck]s?|se[ck][ou]nd\w*", word) for word in words):
        return 1 / 60
    return 1 if any(word.startswith("min") for word in words) else None


def _match(header: str, kind: Kind) -> tuple[Field, int, bool] | None:
    known, bare = headers_of(kind), plain(re.sub(r"[(\[][^()\[\]]*[)\]]|[ _]s$", "", header[:200]))
    return known.get(plain(header[:200])) or known.get(bare) or known.get(_UNIT.sub("", bare))


def columns_of(cells: Sequence[Cell], kind: Kind) -> list[Column]:
    """Of two columns for one field, the one with the plainer header gets it."""
    headers = [text_of(cell) for cell in cells]
    columns, taken = [Column(header, None) for header in headers], set()
    matches = [(found, i) for i, header in enumerate(headers) if (found := _match(header, kind))]
    for (field, _, sure), i in sorted(matches, key=lambda match: match[0][1]):
        if field not in taken:
            taken.add(field)
            columns[i] = Column(headers[i], field, sure)
    return columns


def header_of(sheet: Sheet, kind: Kind) -> tuple[int, list[Column]]:
    """The row with the most known headers; where there are none, the first of the widest."""
    filled = (i for i, row in enumerate(sheet.rows) if any(map(text_of, row)))
    tops = [i for i, _ in zip(filled, range(MOST_TITLE_ROWS), strict=False)]

    def merit(i: int) -> tuple[int, int]:
        known = sum(column.field is not None for column in columns_of(sheet.rows[i], kind))
        return known * (known > 1), known or sum(map(bool, map(text_of, sheet.rows[i]))) > 1

    top = max(tops, key=merit)
    return top, _by_content(sheet.rows[top + 1 : top + 21], columns_of(sheet.rows[top], kind), kind)


def _by_content(rows: list[list[Cell]], columns: list[Column], kind: Kind) -> list[Column]:
    """A "location" may hold coordinates, or beside a name the town."""
    fields = {field.name: field for field in FIELDS[kind]}
    found = {column.field.name: i for i, column in enumerate(columns) if column.field}
    if "position" not in fields or {"lat", "position"} & {*found}:
        return columns
    for i, column in enumerate(columns):
        texts = [text_of(row[i]) for row in rows if i < len(row) and not is_unknown(row[i])]
        if texts and sum(map(_is_position, texts)) > len(texts) / 2:
            columns[i] = Column(column.header, fields["position"])
            return columns
    if {"name", "site"} <= {*found} and "town" not in found:
        columns[found["site"]] = Column(columns[found["site"]].header, fields["town"])
    return columns


def _is_position(text: str) -> bool:
    try:
        return parse_position(text) is not None and len(text) > 8
    except InputError:
        return False


def matrix_top(sheet: Sheet) -> int | None:
    """The header row, if this is a grid of numbers with places down the side and along the top."""
    if (
        sum(c.field is not None and c.field.form == "text" for c in header_of(sheet, "travel")[1])
        > 1
    ):
        return None
    widths = [sum(map(bool, map(text_of, row))) for row in sheet.rows[: MOST_TITLE_ROWS * 2]]
    top = (
        next(i for i, width in enumerate(widths) if width >= max(widths) - 1 and width)
        if any(widths)
        else 0
    )
    if widths[top] == 1 and text_of(sheet.rows[top][0]) and top + 1 < len(widths):
        top += 1
    cells = [c for row in sheet.rows[top + 1 : top + 21] for c in row[1:] if not is_unknown(c)]
    return top if cells and sum(map(_is_number, cells)) > 0.7 * len(cells) else None


def _is_number(cell: Cell) -> bool:
    try:
        number(re.sub(r"[:a-z ]+$|:", "", text_of(cell)))
    except ValueError:
        return False
    return True


def named_kind(name: str) -> Kind | None:
    return next(
        (k for k in KINDS if any(plain(w) in plain(name) for w in SHEET_NAMES[k].split(","))), None
    )


def kind_of(sheet: Sheet, file_name: str = "") -> Kind | None:
    """A first guess, from the sheet's name, its telling columns, or the name of the file."""

    def has(kind: Kind, *names: str) -> set[str]:
        return {c.field.name for c in header_of(sheet, kind)[1] if c.field} & {*names}

    if (kind := named_kind(sheet.name)) and kind != "demand":
        return kind
    placed = has("stations", "lat", "position", "town")
    if len(has("travel", "from", "to")) == 2:
        return "travel"
    if len(has("plan", "patient", "hospital")) == 2 and not placed:
        return "plan"
    if has("patients", "triage", "gcs", "rts"):
        return "patients"
    if has("hospitals", "level", "beds", "t1_per_hour", "total_per_hour") and placed:
        return "hospitals"
    if (kind := named_kind(file_name)) and kind != "demand":
        return kind
    if placed:
        return "hospitals"
    if has("vehicles", "kind", "base"):
        return "vehicles"
    return None if matrix_top(sheet) is None else "travel"
