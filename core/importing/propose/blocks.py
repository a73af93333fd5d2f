"""Where the tables on a sheet are: above each other, side by side, on their side, or as cards."""

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby
from statistics import median_low
from typing import NamedTuple

from core.importing.apply.frame import label_of
from core.importing.load.sheet import Cell, Sheet, column_of, text_of
from core.importing.propose.columns import claims_of
from core.importing.propose.draft import MOST_ROWS_SHAPED
from core.importing.propose.layout import MOST_TITLE_ROWS, header_of, is_value, kind_of
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import Kind
from core.model.record import plain

MOST_COLUMNS_SHAPED, MOST_TITLE_LINES = 80, 3
# The share of a sheet's cells that are a card's labels and their values.
LEAST_ON_CARDS = 0.75


class Block(NamedTuple):
    """`bottom` and `right` lie just outside it. An `aside` is a key or a tally beside a log."""

    top: int
    bottom: int
    left: int
    right: int
    aside: bool = False

    def of(self, sheet: Sheet) -> Sheet:
        rows = sheet.rows[self.top : self.bottom]
        if self.left or any(len(row) > self.right for row in rows):
            rows = [row[self.left : self.right] for row in rows]
        return replace(sheet, rows=rows)


def whole(sheet: Sheet) -> Block:
    return Block(0, len(sheet.rows), 0, max(map(len, sheet.rows)))


def block_at(cells: str) -> Block | None:
    """Of a range such as A3:H40."""
    found = re.fullmatch(r"([A-Z]{1,3})([1-9]\d*):([A-Z]{1,3})([1-9]\d*)", cells.upper())
    if not found:
        return None
    return Block(
        int(found[2]) - 1, int(found[4]), column_number(found[1]), column_number(found[3]) + 1
    )


def column_number(letters: str) -> int:
    return sum(26**power * (ord(one) - 64) for power, one in enumerate(reversed(letters))) - 1


def texts_of(row: list[Cell]) -> list[str]:
    """A heading that is repeated across the table counts once."""
    texts = [text for text in map(text_of, row) if text]
    return (
        texts[:1] if len(texts) > 2 and len(set(texts)) == 1 and not texts[0].isdigit() else texts
    )


def blocks_of(sheet: Sheet) -> list[list[Block]]:
    """The blocks of each table. Those side by side under the same header are one table."""
    if len(sheet.rows) > MOST_ROWS_SHAPED or sheet.first_row == 0:
        return [[whole(sheet)]]
    sides = _sides(sheet, whole(sheet))
    if len(sides) > 1 and len({_signature(sheet, one) for one in sides}) == 1:
        return [sides]
    tables: dict[object, list[Block]] = {}
    for band in _bands(sheet):
        for block in _sides(sheet, band):
            is_log = (
                not block.aside
                and block != band
                and _own_kind(block.of(sheet)) in ("log", "patients")
            )
            tables.setdefault(_signature(sheet, block) if is_log else block, []).append(block)
    return list(tables.values())


def _signature(sheet: Sheet, block: Block) -> tuple[str, ...]:
    part = block.of(sheet)
    header = header_of(part, "log")
    return tuple(map(plain, texts_of(part.rows[max(header.top, header.body - 1)])))


def _own_kind(sheet: Sheet) -> Kind | None:
    """By its columns alone, and only with two headers or more that are sure."""
    kind = kind_of(replace(sheet, name="?"))
    columns = header_of(sheet, kind or "log").columns
    sure = sum(bool(column.field and column.sure) for column in columns)
    return kind if kind and sure > 1 else ("log" if sure > 2 else None)


def _bands(sheet: Sheet) -> list[Block]:
    """A new table begins at another header, after an empty row or a title."""
    rows, starts, last = sheet.rows, list[int](), set[str]()
    for i, row in enumerate(rows):
        texts = texts_of(row)
        apart = not starts or len(texts_of(rows[i - 1])) < 2
        is_repeat = {*map(plain, texts)} == last
        if not apart or len(texts) < 2 or is_repeat or any(map(is_value, row)):
            continue
        below = [one for one in rows[i + 1 : i + 5] if texts_of(one)]
        own = replace(sheet, rows=[row, *below[:2]])
        is_form = sum(text.endswith(":") for text in texts) > 1
        if not is_form and (kind := _own_kind(own)) and header_of(own, kind).top == 0:
            first = i
            while first and len(texts_of(rows[first - 1])) == 1:
                first -= 1
            starts.append(first if starts else 0)
            last = {*map(plain, texts)}
    ends = [*starts[1:], len(rows)]
    return [
        whole(sheet)._replace(top=a, bottom=b) for a, b in zip(starts or [0], ends, strict=True)
    ]


def _sides(sheet: Sheet, band: Block) -> list[Block]:
    """Empty columns divide tables of different kinds, or with the same header."""
    rows = sheet.rows[band.top : band.bottom]
    if band.right > MOST_COLUMNS_SHAPED:
        return [band]
    counts = [sum(map(bool, map(text_of, column_of(rows, i)))) for i in range(band.right)]
    runs = [list(run) for used, run in groupby(range(band.right), lambda i: counts[i] > 0) if used]
    parts = [band._replace(left=run[0], right=run[-1] + 1) for run in runs]
    if len(parts) < 2:
        return [band]
    if len({_signature(sheet, one) for one in parts}) == 1 and len(runs[0]) > 1:
        return parts
    kinds = [_own_kind(part.of(sheet)) for part in parts]
    heights = [max(counts[i] for i in run) for run in runs]
    if kinds[0] == "log" and 2 * max(heights[1:]) <= heights[0] + 1 and "log" not in kinds[1:]:
        keeps = ("log", "hospitals", "vehicles")
        return [
            one._replace(aside=kind not in keeps) for one, kind in zip(parts, kinds, strict=True)
        ]
    # An empty column inside a log leaves a list of patients on one side of it.
    is_one_log = "patients" in kinds and _own_kind(band.of(sheet)) == "log" and len({*heights}) < 3
    is_one_log = is_one_log and not any(
        "patient" in header_of(p.of(sheet), "log").fields for p in parts[1:]
    )
    is_several = len({*kinds} - {None}) > 1 or kinds.count("log") > 1
    return parts if is_several and not is_one_log else [band]


def is_turned(sheet: Sheet) -> bool:
    """Whether its headers are down the side, with a hospital or a patient in each column."""
    if sheet.first_row == 0 or len(sheet.rows) > 2 * MOST_TITLE_ROWS:
        return False
    rows = [row for row in sheet.rows if len(texts_of(row)) > 1]
    columns = [column_of(rows, i) for i in range(max(map(len, rows), default=0))]
    columns = [column for column in columns if texts_of(column)]
    if len(rows) < 3 or len(columns) < 3 or any(map(is_value, columns[0])):
        return False
    for kind in ("hospitals", "log"):
        down, along = _fields_among(columns[0], kind), _fields_among(rows[0], kind)
        down += not text_of(columns[0][0])
        has_values = any(re.search(r"\d", text) for text in texts_of(columns[2]))
        if down > max(2, 2 * along, len(rows) / 2) and has_values:
            return True
    return False


def _fields_among(cells: list[Cell], kind: Kind) -> int:
    claims = [claims_of(text, kind) for text in texts_of(cells)]
    return len({max(some, key=lambda claim: claim.score).field for some in claims if some})


def card_labels(sheet: Sheet, *, chosen: bool) -> list[str]:
    """The labels that each card repeats, from its first on. None unless the sheet is of cards."""
    if len(sheet.rows) > 10 * MOST_ROWS_SHAPED or sheet.first_row == 0:
        return []
    found, filled, rows = list[tuple[str, int]](), 0, set[int]()
    values: dict[str, set[Cell]] = {}
    for number, row in enumerate(sheet.rows[:200]):
        filled += len(texts_of(row))
        column = 0
        while column < min(len(row), MOST_COLUMNS_SHAPED):
            label, value, at = label_of(row, column)
            if label[:1].isalpha() and len(label) < 40 and not any(map(str.isdigit, label[:-2])):
                values.setdefault(label, set()).add(value)
                found.append((label, 1 + (at > column and bool(text_of(value)))))
                rows.add(number)
                column = at
            column += 1
    counts = Counter(label for label, _ in found)
    known = [label for label in counts if counts[label] > 1 and meaning_of(label).concepts]
    # Not the most: a patient's labels come more often than the cards, if some share a ride.
    usual = median_low([counts[label] for label in known] or [0])
    labels = [label for label in counts if counts[label] > max(1, usual / 4)]
    # In a header that comes again, each word has the same neighbour every time.
    varied = [label for label in labels if len(values[label]) > 1]
    fields = {claim.field.name for label in varied for claim in claims_of(label, "log")}
    used = sum(cells for label, cells in found if label in labels)
    first = next((i for i, label in enumerate(labels) if counts[label] >= usual - 1), 0)
    is_tall = len(rows) > 2 and len(fields) > 2 and "patient" in fields
    if chosen or (is_tall and used >= LEAST_ON_CARDS * filled):
        return list({plain(label): label for label in (*labels[first:], *labels[:first])}.values())
    return []
