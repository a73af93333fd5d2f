"""A coverage problem, and its file."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from core.formats.samples import coverage_sample
from core.importing.text import decode, parse_json, read_bytes
from core.model import HOUR, InputError, Leg, Place, Problem, Settings
from core.model.errors import quoted
from core.model.record import (
    NUMBER,
    Amount,
    Id,
    Latitude,
    Longitude,
    Minutes,
    Positive,
    Record,
    Share,
    Text,
)
from core.text import msg

FORMAT = 1
MOST_DEMAND, MOST_BASES, MOST_PERIODS = 20_000, 1000, 48
Fleet = Annotated[int, Field(ge=0, le=5000), NUMBER]
Calls = Annotated[float, Field(ge=0, le=1e12), NUMBER]
# The codes under which the format stores what Surgeboard makes up. They never change, whatever
# becomes of the sentences that are shown for them.
DAY, EVENING, NIGHT, CELL = "Day", "Evening", "Night", "Cell"
ASSUMED_SPREAD = "The spread of calls over the day is an assumption."
ESTIMATED_CALLS = "The calls are an estimate, from the size of the towns around the posts."
_PERIOD_LABELS = {DAY: msg("Day", context="period"), EVENING: msg("Evening"), NIGHT: msg("Night")}
_NOTES = {
    ASSUMED_SPREAD: msg("The spread of calls over the day is an assumption."),
    ESTIMATED_CALLS: msg("The calls are an estimate, from the size of the towns around the posts."),
}
# Our three periods: the hour at which each starts, and their length.
START_HOURS, PERIOD_HOURS = {DAY: 8, EVENING: 16, NIGHT: 0}, 8
_NONE = {
    "demand": msg("from 1 to {most:,} are needed, and the problem has no demand"),
    "bases": msg("from 1 to {most:,} are needed, and the problem has no bases"),
    "periods": msg("from 1 to {most:,} are needed, and the problem has no periods"),
}
_TOO_MANY = msg("from 1 to {most:,} are needed, and the problem has {found:,}")


class Located(Place):
    """Coverage is worked out from positions, so here every place has one."""

    lat: Latitude
    lon: Longitude


class Demand(Located):
    """`calls` has one number a period."""

    calls: tuple[Calls, ...]
    limit_min: Minutes | None = None

    @field_validator("calls", mode="before")
    @classmethod
    def _one_number_is_one_period(cls, calls: object) -> object:
        return [calls] if isinstance(calls, int | float) else calls

    @property
    def label(self) -> str:
        """As for any place, but a name that we made, such as "Cell 3", is a message."""
        code, _, number = self.name.partition(" ")
        if code == CELL and number.isdigit():
            return msg("Cell {number}", context="map", number=number)
        return super().label


class Base(Located):
    """`today` is the present placement, one number a period; empty is none."""

    max_vehicles: Fleet | None = None
    today: tuple[Fleet, ...] = ()


class Period(Record):
    name: Id
    minutes: Positive
    vehicles: Fleet
    start_hour: Annotated[float, Field(ge=0, le=24), NUMBER] | None = None

    @property
    def label(self) -> str:
        """Its name, as a message if it is one of our three."""
        return _PERIOD_LABELS.get(self.name, self.name)


class Coverage(Record):
    """A place of demand may share its id with a base: they are then the same place."""

    format: int
    name: Text = "Coverage"
    notes: Text = ""
    limit_min: Minutes = 12
    service_min: Minutes = 60
    busy: Share | None = None
    move_cost: Amount = 0
    ambulance_start_min: Minutes = Settings().ambulance_start_min
    ambulance_min_per_km: Amount = Settings().ambulance_min_per_km
    periods: tuple[Period, ...] = ()
    bases: tuple[Base, ...] = ()
    demand: tuple[Demand, ...] = ()
    travel: tuple[Leg, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            if data.get("format", FORMAT) != FORMAT:
                found = quoted(data["format"])
                raise InputError(
                    msg(
                        "this is format {found}; this Surgeboard reads format {format}",
                        found=found,
                        format=FORMAT,
                    )
                )
            if "patients" in data or "hospitals" in data:
                raise InputError(msg("this is an incident, and not a coverage problem"))
        return data

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(problems)
        return self

    def _problems(self) -> Iterator[Problem]:
        for part, most in (
            ("demand", MOST_DEMAND),
            ("bases", MOST_BASES),
            ("periods", MOST_PERIODS),
        ):
            rows, first = getattr(self, part), dict[str, int]()
            if not 1 <= len(rows) <= most:
                cause = _TOO_MANY if rows else _NONE[part]
                yield Problem(cause.fill(most=most, found=len(rows)), part)
            for number, row in enumerate(rows, 1):
                key = row.name if part == "periods" else row.id
                if first.setdefault(key, number) != number:
                    yield Problem(
                        msg(
                            "{name} is already used in row {row}", name=quoted(key), row=first[key]
                        ),
                        part,
                        number,
                        key,
                    )
        for part, field in (("demand", "calls"), ("bases", "today")):
            for number, row in enumerate(getattr(self, part) if self.periods else (), 1):
                count = len(getattr(row, field))
                if count != len(self.periods) and (count or field == "calls"):
                    cause = msg(
                        "needs one number for each of the {periods} periods, not {found}",
                        periods=len(self.periods),
                        found=count,
                    )
                    yield Problem(cause, part, number, row.id, field)
        known = {place.id for place in (*self.demand, *self.bases)}
        for number, leg in enumerate(self.travel, 1):
            for field, name in (("from", leg.origin), ("to", leg.destination)):
                if name not in known:
                    yield Problem(
                        msg("there is no place {name}", name=quoted(name)),
                        "travel",
                        number,
                        field=field,
                    )

    @property
    def said_notes(self) -> str:
        """The notes, as a message if they are our own sentence."""
        return _NOTES.get(self.notes, self.notes)

    def start_hours(self) -> list[float | None]:
        """By period. Where none is given, it is known only for our own three of eight hours."""
        lengths = {period.name: period.minutes for period in self.periods}
        are_ours = lengths == dict.fromkeys(START_HOURS, HOUR * PERIOD_HOURS)
        usual = START_HOURS if are_ours else {}
        return [
            usual.get(period.name) if period.start_hour is None else period.start_hour
            for period in self.periods
        ]

    def period_at(self, moment: datetime) -> int | None:
        """The position of the first period that holds this time of day, if one is known to."""
        minute = HOUR * moment.hour + moment.minute
        for position, hour in enumerate(self.start_hours()):
            minutes = self.periods[position].minutes
            if hour is not None and (minute - HOUR * hour) % (24 * HOUR) < minutes:
                return position
        return None

    def today(self, period: int) -> list[int]:
        """The present ambulances in the order of `bases`. Periods count from 0."""
        return [base.today[period] if base.today else 0 for base in self.bases]


def parse_coverage(content: bytes, source: str) -> Coverage:
    """From the bytes of a JSON file. Raises `InputError`, which names `source`."""
    try:
        return Coverage.from_dict(parse_json(decode(content)))
    except InputError as error:
        raise error.within(source) from None


def load_coverage(source: str | PathLike[str]) -> Coverage:
    """From a file, or a sample by its name."""
    sample = None if Path(source).is_file() else coverage_sample(str(source))
    return parse_coverage(sample or read_bytes(source), str(source))
