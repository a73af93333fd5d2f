"""The columns of each editable list, in the user's words."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import streamlit as st

from core import Incident
from core.model import TRIAGES, Place

ColumnKind = Literal["text", "number", "tick", "clock", "choice", "choices"]
NO_LIMIT = "Empty is no limit; 0 is none at all."


@dataclass(frozen=True)
class Column:
    """`options` is a fixed list, or the name of the incident's list of places to choose from."""

    field: str
    label: str
    kind: ColumnKind = "number"
    options: Sequence[Any] | str = ()
    default: Any = None
    help: str | None = None
    extra: bool = False

    def config(self, incident: Incident) -> Any:
        shared: dict[str, Any] = {"label": self.label, "help": self.help, "default": self.default}
        if self.kind in ("choice", "choices"):
            names = {option: str(option) for option in self.options}
            if isinstance(self.options, str):
                names = place_names(getattr(incident, self.options))
            shared |= {"options": list(names), "format_func": names.get}
        makers: dict[ColumnKind, Any] = {
            "text": st.column_config.TextColumn,
            "clock": st.column_config.TextColumn,
            "number": st.column_config.NumberColumn,
            "tick": st.column_config.CheckboxColumn,
            "choice": st.column_config.SelectboxColumn,
            "choices": st.column_config.MultiselectColumn,
        }
        return makers[self.kind](**shared)


def place_names(places: Sequence[Place]) -> dict[str, str]:
    """Names by id, with the id added where two share a name."""
    count = Counter(place.label for place in places)
    return {p.id: p.label if count[p.label] == 1 else f"{p.label} ({p.id})" for p in places}


_ID = Column("id", "Code", "text", help="Leave it empty in a new row to have one made.")
_NAME = Column("name", "Name", "text")
_POSITION = (Column("lat", "Latitude"), Column("lon", "Longitude"))
_TIME_HELP = "A clock time such as 13:05, or minutes from the start."

VITALS = (
    Column("walking", "Walks", "tick"),
    Column("breaths", "Breaths", help="A minute."),
    Column("systolic", "Systolic", help="Blood pressure in mmHg."),
    Column("gcs", "GCS", help="Glasgow Coma Scale, 3 to 15."),
    Column("refill_seconds", "Refill (s)"),
    Column("age", "Age"),
    Column("iss", "ISS", help="Injury Severity Score. With it, survival is by TRISS."),
    Column("penetrating", "Penetrating", "tick", default=False),
    Column("rts", "RTS given", help="Used instead of the RTS of the three signs."),
)
COLUMNS: dict[str, tuple[Column, ...]] = {
    "stations": (_ID, _NAME, *_POSITION),
    "bases": (_ID, _NAME, *_POSITION),
    "hospitals": (
        _ID,
        _NAME,
        Column("available", "Open", "tick", default=True),
        Column("level", "Level", default=2, help="1 is a major trauma centre; 3 is the lowest."),
        Column("t1_per_hour", "T1 an hour", help=NO_LIMIT),
        Column("total_per_hour", "All an hour", help=NO_LIMIT),
        Column("t1_beds", "T1 beds", help=f"For the whole incident. {NO_LIMIT}"),
        Column("beds", "All beds", help=f"For the whole incident. {NO_LIMIT}"),
        *_POSITION,
        Column("discharges_per_hour", "Discharges an hour", default=0, extra=True),
        Column("helicopters_per_hour", "Landings an hour", default=1, help=NO_LIMIT, extra=True),
        Column("min_patients", "Opens for at least", extra=True),
        Column("excludes", "Not together with", "choices", "hospitals", extra=True),
        Column("trauma_rank", "Trauma rank", help="5 is best, 1 lowest.", extra=True),
        Column("physicians", "Physicians", extra=True),
    ),
    "vehicles": (
        _ID,
        Column("kind", "Kind", "choice", ("ambulance", "helicopter"), default="ambulance"),
        Column("available", "Available", "tick", default=True),
        Column("base", "Starts at", "choice", "places", help="Empty is at its first station."),
        Column("ready_min", "Ready", "clock", help=_TIME_HELP),
        Column("seats", "Seats", default=1, help="How many patients it can carry at once."),
        Column("home_hospital", "Home hospital", "choice", "hospitals"),
        Column("only_to", "May go only to", "choices", "hospitals", help="Empty is anywhere."),
    ),
    "patients": (
        Column("id", "Patient", "text", help=_ID.help),
        Column("triage", "Triage", "choice", TRIAGES),
        Column("needs_level1", "Needs level 1", "tick", default=False),
        Column("station", "Station", "choice", "stations"),
        Column("ready_min", "Ready", "clock", help=_TIME_HELP),
        Column("injury", "Injury", "text"),
        Column("notes", "Notes", "text"),
        Column("injured_min", "Injured", "clock", help=_TIME_HELP, extra=True),
        Column("reported_min", "Reported", "clock", help="Empty is when ready.", extra=True),
        Column("true_triage", "True triage", "choice", TRIAGES, extra=True),
        Column("survival", "Starting survival", help="From 0 to 1.", extra=True),
        Column("decline_per_min", "Decline a minute", help="Such as 0.01.", extra=True),
        *VITALS,
    ),
}
