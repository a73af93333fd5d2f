"""The incident: everything that a plan is made for and scored against."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Self

from pydantic import NaiveDatetime, field_validator, model_validator

from core.model.assumed import FORMAT_3_CODES, Assuming, Code
from core.model.checks import problems_in
from core.model.clock import clock_text
from core.model.errors import InputError, instead, quoted
from core.model.parts import FORMAT_3_SIGNS, Event, Hospital, Inject, Leg, Patient, Place, Vehicle
from core.model.record import Record, Text
from core.model.settings import Settings
from core.text import msg

# New work and files with logs start in `FORMAT`, and move up only when they need to.
FORMAT = 2
NEWEST_FORMAT = 3
MOST_ROWS = 20_000
_FORMAT_3_OF_A_PATIENT = frozenset(("sex", "impression", *FORMAT_3_SIGNS))


class Incident(Assuming):
    """See docs/format.md. Times are minutes from the start of the incident."""

    format: int
    name: Text
    start: NaiveDatetime | None = None
    notes: Text = ""
    settings: Settings = Settings()
    stations: tuple[Place, ...] = ()
    bases: tuple[Place, ...] = ()
    hospitals: tuple[Hospital, ...] = ()
    vehicles: tuple[Vehicle, ...] = ()
    patients: tuple[Patient, ...] = ()
    travel: tuple[Leg, ...] = ()
    events: tuple[Event, ...] = ()
    injects: tuple[Inject, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, data: Any) -> Any:
        """Checked first: a newer file's other fields would only give confusing messages."""
        found = data.get("format") if isinstance(data, Mapping) else None
        if found is not None and (
            found not in range(1, NEWEST_FORMAT + 1) or isinstance(found, bool)
        ):
            raise InputError(
                msg(
                    "this is format {found}; this Surgeboard reads up to {known}. A newer "
                    "Surgeboard may open it",
                    found=quoted(found),
                    known=NEWEST_FORMAT,
                )
            )
        for part in ("patients", "hospitals", "stations", "bases", "vehicles", "events", "injects"):
            rows = data.get(part) if isinstance(data, Mapping) else None
            if isinstance(rows, list | tuple) and len(rows) > MOST_ROWS:
                raise InputError(
                    msg(
                        "there are {count:,} {part}; the limit is {most:,}",
                        count=len(rows),
                        part=part,
                        most=MOST_ROWS,
                    )
                )
        return data

    @field_validator("start", mode="before")
    @classmethod
    def _start_is_written_out(cls, start: object) -> object:
        if isinstance(start, int | float):
            raise ValueError(
                instead(msg("must be a date and time such as 2026-05-01T12:49"), start)
            )
        return start

    @field_validator("start")
    @classmethod
    def _start_in_range(cls, start: datetime | None) -> datetime | None:
        if start is not None and not 1800 <= start.year <= 3000:
            raise ValueError(instead(msg("the year must lie between 1800 and 3000"), start.year))
        return start

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if problems := list(problems_in(self)):
            raise InputError(problems)
        if self.settings.unlimited_ambulances is None:
            unlimited = all(vehicle.kind != "ambulance" for vehicle in self.vehicles)
            # Still under construction, so setting the frozen field is safe.
            self.__dict__["settings"] = self.settings.replace(unlimited_ambulances=unlimited)
        if self.format < 3 and self._needs_format_3():
            self.__dict__["format"] = 3
        if self.format == 1 and self._needs_format_2():
            self.__dict__["format"] = 2
        return self

    def _needs_format_2(self) -> bool:
        """An incident stays in format 1, which every release opens, for as long as it can."""
        return (
            bool(self.assumed_codes())
            or any(place.position is None for place in self.places)
            or _any_sets([self.settings], "t1_deadline_min", "t2_deadline_min")
            or _any_sets(self.hospitals, "offers", "opens_min")
            or _any_sets(self.vehicles, "seats", "load_min", "handover_min")
            or _any_sets(self.patients, "injury", "needs", "deadline_min")
        )

    def _needs_format_3(self) -> bool:
        return (
            not FORMAT_3_CODES.isdisjoint(self.assumed_codes())
            or _any_sets([self.settings], "level1_share", "triage_rule", "crew_times_given")
            or bool(self.injects)
            or _any_sets(self.patients, *_FORMAT_3_OF_A_PATIENT)
            or any(_FORMAT_3_OF_A_PATIENT.intersection(event.set) for event in self.events)
            or _any_sets(self.hospitals, "aliases")
            or _any_sets(self.vehicles, "carries", "role", "on_call")
        )

    def replace(self, **changes: object) -> Self:
        """A validated copy. Unless `injects` are given, those whose event is gone go too."""
        if "injects" in changes or not self.injects:
            return super().replace(**changes)
        changed = super().replace(**changes, injects=())
        kept = tuple(one for one in self.injects if not one.lacks_event(changed.events))
        return changed.model_copy(update={"injects": kept})

    def assumed_codes(self) -> set[Code]:
        """Its own assumptions and those of all its rows."""
        rows = (self, *self.places, *self.vehicles, *self.patients, *self.travel)
        return {code for row in rows for code in row.assumed}

    @property
    def format_with_logs(self) -> int:
        """The format of a file that also holds logs, which format 1 cannot."""
        return max(self.format, FORMAT)

    @property
    def places(self) -> tuple[Place, ...]:
        """Stations, then bases, then hospitals. `Travel` relies on that order."""
        return (*self.stations, *self.bases, *self.hospitals)

    def clock(self, minute: float) -> str:
        """A minute as a time of day, or as "16 min" if the incident has no start."""
        return clock_text(minute, self.start)


def _any_sets(rows: Sequence[Record], *fields: str) -> bool:
    """Whether any row has another value than the default in one of these fields."""
    defaults = [(name, type(row).model_fields[name].default) for row in rows[:1] for name in fields]
    return any(getattr(row, name) != default for name, default in defaults for row in rows)
