"""Actions on the incident's lists. A `part` is the name of one, such as "hospitals"."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from core.editing.descriptions import rows_edited
from core.editing.references import following, reserved_ids, unused_ids
from core.editing.work import Done, StoredWork, checked_name
from core.importing.tables.rows import RECORDS
from core.model import Hospital, InputError, Leg, Place, Problem
from core.model.edits import replace_rows, set_leg
from core.model.errors import no_such, quoted
from core.places.roads import uses_roads, with_road_times
from core.places.roads.graph import Roads
from core.text import msg

Values = Mapping[str, Any]
_NOUNS = {
    "stations": "station",
    "bases": "place",
    "hospitals": "hospital",
    "vehicles": "vehicle",
    "patients": "patient",
}
# A limit for T1s, the limit for all that it is part of, and what to say if it is higher.
_NESTED_LIMITS = (
    ("t1_per_hour", "total_per_hour", msg("{t1} T1s an hour is more than the {total} in all")),
    ("t1_beds", "beds", msg("{t1} T1 beds is more than the {total} in all")),
)


def add_rows(
    work: StoredWork, part: str, rows: Sequence[Values], prefix: str | None = None
) -> Done[StoredWork]:
    """They come last. A row without an id gets one, which begins with `prefix` if that is given."""
    fresh = unused_ids(work, part, {row["id"] for row in rows if row.get("id")}, prefix)
    named = [{**row, "id": row.get("id") or next(fresh)} for row in rows]
    return edit_rows(work, part, added=named)


def change_rows(work: StoredWork, part: str, changes: Mapping[str, Values]) -> Done[StoredWork]:
    """`changes` holds new values by id. Logs, copies, cards and variations follow a new id."""
    return edit_rows(work, part, changes=changes)


def delete_rows(work: StoredWork, part: str, ids: Collection[str]) -> Done[StoredWork]:
    """Their travel times and events go with them."""
    return edit_rows(work, part, deleted=ids)


def edit_rows(
    work: StoredWork,
    part: str,
    changes: Mapping[str, Values] | None = None,
    added: Sequence[Values] = (),
    deleted: Collection[str] = (),
) -> Done[StoredWork]:
    """Change, add and delete rows as one step, as a paste may."""
    changes = changes or {}
    before = {row.id: row for row in getattr(work.incident, part)}
    for name in (*changes, *deleted):
        if name not in before:
            raise InputError(no_such(_NOUNS[part], name))
    changed = {name: before[name].replace(**with_checked_name(changes[name])) for name in changes}
    fresh = unused_ids(work, part, {row.get("id") or "" for row in (*changes.values(), *added)})
    new_rows: list[Any] = [
        RECORDS[part].from_dict({**with_checked_name(row), "id": row.get("id") or next(fresh)})
        for row in added
    ]
    rows = [changed.get(name, row) for name, row in before.items() if name not in deleted]
    rows += new_rows
    pairs = [(before[name], row) for name, row in changed.items() if row != before[name]]
    _check(work, part, rows, [*pairs, *((None, row) for row in new_rows)])

    renamed = {old.id: new.id for old, new in pairs if old.id != new.id}
    new_ids = {**renamed, **dict.fromkeys(deleted)}
    edited = following(work, part, replace_rows(work.incident, part, rows, new_ids), new_ids)
    if part == "vehicles" and _has_ambulance(new_rows) and not _has_ambulance(before.values()):
        # They were unlimited for lack of a list.
        settings = edited.incident.settings.replace(unlimited_ambulances=False)
        edited = edited.with_incident(edited.incident.replace(settings=settings))
    description = rows_edited(pairs, new_rows, [before[name] for name in deleted])
    return Done(edited, description, bool(renamed) or edited.records != work.records)


def _has_ambulance(vehicles: Collection[Any]) -> bool:
    return any(vehicle.type_name == "ambulance" for vehicle in vehicles)


def set_travel_times(
    work: StoredWork, origin: str, changes: Mapping[str, Mapping[str, float | None]]
) -> Done[StoredWork]:
    """Give or clear times from one place: {destination: {"ambulance_min": 12}}."""
    labels = {place.id: place.label for place in work.incident.places}
    for name in (origin, *changes):
        if name not in labels:
            raise InputError(no_such("place", name))
    description = msg("travel times from {origin} changed", origin=labels[origin])
    if len(changes) == 1:
        description = msg(
            "travel time from {origin} to {destination} changed",
            origin=labels[origin],
            destination=labels[next(iter(changes))],
        )
    incident = set_leg(work.incident, origin, changes)
    if uses_roads(work.incident):
        # A time that was cleared goes back to the roads, and not to the straight line.
        incident = with_road_times(incident, of_places=changes.keys())
    return Done(work.with_incident(incident), description)


def use_roads(work: StoredWork, extract: Roads | None = None) -> Done[StoredWork]:
    """Store the drives that nobody gave: from the extract as far as it goes, or else main roads."""
    incident = with_road_times(work.incident, extract) if extract else work.incident
    return Done(work.with_incident(with_road_times(incident)), msg("road times added"))


def take_road_times(work: StoredWork, roads: Sequence[Leg]) -> Done[StoredWork]:
    """The ambulance times of these legs. Helicopter times, and all other legs, stay."""
    legs = {(leg.origin, leg.destination): leg for leg in work.incident.travel}
    for road in roads:
        ends = (road.origin, road.destination)
        legs[ends] = legs.get(ends, road).replace(ambulance_min=road.ambulance_min, assumed=())
    incident = work.incident.replace(travel=list(legs.values()))
    return Done(work.with_incident(incident), msg("road times fetched"))


def check_limits(before: Hospital | None, hospital: Hospital) -> None:
    """Refuse more T1s than patients in all, unless those two limits are as they were `before`."""
    for t1_field, total_field, cause in _NESTED_LIMITS:
        t1, total = getattr(hospital, t1_field), getattr(hospital, total_field)
        if before and (getattr(before, t1_field), getattr(before, total_field)) == (t1, total):
            continue
        if t1 is not None and total is not None and t1 > total:
            raise InputError(cause.fill(t1=t1, total=total))


def check_name_is_free(name: str, names: Sequence[str]) -> None:
    """`names` are those of the whole list, with this one among them."""
    if sum(other.casefold() == name.casefold() for other in names) > 1:
        cause = msg("the name {name} is already in use", name=quoted(name))
        raise InputError([Problem(cause, field="name")])


def with_checked_name(values: Values) -> Values:
    """A name may be left out, as a place then goes by its id. One of spaces is refused."""
    name = values.get("name")
    return {**values, "name": checked_name(name)} if isinstance(name, str) and name else values


def _check(
    work: StoredWork, part: str, rows: Sequence[Any], edited: Sequence[tuple[Any, Any]]
) -> None:
    """What an editor refuses though a file may have it. A new row is paired with None."""
    gets_id = [new.id for old, new in edited if old is None or old.id != new.id]
    reserved = reserved_ids(work, part) if gets_id else {}
    for name in gets_id:
        if name in reserved:
            cause = msg(
                "{code} is the code of a deleted place that {name} still uses",
                code=quoted(name),
                name=reserved[name],
            )
            raise InputError([Problem(cause, field="id")])
    for old, new in edited:
        if isinstance(new, Place) and new.name and (old is None or old.name != new.name):
            check_name_is_free(new.name, [row.label for row in rows])
        if isinstance(new, Hospital):
            check_limits(old, new)
