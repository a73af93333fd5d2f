"""Actions that put places on the map."""

from core.editing.references import reserved_ids, unused_ids
from core.editing.row_actions import add_rows, change_rows
from core.editing.work import Done, StoredWork
from core.model import Incident, InputError
from core.places.nearby import nearby_hospitals
from core.places.towns import Position
from core.text import msg


def add_place(work: StoredWork, part: str, name: str, position: Position) -> Done[StoredWork]:
    """It becomes the last of its `part`, with a number after its name if that is taken."""
    taken = {place.label.casefold() for place in getattr(work.incident, part)}
    free, count = name, 1
    while free.casefold() in taken:
        count += 1
        free = f"{name} ({count})"
    return add_rows(work, part, [{"name": free, "lat": position[0], "lon": position[1]}])


def move_place(work: StoredWork, part: str, place: str, position: Position) -> Done[StoredWork]:
    """Its given travel times stay."""
    changed = change_rows(work, part, {place: {"lat": position[0], "lon": position[1]}}).state
    label = next(one.label for one in changed.incident.places if one.id == place)
    return Done(changed, msg("{name} moved", name=label))


def add_nearby_hospitals(work: StoredWork, scene: Position, count: int) -> Done[StoredWork]:
    """Those of the register, for an incident that has none."""
    if work.incident.hospitals:
        raise InputError(msg("The incident has hospitals already."))
    taken = [*(place.id for place in work.incident.places), *reserved_ids(work, "hospitals")]
    changed = work.incident.replace(hospitals=nearby_hospitals(scene, count, taken))
    return Done(work.with_incident(changed), msg("hospitals from the register added"))


def add_region_hospitals(work: StoredWork, region: Incident) -> Done[StoredWork]:
    """Copies of those that are on the map, for an incident that has none."""
    if work.incident.hospitals:
        raise InputError(msg("The incident has hospitals already."))
    placed = [hospital for hospital in region.hospitals if hospital.position]
    fresh = unused_ids(work, "hospitals", set())
    ids = {hospital.id: next(fresh) for hospital in placed}
    rows = [
        {
            **dict(hospital),
            "id": ids[hospital.id],
            "name": hospital.label,
            "excludes": [ids[other] for other in hospital.excludes if other in ids],
        }
        for hospital in placed
    ]
    added = add_rows(work, "hospitals", rows).state
    return Done(added, msg("hospitals of {region} added", region=region.name))
