"""How logs, copies, cards and variations refer to the rows of their incident.

A log holds the team's own words, which `Names` reads. The other records hold ids.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from functools import partial

from core.editing.work import CALLS, LOGS, StoredWork, name_of
from core.importing.names import Names
from core.importing.tables.destinations import is_stay
from core.importing.tables.values import is_unknown
from core.model import Incident, InputError, Trip
from core.model.call import Call
from core.model.card import Card
from core.model.edits import PLACE_PARTS, fresh_ids, ids_in_use, replace_rows
from core.model.log import Log
from core.model.plan_copy import PlanCopy, Version
from core.model.record import Record, plain
from core.text import msg
from core.what_if.variations import Variation

# The field of a trip, or of a log's row, that refers to each list.
_FIELDS = {"hospitals": "hospital", "vehicles": "vehicle", "patients": "patient"}
NewIds = Mapping[str, str | None]


def unused_ids(
    work: StoredWork, part: str, taken: Collection[str] = (), prefix: str | None = None
) -> Iterator[str]:
    """Ids for new rows, which no row has and no record could mean."""
    meant = {*_holders(work, part), *_logged_words(work, part)}
    spellings = set(map(_spelling, meant))
    candidates = fresh_ids(part, {*ids_in_use(work.incident, part), *taken}, prefix)
    return (name for name in candidates if _spelling(name) not in spellings)


def reserved_ids(work: StoredWork, part: str) -> dict[str, str]:
    """The ids of places that are gone, each with the name of a record that still refers to it.

    A user may give any other id. That of a patient or vehicle is its name, so it means the same
    one, and a place that a log names is one that the incident lacks.
    """
    if part not in PLACE_PARTS:
        return {}
    free = ids_in_use(work.incident, part) | _logged_words(work, part)
    return {name: holder for name, holder in _holders(work, part).items() if name not in free}


def without_reused_ids(work: StoredWork, incident: Incident) -> Incident:
    """An incident that is to replace that of `work`, with fresh ids for the reserved ones."""
    for part in PLACE_PARTS:
        reserved, rows = reserved_ids(work, part), getattr(incident, part)
        fresh = unused_ids(work, part, ids_in_use(incident, part))
        new_ids = {row.id: next(fresh) for row in rows if row.id in reserved}
        if new_ids:
            # A place without a name goes by its id, which the user should still see.
            rows = [
                row.replace(id=new_ids[row.id], name=row.label) if row.id in new_ids else row
                for row in rows
            ]
            incident = replace_rows(incident, part, rows, new_ids)
    return incident


def following(work: StoredWork, part: str, incident: Incident, new_ids: NewIds) -> StoredWork:
    """With `incident`, in which one list was edited, and records that mean the rows they meant.

    In `new_ids`, None is a deleted row. Records go on referring to that.
    """
    _check_departures_stay(work, part, new_ids)
    records: dict[int, Record] = {}
    reworded = _rewording(work, part, incident, new_ids)
    for number, record in work.records.items():
        if isinstance(record, Log):
            records[number] = _reworded(record, part, reworded)
        elif any(new_ids.values()):
            records[number] = _with_ids(record, part, lambda old: new_ids.get(old) or old)
        else:
            records[number] = record
    if part in PLACE_PARTS:
        deleted = {old for old, new in new_ids.items() if new is None}
        names = {place.id: place.label for place in work.incident.places if place.id in deleted}
        records = {number: _remembering(record, names) for number, record in records.items()}
    return replace(work.with_incident(incident), records=records)


def _remembering(record: Record, names: Mapping[str, str]) -> Record:
    """A card or variation keeps the `names` of its deleted places, for its messages."""
    if not names or not isinstance(record, Card | Variation):
        return record
    held = _ids_in(record, "hospitals")
    lost = {place: name for place, name in names.items() if place in held and name != place}
    return record.replace(lost_names=record.lost_names | lost)


def _check_departures_stay(work: StoredWork, part: str, new_ids: NewIds) -> None:
    """What is ticked off in a call has happened, so its patient, vehicle and hospital must stay."""
    deleted = {old for old, new in new_ids.items() if new is None}
    for call in work.all(CALLS).values():
        for trip in call.departed:
            if part in _FIELDS and getattr(trip, _FIELDS[part]) in deleted:
                cause = msg(
                    "it cannot be removed, as patient {name} is ticked off as having left",
                    name=trip.patient,
                )
                raise InputError(cause)


def _spelling(word: str) -> str:
    """The same for the ways in which a log may write an id, such as "Pat. 7" for 007."""
    return re.sub(r"^(pat\D*|nr|no|slachtoffer)|(?<!\d)0+(?=\d)", "", plain(word))


def _logged_words(work: StoredWork, part: str) -> set[str]:
    field = "hospital" if part in PLACE_PARTS else _FIELDS[part]
    return {getattr(row, field) for log in work.all(LOGS).values() for row in log.rows}


def _holders(work: StoredWork, part: str) -> dict[str, str]:
    """Each id that a copy, card or variation holds, with the name of one that does."""
    return {
        name: name_of(record)
        for record in work.records.values()
        for name in _ids_in(record, "hospitals" if part in PLACE_PARTS else part)
    }


def _ids_in(record: Record, part: str) -> set[str]:
    found: set[str] = set()

    def note(name: str) -> str:
        found.add(name)
        return name

    _with_ids(record, part, note)
    return found


def _with_ids(record: Record, part: str, new_id: Callable[[str], str]) -> Record:
    """The record with `new_id` applied to each id of this list that it holds."""
    if isinstance(record, PlanCopy) and part in _FIELDS:
        return _copy_with_ids(record, part, new_id)
    if isinstance(record, Call):
        return _call_with_ids(record, part, new_id)
    if isinstance(record, Card) and part == "hospitals":
        tickets = {column: [*map(new_id, names)] for column, names in record.tickets.items()}
        return record.replace(tickets=tickets)
    if isinstance(record, Variation) and part in PLACE_PARTS:
        changes = [one.replace(place=one.place and new_id(one.place)) for one in record.changes]
        return record.replace(changes=changes)
    return record


def _trip_with_id(part: str, new_id: Callable[[str], str], trip: Trip) -> Trip:
    old = getattr(trip, _FIELDS[part])
    new = old and new_id(old)
    return trip if new == old else trip.replace(**{_FIELDS[part]: new})


def _call_with_ids(call: Call, part: str, new_id: Callable[[str], str]) -> Call:
    if part in _FIELDS:
        call = call.replace(departed=[_trip_with_id(part, new_id, one) for one in call.departed])
    if part not in PLACE_PARTS:
        return call
    reserve = [
        vehicle.replace(
            base=vehicle.base and new_id(vehicle.base),
            home_hospital=vehicle.home_hospital and new_id(vehicle.home_hospital),
            only_to=[*map(new_id, vehicle.only_to)],
            assumed=vehicle.assumed,
        )
        for vehicle in call.reserve
    ]
    return call.replace(reserve=reserve)


def _copy_with_ids(copy: PlanCopy, part: str, new_id: Callable[[str], str]) -> PlanCopy:
    trip_with_id = partial(_trip_with_id, part, new_id)

    def version_with_ids(version: Version) -> Version:
        version = version.replace(trips=[*map(trip_with_id, version.trips)])
        if part != "patients":
            return version
        pinned, retimed = map(new_id, version.pinned), map(new_id, version.retimed)
        return version.replace(pinned=[*pinned], retimed=[*retimed])

    copy = copy.replace(versions=[*map(version_with_ids, copy.versions)])
    if part != "patients":
        return copy
    return copy.replace(
        times=copy.times and {new_id(name): times for name, times in copy.times.items()},
        reasons={new_id(name): reason for name, reason in copy.reasons.items()},
    )


def _rewording(work: StoredWork, part: str, incident: Incident, new_ids: NewIds) -> dict[str, str]:
    """A new word for each one in the logs that would no longer mean its row."""
    if part not in _FIELDS or not work.all(LOGS):
        return {}
    before = Names.of(_FIELDS[part], getattr(work.incident, part))
    after = Names.of(_FIELDS[part], getattr(incident, part))
    reworded = {}
    for word in _logged_words(work, part):
        meant = [] if is_unknown(word) else before.candidates(word)
        if len(meant) != 1:
            continue
        old, now = meant[0], after.candidates(word)
        new = new_ids.get(old, old)
        if now == [new] or (is_stay(word) and not before.is_exact(word, old)):
            continue
        if new is None:
            # Another row must not take over the rides of a deleted one.
            reworded[word] = old if now else word
        elif len(now) != 1 or before.is_exact(word, old) or not after.is_exact(word, now[0]):
            label = after.label(new)
            reworded[word] = label if after.candidates(label) == [new] else new
    return reworded


def _reworded(log: Log, part: str, words: Mapping[str, str]) -> Log:
    if not words:
        return log
    field = _FIELDS[part]
    rows = [
        row.replace(**{field: words[word]}) if (word := getattr(row, field)) in words else row
        for row in log.rows
    ]
    return log.replace(rows=rows)
