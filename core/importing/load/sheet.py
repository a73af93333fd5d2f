"""A grid of cells, whatever file it came from."""

import unicodedata
from dataclasses import dataclass, field
from datetime import date, time, timedelta

from core.model import InputError
from core.text import joined, msg

# A spreadsheet takes text that starts with one of these for a formula.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
Cell = str | float | bool | date | time | timedelta | None
MOST_CELLS = 5_000_000
# Stands in a cell whose formula was saved without its result.
NO_RESULT = "#FORMULA"


@dataclass(eq=False)
class Sheet:
    """`first_row` is the number that the user sees for `rows[0]`; JSON has its header as row 0.

    `hidden_rows` holds such numbers. `part` tells apart several tables that share a sheet.
    """

    name: str
    rows: list[list[Cell]]
    notes: list[str] = field(default_factory=list)
    first_row: int = 1
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    part: str = ""
    # As RRGGBB, by row and column from 0.
    colours: dict[tuple[int, int], str] = field(default_factory=dict)
    # Text with separators, where a row that is too long shows a fault.
    delimited: bool = False
    # Its file, and its place among all the sheets that are read together.
    file: str = ""
    number: int = 0

    @property
    def title(self) -> str:
        return joined((self.name, self.part), ", ") if self.part else self.name


def text_of(cell: Cell) -> str:
    """Without stray spaces, and a whole number without the ".0" that a spreadsheet adds."""
    if type(cell) is str and cell.isascii():
        return cell.strip()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    text = "" if cell is None else unicodedata.normalize("NFC", str(cell))
    return text.strip().strip("\u200b\ufeff\u200e").strip()


def column_of(rows: list[list[Cell]], index: int) -> list[Cell]:
    return [row[index] if index < len(row) else None for row in rows]


def check_cells(count: int, last: str = "") -> None:
    """`last` names the cell that lies furthest out."""
    if count > MOST_CELLS:
        cause = msg("the table spans more than the limit of {limit:,} cells", limit=MOST_CELLS)
        if last:
            cause = joined((cause, msg("is {cell} filled by accident?", cell=last)), "; ")
        raise InputError(cause)
