"""Plan files: a table of trips, or the JSON that `solve` prints."""

import csv
import io
from os import PathLike
from typing import Any

from core.files.text import decode, parse_json, read_bytes
from core.model import InputError, Plan, Trip

# What the referee adds to a trip; it works these out afresh.
_SCORED = ("arrive_min", "care_min", "survival")


def load_plan(path: str | PathLike[str]) -> Plan:
    """Read a plan from a table or from JSON. Raises `InputError`."""
    content = read_bytes(path)
    try:
        text = decode(content)
        if text.lstrip().startswith(("{", "[")):
            return plan_from_json(parse_json(text))
        return _from_table(text)
    except InputError as error:
        raise error.within(str(path)) from None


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


def _from_table(text: str) -> Plan:
    header = text.partition("\n")[0]
    try:
        rows = list(
            csv.DictReader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=header.count))
        )
    except csv.Error as error:
        raise InputError(f"this is not a table: {error}") from None
    if not {"patient", "hospital"} <= set(header.replace(";", " ").replace(",", " ").split()):
        raise InputError('row 1 must name the columns "patient" and "hospital"')
    trips = [{k: v for k, v in row.items() if v and k in Trip.model_fields} for row in rows]
    return Plan.from_dict({"trips": [trip for trip in trips if trip]})
