"""From values to whole rows of the incident: names, ids, what is missing and checks."""

import re
from collections import Counter, defaultdict
from datetime import datetime
from functools import cache
from statistics import fmean

from core.clinical import suitability
from core.clinical.words import LEVEL1
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.reading import Choices, Reading, Row
from core.importing.tables.specialties import TICKED
from core.importing.tables.values import (
    NO_CARRIER,
    NO_LIMIT,
    is_unknown,
    vehicle_kind,
    vehicle_type,
)
from core.model import Event, Hospital, InputError, Leg, Patient, Place, Trip, Vehicle
from core.model.edits import fresh_ids
from core.model.errors import BELOW_ZERO, instead, quoted
from core.model.incident import MOST_ROWS
from core.model.parts import LIMITS, VEHICLE_TYPES
from core.model.record import Record, plain
from core.text import msg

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
    "log": Trip,
}
# The station of patients whose table names none.
SCENE = "Scene"
# Under this key a vehicle's row keeps that its table called it a KTW or a bus.
TYPE_NAME = "type_name"
_READY_MADE = {
    "ktw": msg("No seats are given, so a KTW has {seats}"),
    "bus": msg(
        "No seats are given, so a bus has {seats}, loads in {load_min:g} min a patient and hands "
        "over in {handover_min:g} min"
    ),
}


def station_name(code: str) -> str:
    """A message for a station whose code we made up; any other code is its own name."""
    if numbered := re.fullmatch(rf"{SCENE} (\d+)", code):
        return msg("Scene {number}", number=numbered[1])
    return msg("Scene", context="station") if code == SCENE else code


def before_start(start: datetime) -> str:
    return msg("is before the start at {start}", start=f"{start:%H:%M}")


@cache
def stored_fields(kind: str) -> frozenset[str]:
    """The fields of this kind's record, as its file names them."""
    return frozenset(field.alias or name for name, field in RECORDS[kind].model_fields.items())


def record_of(kind: str, row: Row) -> Record:
    """Without what only the table has, such as a logged arrival."""
    return RECORDS[kind].from_dict({k: v for k, v in row.items() if k in stored_fields(kind)})


def finish(reading: Reading, rows: Rows, choices: Choices) -> None:
    kind = reading.kind
    if kind == "log":
        _excuse_those_who_stay(reading, rows)
    reading.cleared = rows = _without_faults(reading, rows, choices)
    if kind in PLACES:
        rows = _places(reading, rows, choices)
    if kind in ("patients", "log") and not choices.verbatim:
        _one_spelling(rows, "station")
    steps = {
        "hospitals": _hospitals,
        "patients": _patients,
        "vehicles": _vehicles,
        "travel": _legs,
        "log": _trips,
    }
    if kind in steps:
        rows = steps[kind](reading, rows)
    if kind in ("stations", "bases", "hospitals", "vehicles", "patients"):
        rows = _with_ids(reading, _multiplied(reading, rows), choices)
    reading.rows = [
        (number, row) for number, row in rows if _is_valid(reading, number, row, choices)
    ]


def _excuse_those_who_stay(reading: Reading, rows: Rows) -> None:
    """For someone who goes nowhere, a word under a time changes nothing. Their tag does."""
    staying, tags = {number for number, row in rows if stays(row)}, reading.header("triage")
    reading.problems = [
        one for one in reading.problems if one.row not in staying or one.field == tags
    ]


def stays(row: Row) -> bool:
    """Whether a log's row names no hospital, and no time at which the patient left."""
    times = [row.get(name) for name in ("depart_min", "arrive_min")]
    timed = any(char.isdigit() for one in times if one is not None for char in str(one))
    return not timed and is_stay(row.get("hospital", ""))


def _without_faults(reading: Reading, rows: Rows, choices: Choices) -> Rows:
    """A row with a fault goes, or in an exercise only its cell. A log keeps what was written."""
    if not choices.lenient or reading.kind in ("travel", "events"):
        refused = {problem.row for problem in reading.problems}
        return [(number, row) for number, row in rows if number not in refused]
    names = {column.header: column.field.name for column in reading.columns if column.field}
    faults = defaultdict(set)
    for problem in reading.problems:
        faults[problem.row].add(names.get(problem.field or ""))
    return [
        (number, {name: value for name, value in row.items() if name not in faults[number]})
        for number, row in rows
    ]


def _one_spelling(rows: Rows, field: str) -> None:
    """Names that differ only in case, spaces or punctuation take their commonest form."""
    spellings: dict[str, str] = {}
    for name, _ in Counter(row[field] for _, row in rows if field in row).most_common():
        spellings.setdefault(plain(name) or name, name)
    for _, row in rows:
        if field in row:
            row[field] = spellings[plain(row[field]) or row[field]]


def _is_valid(reading: Reading, number: int, row: Row, choices: Choices) -> bool:
    if reading.kind not in RECORDS or (reading.kind == "log" and choices.lenient):
        return True
    try:
        record_of(reading.kind, row)
    except InputError as error:
        for problem in error.problems:
            name = problem.field or ""
            early = (
                name.endswith("_min") and isinstance(row.get(name), int | float) and row[name] < 0
            )
            cause = before_start(reading.start) if early and reading.start else problem.cause
            reading.refuse(cause, number, problem.field)
        faulty = {problem.field or "" for problem in error.problems} & {*row} - {"id"}
        if choices.lenient and faulty and reading.kind not in ("travel", "events"):
            for name in faulty:
                del row[name]
            if "lat" not in row or "lon" not in row:
                row |= dict.fromkeys({"lat", "lon"} & {*row})
            return _is_valid(reading, number, row, choices)
        return False
    return True


def _places(reading: Reading, rows: Rows, choices: Choices) -> Rows:
    """A place needs a position, unless it is in an exercise or has a travel time."""
    may_lack = (choices.lenient or choices.verbatim) and reading.kind != "demand"
    kept = [
        (n, row) for n, row in rows if may_lack or row.keys() & {"lat", "drive_min", "flight_min"}
    ]
    if not reading.has("lat", "position") and len(kept) < len(rows) / 2:
        reading.refuse(
            msg(
                "there are no coordinates, and only {known:,} of {total:,} rows name a known town"
                " or hospital: add latitude and longitude",
                known=len(kept),
                total=len(rows),
            )
        )
        return []
    if rows and not kept and not reading.problems:
        reading.refuse(msg("there are no coordinates: no row has a position"))
    numbers = {number for number, _ in kept}
    for number, row in rows:
        name, site, town = row.get("name", ""), row.pop("site", ""), row.pop("town", "")
        if site and plain(site) not in plain(name):
            row["name"] = site if plain(name) in plain(site) else f"{name}, {site}"
        if number not in numbers:
            why = (
                msg("no town {town} is known", town=quoted(town))
                if town
                else msg("it has no position")
            )
            reading.leave_out(why, number, row.get("name") or row.get("id"))
        elif town and not row.get("name") and ("id" not in row or reading.kind == "demand"):
            row["name"] = f"{row.get('id', '')} {town}".strip()
        if reading.kind == "demand":
            row.pop("assumed", None)
    return kept


def _hospitals(reading: Reading, rows: Rows) -> Rows:
    by_class = [reading.header(name) or "" for name in ("t2_room", "t3_room") if reading.has(name)]
    concepts = meaning_of(" ".join(by_class)).concepts
    in_beds = "beds" in concepts and "hour" not in concepts
    t1s, total = ("t1_beds", "beds") if in_beds else ("t1_per_hour", "total_per_hour")
    for number, row in rows:
        label = row.get("name") or row.get("id")
        others = [row.pop(name) for name in ("t2_room", "t3_room") if name in row]
        if others and total not in row:
            parts = [row.get(t1s, 0), *others]
            row[total] = NO_LIMIT if NO_LIMIT in parts else sum(parts)
            reading.remark(msg("The total capacity is the sum of that for each class."))
        if not any(limit in row for limit in LIMITS):
            text = msg("No capacity is given, so there is no limit until you set one")
            reading.remark(text, number, label)
        if "level" not in row:
            reading.remark(msg("No level is given, so level 2 is assumed"), number, label)
        if reading.has("offers", *TICKED):
            row["offers"] = _with_ticks(row, "offers")
        if row.get("opens_min", 0) < 0:  # It opened before the incident began.
            row["opens_min"] = 0
        if row.pop("helipad", True) is False:
            row.setdefault("helicopters_per_hour", 0)
        for limit in (*LIMITS, "helicopters_per_hour"):
            if row.get(limit) == NO_LIMIT:
                row[limit] = None
    return rows


def _with_ticks(row: Row, field: str) -> list[str]:
    """The words in the field, and those of the columns with a tick, which leave the row."""
    words = row.get(field, [])
    ticked = [name for column, name in TICKED.items() if row.pop(column, False)]
    return [*words, *(name for name in ticked if name not in words)]


def _by_class(rows: Rows) -> Rows:
    """A row with a number under each triage class is a row for each."""
    single = []
    for number, row in rows:
        counts = {name: row.pop(name) for name in ("T1", "T2", "T3", "T4") if name in row}
        if counts and "triage" not in row:
            row.pop("count", None)
            if "id" in row:
                row.setdefault("station", row.pop("id"))
            single += [(number, row | {"triage": name, "count": n}) for name, n in counts.items()]
        else:
            single.append((number, row))
    return single


def patient_fields(row: Row, *, verbatim: bool = False) -> None:
    """A tag or a need may also say that level 1 is needed."""
    needs = _with_ticks(row, "needs")
    if suitability.LEVEL1 in needs and not verbatim:
        needs.remove(suitability.LEVEL1)
        row["needs_level1"] = True
    row.pop("needs", None)
    if needs:
        row["needs"] = needs
    if row.get("triage") == LEVEL1:
        row |= {"triage": "T1", "needs_level1": True}
    for name in ("true_triage", "first_triage"):
        if row.get(name) == LEVEL1:
            row[name] = "T1"


def _patients(reading: Reading, rows: Rows) -> Rows:
    rows = _by_class(rows)
    named = {row["station"] for _, row in rows if "station" in row}
    points, spots, kept = defaultdict(list), dict[tuple[float, float], str](), []
    for number, row in rows:
        if row.pop("town", None):
            row.pop("assumed", None)
        at = (row.pop("lat"), row.pop("lon")) if "lat" in row else None
        if "station" not in row and at:
            spot = (round(at[0], 3), round(at[1], 3))
            row["station"] = spots.setdefault(spot, f"{SCENE} {len(spots) + 1}")
        elif "station" not in row and len(named) > 1:
            reading.leave_out(msg("it names no station"), number, row.get("id"))
            continue
        elif "station" not in row:
            row["station"] = next(iter(named), SCENE)
            name = station_name(row["station"][:60]) if not named else row["station"][:60]
            reading.remark(msg('No station is named, so it is "{name}"', name=name), number)
        if at:
            points[row["station"]].append(at)
        if "triage" not in row:
            row["triage"] = "unknown"
            if reading.has("triage") or not reading.has("injury"):
                reading.warn(msg("No triage is given, so they stay until they have one"), number)
        patient_fields(row, verbatim=reading.verbatim)
        kept.append((number, row))
    for station, some in points.items():
        reading.places[station] = (fmean(p[0] for p in some), fmean(p[1] for p in some))
    if any(plain(column.header) == "pzc" for column in reading.columns):
        reading.warn(
            msg("FüSim writes dead and expectant patients as SK 1 in this table: check them.")
        )
    return kept


def _vehicles(reading: Reading, rows: Rows) -> Rows:
    kept = []
    for number, row in rows:
        row.setdefault("kind", vehicle_type(row.get("id", "")) or vehicle_kind(row.get("id", "")))
        if row["kind"] in _READY_MADE:
            _as_ready_made(reading, number, row)
        if row["kind"] == NO_CARRIER or row.get("seats") == 0:
            reading.leave_out(msg("this kind of vehicle carries no patient"), number, row.get("id"))
            continue
        if row["kind"] is None:
            row["kind"] = "ambulance"
            reading.remark(msg("No kind is given, so it is an ambulance"), number, row.get("id"))
        if row.pop("role", False):
            row["role"] = "command"
        if "on_scene_min" in row:
            # Its time at the scene already holds the drive from its post.
            row["ready_min"] = row.pop("on_scene_min")
            row.pop("base", None)
        kept.append((number, row))
    return kept


def _as_ready_made(reading: Reading, number: int, row: Row) -> None:
    name = row[TYPE_NAME] = row.pop("kind")
    if "seats" in row:
        row["kind"] = VEHICLE_TYPES[name]["kind"]
        return
    row |= VEHICLE_TYPES[name] | row
    reading.remark(
        _READY_MADE[name].fill(**{k: row[k] for k in VEHICLE_TYPES[name]}), number, row.get("id")
    )


def _legs(reading: Reading, rows: Rows) -> Rows:
    kept: dict[tuple[str, str], tuple[int, Row]] = {}
    for number, row in rows:
        if not reading.has("from"):
            row["from"] = SCENE
            reading.warn(msg("There is no From column, so the times are from the scene."))
        if not {"from", "to"} <= {*row}:
            reading.leave_out(msg("it lacks a place"), number)
        elif (first := kept.setdefault((row["from"], row["to"]), (number, row)))[1] != row:
            reading.refuse(
                msg("row {row} gives another time for the same trip", row=first[0]), number
            )
    return list(kept.values())


def _trips(reading: Reading, rows: Rows) -> Rows:
    """Those with a patient and a hospital. What becomes of the others is for the caller to say."""
    for _, row in rows:
        patient_fields(row)
        if is_unknown(row.get("vehicle")):
            row.pop("vehicle", None)
    return [(number, row) for number, row in rows if {"patient", "hospital"} <= {*row}]


def _multiplied(reading: Reading, rows: Rows) -> Rows:
    if sum(max(0, row.get("count", 1)) for _, row in rows) > MOST_ROWS:
        reading.refuse(msg("the rows add up to more than the limit of {limit:,}", limit=MOST_ROWS))
        return []
    many = []
    for number, row in rows:
        if (count := row.pop("count", 1)) < 0:
            reading.refuse(instead(BELOW_ZERO.fill(ge=0), count), number, "count")
        for copy in range(1, count + 1):
            own = {"id": f"{row['id']}-{copy}"} if count > 1 and "id" in row else {}
            many.append((number, row | own))
            if own:
                reading.unnamed.append(many[-1][1])
    return many


def _with_ids(reading: Reading, rows: Rows, choices: Choices) -> Rows:
    """National lists repeat their codes, so places get new ones. For a patient that is a fault."""
    taken = {*choices.taken_ids, *(row["id"] for _, row in rows if "id" in row)}
    fresh, first, kept = fresh_ids(reading.kind, taken), dict[str, tuple[int, Row]](), []
    for number, row in rows:
        if "id" not in row:
            reading.remark(msg("Codes were made for rows without one."))
            row = {"id": next(fresh), **row}
            reading.unnamed.append(row)
        elif (earlier := first.setdefault(row["id"], (number, row)))[1] is not row:
            if earlier[1] == row:
                reading.leave_out(msg("it repeats an earlier row"), number, row["id"])
                continue
            if reading.kind not in PLACES:
                reading.refuse(
                    msg("{name} is already in row {row}", name=quoted(row["id"]), row=earlier[0]),
                    number,
                    "id",
                )
                continue
            reading.remark(msg("Its code is in use, so it has a new one"), number, row["id"])
            row = row | {"id": next(fresh), "name": row.get("name", row["id"])}
        kept.append((number, row))
    return kept
