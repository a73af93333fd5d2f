"""A table on its way from a sheet to a list. Each cell remembers where it stood."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import islice, pairwise, zip_longest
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


def labelled(sheet: Sheet, table: TableMap) -> Iterator[tuple[str, int, Cell, At]]:
    """Each label on the cards, made plain, with its column, its value and that value's place."""
    area, labels = table.areas[0], {plain(label) for label in table.labels}
    for row in range(area.top, area.bottom):
        for column in range(area.left, min(area.right, len(sheet.rows[row]))):
            label, value, at = label_of(sheet.rows[row], column)
            if plain(label) in labels:
                yield plain(label), column, value, (sheet.number, row, at)


@dataclass
class _Card:
    """`rows` are those of its labels. A label may come again, for each patient of one ride."""

    rows: list[int] = field(default_factory=list)
    values: dict[str, list[tuple[Cell, At]]] = field(default_factory=dict)

    def ends_before(self, label: str, row: int) -> bool:
        """Whether the label comes again, after a wider gap than any on this card."""
        gaps = [below - above for above, below in pairwise(self.rows)]
        return label in self.values and row - self.rows[-1] > max([1, *gaps])

    def value(self, label: str, seat: int) -> tuple[Cell, At | None]:
        """What is written once holds for each patient."""
        own = self.values.get(label, [])
        if len(own) == 1:
            return own[0]
        return own[seat] if seat < len(own) else (None, None)


def _cards(sheet: Sheet, table: TableMap) -> Frame:
    """A row for each patient of each card. The first label begins a card; others join one above."""
    headers = {plain(header): header for header in table.labels}
    cards, open_at = list[_Card](), dict[int, _Card]()
    for label, column, value, at in labelled(sheet, table):
        is_first = label == next(iter(headers))
        left = column if is_first else max((one for one in open_at if one <= column), default=None)
        if left is None:
            continue
        if is_first or open_at[left].ends_before(label, at[1]):
            open_at[left] = _Card()
            cards.append(open_at[left])
        open_at[left].rows.append(at[1])
        open_at[left].values.setdefault(label, []).append((value, at))
    coded = [label for label, header in headers.items() if "patient" in meaning_of(header).concepts]
    seats = []
    for card in cards:
        count = max((len(card.values.get(label, ())) for label in coded), default=1)
        seats += [(card, seat) for seat in range(max(1, count))]
    strips = {}
    for label, header in headers.items():
        pairs = [card.value(label, seat) for card, seat in seats]
        key = f"@card {label}"
        strips[key] = Strip(key, header, [cell for cell, _ in pairs], [at for _, at in pairs])
    return Frame([sheet.first_row + card.rows[0] + seat for card, seat in seats], strips)
