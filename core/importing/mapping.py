"""How files are read, as plain records: the mapping, the user's corrections, and the doubts.

Rows and columns count from 0 here, as in `Sheet.rows`. Only `Spot.name` counts as a user does.
"""

from typing import Literal, NamedTuple

from core.importing.tables.fields import Kind
from core.model import Problem
from core.model.errors import quoted
from core.model.record import Record, Said, plain
from core.text import Message, joined, msg

Shape = Literal["list", "events", "cards", "matrix"]
About = Literal[
    "kind", "shape", "range", "column", "split", "word", "rows", "start", "option", "accept"
]  # fmt: skip

# Columns that the sheet does not have. Any other key is "@C", or "@C.triage" for a part of it.
TITLE, SHEET_NAME, COLOUR, HEADING, ENTRY = "@title", "@sheet", "@colour", "@heading", "@entry"
# What a column may be besides a field of its kind. The first two are for rows that are events.
TIME, EVENT, TEAM = "time", "event", "team"
NO_HOSPITAL = "no hospital"
# A word's meaning that begins so is the name of the hospital that it stands for.
SAME_AS = "="
MOST_CELLS_NAMED = 6


def letters_of(column: int) -> str:
    """A for 0, and AA for 26."""
    rest, last = divmod(column, 26)
    return (letters_of(rest - 1) if rest else "") + chr(ord("A") + last)


def key_of(column: int) -> str:
    return f"@{letters_of(column)}"


class Spot(NamedTuple):
    """One cell of the user's files."""

    file: str
    sheet: str
    row: int
    column: int

    @property
    def name(self) -> str:
        return f"{letters_of(self.column)}{self.row + 1}"


class Area(Record):
    """A block of rows under a header. `bottom` and `right` lie just outside it.

    `title` is the row and column of the cell that heads it. `skipped` gives rows their reason:
    "header", "title", "total", "comment", "overflow" or "chosen"; or "stayed" for a line that is
    read apart, as it names those who did.
    """

    header: tuple[int, ...] = ()
    top: int
    bottom: int
    left: int = 0
    right: int
    title: tuple[int, int] | None = None
    skipped: dict[int, str] = {}  # noqa: RUF012


class Step(Record):
    """One change of shape, to the `columns` with these keys. `apply/steps.py` describes each."""

    do: Literal["plan", "ticks", "classes", "combine", "unpivot", "split", "fill", "colour"]
    columns: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()


class ColumnMap(Record):
    """An empty `field` is not used. Of several columns with one field, the last filled counts.

    A guess that is not `sure` is told to the user. `rival` is the key of the column that this one
    lost to, and `close` says that it nearly won.
    """

    key: str
    header: Said = ""
    field: str = ""
    chosen: bool = False
    sure: bool = True
    rival: str = ""
    close: bool = False

    @property
    def is_written(self) -> bool:
        """Whether the sheet has this column, and no step made it."""
        return "." not in self.key and self.key not in (TITLE, SHEET_NAME, COLOUR, HEADING)

    @property
    def title(self) -> str:
        """As a sentence names it."""
        if isinstance(self.header, Message):
            return self.header
        if self.key == ENTRY and not self.header:
            return msg("the grid")
        return quoted(self.header) if self.header else msg("column {letter}", letter=self.key[1:])


class TableMap(Record):
    """Table `number` of a sheet: where it is, the steps that make it a list, and its columns.

    `areas` are stacked, after the sheet is `turned` if its headers run down the side. `labels`
    are those of cards. `words` says what names, codes and colours stand for; "s#" is any code
    such as S12. With a `team`, only that team's rows count. A table that `joins` another, by its
    place in the mapping, adds its arrivals to that one.
    """

    file: str = ""
    sheet: str = ""
    number: int = 0
    part: Said = ""
    kind: Kind | None = None
    shape: Shape = "list"
    turned: bool = False
    # Where the lines above it begin.
    first_line: int = 0
    areas: tuple[Area, ...] = ()
    labels: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    columns: tuple[ColumnMap, ...] = ()
    words: dict[str, str] = {}  # noqa: RUF012
    team: str = ""
    joins: int | None = None
    # Written by Surgeboard from a plan, so its times are rounded and none is a typing error.
    own_plan: bool = False
    # It says how many patients went, and not who they were.
    counts_only: bool = False

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns if column.field}


class Correction(Record):
    """One thing that the user says. It holds for every table, or for that `file`, `sheet` and
    `table` number as far as they are given. Of two about the same thing, the later counts.

    | `about` | `subject` | `value` |
    |---|---|---|
    | kind | | A kind of table, or "" for nothing to import |
    | shape | | "list", "events", "cards", "turned", or "board" for a column a hospital |
    | range | The cells with their header, "A3:H40" | How many rows the header has |
    | column | A column's key or header | A field, "team", "time", "event", or "" for not used |
    | split | A column's key or header | "yes" or "no" |
    | word | A word, name, colour, or code such as "s#" | A triage, "hospital", "no hospital", |
    | | | "patient", "vehicle", "depart", "arrive", "=" and a hospital's name, or "" for nothing |
    | rows | Row numbers as the user sees them, "7,9" | "skip", "keep", "depart" or "arrive" |
    | start | A cell, "B2", or nothing | Without a cell, a time or a date and time |
    | option | "times", "unit", "axes" or "siren" | As on the command line |
    | | "began" or "teams" | A team's own start, "10:00"; "together" or "apart" |
    | accept | A doubt's key, or "values" for unlikely values | |
    """

    about: About
    subject: str = ""
    value: str = ""
    file: str | None = None
    sheet: str | None = None
    table: int | None = None

    def holds_for(self, file: str, sheet: str, table: int | None = None) -> bool:
        same_table = table is None or self.table in (None, table)
        return self.file in (None, file) and self.sheet in (None, sheet) and same_table

    def names(self, key: str, header: str) -> bool:
        """Whether its subject is the column with this key and header."""
        if self.subject.startswith("@"):
            return self.subject == key
        return plain(self.subject) == plain(header)


class Mapping(Record):
    """All that decides how some files are read. `sources` holds a digest of each file's cells."""

    sources: tuple[str, ...] = ()
    tables: tuple[TableMap, ...] = ()
    corrections: tuple[Correction, ...] = ()


class Answer(NamedTuple):
    label: str
    corrections: tuple[Correction, ...]


class Doubt(NamedTuple):
    """A question that stops the import. The likely answer comes first.

    `option` settles it on the command line. `key` stays the same while the question does.
    """

    key: str
    question: str
    cells: tuple[Spot, ...]
    answers: tuple[Answer, ...]
    option: str = "--accept"

    @property
    def problem(self) -> Problem:
        """As an error names it: with its cells, its likely answer and its option."""
        place: list[str] = []
        if self.cells and self.cells[0].sheet:
            place.append(msg("sheet {name}", name=self.cells[0].sheet))
        place += [cell.name for cell in self.cells[:MOST_CELLS_NAMED]]
        told = [self.question]
        if self.answers:
            likely = self.answers[0].label
            told.append(msg("Likely: {answer} ({option})", answer=likely, option=self.option))
        return Problem(joined(told), joined(place, ", ") or None, answer="proposal")
