"""Actions on a region. Its rows are edited by the same actions as an incident's."""

from collections.abc import Collection, Sequence
from typing import Any

from core.editing.corrections import LASTING_FIELDS, Correction
from core.editing.descriptions import subject_of
from core.editing.row_actions import edit_rows
from core.editing.work import Done, StoredWork, checked_name
from core.model import Incident
from core.model.assumed import FILLS, Code
from core.text import msg


def rename_region(work: StoredWork, text: str) -> Done[StoredWork]:
    """Raises `InputError` for a name of spaces."""
    name = checked_name(text)
    changed = work.incident.replace(name=name)
    return Done(work.with_incident(changed), msg("region renamed to {name}", name=name))


def guessed(region: Incident, part: str) -> list[str]:
    """The ids of the rows in which something is still our guess."""
    return [row.id for row in getattr(region, part) if row.assumed]


def confirm_rows(work: StoredWork, part: str, ids: Collection[str]) -> Done[StoredWork]:
    """Our guesses in these rows become the user's own values."""
    rows = getattr(work.incident, part)
    chosen = [row for row in rows if row.id in ids and row.assumed]
    confirmed = [row.replace(assumed=()) if row.id in ids else row for row in rows]
    changed = work.with_incident(work.incident.replace(**{part: confirmed}))
    return Done(changed, msg("{name} confirmed", name=subject_of(chosen)))


def confirm_times(work: StoredWork) -> Done[StoredWork]:
    """The times for loading and handing over become the user's own."""
    return Done(
        work.with_incident(work.incident.confirmed("times_assumed")), msg("times confirmed")
    )


def keep_corrections(work: StoredWork, corrections: Sequence[Correction]) -> Done[StoredWork]:
    """All as one step. A value that is kept is no longer marked as our guess."""
    stands_alone = False
    for part in LASTING_FIELDS:
        known = {row.id: row for row in getattr(work.incident, part)}
        changes, added = {}, []
        for _part, target, row, fields in (one for one in corrections if one.part == part):
            if target is None:
                added.append(_as_new(part, row))
                continue
            changes[target] = {field: getattr(row, field) for field in fields}
            if target in known:
                changes[target]["assumed"] = _guesses_beside(known[target], fields)
        if changes or added:
            done = edit_rows(work, part, changes, added)
            work, stands_alone = done.state, stands_alone or done.stands_alone
    subject = subject_of([correction.row for correction in corrections])
    return Done(work, msg("{name} taken from an incident", name=subject), stands_alone)


def _guesses_beside(row: Any, fields: Collection[str]) -> list[Code]:
    return [code for code in row.assumed if set(FILLS[code]).isdisjoint(fields)]


def _as_new(part: str, place: Any) -> dict[str, Any]:
    """One that only a log named had beds for those who were sent, which is no capacity."""
    if "not_in_handbook" in place.assumed and part == "hospitals":
        place = place.confirmed("not_in_handbook").assuming("capacity_unknown", beds=None)
    values = {field: getattr(place, field) for field in LASTING_FIELDS[part]}
    guesses = [code for code in place.assumed if not values.keys().isdisjoint(FILLS[code])]
    return values | {"name": place.label, "assumed": guesses}
