"""A team's log: from a table to its rows, and from its rows to the incident's own names."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.clinical.triage import is_due
from core.importing.names import Names
from core.importing.tables.destinations import is_stay
from core.importing.tables.reading import Reading
from core.importing.tables.rows import patient_fields
from core.importing.tables.sense import LONGEST_TRIP_MIN
from core.importing.tables.values import is_unknown
from core.model import Incident, InputError, Patient, Problem, Trip
from core.model.errors import quoted
from core.model.log import TIMES, Log, LogRow
from core.model.record import MOST_MINUTES, plain
from core.text import joined, msg

_DONE_WITHOUT = {
    "depart_min": msg("{fault}, so the departure is estimated"),
    "arrive_min": msg("{fault}, so the arrival is estimated"),
}
_NOT_USED = msg("{fault}, so it is not used")


class Remark(NamedTuple):
    """Something to say of one row of a log."""

    row: LogRow
    text: str

    def __str__(self) -> str:
        sheet, row = self.row.sheet, self.row.line
        place = (
            msg("Sheet {sheet}, row {row}", sheet=sheet, row=row)
            if sheet
            else msg("Row {row}", row=row)
        )
        who = f" ({self.row.patient})" if self.row.patient else ""
        return joined((place, who, ": ", self.text, "" if self.text.endswith("?") else "."), "")


def as_sentence(problem: Problem) -> str:
    return joined((str(problem), "."), "")


class LoggedTrip(NamedTuple):
    """A row that is a trip, with those of its times that can be used.

    `vehicle` is an id, or the log's own word for one that the incident does not list.
    """

    row: LogRow
    patient: Patient
    hospital: str
    vehicle: str | None
    times: dict[str, float]

    @property
    def depart_min(self) -> float | None:
        return self.times.get("depart_min")

    @property
    def arrive_min(self) -> float | None:
        return self.times.get("arrive_min")


@dataclass
class ResolvedLog:
    """Each row of a log is a trip, a patient who stayed, or set aside.

    `questions` are about rows that count, but with a time that cannot be right.
    """

    trips: list[LoggedTrip] = field(default_factory=list)
    stayed: list[str] = field(default_factory=list)
    set_aside: list[Remark] = field(default_factory=list)
    questions: list[Remark] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    def rides(self) -> list[list[LoggedTrip]]:
        """Rows with one vehicle, one departure and one hospital; failing that, one arrival."""
        rides: dict[object, list[LoggedTrip]] = {}
        arrivals: dict[object, float] = {
            (one.vehicle, one.hospital, one.arrive_min): one.depart_min
            for one in self.trips
            if one.depart_min is not None and one.arrive_min is not None
        }
        for one in self.trips:
            depart = one.times.get(
                "depart_min", arrivals.get((one.vehicle, one.hospital, one.arrive_min))
            )
            when = one.row.ride or (depart, one.arrive_min if depart is None else None)
            alone = not one.row.ride and (one.vehicle is None or when == (None, None))
            key = (
                one.patient.id if alone else (one.vehicle, one.hospital, one.patient.station, when)
            )
            rides.setdefault(key, []).append(one)
        return list(rides.values())


def log_of(name: str, reading: Reading, incident: Incident) -> Log:
    """A fault in a time stays in its row, to be corrected there. Any other becomes a warning."""
    if whole := [problem for problem in reading.problems if problem.row is None]:
        raise InputError(whole)
    if reading.start and incident.start is None:
        raise InputError(
            msg("the log has clock times: first give the incident a start, under Settings")
        )
    in_rows = {reading.header(name) for name in TIMES}
    faults = [as_sentence(problem) for problem in reading.problems if problem.field not in in_rows]
    for _, row in reading.written:
        patient_fields(row)
    rows = (
        LogRow(
            line=number, sheet=reading.sheet, **{k: row[k] for k in row if k in LogRow.model_fields}
        )
        for number, row in reading.written
    )
    warnings = (*faults, *reading.warnings)
    return Log(name=name, notes=tuple(reading.notes), warnings=warnings, rows=tuple(rows))


def log_of_plan(name: str, trips: Iterable[Trip]) -> Log:
    rows = (LogRow(line=number, **trip.to_dict()) for number, trip in enumerate(trips, 1))
    return Log(name=name, in_order=True, rows=tuple(rows))


def names_in(incident: Incident) -> dict[str, Names]:
    return {k: Names.of(k, getattr(incident, f"{k}s")) for k in ("patient", "hospital", "vehicle")}


def resolve_log(incident: Incident, log: Log) -> ResolvedLog:
    found, names, first = ResolvedLog(), names_in(incident), dict[str, int]()
    patients, spellings = {p.id: p for p in incident.patients}, dict[str, str]()
    for row in log.rows:
        try:
            if not row.patient:
                raise InputError(msg("it names no patient"))
            patient = patients[names["patient"].find(row.patient)]
            if _stays(incident, row, patient, names["hospital"]):
                found.stayed.append(patient.id)
                if row.hospital and _is_timed(row):
                    text = msg(
                        "{hospital} is no hospital, so this trip is not scored",
                        hospital=quoted(row.hospital),
                    )
                    due = is_due(patient, incident.settings)
                    (found.questions if due else found.remarks).append(Remark(row, text))
                continue
            if is_unknown(row.hospital):
                raise InputError(msg("it has a time, but names no hospital"))
            hospital = names["hospital"].find(row.hospital)
            if patient.id in first:
                raise InputError(msg("this patient is already in row {row}", row=first[patient.id]))
            times, doubts = _times(incident, row)
        except InputError as error:
            found.set_aside.append(Remark(row, str(error)))
            continue
        vehicle = None
        if not is_unknown(row.vehicle):
            listed = names["vehicle"].candidates(row.vehicle)
            vehicle = listed[0] if len(listed) == 1 else row.vehicle[:200]
            vehicle = vehicle if len(listed) == 1 else spellings.setdefault(plain(vehicle), vehicle)
        first[patient.id] = row.line
        found.trips.append(LoggedTrip(row, patient, hospital, vehicle, times))
        found.questions += [Remark(row, text) for text in doubts]
        if not names["hospital"].is_exact(row.hospital, hospital):
            text = msg(
                "{hospital} is read as {name}",
                hospital=quoted(row.hospital),
                name=names["hospital"].label(hospital),
            )
            found.remarks.append(Remark(row, text))
    found.stayed = [name for name in dict.fromkeys(found.stayed) if name not in first]
    return found


def _is_timed(row: LogRow) -> bool:
    return any(char.isdigit() for char in f"{row.depart_min}{row.arrive_min}")


def _stays(incident: Incident, row: LogRow, patient: Patient, hospitals: Names) -> bool:
    if is_unknown(row.hospital):
        return not _is_timed(row)
    known = hospitals.candidates(row.hospital)
    if is_stay(row.hospital):
        return not any(hospitals.is_exact(row.hospital, name) for name in known)
    untouched = not _is_timed(row) and is_unknown(row.vehicle)
    return untouched and not known and not is_due(patient, incident.settings)


def _times(incident: Incident, row: LogRow) -> tuple[dict[str, float], list[str]]:
    """Raises `InputError` if a time is wrong and no other tells when the trip was."""
    times, faults = {}, dict(_faults(incident, row))
    for name in TIMES:
        if isinstance(minute := getattr(row, name), float) and name not in faults:
            times[name] = minute
    if faults.keys() - {"arrive_min"} and not times.keys() & {"depart_min", "arrive_min"}:
        raise InputError(next(iter(faults.values())))
    doubts: list[str] = [
        _DONE_WITHOUT.get(name, _NOT_USED).fill(fault=fault) for name, fault in faults.items()
    ]
    if times.get("arrive_min", MOST_MINUTES) < times.get("depart_min", 0):
        arrival, departure = (
            incident.clock(times.pop("arrive_min")),
            incident.clock(times["depart_min"]),
        )
        doubts.append(
            msg(
                "the arrival at {arrival} is before the departure at {departure}, so the arrival "
                "is estimated for now. Which of the two is wrong?",
                arrival=arrival,
                departure=departure,
            )
        )
    elif times.get("arrive_min", 0) - times.get("depart_min", MOST_MINUTES) > LONGEST_TRIP_MIN:
        doubts.append(
            msg(
                "from {departure} to {arrival} is too long for a trip, so the arrival is "
                "estimated for now. Which of the two is wrong?",
                departure=incident.clock(times["depart_min"]),
                arrival=incident.clock(times.pop("arrive_min")),
            )
        )
    return times, doubts


def _faults(incident: Incident, row: LogRow) -> Iterator[tuple[str, str]]:
    for name in TIMES:
        minute = getattr(row, name)
        if isinstance(minute, str):
            yield name, msg("{text} is not a time", text=quoted(minute))
        elif minute is not None and abs(minute) > MOST_MINUTES:
            yield name, msg("a time lies outside the incident")
        elif minute is not None and minute < 0:
            yield (
                name,
                msg(
                    "{time} is before the start at {start}",
                    time=incident.clock(minute),
                    start=incident.clock(0),
                ),
            )
