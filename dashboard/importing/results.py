"""What a reading gives: a log's rides with their totals, or the rows of a list."""

from collections import Counter
from collections.abc import Callable
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident
from core.clinical.needs import named
from core.clinical.triage import triage_name
from core.debriefing.team_incident import team_incident
from core.importing.logs import LoggedTrip, resolve_log
from core.importing.tables.fields import FIELDS
from core.importing.tables.moments import Clock
from core.importing.tables.reading import Reading, Row
from core.importing.tables.rows import TYPE_NAME, station_name
from core.importing.tables.values import NO, NO_LIMIT, YES
from core.model import TRIAGES, Patient
from core.model.clock import clock_text
from core.model.log import Log, Time
from core.referee import scene_of
from core.text import joined, msg, plural_msg
from dashboard.app.templates import render
from dashboard.app.text.language import _, number, say
from dashboard.app.text.style import TRIAGE_COLOURS
from dashboard.app.text.vehicle_words import TYPE_NAMES

MOST_SHOWN_ROWS = 500
# The fields that hold a code, which has a name in each language.
_NAMED: dict[str, Callable[[Any], str]] = {
    "needs": named,
    "offers": named,
    "station": station_name,
    "triage": triage_name,
    "true_triage": triage_name,
    "carries": lambda classes: joined([triage_name(one) for one in classes], ", "),
    "kind": lambda kind: TYPE_NAMES.get(kind, kind),
}


def _class_of(patient: Patient) -> str:
    """A class that is only assumed is shown as unknown."""
    return "unknown" if "triage_unknown" in patient.assumed else patient.triage


def _tag_of(trip: LoggedTrip) -> str:
    return trip.row.triage or _class_of(trip.patient)


class Rides:
    """A log as the debrief will take it."""

    def __init__(self, incident: Incident, log: Log) -> None:
        self.incident, self.log, self.resolved = incident, log, resolve_log(incident, log)

    @property
    def totals(self) -> str:
        """Such as "24 patients: 7 T1, 11 T2, 6 T3; 4 hospitals; 13:51 to 15:40"."""
        trips, resolved = self.resolved.trips, self.resolved
        # Everyone whom the debrief counts, with or without a ride.
        scene = scene_of(team_incident(self.incident, self.log))
        everyone = {name: _class_of(one) for name, one in scene.patients.items()}
        everyone |= {trip.patient.id: _tag_of(trip) for trip in trips}
        tags = Counter(everyone.values())
        classes = [joined((str(tags[one]), triage_name(one))) for one in TRIAGES if tags[one]]
        patients = plural_msg("{count:,} patient", "{count:,} patients", len(everyone))
        hospitals = len({trip.hospital for trip in trips})
        parts = [
            joined((patients, joined(classes, ", ")), ": ") if classes else patients,
            plural_msg("{count:,} hospital", "{count:,} hospitals", hospitals),
        ]
        times = [time for trip in trips for time in (trip.depart_min, trip.arrive_min)]
        known = [time for time in times if time is not None]
        if known:
            first, last = self._time(min(known)), self._time(max(known))
            parts.append(msg("{first} to {last}", first=first, last=last))
        left = len(everyone) - len({trip.patient.id for trip in trips})
        if left:
            parts.append(
                plural_msg("{count:,} of them has no ride", "{count:,} of them have no ride", left)
            )
        if resolved.set_aside:
            aside = len(resolved.set_aside)
            parts.append(plural_msg("{count:,} row set aside", "{count:,} rows set aside", aside))
        return joined(parts, "; ")

    def draw(self) -> None:
        """In the order of the log. A row that is no ride is greyed."""
        trips = {id(trip.row): trip for trip in self.resolved.trips}
        hospitals = {one.id: one.label for one in self.incident.hospitals}
        rows = []
        for row in self.log.rows[:MOST_SHOWN_ROWS]:
            trip = trips.get(id(row))
            rows.append(
                {
                    "row": row,
                    "is_ride": trip is not None,
                    "triage": _tag_of(trip) if trip else row.triage,
                    "hospital": hospitals[trip.hospital] if trip else row.hospital,
                    "times": [self._time(row.depart_min), self._time(row.arrive_min)],
                }
            )
        more = len(self.log.rows) - len(rows)
        st.html(render("importing/rides.html", rows=rows, colours=TRIAGE_COLOURS, more=more))

    def _time(self, time: Time) -> str:
        if isinstance(time, float):
            return clock_text(time, self.log.start_in(self.incident.start))
        return time or ""


def draw_rows(reading: Reading) -> None:
    """Any table's rows, as they were understood."""
    fields = {one.name: one for one in FIELDS[reading.kind] if one.name != "assumed"}
    rows = []
    for line, row in (reading.cleared if reading.kind == "log" else reading.rows)[:MOST_SHOWN_ROWS]:
        cells: dict[str, object] = {_("Row"): line}
        for name, value in _as_called(row).items():
            if name in fields and fields[name].form == "time":
                cells[say(fields[name].label)] = clock_text(value, reading.start)
            elif name in fields:
                cells[say(fields[name].label)] = _shown(
                    _NAMED[name](value) if name in _NAMED else value
                )
        rows.append(cells)
    if rows:
        height = min(213, 38 + 35 * len(rows))
        st.dataframe(pd.DataFrame(rows), hide_index=True, height=height, placeholder="")


def _as_called(row: Row) -> Row:
    """A bus that was read stays a bus, and a role is the yes that its column asks for."""
    called = dict(row)
    if TYPE_NAME in row:
        called["kind"] = row[TYPE_NAME]
    if "role" in row:
        called["role"] = True
    return called


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return say(YES if value else NO)
    if isinstance(value, Clock):
        return f"{value.dates[0] if value.dates else ''} {value.on(date.today()):%H:%M}"
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, float):
        return number(value, ".7g")
    return say(NO_LIMIT if value is None else str(value))
