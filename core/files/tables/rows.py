"""From values to whole rows of the incident: names, ids, what is missing and checks."""

from collections import Counter, defaultdict
from functools import cache
from statistics import fmean

from core.clinical.words import LEVEL1
from core.files.tables.reading import Choices, Reading, Row
from core.files.tables.values import NO_LIMIT
from core.model import Event, Hospital, InputError, Leg, Patient, Place, Trip, Vehicle
from core.model.edits import fresh_ids
from core.model.errors import quoted
from core.model.incident import MOST_ROWS
from core.model.parts import LIMITS
from core.model.record import Record, plain

Rows = list[tuple[int, Row]]
PLACES = ("stations", "bases", "hospitals", "demand")
RECORDS: dict[str, type[Record]] = {
    "stations": Place,
    "bases": Place,
    "hospitals": Hospital,
    "vehicles": Vehicle,
    "patients": Patient,
    "travel": Leg,
    "events": Event,
    "plan": Trip,
}
# The station of patients whose table names none.
SCENE = "Scene"


@cache
def stored_fields(kind: str) -> frozenset[str]:
    """The fields of this kind's record, as its file names them."""
    return frozenset(field.alias or name for name, field in RECORDS[kind].model_fields.items())


def record_of(kind: str, row: Row) -> Record:
    """Without what only the table has, such as a logged arrival."""
    return RECORDS[kind].from_dict({k: v for k, v in row.items() if k in stored_fields(kind)})


def finish(reading: Reading, rows: Rows, choices: Choices) -> None:
    kind = reading.kind
    if kind in PLACES:
        rows = _places(reading, rows)
    if kind == "patients" and not choices.verbatim:
        _one_spelling(rows, "station")
    steps = {
        "hospitals": _hospitals,
        "patients": _patients,
        "vehicles": _vehicles,
        "travel": _legs,
        "plan": _trips,
    }
    if kind in steps:
        rows = steps[kind](reading, rows)
    if kind in ("stations", "bases", "hospitals", "vehicles", "patients"):
        rows = _with_ids(reading, _multiplied(reading, rows), choices)
    reading.rows = [(number, row) for number, row in rows if _is_valid(reading, number, row)]


def _one_spelling(rows: Rows, field: str) -> None:
    """Names that differ only in case, spaces or punctuation take their commonest form."""
    spellings: dict[str, str] = {}
    for name, _ in Counter(row[field] for _, row in rows if field in row).most_common():
        spellings.setdefault(plain(name) or name, name)
    for _, row in rows:
        if field in row:
            row[field] = spellings[plain(row[field]) or row[field]]


def _is_valid(reading: Reading, number: int, row: Row) -> bool:
    if reading.kind not in RECORDS:
        return True
    try:
        record_of(reading.kind, row)
    except InputError as error:
        for problem in error.problems:
            early = (
                reading.start and (problem.field or "").endswith("_min") and "0 or" in problem.cause
            )
            cause = f"is before the start at {reading.start:%H:%M}" if early else problem.cause
            reading.refuse(cause, number, problem.field)
        return False
    return True


def _places(reading: Reading, rows: Rows) -> Rows:
    placed = [(number, row) for number, row in rows if "lat" in row]
    if not reading.has("lat", "position") and len(placed) < len(rows) / 2:
        reading.refuse(
            f"there are no coordinates, and only {len(placed):,} of {len(rows):,} rows name a "
            "known town: add latitude and longitude"
        )
        return []
    if rows and not placed and not reading.problems:
        reading.refuse("there are no coordinates: no row has a position")
    for number, row in rows:
        name, site, town = row.get("name", ""), row.pop("site", ""), row.pop("town", "")
        if plain(site) not in plain(name):
            row["name"] = site if plain(name) in plain(site) else f"{name}, {site}"
        if "lat" not in row:
            why = f"no town {quoted(town)} is known" if town else "it has no position"
            reading.remark(f"Left out, as {why}", number, row.get("name") or row.get("id"))
        elif town and not row.get("name") and ("id" not in row or reading.kind == "demand"):
            row["name"] = f"{row.get('id', '')} {town}".strip()
    return placed


def _hospitals(reading: Reading, rows: Rows) -> Rows:
    for number, row in rows:
        label = row.get("name") or row.get("id")
        if not any(limit in row for limit in LIMITS):
            reading.remark(
                "No capacity is given, so there is no limit until you set one", number, label
            )
        if "level" not in row:
            reading.remark("No level is given, so level 2 is assumed", number, label)
        if row.pop("helipad", True) is False:
            row.setdefault("helicopters_per_hour", 0)
        row.update(
            {
                limit: None
                for limit in (*LIMITS, "helicopters_per_hour")
                if row.get(limit) == NO_LIMIT
            }
        )
    return rows


def _patients(reading: Reading, rows: Rows) -> Rows:
    named = {row["station"] for _, row in rows if "station" in row}
    points, spots, kept = defaultdict(list), dict[tuple[float, float], str](), []
    for number, row in rows:
        row.pop("town", None)
        at = (row.pop("lat"), row.pop("lon")) if "lat" in row else None
        if "station" not in row and at:
            spot = (round(at[0], 3), round(at[1], 3))
            row["station"] = spots.setdefault(spot, f"{SCENE} {len(spots) + 1}")
        elif "station" not in row and len(named) > 1:
            reading.remark("Left out, as it names no station", number, row.get("id"))
            continue
        elif "station" not in row:
            row["station"] = next(iter(named), SCENE)
            reading.remark(f"No station is named, so it is {quoted(row['station'])}", number)
        if at:
            points[row["station"]].append(at)
        if "triage" not in row:
            row["triage"] = "unknown"
            reading.remark("No triage is given, so they stay until they have one", number)
        if row["triage"] == LEVEL1:
            row |= {"triage": "T1", "needs_level1": True}
        if row.get("true_triage") == LEVEL1:
            row["true_triage"] = "T1"
        kept.append((number, row))
    for station, some in points.items():
        reading.places[station] = (fmean(p[0] for p in some), fmean(p[1] for p in some))
    if any(plain(column.header) == "pzc" for column in reading.columns):
        reading.remark(
            "FüSim writes dead and expectant patients as SK 1 in this table: check them."
        )
    return kept


def _vehicles(reading: Reading, rows: Rows) -> Rows:
    for number, row in rows:
        if "kind" not in row:
            row["kind"] = "ambulance"
            reading.remark("No kind is given, so it is an ambulance", number, row.get("id"))
    return rows


def _legs(reading: Reading, rows: Rows) -> Rows:
    kept: dict[tuple[str, str], tuple[int, Row]] = {}
    for number, row in rows:
        if not {"from", "to"} <= {*row}:
            reading.remark("Left out, as it lacks a place", number)
        elif (first := kept.setdefault((row["from"], row["to"]), (number, row)))[1] != row:
            reading.refuse(f"row {first[0]} gives another time for the same trip", number)
    return list(kept.values())


def _trips(reading: Reading, rows: Rows) -> Rows:
    for number, row in rows:
        for name in ("patient", "hospital"):
            if name not in row:
                reading.remark(f"Left out, as it names no {name}", number, row.get("patient"))
    return [(number, row) for number, row in rows if {"patient", "hospital"} <= {*row}]


def _multiplied(reading: Reading, rows: Rows) -> Rows:
    if sum(max(0, row.get("count", 1)) for _, row in rows) > MOST_ROWS:
        reading.refuse(f"the rows add up to more than the limit of {MOST_ROWS:,}")
        return []
    many = []
    for number, row in rows:
        if (count := row.pop("count", 1)) < 0:
            reading.refuse(f"must be 0 or more, not {count}", number, "count")
        for copy in range(1, count + 1):
            own = {"id": f"{row['id']}-{copy}"} if count > 1 and "id" in row else {}
            many.append((number, row | own))
    return many


def _with_ids(reading: Reading, rows: Rows, choices: Choices) -> Rows:
    """National lists repeat their codes, so places get new ones. For a patient that is a fault."""
    taken = {*choices.taken_ids, *(row["id"] for _, row in rows if "id" in row)}
    fresh, first, kept = fresh_ids(reading.kind, taken), dict[str, tuple[int, Row]](), []
    for number, row in rows:
        if "id" not in row:
            reading.remark("Codes were made for rows without one.")
            row = {"id": next(fresh), **row}
        elif (earlier := first.setdefault(row["id"], (number, row)))[1] is not row:
            if earlier[1] == row:
                reading.remark("Left out, as it repeats an earlier row", number, row["id"])
                continue
            if reading.kind not in PLACES:
                reading.refuse(f"{quoted(row['id'])} is already in row {earlier[0]}", number, "id")
                continue
            reading.remark("Its code is in use, so it has a new one", number, row["id"])
            row = row | {"id": next(fresh), "name": row.get("name", row["id"])}
        kept.append((number, row))
    return kept
