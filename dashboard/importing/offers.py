"""What the cells that the user points at could be, and a correction in words."""

from collections.abc import Mapping
from typing import NamedTuple

from core.clinical.triage import triage_name
from core.clinical.words import LEVEL1
from core.importing.load.sheet import Sheet, text_of
from core.importing.mapping import (
    COLOUR,
    EVENT,
    HEADING,
    NO_HOSPITAL,
    SHEET_NAME,
    TEAM,
    TIME,
    TITLE,
    About,
    Answer,
    ColumnMap,
    Correction,
    Spot,
    TableMap,
    key_of,
    letters_of,
)
from core.importing.reader import Import
from core.importing.tables.fields import FIELDS, Kind
from core.importing.tables.tags import colour_name
from core.model import TRIAGES
from core.model.errors import quoted
from core.text import joined, msg
from dashboard.importing.draft import Pointed

KIND_NAMES: dict[Kind | None, str] = {
    "log": msg("A plan or a team's log"),
    "hospitals": msg("Hospitals"),
    "patients": msg("Patients"),
    "stations": msg("Stations"),
    "vehicles": msg("Vehicles"),
    "bases": msg("Bases"),
    "travel": msg("Travel times"),
    "events": msg("Events"),
    None: msg("Nothing to import"),
}
NOT_USED = msg("Not used")
_BESIDE_FIELDS = {TIME: msg("Time of the event"), EVENT: msg("What happened"), TEAM: msg("Team")}
_FIRST_IN_A_LOG = ("patient", "triage", "hospital", "vehicle", "depart_min", "arrive_min")
_FIRST_IN_EVENTS = ("patient", "triage", "hospital", "vehicle", TIME, EVENT)
# What a title, a sheet's name or a board's heading can say of all the rows under it.
_OF_A_BLOCK = ("hospital", "triage", "vehicle", "station", TEAM, "")
_CLASSES = {name: triage_name(name) for name in (*TRIAGES, LEVEL1)}
_MOVES = {"depart": msg("A departure"), "arrive": msg("An arrival")}
_IN_A_SENTENCE = {
    "hospital": msg("Hospital"),
    NO_HOSPITAL: msg("No hospital"),
    "patient": msg("Patient"),
    "vehicle": msg("Vehicle"),
}
_MEANINGS = {**_CLASSES, **_IN_A_SENTENCE, **_MOVES, "": msg("Nothing")}
_ROWS = {"skip": msg("Skip"), "keep": msg("Read"), **_MOVES}
_SHAPES = {
    "list": msg("A row for each patient"),
    "events": msg("A row for each event"),
    "board": msg("A column for each hospital"),
    "turned": msg("Headers down the side"),
    "cards": msg("A card for each patient"),
}
_SPLITS = {"yes": msg("Split this column"), "no": msg("Do not split this column")}
_COLOURS = {
    "red": msg("Red"),
    "orange": msg("Orange"),
    "yellow": msg("Yellow"),
    "green": msg("Green"),
    "blue": msg("Blue"),
    "purple": msg("Purple"),
    "black": msg("Black"),
}
_UNWRITTEN = {
    TITLE: msg("The title"),
    SHEET_NAME: msg("The sheet's name"),
    COLOUR: msg("The colour"),
    HEADING: msg("The heading"),
}
_OPTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "times": (
        msg("Times are"),
        {
            "clock": msg("Clock times"),
            "minutes": msg("Minutes from the start"),
            "stopwatch": msg("Stopwatch times"),
        },
    ),
    "unit": (msg("Times are in"), {"minutes": msg("Minutes"), "seconds": msg("Seconds")}),
    "siren": (
        msg("Ambulance times are"),
        {"yes": msg("With a siren"), "no": msg("Ordinary driving")},
    ),
    "axes": (
        msg("Latitude and longitude"),
        {"keep": msg("They are right"), "swap": msg("Swap them")},
    ),
}
MOST_LETTERS, MOST_WORDS, MOST_BUTTONS = 30, 12, 7


class Offer(NamedTuple):
    """A `subject`, and what it could be. The `likely` first answers get a button each.

    `present` is the label of the answer that holds now. A `rare` offer is one click further.
    """

    subject: str
    answers: list[Answer]
    present: str | None = None
    likely: int = MOST_BUTTONS
    rare: bool = False


def field_label(kind: Kind | None, name: str) -> str:
    """Also for what a column can be besides a field."""
    labels = {one.name: one.label for own in FIELDS.values() for one in own}
    labels |= {one.name: one.label for one in FIELDS[kind or "log"]}
    return (labels | _BESIDE_FIELDS).get(name, NOT_USED)


def described(step: Answer, tables: list[TableMap]) -> str:
    """A line for the list of corrections."""
    one = step.corrections[-1]
    own = [table for table in tables if one.holds_for(table.file, table.sheet, table.number)]
    subject, value = _in_words(one, own[0].kind if own else None)
    if one.about == "accept" and step.label:
        return step.label
    return joined((subject, value), ": ")


def _in_words(one: Correction, kind: Kind | None) -> tuple[str, str]:
    match one.about:
        case "kind":
            kinds: dict[str, str] = {name or "": label for name, label in KIND_NAMES.items()}
            return msg("This table holds"), kinds.get(one.value, msg("Calls"))
        case "shape":
            return msg("This table has"), _SHAPES.get(one.value, one.value)
        case "range":
            return msg("The table"), one.subject
        case "column":
            return _column_name(one.subject), field_label(kind, one.value)
        case "split":
            return _column_name(one.subject), _SPLITS.get(one.value, one.value)
        case "word":
            word = _COLOURS.get(one.subject, quoted(one.subject))
            return word, _MEANINGS.get(one.value, one.value)
        case "rows":
            return _rows_name(one.subject.split(",")), _ROWS.get(one.value, one.value)
        case "start":
            return msg("The start"), one.subject or one.value
        case "option" if one.subject in _OPTIONS:
            label, values = _OPTIONS[one.subject]
            return label, values.get(one.value, one.value)
    return msg("A question"), msg("Read as proposed")


def _column_name(subject: str) -> str:
    if subject in _UNWRITTEN:
        return _UNWRITTEN[subject]
    letters, _dot, part = subject.removeprefix("@").partition(".")
    if not (subject.startswith("@") and letters.isupper()):
        return quoted(subject.removeprefix("@").removeprefix("card "))
    if part:
        return msg("Part of column {letter}", letter=letters)
    return msg("Column {letter}", letter=letters)


def _rows_name(numbers: list[str]) -> str:
    if len(numbers) == 1:
        return msg("Row {row}", row=numbers[0])
    if len(numbers) > MOST_BUTTONS:
        return msg("Rows {rows}", rows=f"{numbers[0]}, {numbers[1]}, … {numbers[-1]}")
    return msg("Rows {rows}", rows=", ".join(numbers))


class Offers:
    """For one sheet. `read` is None if the files could not be read at all."""

    def __init__(self, read: Import | None, file: str, sheet: Sheet) -> None:
        self._read, self._file, self._sheet = read, file, sheet
        tables = read.mapping.tables if read else ()
        self._tables = [one for one in tables if (one.file, one.sheet) == (file, sheet.name)]

    def for_sheet(self, kinds: Mapping[Kind | None, str], pointed: Pointed | None) -> list[Offer]:
        """About the table that is pointed at, or else the first. Its kind comes first."""
        table = self._table_at(pointed)
        kind = table.kind if table else None
        names: dict[str, str] = {name or "": label for name, label in kinds.items()}
        offers = [self._offer(msg("This table holds"), "kind", "", names, kind or "", table)]
        if table is None or kind is None:
            return offers
        shape: str = "turned" if table.turned else table.shape
        if any(column.key == HEADING for column in table.columns):
            shape = "board"
        if kind == "log":
            offers.append(self._offer(msg("This table has"), "shape", "", _SHAPES, shape, table))
            unwritten = [one for one in table.columns if one.key in (SHEET_NAME, TITLE, HEADING)]
            offers += [self._column(table, one) for one in unwritten]
        options = ["times"]
        if kind in ("travel", "hospitals"):
            options += ["unit", "siren"]
        if "lat" in table.fields:
            options.append("axes")
        said = self._read.mapping.corrections if self._read else ()
        chosen = {one.subject: one.value for one in said if one.holds_for(self._file, table.sheet)}
        for name in options:
            label, values = _OPTIONS[name]
            offers.append(self._offer(label, "option", name, values, chosen.get(name), table))
        return offers

    def at(self, pointed: Pointed) -> list[Offer]:
        """The few things that these cells could be, the likeliest first."""
        table = self._table_at(pointed)
        offers = []
        if table and table.kind and pointed.is_one_cell:
            offers = self._for_cell(table, pointed.top, pointed.left)
        return [*offers, self._for_rows(table, pointed)]

    def _table_at(self, pointed: Pointed | None) -> TableMap | None:
        """The nearest, as a title lies outside its table."""

        def distance(table: TableMap) -> float:
            if pointed is None:
                return 0
            row, column = pointed[:2][::-1] if table.turned else pointed[:2]
            gaps = [
                max(min((one.top, *one.header)) - row, row - one.bottom + 1, 0)
                + max(one.left - column, column - one.right + 1, 0)
                for one in table.areas
            ]
            return min(gaps, default=float("inf"))

        return min(self._tables, key=distance, default=None)

    def _said(self, about: About, subject: str, value: str, table: TableMap | None) -> Correction:
        number = table.number if table and len(self._tables) > 1 else None
        scope = {"file": self._file, "sheet": self._sheet.name, "table": number}
        return Correction.from_dict({"about": about, "subject": subject, "value": value, **scope})

    def _offer(
        self,
        title: str,
        about: About,
        subject: str,
        values: Mapping[str, str],
        present: str | None,
        table: TableMap | None,
    ) -> Offer:
        answers = [
            Answer(label, (self._said(about, subject, value, table),))
            for value, label in values.items()
        ]
        return Offer(title, answers, None if present is None else values.get(present))

    def _text(self, row: int, column: int) -> str:
        cells = self._sheet.rows[row] if row < len(self._sheet.rows) else []
        return text_of(cells[column]) if column < len(cells) else ""

    def _for_cell(self, table: TableMap, row: int, column: int) -> list[Offer]:
        assert self._read
        spot, text = Spot(self._file, self._sheet.name, row, column), self._text(row, column)
        taken = self._read.taken.get(spot, ())
        columns = [one for own, one in self._read.columns_at(spot) if own.number == table.number]
        along = column if table.turned else row
        is_in_table = any(min((one.top, *one.header)) <= along < one.bottom for one in table.areas)
        offers = []
        is_alone = sum(bool(text_of(cell)) for cell in self._sheet.rows[row]) == 1
        is_title = text and (not is_in_table or (is_alone and table.shape == "list"))
        if is_title and table.kind == "log" and all(one.key != TITLE for one in columns):
            offers.append(self._column(table, ColumnMap(key=TITLE)))
        if is_in_table and not columns and not table.turned:
            columns = [ColumnMap(key=key_of(column))]
        offers += [self._column(table, one) for one in columns if one.key != COLOUR]
        if is_in_table and "header" not in taken:
            offers += self._for_words(table, text, taken)
        colour = colour_name(self._sheet.colours.get((row, column), "FFFFFF"))
        if colour and table.kind in ("log", "patients") and "header" not in taken:
            offers.append(self._for_colour(table, colour))
        if is_in_table and table.shape != "cards":
            key = key_of(row if table.turned else column)
            is_split = any("." in one.key for one in columns)
            value = "no" if is_split else "yes"
            answer = Answer(_SPLITS[value], (self._said("split", key, value, table),))
            offers.append(Offer("", [answer]))
        may_be_start = is_title or not taken or table.shape == "events"
        if may_be_start and any(letter.isdigit() for letter in text):
            start = self._said("start", spot.name, "", None)
            offers.append(Offer("", [Answer(msg("This is the start"), (start,))]))
        return offers

    def _column(self, table: TableMap, column: ColumnMap) -> Offer:
        assert table.kind
        names = [one.name for one in FIELDS[table.kind] if one.name != "assumed"]
        first = names[: MOST_BUTTONS - 1]
        if table.kind == "log":
            names += list(_BESIDE_FIELDS)
            first = list(_FIRST_IN_EVENTS if table.shape == "events" else _FIRST_IN_A_LOG)
            if column.key in _UNWRITTEN:
                names = first = list(_OF_A_BLOCK)
        values = {name: field_label(table.kind, name) for name in (*first, "", *names)}
        title = _column_name(column.key)
        if column.header and column.key not in _UNWRITTEN and not column.key.startswith("@card"):
            title = joined((title, column.title), ", ")
        return self._offer(title, "column", column.key, values, column.field, table)

    def _for_words(self, table: TableMap, text: str, taken: tuple[str, ...]) -> list[Offer]:
        """A short cell is one word. In a sentence, each word can be told apart."""
        if not text:
            return []
        values: dict[str, str] = {}
        if {"triage", "first_triage", "true_triage"} & {*taken}:
            values = _CLASSES
        elif "hospital" in taken and table.kind == "log":
            values = {name: _IN_A_SENTENCE[name] for name in ("hospital", NO_HOSPITAL)}
        elif EVENT in taken or (table.shape == "events" and not taken):
            values = {**_MOVES, "": _MEANINGS[""]}
        is_sentence = len({*taken} - {"first_triage"}) > 1 or (
            table.shape == "events" and text.count(" ") > 2
        )
        if not is_sentence:
            title = quoted(text[:MOST_LETTERS])
            offer = self._offer(title, "word", text, values, None, None)
            return [offer] if values else []
        words = [word.strip(",.;:()") for word in text.split()[:MOST_WORDS]]
        return [
            self._offer(quoted(word), "word", word, _MEANINGS, None, None)._replace(rare=True)
            for word in dict.fromkeys(words)
            if any(letter.isalpha() for letter in word)
        ]

    def _for_colour(self, table: TableMap, colour: str) -> Offer:
        used = self._said("column", COLOUR, "triage", table)
        is_used = any(one.key == COLOUR and one.field for one in table.columns)
        answers = [
            Answer(triage_name(name), (used, self._said("word", colour, name, None)))
            for name in ("T1", "T2", "T3", "T4", "dead")
        ]
        answers.append(Answer(_MEANINGS[""], (self._said("word", colour, "", None),)))
        if is_used:
            answers.append(Answer(msg("Use no colours"), (used.replace(value=""),)))
        present = _CLASSES.get(table.words.get(colour, "")) if is_used else None
        return Offer(_COLOURS[colour], answers, present)

    def _for_rows(self, table: TableMap | None, pointed: Pointed) -> Offer:
        sheet, (top, left, bottom, right) = self._sheet, pointed
        numbers = [str(sheet.first_row + row) for row in range(top, bottom + 1)]
        is_read = table is not None and table.kind is not None
        values = []
        if table and is_read:
            is_skipped = any(top in area.skipped for area in table.areas)
            values = ["keep" if is_skipped else "skip"]
            values += list(_MOVES) if table.shape == "events" else []
        answers = [
            Answer(_ROWS[value], (self._said("rows", ",".join(numbers), value, None),))
            for value in values
        ]

        def table_at(label: str, left: int, right: int, last: int, header_rows: int) -> Answer:
            cells = f"{letters_of(left)}{top + 1}:{letters_of(right)}{last + 1}"
            return Answer(label, (self._said("range", cells, str(header_rows), table),))

        widest, last = max(map(len, sheet.rows)) - 1, len(sheet.rows) - 1
        if bottom - top < 2:
            answers.append(table_at(msg("The header is here"), 0, widest, last, len(numbers)))
        is_header = table is not None and any(top in area.header for area in table.areas)
        if top == bottom and (is_header or not is_read):
            answers.append(
                table_at(msg("The table starts here, without a header"), 0, widest, last, 0)
            )
        if bottom > top and right > left:
            answers.append(table_at(msg("This is the table"), left, right, bottom, 1))
            answers.append(
                table_at(msg("This is the table, without a header"), left, right, bottom, 0)
            )
        if table and table.kind == "log" and table.shape != "events" and bottom > top:
            events = self._said("shape", "", "events", table)
            answers.append(Answer(msg("These rows are events"), (events,)))
        return Offer(_rows_name(numbers), answers)
