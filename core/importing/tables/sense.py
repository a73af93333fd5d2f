"""Values that can be read, but that no exercise has: each is asked about."""

import re
from itertools import pairwise
from statistics import median

from core.importing.tables.concepts import meaning_of
from core.importing.tables.reading import Choices, Reading, Row
from core.model.clock import clock_text
from core.model.errors import quoted
from core.text import msg

LONGEST_TRIP_MIN = 360
MOST_FREE_BEDS, MOST_AN_HOUR, WHOLE_HOSPITAL_BEDS = 250, 100, 100
# A time past the horizon is no surprise if others lead up to it with no longer a pause than this.
LONGEST_PAUSE_MIN = 180
_NO_TRIP = ("limit_min", "load_min", "handover_min")
Rows = list[tuple[int, Row]]


def check_sense(reading: Reading, rows: Rows, choices: Choices) -> None:
    for column in reading.columns:
        if column.field is None:
            continue
        name = column.field.name
        numbers = [(n, row[name]) for n, row in rows if isinstance(row.get(name), int | float)]
        found: list[tuple[int, str]] = []
        if column.field.form == "duration" and name not in _NO_TRIP:
            found = [
                (
                    n,
                    msg(
                        "{value:g} minutes is a trip of {hours:.0f} hours; are these seconds?",
                        value=value,
                        hours=value / 60,
                    ),
                )
                for n, value in numbers
                if value > LONGEST_TRIP_MIN
            ]
        elif column.field.form == "limit" and reading.kind == "hospitals":
            found = _too_much_room(reading, column.header, name, numbers)
        elif column.field.form == "time" and column.header != name:
            found = _too_late(reading, numbers, choices.horizon_min)
        for number, cause in found:
            if choices.accept or choices.verbatim:
                reading.warn(
                    msg("{header} is taken as written, though it is odd", header=column.header),
                    number,
                )
            else:
                answer = "in_seconds" if column.field.form == "duration" else "accept"
                reading.refuse(cause, number, name, answer)
    if reading.kind == "hospitals":
        _check_levels(reading, rows)


def _too_much_room(
    reading: Reading, header: str, name: str, numbers: list[tuple[int, float]]
) -> list[tuple[int, str]]:
    if name.endswith("_per_hour"):
        return [
            (n, msg("no hospital takes {value:g} patients an hour", value=v))
            for n, v in numbers
            if v > MOST_AN_HOUR
        ]
    if meaning_of(header).concepts & {"free", "available"}:
        return [
            (n, msg("no hospital has {value:g} beds free", value=v))
            for n, v in numbers
            if v > MOST_FREE_BEDS
        ]
    if numbers and median(value for _, value in numbers) > WHOLE_HOSPITAL_BEDS:
        reading.warn(
            msg(
                "{header} looks like the hospitals' size, but counts as free beds.",
                header=quoted(header),
            )
        )
    return []


def _too_late(
    reading: Reading, numbers: list[tuple[int, float]], horizon_min: float
) -> list[tuple[int, str]]:
    if not numbers or max(value for _, value in numbers) <= horizon_min:
        return []
    times = sorted([0, *(value for _, value in numbers)])
    pauses = (b for a, b in pairwise(times) if b > horizon_min and b - a > LONGEST_PAUSE_MIN)
    first = next(pauses, float("inf"))
    return [
        (
            n,
            msg(
                "{time} is {hours:.0f} hours after the start",
                time=clock_text(value, reading.start),
                hours=value / 60,
            ),
        )
        for n, value in numbers
        if value >= first
    ]


def _check_levels(reading: Reading, rows: Rows) -> None:
    levels = [(number, row) for number, row in rows if "level" in row]
    large = [(n, row) for n, row in levels if re.search(r"\bUni|UMC", row.get("name", ""))]
    if (
        large
        and all(row["level"] == 3 for _, row in large)
        and any(r["level"] == 1 for _, r in levels)
    ):
        for number, row in large:
            text = msg("A university hospital has level 3, the lowest; 1 is the highest")
            reading.warn(text, number, row["name"])
