"""What was understood of one sheet: its rows, and every doubt with its row and cause."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from core.importing.mapping import Correction
from core.importing.mapping import Mapping as StoredMapping
from core.importing.names import Names
from core.importing.tables.fields import Column, Kind
from core.importing.tables.moments import Clock
from core.model import InputError, Problem, Settings
from core.places.towns import Position
from core.text import joined, msg

Row = dict[str, Any]
MOST_ROWS_NAMED = 5


def first_of(names: Sequence[str], most: int, total: int | None = None) -> str:
    """Such as "a, b and 3 more"."""
    some, rest = joined(names[:most], ", "), (total or len(names)) - most
    return msg("{names} and {count:,} more", names=some, count=rest) if rest > 0 else some


class DoubtError(ValueError):
    """A cell with two readings. `answer` names the field of `Choices` that says which."""

    def __init__(self, cause: str, answer: str) -> None:
        super().__init__(cause)
        self.answer = answer


@dataclass(frozen=True)
class Choices:
    """The user's answers, and what is known from elsewhere.

    `corrections` and a stored `mapping` say how the files are read, and the other answers are short
    for corrections. `columns` maps a column's number or header to a field, or to None to ignore it.
    `words` maps triage words, by their key, to a meaning. `times` says what bare numbers are.
    Travel times without `siren` are shortened. `axes` says whether latitude and longitude are to
    be checked, swapped or kept. With `accept`, what is doubtful is taken as it is read.
    """

    columns: Mapping[int | str, str | None] = field(default_factory=dict)
    words: Mapping[str, str] = field(default_factory=dict)
    start: datetime | None = None
    times: Literal["clock", "minutes", "stopwatch"] | None = None
    in_seconds: bool | None = None
    siren: bool = True
    axes: Literal["check", "swap", "keep"] = "check"
    accept: bool = False

    corrections: Sequence[Correction] = ()
    mapping: StoredMapping | None = None
    near: Position | None = None
    taken_ids: Collection[str] = ()
    known: Mapping[str, Names] = field(default_factory=dict)
    horizon_min: float = Settings().horizon_min
    # For an exercise: a row with a bad cell goes on without it, and a place without a position.
    lenient: bool = False
    # For a sheet that Surgeboard wrote: text stays as it is, and odd values get only a warning.
    verbatim: bool = False


@dataclass(eq=False)
class Reading:
    """`rows` pairs each usable row with its number in the sheet. A row with a problem is not in it.

    `words` holds each triage word's meaning; `places`, the positions that patients' rows give
    for their stations; `start`, the moment from which clock times were counted. `written` holds
    every row, usable or not, with the text of each cell that was not understood; `cleared`, the
    same without those cells.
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
    cleared: list[tuple[int, Row]] = field(default_factory=list)
    # Rows whose code we made up.
    unnamed: list[Row] = field(default_factory=list)
    verbatim: bool = False
    clocks: list[Clock] = field(default_factory=list)
    remarks: dict[str, list[tuple[int, str]]] = field(default_factory=lambda: defaultdict(list))
    weighty: set[str] = field(default_factory=set)
    left_out: set[str] = field(default_factory=set)

    def has(self, *names: str) -> bool:
        return any(column.field and column.field.name in names for column in self.columns)

    def header(self, name: str | None) -> str | None:
        return next((c.header for c in self.columns if c.field and c.field.name == name), name)

    @property
    def part(self) -> str | None:
        """Where its problems are."""
        return msg("sheet {name}", name=self.sheet) if self.sheet else None

    def placed(self, text: str) -> str:
        """One of its remarks, for a reader who has several sheets."""
        return msg("Sheet {name}: {text}", name=self.sheet, text=text) if self.sheet else text

    def refuse(
        self, cause: str, row: int | None = None, name: str | None = None, answer: str | None = None
    ) -> None:
        self.problems.append(Problem(cause, self.part, row, None, self.header(name), answer))

    def remark(self, text: str, row: int | None = None, label: object = None) -> None:
        """A routine note. Rows with the same remark share one."""
        rows = self.remarks[text]
        if row is not None:
            rows.append((row, str(label)[:60] if label else ""))

    def warn(self, text: str, row: int | None = None, label: object = None) -> None:
        """A remark on something that changes results."""
        self.weighty.add(text)
        self.remark(text, row, label)

    def leave_out(self, why: str, row: int, label: object = None) -> None:
        text = msg("Left out, as {why}", why=why)
        self.warn(text, row, label)
        self.left_out.add(text)

    @property
    def notes(self) -> list[str]:
        return [self._worded(text) for text in self.remarks if text not in self.weighty]

    @property
    def warnings(self) -> list[str]:
        return [self._worded(text) for text in self.remarks if text in self.weighty]

    def _worded(self, text: str) -> str:
        """A row that was left out is always named."""
        rows = self.remarks[text]
        most = len(rows) if text in self.left_out else MOST_ROWS_NAMED
        if len(rows) > most and len(rows) == len(self.rows):
            named: str = msg("all {count:,} rows", count=len(rows))
        else:
            some = [
                msg("row {row} ({label})", row=row, label=label)
                if label
                else msg("row {row}", row=row)
                for row, label in rows[:most]
            ]
            named = first_of(some, most, len(rows))
        return joined((text, ": ", named, "."), "") if rows else text

    def check(self) -> None:
        if self.problems:
            raise InputError(sorted(self.problems, key=lambda problem: problem.row or 0))
