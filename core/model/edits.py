"""Changes to an incident. Each returns a new, validated incident or raises `InputError`."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import Any

from core.model.assumed import FILLS
from core.model.errors import InputError
from core.model.incident import Incident
from core.model.parts import Inject
from core.model.record import Record
from core.text import msg

PLACE_PARTS = ("stations", "bases", "hospitals")
ID_PREFIXES = {
    "stations": "S", "bases": "B", "hospitals": "H", "vehicles": "A", "patients": "",
    "injects": "I",
}  # fmt: skip

# Who refers to a row: its part and field, and whether that row goes when the target is removed.
_TO_PLACE = (
    ("travel", "origin", True),
    ("travel", "destination", True),
    ("events", "hospital", True),
    ("injects", "hospital", True),
    ("patients", "station", False),
    ("hospitals", "excludes", False),
    ("vehicles", "base", False),
    ("vehicles", "home_hospital", False),
    ("vehicles", "only_to", False),
)
_NEEDED = {
    "station": msg("it cannot be removed while patient {name} is there"),
    "base": msg("it cannot be removed while vehicle {name} starts there"),
    "only_to": msg("it cannot be removed while vehicle {name} may go only there"),
}
_REFERENCES = {
    **dict.fromkeys(PLACE_PARTS, _TO_PLACE),
    "vehicles": (("events", "vehicle", True), ("injects", "vehicle", True)),
    "patients": (("events", "patient", True), ("injects", "patient", True)),
}


def ids_in_use(incident: Incident, part: str) -> set[str]:
    """The ids that a new row of this list may not take. All kinds of place share theirs."""
    rows = incident.places if part in PLACE_PARTS else getattr(incident, part)
    return {row.id for row in rows}


def fresh_ids(part: str, taken: Collection[str], prefix: str | None = None) -> Iterator[str]:
    """Ids that are not taken, such as H3 or, for a patient, 103."""
    width = 3 if part == "patients" else 1
    names = (f"{prefix or ID_PREFIXES[part]}{number:0{width}}" for number in count(1))
    return (name for name in names if name not in taken)


def add_rows(incident: Incident, part: str, rows: Sequence[Mapping[str, Any]]) -> Incident:
    """Append rows, making an id for each that has none."""
    given = {row["id"] for row in rows if row.get("id")}
    fresh = fresh_ids(part, ids_in_use(incident, part) | given)
    named = [{**row, "id": row.get("id") or next(fresh)} for row in rows]
    return incident.replace(**{part: (*getattr(incident, part), *named)})


def change_row(incident: Incident, part: str, name: str, /, **changes: object) -> Incident:
    """Give new values to the row whose id is `name`. To change an id, use `replace_rows`."""
    rows = [row.replace(**changes) if row.id == name else row for row in getattr(incident, part)]
    return incident.replace(**{part: rows})


def replace_rows(
    incident: Incident, part: str, rows: Sequence[Record], new_ids: Mapping[str, str | None]
) -> Incident:
    """Swap in a whole list. References follow `new_ids`, in which None means removed.

    Travel times, events and injects go with a removed row; a patient or vehicle that needs it
    stops it.
    """
    changed = incident.replace(**followed(dict(incident), part, rows, new_ids))
    return _with_names_followed(incident, changed) if changed.injects else changed


def _with_names_followed(before: Incident, after: Incident) -> Incident:
    """An inject's sentences call its hospital, vehicle or patient by their new name."""
    old_names = {inject.id: _subject_name(before, inject) for inject in before.injects}
    injects = []
    for inject in after.injects:
        old, new = old_names[inject.id], _subject_name(after, inject)
        if old != new:
            whole_word = re.compile(rf"(?<!\w){re.escape(old)}(?!\w)")
            inject = inject.replace(
                text=new.join(whole_word.split(inject.text)),
                response=new.join(whole_word.split(inject.response)),
            )
        injects.append(inject)
    return after.replace(injects=injects)


def _subject_name(incident: Incident, inject: Inject) -> str:
    labels = (hospital.label for hospital in incident.hospitals if hospital.id == inject.hospital)
    return next(labels, inject.vehicle or inject.patient or "")


def followed(
    lists: Mapping[str, Any], part: str, rows: Sequence[Record], new_ids: Mapping[str, str | None]
) -> dict[str, list[Any]]:
    """The lists that `replace_rows` changes, before they are checked against each other."""
    parts: dict[str, list[Any]] = {part: list(rows)}
    if not new_ids:
        return parts
    for other, field, goes_too in _REFERENCES[part]:
        if other not in lists:
            continue
        kept = []
        for row in parts.get(other, lists[other]):
            old = getattr(row, field)
            if isinstance(old, tuple):
                new: object = tuple(filter(None, (new_ids.get(name, name) for name in old)))
            else:
                new = new_ids.get(old, old)
            if new == old:
                kept.append(row)
            elif new or field in ("excludes", "home_hospital"):
                kept.append(row.replace(**{field: new}))
            elif not goes_too:
                raise InputError(_NEEDED[field].fill(name=dict(row)["id"]))
        parts[other] = kept
    return parts


def set_leg(
    incident: Incident, origin: str, changes: Mapping[str, Mapping[str, float | None]]
) -> Incident:
    """Give or clear travel times from one place: {destination: {"ambulance_min": 12}}."""
    legs = {(leg.origin, leg.destination): leg.model_dump(by_alias=True) for leg in incident.travel}
    for destination, minutes in changes.items():
        there, back = (origin, destination), (destination, origin)
        key = back if back in legs and there not in legs else there
        leg = {"from": key[0], "to": key[1], "assumed": (), **legs.get(key, {}), **minutes}
        still = [code for code in leg["assumed"] if minutes.keys().isdisjoint(FILLS[code])]
        legs[key] = leg | {"assumed": still}
        if legs[key].get("ambulance_min") is None and legs[key].get("helicopter_min") is None:
            del legs[key]
    return incident.replace(travel=list(legs.values()))
