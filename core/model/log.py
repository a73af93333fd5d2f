"""A team's log as it was written, and an exercise: an incident with its logs."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Annotated, NamedTuple

from pydantic import Field

from core.model.clock import DAY
from core.model.incident import Incident
from core.model.record import NUMBER, Record, Said, Text
from core.model.source import Source
from core.model.trainer_notes import TrainerNotes

Time = float | str | None
TIMES = ("depart_min", "arrive_min", "dispatch_min", "care_not_before_min")


class LogRow(Record):
    """`line` is its row in the user's `sheet`. A time that was not understood stays as text.

    `triage` is the team's last tag before departure, and `first_triage` its first, if that differs.
    """

    line: int
    patient: str = ""
    hospital: str = ""
    vehicle: str = ""
    physician: str = ""
    ride: str = ""
    triage: str = ""
    first_triage: str = ""
    sheet: Said = ""
    depart_min: Time = None
    arrive_min: Time = None
    dispatch_min: Time = None
    care_not_before_min: Time = None


class Log(Record):
    """With `in_order` the rows are a plan: they keep their order, and their times are holds.

    `warnings` tell of what the reader left out or doubted in the file; `notes` are routine.
    A team that played at another hour began `began_min` after the incident's start, and its times
    count from then.
    `debrief` is what the trainer made of it, and changes no score.
    """

    name: Text
    notes: tuple[Said, ...] = ()
    warnings: tuple[Said, ...] = ()
    in_order: bool = False
    began_min: Annotated[float, Field(ge=-DAY, le=DAY), NUMBER] = 0
    rows: tuple[LogRow, ...] = ()
    debrief: TrainerNotes = TrainerNotes()
    source: Source | None = None

    @property
    def needs_format_3(self) -> bool:
        has_tags = any(row.triage or row.first_triage for row in self.rows)
        return has_tags or bool(self.began_min or self.source) or not self.debrief.is_empty

    def start_in(self, start: datetime | None) -> datetime | None:
        """The team's own start, in an incident with this one."""
        return start + timedelta(minutes=self.began_min) if start else None


def file_format(incident: Incident, logs: Sequence[Log]) -> int:
    """The oldest format that holds both."""
    if any(log.needs_format_3 for log in logs):
        return max(incident.format, 3)
    return incident.format_with_logs if logs else incident.format


class Exercise(NamedTuple):
    incident: Incident
    logs: tuple[Log, ...] = ()
