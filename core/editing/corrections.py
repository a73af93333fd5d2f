"""What a user changed in an incident that holds beyond it, and so could be kept in a region."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from core.model import Hospital, Incident, Place, Vehicle
from core.model.assumed import LIMITS
from core.model.record import plain
from core.places.regions import is_near
from core.places.times import distance_km

POSITION = ("lat", "lon")
# By part, the fields that hold in every incident. A closure or a ready time is one incident's.
LASTING_FIELDS = {
    "hospitals": ("name", "aliases", "level", "offers", *LIMITS, "helicopters_per_hour", *POSITION),
    "bases": ("name", *POSITION),
    "vehicles": ("id", "kind", "base", "seats", "load_min", "handover_min"),
}
# Places of one name are the same up to this distance, as one may stand at its town's middle.
SAME_NAME_KM = 15
SAME_SPOT_KM = 0.01


class Correction(NamedTuple):
    """New values for the region's row with the id `target`. Without a target, `row` is added.

    `row` is the corrected one, and `fields` are those of its values that count.
    """

    part: str
    target: str | None
    row: Any
    fields: tuple[str, ...] = ()


def km_between(one: Place, other: Place) -> float | None:
    """None if either has no position."""
    if one.position is None or other.position is None:
        return None
    return float(distance_km(*one.position, *other.position))


def same_place(place: Place, others: Sequence[Place]) -> Place | None:
    """The only one with its name, else with one of its aliases, else at its very position.

    Ids do not count, as each incident numbers its own places.
    """
    distances = [(other, km_between(place, other)) for other in others]
    near = [other for other, km in distances if km is None or km <= SAME_NAME_KM]
    named = [other for other in near if plain(other.label) == plain(place.label)]
    aliased = [other for other in near if _names(other) & _names(place)]
    on_the_spot = [other for other, km in distances if km is not None and km <= SAME_SPOT_KM]
    return next((found[0] for found in (named, aliased, on_the_spot) if len(found) == 1), None)


def _names(place: Place) -> set[str]:
    aliases = place.aliases if isinstance(place, Hospital) else ()
    return set(filter(None, map(plain, (place.label, *aliases))))


def is_elsewhere(incident: Incident, region: Incident) -> bool:
    """Judged by its scene, or by all its places if that is unknown. Without positions it is not."""
    scenes = [station for station in incident.stations if station.position]
    own = [place.position for place in scenes or incident.places if place.position]
    return bool(own) and not any(is_near(region, position) for position in own)


def corrections_in(
    incident: Incident, earlier: Mapping[tuple[str, str], Any], region: Incident
) -> list[Correction]:
    """Where the user changed a lasting value, and the region has another.

    `earlier` holds the rows to look at, as they were before, by their part and present id. A row
    that the user added has None.
    """
    found = []
    for part in LASTING_FIELDS:
        for row in getattr(incident, part):
            if (part, row.id) in earlier:
                found.append(_correction(part, earlier[part, row.id], row, incident, region))
    corrections = [correction for correction in found if correction]
    return [] if corrections and is_elsewhere(incident, region) else corrections


def _correction(
    part: str, before: Any, row: Any, incident: Incident, region: Incident
) -> Correction | None:
    changed = [
        field
        for field in LASTING_FIELDS[part]
        if before is None or getattr(before, field) != getattr(row, field)
    ]
    if not changed:
        return None
    if part == "vehicles":
        return _of_vehicle(before, row, changed, incident, region) if before else None
    listed = getattr(region, part)
    if before and _is_another(before, row, listed):
        before = None
    known = (before and same_place(before, listed)) or same_place(row, listed)
    if known is None:
        return Correction(part, None, row) if part == "hospitals" else None
    if before is None:
        return None
    if "aliases" in changed:
        row = row.replace(aliases=_with_same_edit(known, before.aliases, row.aliases))
    return _where_they_differ(part, known, row, changed)


def _is_another(before: Place, place: Place, listed: Sequence[Place]) -> bool:
    """Whether a row now holds another place, as after an import, and not a corrected one."""
    if before.label == place.label:
        return False
    is_far = (km_between(before, place) or 0) > SAME_NAME_KM
    return is_far or same_place(place, listed) not in (None, same_place(before, listed))


def _with_same_edit(known: Any, before: Sequence[str], after: Sequence[str]) -> list[str]:
    """The region's aliases, of which the incident may have had only some."""
    kept = [name for name in known.aliases if name in after or name not in before]
    added = [name for name in after if name not in before and plain(name) not in _names(known)]
    return kept + added


def _of_vehicle(
    before: Vehicle, vehicle: Vehicle, changed: list[str], incident: Incident, region: Incident
) -> Correction | None:
    """Any incident may have an A1, so the region's must have had the same post too."""

    def in_region(base: str | None) -> str | None:
        place = next((place for place in incident.places if place.id == base), None)
        known = place and same_place(place, region.places)
        return known.id if known else None

    known = next((one for one in region.vehicles if one.id == before.id), None)
    if known is None or (before.base and in_region(before.base) != known.base):
        return None
    base = in_region(vehicle.base)
    fields = [field for field in changed if field != "base" or base]
    return _where_they_differ("vehicles", known, vehicle.replace(base=base), fields)


def _where_they_differ(part: str, known: Any, row: Any, fields: list[str]) -> Correction | None:
    if not set(fields).isdisjoint(POSITION):
        fields = list(dict.fromkeys((*fields, *POSITION)))
    differing = tuple(field for field in fields if getattr(known, field) != getattr(row, field))
    return Correction(part, known.id, row, differing) if differing else None
