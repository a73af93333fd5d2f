"""What was understood of one sheet: its rows, and every doubt with its row and cause."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from core.files.tables.fields import Kind
from core.files.tables.layout import Column
from core.model import InputError, Problem
from core.travel.towns import Position

Row = dict[str, Any]
MOST_ROWS_NAMED = 5


@dataclass(frozen=True)
class Choices:
    """The user's answers. `columns` maps a column's number to a field, or to None to ignore it.

    `words` maps triage words, by their key, to a meaning. Travel times without `siren` are
    shortened. `axes` says whether latitude and longitude are to be checked, swapped or kept.
    """

    columns: Mapping[int, str | None] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    start: datetime | None = None
    in_seconds: bool | None = None
    siren: bool = True
    axes: Literal["check", "swap", "keep"] = "check"
    near: Position | None = None
    taken_ids: Collection[str] = ()
    # For a workbook that Surgeboard wrote: text stays as it is, and odd positions get only a note.
    verbatim: bool = False


@dataclass
class Reading:
    """`rows` pairs each usable row with its number in the sheet. A row with a problem is not in it.

    `words` holds each triage word's meaning; `places`, the positions that patients' rows give
    for their stations; `start`, the moment from which clock times were counted. `written` holds
    every row, usable or not, with the text of each cell that was not understood.
    """

    kind: Kind
    sheet: str
    columns: list[Column] = field(default_factory=list)
    rows: list[tuple[int, Row]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    words: dict[str, str | None] = field(default_factory=dict)
    places: dict[str, Position] = field(default_factory=dict)
    start: datetime | None = None
    written: list[tuple[int, Row]] = field(default_factory=list)
    remarks: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def has(self, *names: str) -> bool:
        return any(column.field and column.field.name in names for column in self.columns)

    def header(self, name: str | None) -> str | None:
        return next((c.header for c in self.columns if c.field and c.field.name == name), name)

    def refuse(self, cause: str, row: int | None = None, name: str | None = None) -> None:
        sheet = f"sheet {self.sheet}" if self.sheet else None
        self.problems.append(Problem(cause, sheet, row, None, self.header(name)))

    def remark(self, text: str, row: int | None = None, label: object = None) -> None:
        """Rows with the same remark share one note."""
        rows = self.remarks[text]
        if row is not None:
            rows.append(f"row {row}" + (f" ({str(label)[:60]})" if label else ""))

    @property
    def notes(self) -> list[str]:
        """A row that was left out is always named."""
        notes = []
        for text, rows in self.remarks.items():
            most = len(rows) if text.startswith("Left out") else MOST_ROWS_NAMED
            more = f" and {len(rows) - most:,} more" if len(rows) > most else ""
            named = ", ".join(rows[:most]) + more
            if more and len(rows) == len(self.rows):
                named = f"all {len(rows):,} rows"
            notes.append(f"{text}: {named}." if rows else text)
        return notes

    def check(self) -> None:
        if self.problems:
            raise InputError(sorted(self.problems, key=lambda problem: problem.row or 0))
