"""Plan files: a table of trips, or the JSON that `solve` prints."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

from core.importing.load.files import sheets_of
from core.importing.load.spreadsheets import is_spreadsheet
from core.importing.logs import LoggedTrip, ResolvedLog, log_of, names_in, resolve_log
from core.importing.reader import read_alone, table_as, table_named, tables_of
from core.importing.tables.reading import Choices, Reading
from core.importing.tables.rows import stays, stored_fields
from core.importing.text import decode, parse_json, read_bytes
from core.model import Incident, InputError, Outcome, Plan, Problem
from core.model.errors import quoted
from core.text import msg

# What the referee adds to a trip; it works these out afresh.
_SCORED = ("arrive_min", "care_min", "survival", "estimated")
# A table's times are rounded to the minute.
_SAME_MIN = 0.5


@dataclass(frozen=True)
class PlanFile:
    """`written` holds the rows of a table, by patient id."""

    plan: Plan
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    written: dict[str, LoggedTrip] = field(default_factory=dict)


def load_plan(path: str | PathLike[str], incident: Incident | None = None) -> Plan:
    """Read a plan from a table or from JSON. Raises `InputError`.

    With the incident given, a table may hold clock times and hospitals' names.
    """
    return read_plan(path, incident).plan


def read_plan(
    path: str | PathLike[str],
    incident: Incident | None,
    choices: Choices | None = None,
    sheet: str | None = None,
) -> PlanFile:
    """As `load_plan`, with the reader's warnings. `sheet` picks one of a workbook's sheets."""
    content = read_bytes(path)
    try:
        if is_plan_json(content):
            return PlanFile(plan_from_json(parse_json(decode(content))))
        reading = read_plan_table(content, incident, choices, sheet)
        reading.check()
        if reading.start and not (incident and incident.start):
            raise InputError(
                msg("the plan has clock times, which need an incident with a start time")
            )
        return _resolved(incident, reading) if incident else PlanFile(_as_written(reading))
    except InputError as error:
        raise error.within(str(path)) from None


def is_plan_json(content: bytes) -> bool:
    """Whether this is JSON to be read as a plan. An export of FüSim Digital is a table."""
    if is_spreadsheet(content):
        return False
    text = decode(content)
    return bool(re.match(r"\s*[{[]", text)) and '"currentState"' not in text


def read_plan_table(
    content: bytes,
    incident: Incident | None,
    choices: Choices | None = None,
    name: str | None = None,
) -> Reading:
    """Read the sheet called `name`, or else the first that looks like a plan.

    Visible sheets go before hidden ones. Bad rows raise nothing until `Reading.check`.
    """
    files, choices = [("", sheets_of(content))], choices or Choices()
    if incident:
        horizon, known = incident.settings.horizon_min, names_in(incident)
        choices = replace(choices, start=incident.start, known=known, horizon_min=horizon)
    tables = tables_of(files, choices=choices)
    plans = [one for one in tables if one.kind == "log"] or tables
    plans.sort(key=lambda table: table.sheet.hidden)
    chosen = table_as(files, table_named(tables, name) if name else plans[0], "log", choices)
    reading = read_alone(chosen)
    if chosen.mapping.own_plan and not reading.problems:  # These tables go by patient.
        for rows in (reading.written, reading.rows):
            rows.sort(key=lambda numbered: numbered[1].get("depart_min", 0))
    if len(plans) > 1 and not name:
        others = [quoted(table.sheet.title) for table in plans[1:]]
        reading.warn(
            msg(
                "Read {sheet}, and not {others}; --sheet picks another.",
                sheet=quoted(plans[0].sheet.title),
                others=others,
            )
        )
    return reading


def _as_written(reading: Reading) -> Plan:
    for number, row in reading.written:
        if not stays(row) and not {"patient", "hospital"} <= {*row}:
            reading.refuse(msg("a trip needs a patient and a hospital"), number)
    reading.check()
    rows = (row for _, row in reading.rows if not stays(row))
    return plan_from_json([{k: row[k] for k in stored_fields("log") & {*row}} for row in rows])


def _resolved(incident: Incident, reading: Reading) -> PlanFile:
    """By the same names as a debrief, but with no row set aside and no vehicle added."""
    found = resolve_log(incident, log_of("", reading, incident))
    seats = {vehicle.id: vehicle.seats for vehicle in incident.vehicles}
    part = reading.part
    problems = [Problem(remark.text, part, remark.row.line) for remark in found.set_aside]
    for one in found.trips:
        if one.vehicle and one.vehicle not in seats:
            cause = msg("there is no vehicle {name}", name=quoted(one.vehicle))
            problems.append(Problem(cause, part, one.row.line, field=reading.header("vehicle")))
    if problems:
        raise InputError(sorted(problems, key=lambda problem: problem.row or 0))
    rides = _rides(found, seats)
    trips = [
        {"patient": one.patient.id, "hospital": one.hospital, "vehicle": one.vehicle}
        | {"physician": one.row.physician or None, "ride": rides.get(one.patient.id)}
        | one.times
        for one in found.trips
    ]
    return PlanFile(
        plan_from_json(trips),
        [*reading.warnings, *map(str, found.questions)],
        [*reading.notes, *map(str, found.remarks)],
        {one.patient.id: one for one in found.trips},
    )


def _rides(found: ResolvedLog, seats: dict[str, int]) -> dict[str, str]:
    """Those that the table names, and rows that leave together in a vehicle with room for them."""
    rides = {one.patient.id: one.row.ride for one in found.trips if one.row.ride}
    for ride in found.rides():
        if 1 < len(ride) <= seats.get(ride[0].vehicle or "", 1) and not ride[0].row.ride:
            rides |= {one.patient.id: f"row {ride[0].row.line}" for one in ride}
    return rides


def moved_times(incident: Incident, file: PlanFile, outcome: Outcome) -> Iterator[str]:
    """A plan's departures are holds and its arrivals are not used, so scored times can differ."""
    clock = incident.clock
    for trip in outcome.trips:
        one = file.written.get(trip.patient)
        if one is None:
            continue
        row, patient = one.row.line, trip.patient
        if one.depart_min is not None and trip.depart_min - one.depart_min > _SAME_MIN:
            written, scored = clock(one.depart_min), clock(trip.depart_min)
            yield msg(
                "Row {row} ({patient}): the departure is moved from {written} to {scored}, when "
                "the patient is ready and the vehicle has made its earlier rows' trips, one "
                "patient a seat.",
                row=row,
                patient=patient,
                written=written,
                scored=scored,
            )
        if one.arrive_min is not None and abs(trip.arrive_min - one.arrive_min) > 2 * _SAME_MIN:
            written, scored = clock(one.arrive_min), clock(trip.arrive_min)
            yield msg(
                "Row {row} ({patient}): the arrival at {written} is not used; it is {scored} here.",
                row=row,
                patient=patient,
                written=written,
                scored=scored,
            )


def plan_from_json(data: Any) -> Plan:
    """From a list of trips, a stored plan or the output of `solve`. Raises `InputError`."""
    if not isinstance(data, dict):
        data = {"trips": data}
    trips = data.get("trips")
    if not isinstance(trips, list):
        raise InputError(msg('a plan needs a list of "trips"'))
    trips = [
        {k: v for k, v in trip.items() if k not in _SCORED} if isinstance(trip, dict) else trip
        for trip in trips
    ]
    reasons, left = data.get("reasons", {}), data.get("left")
    if isinstance(left, list):
        rows = (row for row in left if isinstance(row, dict) and {"patient", "reason"} <= set(row))
        reasons = {str(row["patient"]): row["reason"] for row in rows}
    return Plan.from_dict({"trips": trips, "reasons": reasons})
