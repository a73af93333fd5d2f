"""A table on its way from a sheet to a list. Each cell remembers where it stood."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice, zip_longest
from typing import Protocol

from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.mapping import SHEET_NAME, TITLE, Area, TableMap, key_of
from core.importing.tables.concepts import meaning_of
from core.model.record import plain
from core.text import msg

# The number of the sheet among those that are read, its row and its column.
At = tuple[int, int, int]
_LABELLED = re.compile(r"([^\d:]{2,40}?)\s*(?::\s*|[ #]+(?=\S*\d))(\S.*)", re.DOTALL)
_ASIDE = re.compile(r"\s*[(\[].*|\s+[-–—|]\s.*|\s*\n.*|[,;] .*\d.*|:$", re.DOTALL)


class Spots(Protocol):
    """Where each cell of a column stood, if anywhere."""

    def __getitem__(self, index: int, /) -> At | None: ...
    def __iter__(self) -> Iterator[At | None]: ...


@dataclass(frozen=True)
class _Spots:
    """Worked out when asked for, as a long list has hundreds of thousands."""

    sheet: int
    rows: list[int]
    lefts: list[int]
    offset: int
    turned: bool

    def __getitem__(self, index: int) -> At:
        row, column = self.rows[index], self.lefts[index] + self.offset
        return (self.sheet, column, row) if self.turned else (self.sheet, row, column)

    def __iter__(self) -> Iterator[At]:
        return map(self.__getitem__, range(len(self.rows)))


@dataclass(frozen=True)
class Strip:
    """One column."""

    key: str
    header: str
    cells: Sequence[Cell]
    spots: Spots

    @property
    def first_spots(self) -> list[At | None]:
        """Enough to point at the column."""
        return list(dict.fromkeys(islice(self.spots, 12)))[:3]

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    def spots_of(self, text: str) -> list[At | None]:
        return [at for own, at in zip(self.texts, self.spots, strict=True) if own == text]


@dataclass(frozen=True)
class Frame:
    """`numbers` are the rows' as the user sees them."""

    numbers: Sequence[int]
    strips: dict[str, Strip]

    def taking(self, rows: Sequence[int]) -> "Frame":
        """With these rows, by their place in this frame. A row may come again."""
        strips = {
            key: replace(
                one, cells=[one.cells[i] for i in rows], spots=[one.spots[i] for i in rows]
            )
            for key, one in self.strips.items()
        }
        return Frame([self.numbers[i] for i in rows], strips)

    def having(self, new: Sequence[Strip], instead_of: Sequence[str] = ()) -> "Frame":
        kept = {key: one for key, one in self.strips.items() if key not in instead_of}
        return Frame(self.numbers, kept | {one.key: one for one in new})


def turned(sheet: Sheet) -> Sheet:
    rows = [list(row) for row in zip_longest(*sheet.rows)]
    return replace(sheet, rows=rows, hidden_rows=frozenset(), hidden_columns=frozenset())


def cells_of(row: list[Cell], area: Area) -> list[Cell]:
    cells = row[area.left : area.right]
    return cells + [None] * (area.right - area.left - len(cells))


def headers_in(rows: list[list[Cell]], area: Area) -> list[str]:
    lines = [[text_of(cell) for cell in cells_of(rows[i], area)] for i in area.header]
    return reduce(as_one_header, lines) if lines else [""] * (area.right - area.left)


def as_one_header(upper: list[str], lower: list[str]) -> list[str]:
    """A heading spans the columns to its right, unless it has nothing of its own below it."""
    headers, heading = [], ""
    for above, own in zip_longest(upper, lower, fillvalue=""):
        group = above or (heading if own else "")
        heading = group if own and own != above else ""
        headers.append(own if own == group else f"{group} {own}".strip())
    return headers


def name_in(title: str) -> str:
    """Of "Ziel: Klinikum Nord (15 min)", only "Klinikum Nord"."""
    label, _, named = title.partition(":")
    if named.strip() and not label[-1:].isdigit() and not meaning_of(label).strange:
        title = named
    return _ASIDE.sub("", re.sub(r"^(?:\W|naar |nach |to )+", "", title, flags=re.I)) or title


def cut(sheet: Sheet, table: TableMap) -> Frame:
    """The table's areas above each other, with their titles and the sheet's name as columns."""
    grid = turned(sheet) if table.turned else sheet
    if table.shape == "cards":
        return _cards(sheet, table)
    first, lines = table.areas[0], list[list[Cell]]()
    rows, lefts, titles = list[int](), list[int](), list[tuple[int, int] | None]()
    for area in table.areas:
        for row in range(area.top, min(area.bottom, len(grid.rows))):
            cells = cells_of(grid.rows[row], area)
            if row not in area.skipped and any(map(text_of, cells)):
                lines.append(cells)
                rows.append(row)
        lefts += [area.left] * (len(rows) - len(lefts))
        titles += [area.title] * (len(rows) - len(titles))
    strips, columns = [], list(zip_longest(*lines))
    for i, header in enumerate(headers_in(grid.rows, first)):
        spots = _Spots(sheet.number, rows, lefts, i, table.turned)
        own = columns[i] if i < len(columns) else [None] * len(rows)
        strips.append(Strip(key_of(first.left + i), header, own, spots))
    if any(area.title for area in table.areas):
        names = {at: name_in(text_of(grid.rows[at[0]][at[1]])) for at in {*titles} if at}
        places = [at and (sheet.number, *(at[::-1] if table.turned else at)) for at in titles]
        strips.append(Strip(TITLE, msg("The title"), [at and names[at] for at in titles], places))
    if sheet.name:
        label, name = msg("The sheet's name"), name_in(sheet.name)
        strips.append(Strip(SHEET_NAME, label, [name] * len(rows), [None] * len(rows)))
    return Frame([sheet.first_row + row for row in rows], {one.key: one for one in strips})


def label_of(row: list[Cell], column: int) -> tuple[str, Cell, int]:
    """A cell as a label on a card: the label, its value, and the column of that value."""
    text = text_of(row[column])
    if found := _LABELLED.fullmatch(text[:300]):
        return found[1], found[2], column
    return text.rstrip(": "), row[column + 1] if column + 1 < len(row) else None, column + 1


def _cards(sheet: Sheet, table: TableMap) -> Frame:
    """A row for each card. The first label begins one; any other is of the card above it."""
    area, labels = table.areas[0], [plain(label) for label in table.labels]
    cards: list[dict[str, tuple[Cell, At]]] = []
    numbers, open_at = [], dict[int, int]()
    for row in range(area.top, area.bottom):
        for column in range(area.left, min(area.right, len(sheet.rows[row]))):
            label, value, at = label_of(sheet.rows[row], column)
            if plain(label) not in labels:
                continue
            if plain(label) == labels[0]:
                open_at[column] = len(cards)
                cards.append({})
                numbers.append(sheet.first_row + row)
            if lefts := [left for left in open_at if left <= column]:
                card = cards[open_at[max(lefts)]]
                card.setdefault(plain(label), (value, (sheet.number, row, at)))
    strips = {}
    for header, label in zip(table.labels, labels, strict=True):
        pairs = [card.get(label, (None, None)) for card in cards]
        key = f"@card {label}"
        strips[key] = Strip(key, header, [cell for cell, _ in pairs], [at for _, at in pairs])
    return Frame(numbers, strips)
