"""Minutes of an incident as clock times, and back."""

import re
from datetime import datetime, timedelta

from core.model.errors import InputError, instead, quoted
from core.text import msg

DAY = 24 * 60
# A bare clock time further than this before the start is read as the next day.
EARLIEST_MIN = -6 * 60
# A number such as 15.08 is a clock time beyond doubt if that lies this soon after the start.
SOON_MIN = 6 * 60

# Such as 15.08, 15,08 and 1508, with what may follow a clock time.
_WITHOUT_COLON = re.compile(
    r"(?P<hour>[01]?\d|2[0-4])(?P<mark>[.,]?)(?P<minute>\d\d)"
    r"(?P<suffix>\s*(?:uur|uhr|[ap]\.?m\.?|[-+]\d{1,3}))?",
    re.IGNORECASE,
)
_CLOCK = re.compile(
    r"(\d{1,2})\s*[:uh]\s*(\d{2})(?::(\d{2}(?:\.\d+)?))?\s*(?:uur|uhr|h)?\s*([ap])?\.?(?:m\.?)?"
    r"\s*([-+]\d{1,3})?",
    re.IGNORECASE,
)


def clock_text(minute: float, start: datetime | None) -> str:
    """Such as "13:05", "00:20 +1" on the next day, or "16 min" where there is no start."""
    if start is None:
        return f"{int((minute + 0.5) // 1)} min"
    days, rest = divmod(minute + 0.5, DAY)
    moment = start + timedelta(minutes=rest)
    later = int(days) + (moment.date() - start.date()).days
    if later:
        return f"{moment:%H:%M} {later:+d}"
    return f"{moment:%H:%M}"


def time_of_day(text: str) -> tuple[float, int | None] | None:
    """Minutes since midnight, and the day if one is added as "+1"; None if not a clock time."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        return None
    hour, minute, second = int(match[1]), int(match[2]), float(match[3] or 0)
    am_or_pm, day = match[4], match[5]
    if hour > 24 or minute > 59 or second >= 60:
        return None
    if am_or_pm:
        if hour > 12:
            return None
        hour %= 12
        if am_or_pm.lower() == "p":
            hour += 12
    of_day = hour * 60 + minute + second / 60
    return of_day, int(day) if day else None


def since_start(of_day: float, day: int | None, start: datetime) -> float:
    """Minutes from the start, for the pair that `time_of_day` gives. It may be negative."""
    minute = of_day - (start.hour * 60 + start.minute + start.second / 60)
    if day is not None:
        return minute + day * DAY
    return minute + DAY if minute < EARLIEST_MIN else minute


def parse_minute(text: str, start: datetime | None) -> float:
    """Read a clock time, or a number of minutes from the start. What can be either is refused."""
    if clock := time_of_day(_with_colon(text.strip(), start)):
        if start is None:
            raise InputError(
                msg("{text} is a clock time, but the incident has no start time", text=quoted(text))
            )
        return since_start(*clock, start)
    if match := re.fullmatch(r"([-+]?\d+(?:[.,]\d+)?)\s*(?:min)?", text.strip()):
        return float(match[1].replace(",", "."))
    raise InputError(instead(msg("must be a time such as 13:05, or minutes such as 16"), text))


def _with_colon(text: str, start: datetime | None) -> str:
    """Writes 15.08 as 15:08 where it is a clock time. Raises `InputError` where it may be one."""
    match = _WITHOUT_COLON.fullmatch(text)
    if not match:
        return text
    written = f"{match['hour']}:{match['minute']}"
    if match["suffix"]:
        return written + match["suffix"]
    clock = time_of_day(written)
    is_soon = bool(clock and start and 0 <= since_start(*clock, start) <= SOON_MIN)
    if is_soon and match["mark"] == ".":
        return written
    looks_like_clock = is_soon or match["mark"] or len(text) == len("1508")
    if clock and looks_like_clock:
        raise InputError(
            msg(
                "{text} can be a clock time or minutes: type {clock} or {minutes} min",
                text=quoted(text),
                clock=written,
                minutes=text,
            )
        )
    return text
