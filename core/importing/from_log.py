"""The patients, hospitals and vehicles that only a log names, as tables of their own."""

from collections import Counter
from collections.abc import Sequence

from core.importing.names import Names, is_one
from core.importing.tables.destinations import is_stay
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading, Row
from core.importing.tables.rows import SCENE, before_start, patient_fields, record_of
from core.importing.tables.values import NO_CARRIER, is_unknown, vehicle_kind, vehicle_type
from core.model import Incident, InputError
from core.model.record import plain
from core.model.words import is_like, telling
from core.places.register import candidates
from core.text import msg

_OF_PATIENT = (
    "triage",
    "true_triage",
    "needs_level1",
    "needs",
    "deadline_min",
    "station",
    "ready_min",
    "injury",
    "age",
    "notes",
)


def tables_from(
    logs: Sequence[Reading], base: Incident, others: Sequence[Reading]
) -> list[Reading]:
    """Each row is marked, so that it counts only for the teams whose logs name it.

    Also fills in, from the logs, what the rows of `others` leave open.
    """
    rows = [(log, number, row) for log in logs for number, row in log.cleared]
    for reading in others:
        if reading.kind == "vehicles" and reading.unnamed:
            _name_counted(reading, rows, _listed("vehicles", base, others)[1])
    return [
        _patients(rows, *_listed("patients", base, others)),
        _hospitals(rows, *_listed("hospitals", base, others)),
        _vehicles(rows, _listed("vehicles", base, others)[1]),
    ]


Rows = list[tuple[Reading, int, Row]]


def _listed(kind: Kind, base: Incident, others: Sequence[Reading]) -> tuple[dict[str, Row], Names]:
    """The rows of an open incident are copies, so that a log does not change them."""
    rows = {row.id: dict(row) for row in getattr(base, kind)}
    rows |= {row["id"]: row for one in others if one.kind == kind for _, row in one.rows}
    return rows, Names.of_values(kind[:-1], rows.values())


def _is_handbook(listed: dict[str, Row]) -> bool:
    return any("not_in_handbook" not in row.get("assumed", ()) for row in listed.values())


def _patients(rows: Rows, listed: dict[str, Row], names: Names) -> Reading:
    new: dict[str, tuple[int, Row]] = {}
    has_list = _is_handbook(listed)
    for log, number, row in rows:
        if "patient" not in row:
            continue
        patient_fields(row)
        own = {name: row[name] for name in _OF_PATIENT if name in row}
        own = {name: value for name, value in own.items() if _is_valid(log, number, name, value)}
        if same := names.candidates(row["patient"]):
            _complete(listed[same[0]], own)
        elif (key := plain(row["patient"]).lstrip("0") or row["patient"]) in new:
            _complete(new[key][1], own)
        elif not has_list or "triage" in own:
            marks = ["not_in_handbook"]
            if "triage" not in own:
                # The team took them to hospital, so they were at least urgent.
                own["triage"] = "unknown" if is_stay(row.get("hospital", "")) else "T2"
                marks.append("triage_unknown")
            new[key] = (
                number,
                {"id": row["patient"][:200], "station": SCENE, "assumed": marks, **own},
            )
    marked = ["triage_unknown" in row["assumed"] for _, row in new.values()]
    if marked and all(marked):
        text = msg("No triage is written, so everyone who left counts as T2.")
        for log in {log for log, _, _ in rows}:
            log.warn(text)
    stations = Counter(row["station"] for _, row in new.values() if row["station"] != SCENE)
    for _, row in new.values():
        if stations and row["station"] == SCENE:
            row["station"] = stations.most_common(1)[0][0]
    return Reading("patients", rows[0][0].sheet if rows else "", rows=list(new.values()))


def _is_valid(log: Reading, number: int, name: str, value: object) -> bool:
    try:
        record_of("patients", {"id": "?", "station": SCENE, "triage": "T1", name: value})
    except InputError as error:
        early = name == "ready_min"
        cause = before_start(log.start) if early and log.start else error.problems[0].cause
        log.refuse(cause, number, name)
        return False
    return True


def _complete(patient: Row, own: Row) -> None:
    """A tag stays with its log. It stands in, marked as assumed, only where no class is given."""
    tag = own.get("triage", "unknown")
    if tag != "unknown" and patient.get("triage", "unknown") == "unknown":
        patient["triage"] = tag
        patient["assumed"] = list(dict.fromkeys((*patient.get("assumed", ()), "triage_unknown")))
    patient |= {name: value for name, value in own.items() if name not in patient}


def _hospitals(rows: Rows, listed: dict[str, Row], names: Names) -> Reading:
    """Beside a handbook, only an arrival or the register makes a word a further hospital."""
    timed = any(row.keys() & {"depart_min", "arrive_min"} for _, _, row in rows)
    has_list = _is_handbook(listed)
    sent, first = Counter[str](), dict[str, int]()
    for _, number, row in rows:
        word = row.get("hospital", "")
        if is_stay(word) or names.candidates(word) or not any(char.isalnum() for char in word):
            continue
        went = row.keys() & {"depart_min", "arrive_min", "vehicle"} or row.get("triage") in (
            "T1",
            "T2",
        )
        if ("arrive_min" in row or candidates(word)[1]) if has_list else (went or not timed):
            sent[word[:200]] += 1
            first.setdefault(word[:200], number)
    new: dict[str, Row] = {}
    for word in sorted(sent, key=lambda word: (-len(telling(word)), -sent[word], -len(word))):
        same = [name for name in new if is_like(word, name) and is_one(word, name)]
        name = same[0] if len(same) == 1 else word
        row = new.setdefault(name, {"id": name, "assumed": ["not_in_handbook"]})
        if has_list:  # Its room is unknown, so no plan may send it more than the team did.
            row["beds"] = row.get("beds", 0) + sent[word]
    return Reading(
        "hospitals", "", rows=[(first[name], new[name]) for name in first if name in new]
    )


def _name_counted(fleet: Reading, rows: Rows, names: Names) -> None:
    """The "3 RTW" of a handbook are those that the log names, and not three more."""
    timed = sorted((row for _, _, row in rows), key=lambda row: row.get("depart_min", 0))
    words = {plain(row["vehicle"]): row["vehicle"] for row in timed if "vehicle" in row}.values()
    used = {name for word in words for name in names.candidates(word)}
    free = [row for row in fleet.unnamed if row["id"] not in used]
    for word in (word for word in words if not names.candidates(word)):
        kind = "helicopter" if vehicle_kind(word) == "helicopter" else "ambulance"
        several = vehicle_type(word) is not None
        alike = [row for row in free if row["kind"] == kind]
        alike = [row for row in alike if (row.get("seats", 1) > 1) == several] or alike
        if alike:
            vehicle = min(alike, key=lambda row: row.get("ready_min", 0))
            free.remove(vehicle)
            vehicle["id"] = word[:200]
            fleet.warn(msg("Vehicles that are only counted get the log's names, in order of use."))


def _vehicles(rows: Rows, names: Names) -> Reading:
    new: dict[str, tuple[int, Row]] = {}
    for _, number, row in rows:
        word = row.get("vehicle", "")
        if is_unknown(word) or is_stay(row.get("hospital", "")) or len(names.candidates(word)) == 1:
            continue
        kind = row.get("kind") or vehicle_kind(word)
        vehicle: Row = {
            "id": word[:200],
            "kind": "ambulance" if kind in (None, NO_CARRIER) else kind,
            "assumed": ["not_in_handbook"],
        }
        _note_arrival(new.setdefault(plain(word), (number, vehicle))[1], row)
    return Reading("vehicles", "", rows=list(new.values()))


def _note_arrival(vehicle: Row, row: Row) -> None:
    """A vehicle is ready when the log first has it at the scene."""
    if "on_scene_min" in row:
        there: float = max(0, row["on_scene_min"])
        vehicle["ready_min"] = min(there, float(vehicle.get("ready_min", there)))
