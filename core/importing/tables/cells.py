"""From the cells under a header to values, one column at a time."""

import re
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from core.clinical import words
from core.clinical.triage import triage_name
from core.importing.load.sheet import NO_RESULT, Cell, column_of, text_of
from core.importing.tables import moments, values
from core.importing.tables.cell_notes import tidy
from core.importing.tables.concepts import meaning_of, unit_of
from core.importing.tables.deadlines import NO_START, deadline_reader, from_injury
from core.importing.tables.fields import Field
from core.importing.tables.moments import Clock
from core.importing.tables.reading import Choices, DoubtError, Reading, Row
from core.importing.tables.specialties import specialties
from core.importing.tables.tags import history_of
from core.importing.tables.time_columns import time_reader
from core.model import TRIAGES
from core.model.clock import DAY
from core.model.errors import instead, quoted
from core.model.parts import VITAL_SIGNS
from core.model.record import plain
from core.places.times import SIREN_SHARE
from core.text import Message, joined, msg

Lines = list[tuple[int, list[Cell]]]
Reader = Callable[[Cell], Any]
_AT_ONCE = ("now", "always", "open", "direct", "meteen", "nu", "altijd", "sofort", "immer")
_ESTIMATED = "≈"
_BLANK = object()


def read_cells(reading: Reading, lines: Lines, choices: Choices) -> list[tuple[int, Row]]:
    grid = [cells for _, cells in lines]
    mark = values.decimal_mark(cell for cells in grid[:500] for cell in cells)
    rows: list[tuple[int, Row]] = [(number, {}) for number, _ in lines]
    numbers = [number for number, _ in lines]
    for i, column in enumerate(reading.columns):
        if column.field is not None:
            cells = column_of(grid, i)
            if not choices.verbatim:
                tidy(reading, column, cells, numbers)
            judged = cells + _companions(reading, i, grid)
            read = _reader(reading, column.field, column.header, judged, mark, choices)
            _fill(reading, column.field, read, cells, rows, choices)
    reading.written = rows
    if reading.kind == "demand":
        _join_dates(rows)
    else:
        _count_from_start(reading, rows, choices)
        from_injury(reading, rows, choices)
    return rows


def _companions(reading: Reading, index: int, grid: list[list[Cell]]) -> list[Cell]:
    """A log's two columns of bare numbers are judged as one: beside 2352, a 3 is 00:03."""
    both = {
        i: column.header
        for i, column in enumerate(reading.columns)
        if column.field and column.field.name in ("depart_min", "arrive_min")
    }
    if index not in both or len(both) < 2 or any(map(unit_of, both.values())):
        return []
    cells = {i: [cell for cell in column_of(grid, i) if not values.is_unknown(cell)] for i in both}
    if not all(text_of(cell).isdecimal() for some in cells.values() for cell in some):
        return []
    own = cells.pop(index)
    return cells.popitem()[1] if own else []


def _fill(
    reading: Reading,
    field: Field,
    read: Reader,
    cells: list[Cell],
    rows: list[tuple[int, Row]],
    choices: Choices,
) -> None:
    header, keeps_words = (
        reading.header(field.name),
        field.form in ("text", "name", "list", "specialties", "triage", "triages"),
    )
    ticked = field.form == "flag" and not choices.verbatim and _is_ticked(field, cells)

    def value_of(cell: Cell) -> Any:
        text = text_of(cell)
        if text == "" and not (choices.verbatim and cell):
            return _BLANK
        if text == NO_RESULT:
            return ValueError(
                msg("is a formula without a result: open the file in Excel and save it")
            )
        if field.name == "id" and values.is_error(text) and not choices.verbatim:
            return ValueError(msg("is a formula's error, and no code"))
        if not keeps_words and (values.is_unknown(cell) or text.startswith(_ESTIMATED)):
            return None
        try:
            return read(cell)
        except ValueError as error:
            return error

    seen: dict[tuple[type, Cell], Any] = {}
    for (number, row), cell in zip(rows, cells, strict=True):
        if (key := (type(cell), cell)) not in seen:
            seen[key] = value_of(cell)
        value = seen[key]
        if value is _BLANK:
            if ticked:
                row[field.name] = False
                reading.warn(msg("{header} has no tick, which counts as no", header=header), number)
        elif isinstance(value, ValueError):
            _fault(reading, field, number, text_of(cell), value)
            if reading.kind == "log" and field.form == "time":
                row[field.name] = text_of(cell)
        elif isinstance(value, values.Roughly):
            row[field.name] = value.value
            reading.warn(
                msg(
                    "{header} {text} is read as {value:g}",
                    header=header,
                    text=quoted(text_of(cell)),
                    value=value.value,
                ),
                number,
            )
        elif value is None:
            reading.remark(
                msg(
                    "{header} {text} counts as not known", header=header, text=quoted(text_of(cell))
                ),
                number,
            )
        else:
            row[field.name] = value


def _fault(reading: Reading, field: Field, number: int, text: str, error: ValueError) -> None:
    if text == NO_RESULT:
        cause = str(error)
    elif isinstance(error, values.ExpectedError):
        cause = instead(str(error), text)
    else:
        cause = joined((quoted(text), str(error)))
    if field.name in VITAL_SIGNS and reading.has("triage"):
        reading.warn(
            msg(
                "{header} is not used, as it {cause}",
                header=reading.header(field.name),
                cause=str(error),
            ),
            number,
            text,
        )
    else:
        reading.refuse(cause, number, field.name, getattr(error, "answer", None))


def _is_ticked(field: Field, cells: list[Cell]) -> bool:
    """Where a column holds only ticks, an empty cell is a no."""
    marks = set(filter(None, map(text_of, cells)))
    yes = {*values.TICKS, *(("ja", "Ja", "yes", "Yes", "oui") if field.name == "helipad" else ())}
    return bool(marks) and marks <= yes and field.name in ("helipad", "available")


def _reader(
    reading: Reading,
    field: Field,
    header: str,
    cells: list[Cell],
    mark: str | None,
    choices: Choices,
) -> Reader:
    if field.form == "name" and choices.verbatim:
        return lambda cell: cell if isinstance(cell, str) else text_of(cell)
    if field.form in ("text", "name"):
        return text_of
    if field.form == "triage":
        return _triage_reader(reading, cells, choices, first=field.name == "first_triage")
    if field.form == "duration":
        return _duration_reader(reading, field, header, cells, mark, choices)
    if field.form == "specialties":
        return specialties
    if field.form == "deadline":
        return deadline_reader(reading, header, cells, mark, choices)
    if field.name == "opens_min":
        read = time_reader(reading, header, cells, mark, choices)
        return lambda cell: 0 if text_of(cell).lower() in (*_AT_ONCE, "24/7") else read(cell)
    if field.form == "vehicle" and reading.kind == "vehicles":
        kind = values.READERS["vehicle"]
        return lambda cell: values.vehicle_type(text_of(cell)) or kind(cell, mark)
    if field.form in ("time", "moment"):
        return time_reader(reading, header, cells, mark, choices)
    if field.name in ("population", "calls") and (thousands := _thousands_mark(cells)):
        text = msg(
            'In {header}, "{mark}" is read as a mark between thousands.',
            header=header,
            mark=thousands,
        )
        reading.warn(text)
        mark = "," if thousands == "." else "."
    if field.form == "date":
        return lambda cell: moments.day_of(cell) or None
    if field.form == "level" and _counts_upwards(reading, header, cells):
        reading.warn(
            msg(
                "{header} is a German care tier, so 3 is read as level 1 and 1 as level 3.",
                header=header,
            )
        )
        return _level_of_tier
    if field.name == "rts" and any(text_of(c) in ("8", "9", "10", "11", "12") for c in cells):
        reading.warn(
            msg(
                "{header} is not used: it is the triage RTS of 0 to 12, and survival needs the "
                "weighted RTS of 0 to 7.84.",
                header=header,
            )
        )
        return lambda _: _BLANK
    if reading.kind == "vehicles" and field.name == "available" and _is_radio_status(cells):
        reading.warn(
            msg("{header} is read as a radio status: only 1 and 2 are available.", header=header)
        )
        return lambda cell: text_of(cell) in ("1", "2")
    return lambda cell: values.READERS[field.form](cell, mark)


def _thousands_mark(cells: list[Cell]) -> str | None:
    """That of "13.500", if nothing else in the column has a fraction."""
    if any(isinstance(cell, float) and not cell.is_integer() for cell in cells):
        return None
    marked = [text for text in map(text_of, cells) if re.search(r"\d[.,]\d", text)]
    for mark in ".,":
        pattern = re.compile(rf"[1-9]\d{{0,2}}([{mark}]\d{{3}})+")
        if marked and all(map(pattern.fullmatch, marked)):
            return mark
    return None


def _is_radio_status(cells: list[Cell]) -> bool:
    codes = set(filter(None, map(text_of, cells)))
    return codes <= set("0123456789") and not codes <= {"0", "1"}


def _counts_upwards(reading: Reading, header: str, cells: list[Cell]) -> bool:
    """German care tiers do, and trauma levels do not."""
    concepts = meaning_of(header).concepts
    numbered = any(re.fullmatch(r"(stufe)?([1-4]|i+|iv)", plain(text_of(cell))) for cell in cells)
    if "tier" not in concepts or not numbered:
        return False
    if re.search("versorgung|notfall", plain(header)):
        return True
    reading.warn(
        msg(
            "{header} is read with 1 as the highest level. A German care tier runs upwards.",
            header=header,
        )
    )
    return False


def _level_of_tier(cell: Cell) -> Any:
    level = values.READERS["level"](cell, None)
    return 4 - level if re.fullmatch(r"(stufe)?([1-4]|i+|iv)", plain(text_of(cell))) else level


def _duration_reader(
    reading: Reading,
    field: Field,
    header: str,
    cells: list[Cell],
    mark: str | None,
    choices: Choices,
) -> Reader:
    concepts, unit = meaning_of(header).concepts, unit_of(header)
    if unit is None and "hour" in concepts:
        unit = 60
    if choices.in_seconds is not None:
        unit = 1 / 60 if choices.in_seconds else 1
    if unit is None:
        reading.remark(msg("Times are taken to be minutes."))
    # 0:25 beside 1:10 shows that these are hours.
    found = (re.fullmatch(r"(\d+):\d\d", values.duration_text(cell)) for cell in cells[:2000])
    firsts = [int(match[1]) for match in found if match]
    first_min = None
    if firsts and max(firsts) < 4 and (min(firsts) == 0 or unit == 60):
        first_min = 60
    elif firsts and min(firsts) > 0 and choices.in_seconds is False:
        first_min = 1
    drives = field.name in ("ambulance_min", "drive_min")
    share = SIREN_SHARE if drives and not choices.siren else 1

    def read(cell: Cell) -> float:
        if first_min is None and re.fullmatch(r"0*[1-9]\d*:\d\d", values.duration_text(cell)):
            raise DoubtError(values.HOURS_OR_MINUTES, "in_seconds")
        return share * values.duration(cell, mark, unit or 1, first_min)

    return read


def _our_triage(word: str) -> str | None:
    """As Surgeboard writes it in any language, such as "SK I, Level 1"."""
    names = {triage: triage_name(triage) for triage in (words.LEVEL1, *TRIAGES)}
    ours = ((triage, name) for triage, name in names.items() if isinstance(name, Message))
    return next((triage for triage, name in ours if plain(word) in values.spellings(name)), None)


def _triage_reader(reading: Reading, cells: list[Cell], choices: Choices, *, first: bool) -> Reader:
    """Of a cell with several tags the last counts, or else the `first`."""
    written = dict.fromkeys(filter(None, map(text_of, cells)))
    keys = {words.key_of(word) for word in written}
    for word in written:
        meaning = choices.words.get(words.key_of(word)) or words.meaning(word, keys)
        reading.words[word] = meaning or _our_triage(word)
        steps = history_of(word, keys) if reading.words[word] in (None, "unknown") else []
        if steps and words.key_of(word) not in choices.words:
            reading.words[word] = steps[0 if first else -1]
            if len(steps) > 1:
                reading.warn(msg("In {text} the last tag counts.", text=quoted(word)))
    meanings = dict(reading.words)

    def read(cell: Cell) -> str:
        word = text_of(cell)
        if (meaning := meanings.get(word, "unknown")) is not None:
            return meaning
        raise DoubtError(words.doubt(word), "words")

    return read


def _join_dates(rows: list[tuple[int, Row]]) -> None:
    for _, row in rows:
        dates, clock = row.pop("called_on", None), row.get("called_at")
        if dates and isinstance(clock, Clock) and not clock.dates:
            row["called_at"] = clock._replace(dates=dates)


def _is_impossible(row: Row, name: str) -> bool:
    """Whether this is an arrival before its own departure, which must not become the start."""
    left, arrived = row.get("depart_min"), row[name]
    if name != "arrive_min" or not isinstance(left, Clock):
        return False
    return bool(0 < (left.of_day - arrived.of_day) % DAY < DAY / 2)


def _count_from_start(reading: Reading, rows: list[tuple[int, Row]], choices: Choices) -> None:
    found = [(row, k, v) for _, row in rows for k, v in row.items() if isinstance(v, Clock)]
    found = [one for one in found if one[1] != "deadline_min"]  # It says nothing of the start.
    if not found:
        return
    clocks = [clock for row, name, clock in found if not _is_impossible(row, name)]
    if reading.kind != "hospitals":  # Nor does the time at which a hospital opens.
        reading.clocks = clocks
    elif choices.start is None:
        for number, row in rows:
            if isinstance(opens := row.get("opens_min"), Clock):
                reading.refuse(NO_START.fill(time=moments.shown(opens)), number, "opens_min")
        return
    reading.start = start = choices.start or moments.first_moment(clocks)
    if choices.start is None:
        reading.warn(
            msg(
                "Clock times count from the earliest, {start}, as no start is given.",
                start=f"{start:%H:%M}",
            )
        )
    elif any(clock.dates for clock in clocks):
        nearest = min((moments.minutes_from(start, c) for c in clocks if c.dates), key=abs)
        if abs(nearest) > DAY * 3 / 4:
            start += timedelta(days=(nearest + DAY / 4) // DAY)
            reading.remark(
                msg(
                    "The dates are not the incident's, so {day:date} counts as its day.",
                    day=start.date(),
                )
            )
    for row, name, clock in found:
        row[name] = moments.minutes_from(start, clock)
