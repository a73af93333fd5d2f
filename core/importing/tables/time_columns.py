"""A column of times, judged as a whole against the exercise's start.

1410 may be minutes or ten past two, and 2:05 may be night, afternoon or time since the start.
One cell cannot say which; its neighbours and the start mostly can.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, time, timedelta
from statistics import median

from core.importing.load.sheet import Cell, text_of
from core.importing.tables import moments, values
from core.importing.tables.concepts import unit_of
from core.importing.tables.moments import Clock
from core.importing.tables.reading import Choices, DoubtError, Reading
from core.model.clock import DAY
from core.model.record import HOUR
from core.text import msg

# The minutes around the start in which an exercise's times are expected.
BEFORE, AFTER = 2 * HOUR, 9 * HOUR
Style = Callable[[Cell, float], Clock | None]
_STOPWATCH = re.compile(r"(?<![:\w])(mm?|min) ?: ?(ss?|se[ck])\b", re.IGNORECASE)
_AMBIGUOUS = msg("can be a clock time or minutes from the start: say which")


def _clock(hour: int, minute: int) -> Clock | None:
    return Clock(60 * hour + minute) if 0 <= hour <= 24 and 0 <= minute < 60 else None


def _digits(_: Cell, number: float) -> Clock | None:
    """1405, or 930."""
    return _clock(*divmod(int(number), 100)) if number == int(number) else None


def _dotted(_: Cell, number: float) -> Clock | None:
    """14.05. A spreadsheet keeps 14.10 as 14.1, and 14.00 as 14."""
    hundredths = round(100 * number)
    return _clock(*divmod(hundredths, 100)) if abs(hundredths - 100 * number) < 1e-6 else None


def _day_fraction(_: Cell, number: float) -> Clock | None:
    """A spreadsheet's time, or its date and time, that has lost its format."""
    if 30_000 < number < 80_000:
        moment = datetime(1899, 12, 30) + timedelta(seconds=round(number * DAY * 60))
        return Clock(60 * moment.hour + moment.minute + moment.second / 60, None, (moment.date(),))
    if 0 < number < 2 and round(number, 2) != number:
        minutes = number % 1 * DAY
        return Clock(round(minutes) if abs(minutes - round(minutes)) < 0.1 else round(minutes, 2))
    return None


def time_reader(
    reading: Reading, header: str, cells: list[Cell], mark: str | None, choices: Choices
) -> Callable[[Cell], Clock | float]:
    if _STOPWATCH.search(header) or choices.times == "stopwatch":
        reading.warn(msg("{header} is read as minutes and seconds since the start.", header=header))
        return _stopwatch(cells, mark)
    unit, bare, clocks = unit_of(header), dict[Cell, float](), list[Clock]()
    for cell in dict.fromkeys(cells):
        with suppress(ValueError):
            if not values.is_unknown(cell):
                bare[cell] = values.number(cell, mark)
        with suppress(ValueError):
            if cell not in bare and isinstance(found := moments.moment(cell, mark), Clock):
                clocks.append(found)
    if reading.kind == "log" and choices.times is None and not choices.accept:
        _refuse_stopwatch(reading, header, cells)
    centre = _centre(choices, clocks)
    style, doubtful = _style(bare, bool(clocks), centre, unit, choices)
    if doubtful and choices.verbatim:
        reading.warn(
            msg("{header} is read as minutes; write a clock time as 13:05.", header=header)
        )
    elif style and not doubtful:
        example = next(cell for cell in bare if style(cell, bare[cell]))
        shown = moments.shown(style(example, bare[example]) or Clock(0))
        reading.warn(
            msg(
                "{header} is read as clock times: {text} is {time}.",
                header=header,
                text=text_of(example),
                time=shown,
            )
        )
    adjust = _adjustment(reading, header, clocks, unit, choices)

    def read(cell: Cell) -> Clock | float:
        if cell not in bare:
            found = moments.moment(cell, mark, unit or 1)
            if moments.is_utc(cell) and choices.start and not choices.accept:
                raise DoubtError(
                    msg("is in the time zone UTC, and the start is local time"), "accept"
                )
            return adjust(found) if isinstance(found, Clock) else found
        if doubtful and not choices.verbatim:
            raise DoubtError(_AMBIGUOUS, "times")
        if style is None or doubtful:
            return bare[cell] * (unit or 1)
        for one in (style, _digits, _dotted, _day_fraction):
            clock = one(cell, bare[cell])
            if clock and (one is style or centre is None or is_near(clock, centre)):
                return clock
        raise values.ExpectedError(msg("must be a clock time like the others in its column"))

    return read


def _two_parts(cell: Cell) -> int | None:
    """12:45 as 765, also where a spreadsheet took it for hours and minutes, or it is past 24:00."""
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return None if seconds else minutes
    found = re.fullmatch(r"(\d{1,3}):([0-5]\d)(:00)?", text_of(cell))
    return 60 * int(found[1]) + int(found[2]) if found else None


def _stopwatch(cells: list[Cell], mark: str | None) -> Callable[[Cell], float]:
    """Minutes and seconds since the start. A spreadsheet keeps a typed 12:45 as hours and minutes,
    unless its user wrote 0:12:45; then some cell has seconds, or none is past the first hour.
    """
    kept = [_two_parts(cell) for cell in cells if isinstance(cell, time | timedelta)]
    as_hours = None not in kept and any(parts and parts >= HOUR for parts in kept)

    def read(cell: Cell) -> float:
        parts = _two_parts(cell)
        if parts is not None and (text_of(cell).count(":") == 1 or as_hours):
            return parts / 60
        found = moments.moment(cell, mark)
        return found.of_day if isinstance(found, Clock) else found

    return read


def _refuse_stopwatch(reading: Reading, header: str, cells: list[Cell]) -> None:
    """Minutes and seconds, taken for clock times, lie all round the dial and beyond it."""
    times = [parts for cell in cells[:200] if (parts := _two_parts(cell)) is not None]
    day = DAY / 2 if max(times, default=0) < 13 * HOUR else DAY
    dial = [one for one in times if one <= DAY]
    within = max((sum((b - a) % day <= AFTER for b in dial) for a in dial), default=0)
    if len(times) - within >= max(2, len(times) / 3):
        cause = msg(
            "these times are too far apart for one exercise. If they are minutes and seconds, "
            "say so"
        )
        reading.refuse(cause, None, header, "stopwatch")


def _centre(choices: Choices, clocks: list[Clock]) -> float | None:
    """The time of day from which the column's times should run."""
    if choices.start:
        return 60 * choices.start.hour + choices.start.minute
    return median(clock.of_day for clock in clocks) if clocks else None


def is_near(clock: Clock, centre: float) -> bool:
    return (clock.of_day - centre + BEFORE) % DAY <= BEFORE + AFTER


def _style(
    bare: dict[Cell, float], mixed: bool, centre: float | None, unit: float | None, choices: Choices
) -> tuple[Style | None, bool]:
    """How bare numbers are clock times, if they are; and whether minutes are as likely."""
    if not bare or choices.times == "minutes":
        return None, False

    def fitting(style: Style) -> int:
        clocks = [clock for cell, number in bare.items() if (clock := style(cell, number))]
        around = centre
        if around is None and clocks:
            around = moments.first_of_day(clocks)
        return sum(bool(clock.dates) or is_near(clock, around or 0) for clock in clocks)

    whole = all(number == int(number) for number in bare.values())
    largest, texts = max(bare.values()), [text_of(cell) for cell in bare]
    styles = [_day_fraction, _digits if whole and largest > 24 else _dotted]
    styles += [_digits, _dotted]
    style = max(styles, key=fitting)
    if choices.times == "clock":
        return (style if any(style(cell, number) for cell, number in bare.items()) else None), False
    if 2 * fitting(style) <= len(bare):
        # 1410 alone among clock times is one of them, even if it is a typing error.
        return (
            (_digits, False)
            if mixed
            and not unit
            and whole
            and min(bare.values()) > choices.horizon_min
            and all(map(_digits, bare, bare.values()))
            else (None, False)
        )
    if style is _day_fraction:
        return (None, False) if unit else (style, False)
    if style is _digits:
        padded = any(re.fullmatch(r"0\d{3}", text) for text in texts)
        late = median(bare.values()) > choices.horizon_min
        if unit:
            return (style, True) if late and centre is not None else (None, False)
        if padded or largest > max(choices.horizon_min, 600 * (centre is None)):
            return style, False
        return (style, True) if mixed and largest >= 100 else (None, False)
    if unit or (whole and not mixed):
        return None, False
    if any(re.fullmatch(r"\d+[.,]\d\d", text) for text in texts) or (mixed and not whole):
        return style, False
    # Such as 14.1 and 14.3 at a start of 13:50, which as minutes would be seconds apart.
    if centre is None or 10 * (largest - min(bare.values())) > 30 + 10 * mixed:
        return None, False
    return style, True


def _adjustment(
    reading: Reading, header: str, clocks: list[Clock], unit: float | None, choices: Choices
) -> Callable[[Clock], Clock | float]:
    """What makes sense of clock times far from the start: a 12-hour clock, or time elapsed."""
    plain = [clock for clock in clocks if not clock.dates and clock.day is None]
    if not plain or choices.times == "clock":
        return lambda clock: clock
    small = max(clock.of_day for clock in plain) <= AFTER
    in_minutes = unit == 1 or choices.times == "minutes"
    if choices.start is None:
        return lambda clock: clock.of_day if in_minutes and small else clock
    start = 60 * choices.start.hour + choices.start.minute

    def afternoon(clock: Clock) -> Clock:
        later = Clock(clock.of_day + DAY / 2)
        soon = HOUR <= clock.of_day < 13 * HOUR and (later.of_day - start) % DAY <= 6 * HOUR
        return later if soon and clock in plain and not is_near(clock, start) else clock

    far = [clock for clock in plain if not is_near(clock, start)]
    elapsed = small and (choices.times == "minutes" or len(far) == len(plain))
    twelve_hour = far and all(afternoon(clock) != clock for clock in far)
    if elapsed and (unit or choices.times or not twelve_hour):
        if not unit:
            reading.warn(
                msg("{header} is read as hours and minutes since the start.", header=header)
            )
        return lambda clock: clock.of_day
    if twelve_hour and max(clock.of_day for clock in plain) < 13 * HOUR:
        first, second = moments.shown(far[0]), moments.shown(afternoon(far[0]))
        reading.warn(
            msg(
                "{header} is read on a 12-hour clock: {first} is {second}.",
                header=header,
                first=first,
                second=second,
            )
        )
        return afternoon
    return lambda clock: clock
