"""A team's log as it was written, and the part of it that can be scored."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.files.assembly import names_in
from core.files.names import Names
from core.files.tables.reading import Reading
from core.model import Incident, InputError, Plan, Trip
from core.model.errors import quoted
from core.model.record import MOST_MINUTES, Record, Text

Time = float | str | None
TIMES = ("depart_min", "arrive_min", "dispatch_min", "care_not_before_min")


class LogRow(Record):
    """`line` is its row in the user's sheet. A time that was not understood stays as text."""

    line: int
    patient: str = ""
    hospital: str = ""
    vehicle: str = ""
    physician: str = ""
    depart_min: Time = None
    arrive_min: Time = None
    dispatch_min: Time = None
    care_not_before_min: Time = None


class Log(Record):
    """`in_order` says that the rows are a plan's own order, and are not to be sorted by time."""

    name: Text
    notes: tuple[str, ...] = ()
    in_order: bool = False
    rows: tuple[LogRow, ...] = ()


@dataclass(frozen=True)
class Logged:
    """`rows` holds the scored rows by patient id."""

    plan: Plan
    rows: dict[str, LogRow]
    set_aside: list[str]
    remarks: list[str]


def log_of(name: str, reading: Reading, incident: Incident) -> Log:
    if whole := [problem for problem in reading.problems if problem.row is None]:
        raise InputError(whole)
    if reading.start and incident.start is None:
        raise InputError("the log has clock times: first give the incident a start, under Settings")
    known = {number for number, _ in reading.written}
    notes = [f"Set aside: {problem}." for problem in reading.problems if problem.row not in known]
    notes += [note for note in reading.notes if not note.startswith("Left out, as it names no")]
    rows = (LogRow(line=number, **row) for number, row in reading.written)
    return Log(name=name, notes=tuple(notes), rows=tuple(rows))


def log_of_plan(name: str, trips: Iterable[Trip]) -> Log:
    rows = (LogRow(line=number, **trip.to_dict()) for number, trip in enumerate(trips, 1))
    return Log(name=name, in_order=True, rows=tuple(rows))


def scorable(incident: Incident, log: Log) -> Logged:
    """Trips go in order of departure; one without a time stays behind the row above it."""
    names = {
        key: names_in(incident, f"{key}s", loose=True) for key in ("patient", "hospital", "vehicle")
    }
    trips, rows, set_aside, remarks = [], dict[str, LogRow](), [], list(log.notes)
    for row in log.rows:
        place = f"Row {row.line}" + (f" ({row.patient})" if row.patient else "")
        said: list[str] = []
        try:
            trip = _trip(incident, row, names, said)
            if trip.patient in rows:
                raise InputError(f"this patient is already in row {rows[trip.patient].line}")
        except InputError as error:
            set_aside.append(f"{place}: {str(error).rstrip('.')}" + "." * (str(error)[-1] != "?"))
            continue
        trips.append(trip)
        rows[trip.patient] = row
        remarks += [f"{place}: {text}." for text in said]
    if not log.in_order:
        minute, leaves = 0.0, {}
        for trip in trips:
            minute = leaves[trip.patient] = minute if trip.depart_min is None else trip.depart_min
        trips.sort(key=lambda trip: leaves[trip.patient])
    return Logged(Plan(trips=tuple(trips)), rows, set_aside, remarks)


def _trip(incident: Incident, row: LogRow, names: dict[str, Names], said: list[str]) -> Trip:
    found: dict[str, object] = {"physician": row.physician[:200] or None}
    for key, known in names.items():
        word = getattr(row, key)
        if not word and key != "vehicle":
            raise InputError(f"it names no {key}")
        try:
            found[key] = name = known.find(word) if word else None
        except InputError as error:
            if key != "vehicle":
                raise
            said.append(f"{error}".rstrip("?") + ", so an ambulance is assumed")
            continue
        if name and not known.is_exact(word, name):
            said.append(f"{quoted(word)} is read as {known.label(name)}")
    for key in TIMES:
        minute = getattr(row, key)
        fault = None
        if isinstance(minute, str):
            fault = f"{quoted(minute)} is not a time"
        elif minute is not None and not 0 <= minute <= MOST_MINUTES:
            fault = (
                "a time lies outside the incident" if minute > 0 else "a time is before the start"
            )
        if fault and key != "arrive_min":
            raise InputError(fault)
        if fault:
            said.append(f"{fault}, so the arrival is not compared")
        elif key != "arrive_min":
            found[key] = minute
    if isinstance(row.arrive_min, float) and row.arrive_min < float(row.depart_min or 0):
        said.append("the arrival is before the departure")
    listed = any(vehicle.kind == "ambulance" for vehicle in incident.vehicles)
    if not (found.get("vehicle") or listed or incident.settings.unlimited_ambulances):
        raise InputError("it names no vehicle, and the incident has no ambulance")
    return Trip.from_dict(found)
