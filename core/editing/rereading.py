"""Putting a corrected reading of a file in place of the earlier one, under all later work.

There are three versions: the `old` reading, the `new` one, and what is there at `present`. What
differs between old and present is the user's, and stays. The rest follows the new reading. A row,
patient or hospital that the new reading no longer has goes, whatever was done to it.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from typing import Any, TypeVar

from core.editing.references import following
from core.editing.start_actions import correct_start
from core.editing.work import LOGS, StoredWork
from core.importing.logs import names_in
from core.importing.table_set import lists_patients
from core.model import Incident, InputError
from core.model.assumed import FILLS, Code
from core.model.edits import followed, ids_in_use, replace_rows
from core.model.log import Exercise, Log, LogRow
from core.model.record import Record
from core.model.restart import Restart, started_at

R = TypeVar("R", bound=Record)
_WITH_IDS = ("stations", "bases", "hospitals", "vehicles", "patients")
_START_CODES: tuple[Code, ...] = ("start_unknown", "date_unknown")


def with_new_incident(
    work: StoredWork, old: Exercise, new: Exercise, logs: Mapping[int, int]
) -> StoredWork:
    """As `with_new_logs`, for files that also made the incident."""
    start, start_codes = _start_after(old.incident, new.incident, work.incident)
    # Minutes compare only from one start, and the earliest cuts nothing off.
    is_aligned = False
    with suppress(InputError):  # Starts that lie many hours apart have no clock time in common.
        earliest = min(_starts(work.incident, old.incident, new.incident), default=None)
        if earliest:
            work, old, new = _work_from(work, earliest), _from(old, earliest), _from(new, earliest)
            is_aligned = True

    for noun in ("patient", "hospital", "vehicle"):
        new_ids = _new_ids(noun, old, new, work.incident)
        if new_ids:
            work = _renamed(work, f"{noun}s", new_ids)
            old = _renamed(StoredWork.of(old), f"{noun}s", new_ids).exercise
    others = [log for number, log in work.all(LOGS).items() if number not in logs.values()]
    was_read = old.incident
    for noun in ("patient", "hospital"):
        # What another team's log needs is that team's too, and so counts as added since.
        needed = _named(noun, work.incident, others) - ids_in_use(new.incident, f"{noun}s")
        was_read = _without(was_read, f"{noun}s", needed)
    work = work.with_incident(_merged_incident(was_read, new.incident, work.incident))
    work = with_new_logs(work, old.logs, new.logs, logs)

    if is_aligned and start:
        work = _work_from(work, start)
    assumed = [*start_codes, *(code for code in work.incident.assumed if code not in _START_CODES)]
    return work.with_incident(work.incident.replace(start=start, assumed=assumed))


def _start_after(
    old: Incident, new: Incident, present: Incident
) -> tuple[datetime | None, list[Code]]:
    """The start, and what of it is assumed. One that is only worked out yields to the user's."""
    is_users = "start_unknown" in new.assumed and (
        "start_unknown" in old.assumed and "start_unknown" not in present.assumed
    )
    is_same = (new.start, new.assumed) == (old.start, old.assumed)
    winner = present if is_same or is_users else new
    start, codes = winner.start, [code for code in _START_CODES if code in winner.assumed]
    if start and present.start and "date_unknown" in codes:
        start = datetime.combine(present.start.date(), start.time())
        if "date_unknown" not in present.assumed:
            codes.remove("date_unknown")
    return start, codes


def with_new_logs(
    work: StoredWork, old: Sequence[Log], new: Sequence[Log], logs: Mapping[int, int]
) -> StoredWork:
    """`logs` gives the id in `work` of each old log that is still there, by its place in `old`."""
    successors = _successors(old, new)
    for place, number in logs.items():
        if place in successors:
            merged = _merged_log(old[place], new[successors[place]], work.one(LOGS, number))
            work = work.changing(LOGS, number, merged)
        elif place < len(old):
            work = work.removing(LOGS, number)
    for place, log in enumerate(new):
        if place not in successors.values():
            work = work.adding(LOGS, log)
    return work


def without_rows_of(work: StoredWork, old: Sequence[Log]) -> StoredWork:
    """Without the patients and hospitals that came with the `old` logs, and that none names now."""
    incident = work.incident
    for noun in ("patient", "hospital"):
        unused = _named(noun, incident, old) - _named(noun, incident, work.exercise.logs)
        if noun == "hospital":
            unused &= {one.id for one in incident.hospitals if "not_in_handbook" in one.assumed}
        elif lists_patients(incident):
            continue
        incident = _without(incident, f"{noun}s", unused)
    return work.with_incident(incident)


def _named(noun: str, incident: Incident, logs: Sequence[Log]) -> set[str]:
    return set(_meant(noun, Exercise(incident, tuple(logs))).values())


def _without(incident: Incident, part: str, ids: set[str]) -> Incident:
    rows = [row for row in getattr(incident, part) if row.id not in ids]
    return replace_rows(incident, part, rows, dict.fromkeys(ids)) if ids else incident


def _successors(old: Sequence[Log], new: Sequence[Log]) -> dict[int, int]:
    """For each old log the new one with its name, and failing that the next that is left."""
    found: dict[int, int] = {}
    for by_name in (True, False):
        for place, log in enumerate(old):
            free = [i for i in range(len(new)) if i not in found.values()]
            fitting = [i for i in free if new[i].name == log.name or not by_name]
            if fitting and place not in found:
                found[place] = fitting[0]
    return found


def _starts(present: Incident, *read: Incident) -> list[datetime]:
    """Each start, on the day that puts it nearest to the present one."""
    if present.start is None or any(one.start is None for one in read):
        return []
    return [Restart(present, one.start).start for one in (present, *read) if one.start]


def _is_at(incident: Incident, start: datetime) -> bool:
    return incident.start is not None and incident.start.time() == start.time()


def _from(exercise: Exercise, start: datetime) -> Exercise:
    return exercise if _is_at(exercise.incident, start) else started_at(*exercise, start)


def _work_from(work: StoredWork, start: datetime) -> StoredWork:
    return work if _is_at(work.incident, start) else correct_start(work, start).state


def _new_ids(noun: str, old: Exercise, new: Exercise, present: Incident) -> dict[str, str]:
    """Those who only go by another id now, as when another column holds the patients' codes."""
    part = f"{noun}s"
    before, after = _meant(noun, old), _meant(noun, new)
    pairs = {(before[line], after[line]) for line in before.keys() & after.keys()}
    from_old, to_new = Counter(one for one, _ in pairs), Counter(one for _, one in pairs)
    gone = ids_in_use(old.incident, part) - ids_in_use(new.incident, part)
    taken = ids_in_use(old.incident, part) | ids_in_use(present, part)
    return {
        was: now
        for was, now in sorted(pairs)
        if was in gone and now not in taken and from_old[was] == to_new[now] == 1
    }


def _meant(noun: str, exercise: Exercise) -> dict[Hashable, str]:
    """The id that each row of the logs names."""
    names = names_in(exercise.incident)[noun]
    rows = [row for log in exercise.logs for row in log.rows]
    words = {getattr(row, noun) for row in rows}
    ids = {word: names.candidates(word) for word in words if word}
    return {
        key: ids[getattr(row, noun)][0]
        for key, row in _rows_by_key(rows, set()).items()
        if len(ids.get(getattr(row, noun), ())) == 1
    }


def _renamed(work: StoredWork, part: str, new_ids: Mapping[str, str]) -> StoredWork:
    rows = [
        row.replace(id=new_ids[row.id], assumed=row.assumed) if row.id in new_ids else row
        for row in getattr(work.incident, part)
    ]
    return following(work, part, replace_rows(work.incident, part, rows, new_ids), new_ids)


def _merged_incident(old: Incident, new: Incident, present: Incident) -> Incident:
    versions = (old, new, present)
    lists: dict[str, Any] = {}
    for part in _WITH_IDS:
        lists[part] = _merged_rows(
            *({row.id: row for row in getattr(one, part)} for one in versions)
        )
    lists["travel"] = _merged_rows(
        *({(leg.origin, leg.destination): leg for leg in one.travel} for one in versions)
    )
    lists["events"] = _merged_rows(
        *({event.model_dump_json(): event for event in one.events} for one in versions)
    )
    # A scene stays for as long as a patient or a vehicle waits there.
    waited_at = {patient.station for patient in lists["patients"]}
    waited_at |= {vehicle.base for vehicle in lists["vehicles"]}
    waited_at -= {station.id for station in lists["stations"]}
    known = {station.id: station for station in (*new.stations, *present.stations)}
    lists["stations"] += [station for name, station in known.items() if name in waited_at]
    for part in _WITH_IDS:
        gone = {row.id for one in versions for row in getattr(one, part)}
        gone -= {row.id for row in lists[part]}
        lists |= followed(lists, part, lists[part], dict.fromkeys(gone))
    settings = _merged(old.settings, new.settings, present.settings)
    values = _merged_values(old, new, present)
    return present.replace(**values | lists | {"settings": settings, "start": present.start})


def _merged_log(old: Log, new: Log, present: Log) -> Log:
    shared = {
        line
        for log in (old, new)
        for line, count in Counter((row.sheet, row.line) for row in log.rows).items()
        if count > 1
    }
    rows = _merged_rows(*(_rows_by_key(log.rows, shared) for log in (old, new, present)))
    own = {"name": present.name, "rows": rows}
    read = {"source": new.source, "notes": new.notes, "warnings": new.warnings}
    return present.replace(**_merged_values(old, new, present) | own | read)


def _rows_by_key(rows: Sequence[LogRow], shared: set[tuple[str, int]]) -> dict[Hashable, LogRow]:
    """On a line that is `shared`, as on a board, the patient tells the rows apart."""
    seen: dict[Hashable, int] = defaultdict(int)
    keyed: dict[Hashable, LogRow] = {}
    for row in rows:
        line = (row.sheet, row.line)
        place = (line, row.patient if line in shared else "")
        keyed[place, seen[place]] = row
        seen[place] += 1
    return keyed


def _merged_rows(old: Mapping[Any, R], new: Mapping[Any, R], present: Mapping[Any, R]) -> list[R]:
    """In the order of the new reading, and then those that the user added."""
    rows = []
    for key, row in new.items():
        if key in old and key in present:
            rows.append(_merged(old[key], row, present[key]))
        elif key not in old and not _is_added_already(row, present.get(key)):
            rows.append(row)
    return rows + [row for key, row in present.items() if key not in old]


def _is_added_already(row: Record, own: Record | None) -> bool:
    """A row that was typed into a log took the next free line, which says nothing of who it is."""
    if isinstance(row, LogRow) and isinstance(own, LogRow):
        return row.patient == own.patient
    return own is not None


def _merged(old: R, new: R, present: R) -> R:
    if new == old:
        return present
    return present.replace(**_merged_values(old, new, present))


def _merged_values(old: Record, new: Record, present: Record) -> dict[str, Any]:
    """An assumed value that the user confirmed is the user's too."""
    was, now, own = dict(old), dict(new), dict(present)
    changed = {name for name in own if own[name] != was[name]}
    ended = [code for code in was.get("assumed", ()) if code not in own["assumed"]]
    changed |= {name for code in ended for name in FILLS[code]}
    values = {name: own[name] if name in changed else now[name] for name in own}
    if "assumed" in own:
        codes = [
            code for code in own["assumed"] if code in now["assumed"] or code not in was["assumed"]
        ]
        codes += [
            code
            for code in now["assumed"]
            if code not in (*was["assumed"], *codes) and changed.isdisjoint(FILLS[code])
        ]
        values["assumed"] = codes
    return values
