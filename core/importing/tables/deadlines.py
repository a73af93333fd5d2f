"""A column of deadlines: minutes or hours from the injury, or the clock time that care is due."""

import re
from collections.abc import Callable
from contextlib import suppress

from core.importing.load.sheet import Cell, text_of
from core.importing.tables import moments, values
from core.importing.tables.concepts import meaning_of, unit_of
from core.importing.tables.moments import Clock
from core.importing.tables.reading import Choices, DoubtError, Reading, Row
from core.importing.tables.time_columns import is_near, time_reader
from core.model.record import HOUR
from core.text import msg

# Up to so many, "2 uur" and 2:00 can be a length of time.
MOST_HOURS = 8
NO_START = msg("{time} is a clock time, which needs a start; or give minutes")
_LEAD = re.compile(r"^(?:[<≤]=?|within|binnen|innerhalb(?: von)?|max\.?) ?", re.IGNORECASE)
_HOURS = re.compile(r"(\d+(?:[.,]\d)?) ?(?:h|hrs?|hours?|u|uur|uren|std|stunden?)\.?", re.I)


def deadline_reader(
    reading: Reading, header: str, cells: list[Cell], mark: str | None, choices: Choices
) -> Callable[[Cell], Clock | float]:
    """A clock time stays one until `from_injury`."""
    in_hours = "hour" in meaning_of(header).concepts and not unit_of(header)
    read_time = time_reader(reading, header, [], mark, choices)
    numbers = [cell for cell in map(_bare, cells) if _number(cell, mark) is not None]
    read_number = time_reader(reading, header, [] if in_hours else numbers, mark, choices)
    start = 60 * choices.start.hour + choices.start.minute if choices.start else None

    def read(cell: Cell) -> Clock | float:
        cell = _bare(cell)
        if (hours := _HOURS.fullmatch(text_of(cell))) and values.number(hours[1]) <= MOST_HOURS:
            return HOUR * values.number(hours[1])
        if (number := _number(cell, mark)) is not None:
            if number <= MOST_HOURS and not (in_hours or unit_of(header)):
                reading.warn(
                    msg('{header} is read as minutes; write hours as "2 h".', header=header)
                )
            return HOUR * number if in_hours else read_number(cell)
        found = read_time(cell)
        if not isinstance(found, Clock) or found.dates or found.of_day > MOST_HOURS * HOUR:
            return found
        if choices.times == "clock":
            return found
        if start is not None and is_near(found, start) and not choices.times:
            raise DoubtError(msg("can be a clock time or the time from injury: say which"), "times")
        reading.warn(msg("{header} is read as hours and minutes from the injury.", header=header))
        return found.of_day

    return read


def _bare(cell: Cell) -> Cell:
    return _LEAD.sub("", cell.strip()) if isinstance(cell, str) else cell


def _number(cell: Cell, mark: str | None) -> float | None:
    with suppress(ValueError):
        return values.number(cell, mark)
    return None


def from_injury(reading: Reading, rows: list[tuple[int, Row]], choices: Choices) -> None:
    """Turn clock times into minutes, once the row's other times count from the start."""
    start = reading.start or choices.start
    for number, row in rows:
        if not isinstance(clock := row.get("deadline_min"), Clock):
            continue
        del row["deadline_min"]
        time = moments.shown(clock)
        if start is None:
            reading.refuse(NO_START.fill(time=time), number, "deadline_min")
        elif (minutes := moments.minutes_from(start, clock) - row.get("injured_min", 0)) < 0:
            reading.refuse(msg("{time} is before the injury", time=time), number, "deadline_min")
        else:
            row["deadline_min"], reading.start = minutes, start
            reading.warn(
                msg(
                    "{header} has clock times, which become minutes from the injury.",
                    header=reading.header("deadline_min"),
                )
            )
