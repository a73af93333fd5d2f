"""What the lines around the tables say: when the exercise began, and on which day."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time
from typing import NamedTuple

from core.importing.load.sheet import Cell, text_of
from core.importing.tables import moments
from core.importing.tables.moments import Clock
from core.model.record import plain

# Words before a time, from those that surely name the start to those that may.
_OPENINGS = (
    r"tijdstip(incident|ongeval|ramp)|unfallzeit|ereigniszeit|schadens?(eintritt|zeit)|timeof(the)?(incident|crash|accident)|t0$",
    r"start|begin|aanvang|debut",
    r"ongeval|incident|ramp|unfall|ereignis|crash|accident|explosi",
    r"melding|meldung|alarm|notruf|call|oproep",
)
_OTHER = (
    r"(eind\w*|ende?|endex|stand|stop|print\w*|gedruckt|bis|tot|until|pau[sz]e|briefing|lunch|"
    r"export\w*|geexporteerd|versie|version|saved|opgeslagen|gespeichert|erstellt|created|generated|"
    r"updated|bijgewerkt|duur|duurt|dauer|evaluatie|debrief\w*)(at|on|op|am|om|um|time|tijd|oefening|ubung)?$"
)
_BEFORE_AN_HOUR = r"(start|beginn?|aanvang|alarm\w*|melding)(oefening|ubung)?$|[ou]m$"
_DATE = re.compile(
    r"(?<![\d.:])(\d{4}-\d\d?-\d\d?|\d\d?[-./]\d\d?[-./](?:\d{4}|\d\d)|\d\d?\.? "
    r"[^\W\d]{3,}\.? \d{4})(?![\d:])"
)
_TIME = re.compile(
    r"(?<![\d:.])(\d\d?[:uh.]\d\d(?::\d\d)?(?: ?[ap]\.?m\b)?|\d{4}(?= ?(?:u|uur|uhr|h|"
    r"hrs)\b)|\d\d? ?(?:uur|uhr)\b|(?P<bare>(?!202)[012]\d[0-5]\d)\b(?![-/]))(?![\d:]|\.\d)",
    re.IGNORECASE,
)


class Stated(NamedTuple):
    """A time in a title. `rank` is 0 for the surest; an `UNNAMED` one has no word before it."""

    rank: int
    clock: Clock
    line: str


UNNAMED = len(_OPENINGS)


def line_of(row: list[Cell]) -> str:
    def shown(cell: Cell) -> str:
        if isinstance(cell, datetime) and cell.year <= 1904:
            cell = cell.time()
        return cell.strftime("%H:%M") if isinstance(cell, time) else text_of(cell)

    return " ".join(filter(None, map(shown, row[:40])))[:500]


def stated_times(lines: Iterable[str]) -> list[Stated]:
    """The surest first, and of those the earliest."""
    found = []
    for line in lines:
        text, end = _DATE.sub(" ", line), 0
        for match in _TIME.finditer(text):
            before = plain(text[end : match.start()])
            if match["bare"] and not re.search(_BEFORE_AN_HOUR, before):
                continue
            end = match.end()
            if not before and match.start() < 3:
                before = plain(text[end:][:40])
            ranks = (rank for rank, words in enumerate(_OPENINGS) if re.search(words, before))
            written = re.sub(r"^(\d\d?)\.?(\d\d)", r"\1:\2", match[1])
            if hour := re.fullmatch(r"(\d\d?) ?(?:uur|uhr)", written, re.IGNORECASE):
                # "2 uur" is as often a duration.
                if not re.search(_BEFORE_AN_HOUR, before):
                    continue
                written = f"{hour[1]}:00"
            with suppress(ValueError):
                if isinstance(clock := moments.moment(written, None), Clock) and not re.search(
                    _OTHER, before
                ):
                    found.append(Stated(next(ranks, UNNAMED), clock, line))
    return sorted(found, key=lambda one: (one.rank, one.clock.of_day))


def stated_day(lines: Iterable[str]) -> date | None:
    days = (moments.day_of(text) for line in lines for text in _DATE.findall(line))
    return next((some[0] for some in days if some), None)
