"""A coverage problem, and its file."""

from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from core.files.text import decode, parse_json, read_bytes
from core.model import InputError, Leg, Place, Problem, Settings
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
from sample_data import coverage_sample

FORMAT = 1
MOST_DEMAND, MOST_BASES, MOST_PERIODS = 20_000, 1000, 48
Fleet = Annotated[int, Field(ge=0, le=5000), NUMBER]
Calls = Annotated[float, Field(ge=0, le=1e12), NUMBER]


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


class Base(Located):
    """`today` is the present placement, one number a period; empty is none."""

    max_vehicles: Fleet | None = None
    today: tuple[Fleet, ...] = ()


class Period(Record):
    name: Id
    minutes: Positive
    vehicles: Fleet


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
                raise InputError(f"this is format {found}; this Surgeboard reads format {FORMAT}")
            if "patients" in data or "hospitals" in data:
                raise InputError("this is an incident, and not a coverage problem")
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
                found = f"{len(rows):,}" if rows else f"no {part}"
                yield Problem(f"from 1 to {most:,} are needed, and the problem has {found}", part)
            for number, row in enumerate(rows, 1):
                key = row.name if part == "periods" else row.id
                if first.setdefault(key, number) != number:
                    yield Problem(
                        f"{quoted(key)} is already used in row {first[key]}", part, number, key
                    )
        for part, field in (("demand", "calls"), ("bases", "today")):
            for number, row in enumerate(getattr(self, part) if self.periods else (), 1):
                count = len(getattr(row, field))
                if count != len(self.periods) and (count or field == "calls"):
                    cause = (
                        f"needs one number for each of the {len(self.periods)} periods, not {count}"
                    )
                    yield Problem(cause, part, number, row.id, field)
        known = {place.id for place in (*self.demand, *self.bases)}
        for number, leg in enumerate(self.travel, 1):
            for field, name in (("from", leg.origin), ("to", leg.destination)):
                if name not in known:
                    yield Problem(
                        f"there is no place {quoted(name)}", "travel", number, field=field
                    )

    def today(self, period: int) -> list[int]:
        return [base.today[period] if base.today else 0 for base in self.bases]


def parse_coverage(content: bytes, source: str) -> Coverage:
    try:
        return Coverage.from_dict(parse_json(decode(content)))
    except InputError as error:
        raise error.within(source) from None


def load_coverage(source: str | PathLike[str]) -> Coverage:
    """From a file, or a sample by its name."""
    sample = None if Path(source).is_file() else coverage_sample(str(source))
    return parse_coverage(sample or read_bytes(source), str(source))
