"""Plan files: a table of trips, or the JSON that `solve` prints."""

import re
from os import PathLike
from typing import Any

from core.files.assembly import names_in
from core.files.tables.layout import kind_of
from core.files.tables.opening import sheets_of
from core.files.tables.reader import read_table
from core.files.tables.reading import Choices, Reading, Row
from core.files.tables.spreadsheets import is_spreadsheet
from core.files.text import decode, parse_json, read_bytes
from core.model import Incident, InputError, Plan
from core.model.errors import quoted

# What the referee adds to a trip; it works these out afresh.
_SCORED = ("arrive_min", "care_min", "survival")


def load_plan(path: str | PathLike[str], incident: Incident | None = None) -> Plan:
    """Read a plan from a table or from JSON. Raises `InputError`.

    With the incident given, a table may hold clock times and hospitals' names.
    """
    content = read_bytes(path)
    try:
        if is_json(content):
            return plan_from_json(parse_json(decode(content)))
        reading = read_plan_table(content, incident)
        reading.check()
        if reading.start and not (incident and incident.start):
            raise InputError("the plan has clock times, which need an incident with a start time")
        if lost := [note for note in reading.notes if note.startswith("Left out, as")]:
            raise InputError(" ".join(lost).replace("Left out, as it", "a trip"))
        rows = resolve_trips(incident, reading) if incident else reading.rows
        reading.check()
        return plan_from_json([row for _, row in rows])
    except InputError as error:
        raise error.within(str(path)) from None


def is_json(content: bytes) -> bool:
    return not is_spreadsheet(content) and bool(re.match(r"\s*[{[]", decode(content)))


def read_plan_table(content: bytes, incident: Incident | None) -> Reading:
    sheets = sheets_of(content)
    sheet = next((sheet for sheet in sheets if kind_of(sheet) == "plan"), sheets[0])
    return read_table(sheet, "plan", Choices(start=incident.start if incident else None))


def resolve_trips(incident: Incident, reading: Reading) -> list[tuple[int, Row]]:
    """The rows with ids for names. One that names something unknown becomes a problem."""
    names = {key: names_in(incident, f"{key}s") for key in ("patient", "hospital", "vehicle")}
    rows, first = [], dict[str, int]()
    for number, row in reading.rows:
        found, faults = dict(row), len(reading.problems)
        for key in (key for key in names if key in row):
            try:
                found[key] = names[key].find(row[key])
            except InputError as error:
                reading.refuse(str(error), number, key)
        if (earlier := first.setdefault(found["patient"], number)) != number:
            cause = f"{quoted(row['patient'])} is carried twice, here and in row {earlier}"
            reading.refuse(cause, number, "patient")
        if len(reading.problems) == faults:
            rows.append((number, found))
    return rows


def plan_from_json(data: Any) -> Plan:
    trips = data.get("trips") if isinstance(data, dict) else data
    if not isinstance(trips, list):
        raise InputError('a plan needs a list of "trips"')
    trips = [
        {k: v for k, v in trip.items() if k not in _SCORED} if isinstance(trip, dict) else trip
        for trip in trips
    ]
    reasons = data.get("reasons", {}) if isinstance(data, dict) else {}
    left = data.get("left") if isinstance(data, dict) else None
    if isinstance(left, list):
        rows = (row for row in left if isinstance(row, dict) and {"patient", "reason"} <= set(row))
        reasons = {str(row["patient"]): row["reason"] for row in rows}
    return Plan.from_dict({"trips": trips, "reasons": reasons})
