"""A grid of cells, whatever file it came from."""

import unicodedata
from dataclasses import dataclass, field
from datetime import date, time, timedelta

from core.model import InputError

Cell = str | float | bool | date | time | timedelta | None
MOST_CELLS = 5_000_000


@dataclass
class Sheet:
    """`first_row` is the number that the user sees for `rows[0]`; JSON has its header as row 0."""

    name: str
    rows: list[list[Cell]]
    notes: list[str] = field(default_factory=list)
    first_row: int = 1


def text_of(cell: Cell) -> str:
    """Without stray spaces, and a whole number without the ".0" that a spreadsheet adds."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    text = "" if cell is None else unicodedata.normalize("NFC", str(cell))
    return text.strip().strip("\u200b\ufeff\u200e").strip()


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"the table spans more than the limit of {MOST_CELLS:,} cells")
