"""Actions on the incident's injects. One's event moves with it, and is deleted with it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from core.editing.work import Done, StoredWork
from core.model import Incident, Inject, InputError, Problem
from core.model.edits import fresh_ids
from core.text import joined, msg, plural_msg

Values = Mapping[str, Any]


def edit_injects(
    work: StoredWork,
    changes: Mapping[str, Values] | None = None,
    added: Sequence[Values] = (),
    deleted: Collection[str] = (),
) -> Done[StoredWork]:
    """Change, add and delete injects as one step. `changes` are by id, and new ones come last."""
    incident, changes = work.incident, changes or {}
    ids = {inject.id for inject in incident.injects}
    if not ids.issuperset((*changes, *deleted)):
        raise InputError(msg("That inject is no longer there."))
    for name, values in changes.items():
        incident = _changed(incident, name, values)
    for name in deleted:
        incident = _without(incident, name)
    fresh = fresh_ids("injects", ids)
    new = [Inject.from_dict({**values, "id": next(fresh)}) for values in added]
    incident = incident.replace(injects=[*incident.injects, *new])

    phrases = []
    if changes:
        phrases.append(plural_msg("inject changed", "{count} injects changed", len(changes)))
    if added:
        phrases.append(plural_msg("inject added", "{count} injects added", len(added)))
    if deleted:
        phrases.append(plural_msg("inject deleted", "{count} injects deleted", len(deleted)))
    has_events = incident.events != work.incident.events
    if has_events:
        phrases.append(msg("event included"))
    return Done(work.with_incident(incident), joined(phrases, ", "), stands_alone=has_events)


def _changed(incident: Incident, name: str, values: Values) -> Incident:
    old = next(inject for inject in incident.injects if inject.id == name)
    new = old.replace(**values)
    injects = [new if inject is old else inject for inject in incident.injects]
    if old.subject is None or new.at_min == old.at_min:
        return incident.replace(injects=injects)
    _check_order_stays(incident, old, new.at_min)
    moved = {"at_min": new.at_min}
    return incident.replace(
        events=[e.replace(**moved) if old.goes_with(e) else e for e in incident.events],
        injects=[i.replace(**moved) if _share_event(i, old) else i for i in injects],
    )


def _check_order_stays(incident: Incident, inject: Inject, minute: float) -> None:
    """A hospital that reopens before it closes would stay closed for good."""
    earliest, latest = sorted((inject.at_min, minute))
    for event in incident.events:
        is_other = event.subject == inject.subject and not inject.goes_with(event)
        if is_other and earliest <= event.at_min <= latest:
            cause = msg(
                "it cannot pass the related event at {time}", time=incident.clock(event.at_min)
            )
            raise InputError([Problem(cause, field="at_min")])


def _without(incident: Incident, name: str) -> Incident:
    """Its event stays only if another inject tells of it."""
    gone = next(inject for inject in incident.injects if inject.id == name)
    injects = [inject for inject in incident.injects if inject is not gone]
    if any(_share_event(inject, gone) for inject in injects):
        return incident.replace(injects=injects)
    events = [event for event in incident.events if not gone.goes_with(event)]
    return incident.replace(injects=injects, events=events)


def _share_event(one: Inject, other: Inject) -> bool:
    return (one.subject, one.at_min) == (other.subject, other.at_min)
