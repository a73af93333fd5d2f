"""Times as people write them: minutes, a clock time, or a date and time in any order."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from core.importing.load.sheet import Cell, text_of
from core.importing.tables.values import BARE_NUMBER, ExpectedError, duration
from core.model.clock import DAY, since_start, time_of_day
from core.model.record import plain
from core.text import msg

_MONTHS = (
    "jan", "feb fev", "mar maa mrt mrz", "apr avr", "may mei mai", "jun juin", "jul juil",
    "aug aou", "sep", "oct okt", "nov", "dec dez",
)  # fmt: skip
_TIME = re.compile(
    r"(?<![\d:.])(\d{1,2}[:uh.]\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]\.?m\.?|uhr|uur|u|h)?)"
    r"\s*(?:z|utc|[-+]\d\d:?\d\d)?(?=\s|,|$)",
    re.IGNORECASE,
)
_WORDED = re.compile(r"(\d\d?)[:.,]?(\d\d) ?(?:u|uur|uhr|h|hrs?|hours)\.?", re.IGNORECASE)
_ELAPSED = re.compile(r"(?:[tx]0? ?)?\+ ?(\d.*)", re.IGNORECASE)
EXPECTED = msg("must be minutes such as 16, a time such as 13:05, or a date and time")


class Clock(NamedTuple):
    """A time of day. `dates` holds each way to read its date, day before month first."""

    of_day: float
    day: int | None = None
    dates: tuple[date, ...] = ()

    def on(self, day: date) -> datetime:
        return datetime.combine(day, time()) + timedelta(minutes=self.of_day)


def moment(cell: Cell, mark: str | None, unit_min: float = 1) -> Clock | float:
    if isinstance(cell, datetime | time):
        of_day = round(
            60 * cell.hour + cell.minute + (cell.second + cell.microsecond / 1e6) / 60, 4
        )
        dated = isinstance(cell, datetime) and cell.year > 1904
        return Clock(of_day, None, (cell.date(),) if isinstance(cell, datetime) and dated else ())
    if isinstance(cell, date):
        return Clock(0, None, (cell,) if cell.year > 1904 else ())
    if isinstance(cell, timedelta):
        days, of_day = divmod(round(cell.total_seconds()) / 60, DAY)
        return Clock(of_day, int(days) or None)
    text = text_of(cell)[:80]
    if clock := _time_of_day(text):
        return Clock(*clock)
    if elapsed := _ELAPSED.fullmatch(text):
        with suppress(ValueError):
            return duration(elapsed[1], mark, unit_min, 60)
    found = _TIME.search(text)
    if found and (clock := _time_of_day(re.sub(r"^(\d+)\.", r"\1:", found[1]))):
        dates = _dates(text[: found.start()] + " " + text[found.end() :])
        if dates:
            return Clock(clock[0], None, dates)
    try:
        return duration(cell, mark, unit_min)
    except ValueError:
        raise ExpectedError(EXPECTED) from None


def _time_of_day(text: str) -> tuple[float, int | None] | None:
    """Also "14.05 Uhr" and "1405 hrs", where the word shows that the number is a time."""
    worded = _WORDED.fullmatch(text)
    worded = worded or re.fullmatch(r"(\d\d?)[; ](\d\d)", text)  # The colon was missed.
    text = f"{worded[1]}:{worded[2]}" if worded else text
    return time_of_day(re.sub(r"^(\d\d?)[.;](\d\d ?[apAP])", r"\1:\2", text))


def is_clock(cell: Cell) -> bool:
    """Whether the cell is a time of day beyond doubt."""
    if not isinstance(cell, str):
        return isinstance(cell, datetime | time | timedelta)
    if BARE_NUMBER.fullmatch(cell) or not any(char.isdigit() for char in cell[:12]):
        return False
    with suppress(ValueError):
        return isinstance(moment(cell, None), Clock)
    return False


def is_utc(cell: Cell) -> bool:
    return bool(re.search(r"\d\s*(z|utc|[-+]00:?00)$", text_of(cell), re.IGNORECASE))


def shown(clock: Clock) -> str:
    return f"{clock.on(date.today()):%H:%M}"


def day_of(cell: Cell) -> tuple[date, ...]:
    """Each way to read a date that has no time."""
    if isinstance(cell, datetime):
        return (cell.date(),) if cell.time() == time() else ()
    return (cell,) if isinstance(cell, date) else _dates(text_of(cell)[:80])


def _dates(text: str) -> tuple[date, ...]:
    digits = re.findall(r"\d+", re.sub(r"^(\d{4})(\d\d)(\d\d)", r"\1-\2-\3", text))
    numbers = [int(one) for one in digits]
    words = [plain(word) for word in re.findall(r"[^\W\d]{3,}", text)]
    named = [n for w in words for n, s in enumerate(_MONTHS, 1) if w.startswith(tuple(s.split()))]
    orders = []
    if named and len(numbers) == 2:
        day, year = numbers[::-1] if len(digits[0]) == 4 else numbers
        orders = [(year, named[-1], day)]
    elif len(numbers) == 3 and re.search(r"\d{8}|\d[-./ ]+\d+[-./ ]+\d", text):
        a, b, c = numbers
        orders = [(a, b, c)] if len(digits[0]) == 4 else [(c, b, a), (c, a, b)]
    dates = []
    for year, month, day in orders:
        with suppress(ValueError, OverflowError):
            if 1800 <= (found := date(year + 2000 * (year < 100), month, day)).year <= 3000:
                dates.append(found)
    return tuple(dict.fromkeys(dates))


def one_order(clocks: Iterable[Clock]) -> int:
    """0 for day before month, -1 for the reverse: whichever keeps the dates closer together."""
    dates = {clock.dates for clock in clocks if clock.dates}

    def span(order: int) -> timedelta:
        days = [some[order] for some in dates]
        return max(days) - min(days) if days else timedelta()

    return min((0, -1), key=span)


def first_of_day(clocks: Iterable[Clock]) -> float:
    """The time after the longest gap on the dial. Morning times that lie far apart, as 12:55 and
    1:05 do, are on a 12-hour clock.
    """
    times = {clock.of_day for clock in clocks}

    def after_gap(day: float) -> tuple[float, float]:
        dial = sorted(times, key=lambda minute: minute % day)
        gap, first = max(((b - a) % day or day, b) for a, b in pairwise([dial[-1], *dial]))
        return day - gap, first

    span, first = after_gap(DAY)
    return after_gap(DAY / 2)[1] if span > DAY / 3 and max(times) < 13 * 60 else first


def first_moment(clocks: list[Clock], day: date | None = None) -> datetime:
    """The earliest of them. Where none has a date it is on this `day`, or else today."""
    order = one_order(clocks)
    dated = [clock.on(clock.dates[order]) for clock in clocks if clock.dates]
    if len(dated) == len(clocks):
        return min(dated).replace(second=0, microsecond=0)
    first = Clock(first_of_day(clocks) // 1)
    if dated:
        return first.on((min(dated) - timedelta(minutes=first.of_day)).date())
    return first.on(day or date.today())


def minutes_from(start: datetime, clock: Clock) -> float:
    """Of two ways to read a date, the one nearer the start counts."""
    if not clock.dates:
        return round(since_start(clock.of_day, clock.day, start), 6)
    minutes = [(clock.on(day) - start).total_seconds() / 60 for day in clock.dates]
    nearest = min(minutes, key=abs)
    return round(nearest, 6)


def read_start(cell: Cell) -> datetime:
    """A date and time, or a time of today."""
    with suppress(ValueError):
        return datetime.fromisoformat(text_of(cell)).replace(tzinfo=None)
    with suppress(ValueError):
        text = re.sub(r"^(\d\d?)\.?(\d\d)$", r"\1:\2", text_of(cell))
        if isinstance(clock := moment(text, None), Clock):
            return clock.on(clock.dates[0] if clock.dates else date.today())
    raise ExpectedError(msg("must be a time such as 12:49 or 2026-05-01 12:49"))
