"""From the cells under a header to values, one column at a time."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from core.clinical import words
from core.files.tables import moments, values
from core.files.tables.fields import Field
from core.files.tables.layout import unit_of
from core.files.tables.moments import Clock
from core.files.tables.reading import Choices, Reading, Row
from core.files.tables.sheet import Cell, text_of
from core.model.clock import DAY
from core.model.errors import quoted
from core.travel.times import SIREN_SHARE

Lines = list[tuple[int, list[Cell]]]


def read_cells(reading: Reading, lines: Lines, choices: Choices) -> list[tuple[int, Row]]:
    mark = values.decimal_mark(cell for _, cells in lines[:2000] for cell in cells)
    rows: list[tuple[int, Row]] = [(number, {}) for number, _ in lines]
    for i, column in enumerate(reading.columns):
        if (field := column.field) is None:
            continue
        cells = [cells[i] if i < len(cells) else None for _, cells in lines]
        read = _reader(reading, field, column.header, cells, mark, choices)
        keeps_words = field.form in ("text", "name", "list", "triage")
        for (number, row), cell in zip(rows, cells, strict=True):
            if text_of(cell) == "" and not (choices.verbatim and cell):
                continue
            try:
                value = None if not keeps_words and values.is_unknown(cell) else read(cell)
            except ValueError as error:
                cause = f"{error}, not {quoted(text_of(cell))}"
                if not cause.startswith("must"):
                    cause = f"{quoted(text_of(cell))} {error}"
                reading.refuse(cause, number, field.name)
                if reading.kind == "plan":
                    row[field.name] = text_of(cell)
                continue
            if value is not None:
                row[field.name] = value
            else:
                reading.remark(
                    f"{column.header} {quoted(text_of(cell))} counts as not known", number
                )
    reading.written = rows
    if reading.kind != "demand":
        _count_from_start(reading, rows, choices)
    return rows


def _reader(
    reading: Reading,
    field: Field,
    header: str,
    cells: list[Cell],
    mark: str | None,
    choices: Choices,
) -> Callable[[Cell], Any]:
    if field.form == "name" and choices.verbatim:
        return lambda cell: cell if isinstance(cell, str) else text_of(cell)
    if field.form in ("text", "name"):
        return text_of
    if field.form == "triage":
        return _triage_reader(reading, cells, choices)
    if field.form == "duration":
        unit = (
            unit_of(header) if choices.in_seconds is None else 1 / 60 if choices.in_seconds else 1
        )
        if unit is None:
            reading.remark("Times are taken to be minutes.")
        share = 1 if choices.siren or field.name != "ambulance_min" else SIREN_SHARE
        return lambda cell: share * values.duration(cell, mark, unit or 1)
    if field.form in ("time", "moment"):
        if unit_of(header) is None and _bare_clock_times(cells, choices):
            reading.remark(f"{header} is read as clock times, such as 13:05.")
            return lambda cell: Clock(_bare_clock(cell) or 0)
        if unit_of(header) is None and _date_serials(cells, mark):
            reading.remark(f"{header} is read as a spreadsheet's numbers for date and time.")
            return lambda cell: moments.moment(_from_serial(values.number(cell, mark)), mark)
        return partial(moments.moment, mark=mark, unit_min=unit_of(header) or 1)
    return lambda cell: values.READERS[field.form](cell, mark)


def _triage_reader(reading: Reading, cells: list[Cell], choices: Choices) -> Callable[[Cell], str]:
    written = dict.fromkeys(filter(None, map(text_of, cells)))
    keys = {words.key_of(word) for word in written}
    for word in written:
        reading.words[word] = choices.words.get(words.key_of(word)) or words.meaning(word, keys)

    def read(cell: Cell) -> str:
        if (meaning := reading.words.get(text_of(cell), "unknown")) is None:
            raise ValueError(words.doubt(text_of(cell)))
        return meaning

    return read


def _date_serials(cells: list[Cell], mark: str | None) -> bool:
    """As minutes these would be weeks after the start; as days they lie between 1982 and 2119."""
    try:
        numbers = [values.number(cell, mark) for cell in cells if not values.is_unknown(cell)]
    except ValueError:
        return False
    return bool(numbers) and all(30_000 < number < 80_000 for number in numbers)


def _from_serial(days: float) -> datetime:
    return datetime(1899, 12, 30) + timedelta(seconds=round(days * DAY * 60))


def _bare_clock(cell: Cell) -> float | None:
    text = f"{cell:.2f}" if isinstance(cell, float) and cell < 24 else text_of(cell)
    found = re.fullmatch(r"([01]?\d|2[0-3])\.([0-5]\d)(?: ?u\w*)?|([01]\d|2[0-3])([0-5]\d)", text)
    return 60 * int(found[1] or found[3]) + int(found[2] or found[4]) if found else None


def _bare_clock_times(cells: list[Cell], choices: Choices) -> bool:
    """Whether 13.05 or 1305 is meant as a time: all look so, and lie soon after a known start."""
    times = [_bare_clock(cell) for cell in cells if not values.is_unknown(cell)]
    if choices.verbatim or not times or None in times:
        return False
    if choices.start is None:
        return all(isinstance(cell, str) for cell in cells if cell is not None) and len(times) > 1
    start = 60 * choices.start.hour + choices.start.minute
    return all(((minute or 0) - start) % DAY < DAY / 3 for minute in times)


def _count_from_start(reading: Reading, rows: list[tuple[int, Row]], choices: Choices) -> None:
    found = [(row, k, v) for _, row in rows for k, v in row.items() if isinstance(v, Clock)]
    if not found:
        return
    clocks = [clock for _, _, clock in found]
    reading.start = start = choices.start or moments.first_moment(clocks)
    if choices.start is None:
        reading.remark(f"Clock times count from the earliest, {start:%H:%M}, as no start is given.")
    elif any(clock.dates for clock in clocks):
        nearest = min((moments.minutes_from(start, c) for c in clocks if c.dates), key=abs)
        if abs(nearest) > DAY:
            start += timedelta(days=(nearest + DAY / 4) // DAY)
            reading.remark(
                f"The dates are not the incident's, so {start:%d %b %Y} counts as its day."
            )
    for row, name, clock in found:
        row[name] = moments.minutes_from(start, clock)
