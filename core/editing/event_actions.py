"""Actions on the incident's events. An event has no id, so it goes by its value."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.editing.work import Done, StoredWork
from core.model import Event, Incident, InputError
from core.text import msg


def add_events(work: StoredWork, events: Sequence[Mapping[str, Any]]) -> Done[StoredWork]:
    """`events` are plain data, and happen at the same minute."""
    added = [Event.from_dict(event) for event in events]
    changed = work.incident.replace(events=[*work.incident.events, *added])
    description = msg(
        "event for {name} at {time} added",
        name=[_subject_name(changed, event) for event in added],
        time=changed.clock(added[0].at_min),
    )
    return Done(work.with_incident(changed), description)


def remove_event(work: StoredWork, event: Event) -> Done[StoredWork]:
    """Of equal events, one goes. So does an inject that is left without an event."""
    events = list(work.incident.events)
    if event not in events:
        raise InputError(msg("That event is no longer there."))
    events.remove(event)
    description = msg(
        "event for {name} at {time} removed",
        name=_subject_name(work.incident, event),
        time=work.incident.clock(event.at_min),
    )
    return Done(work.with_incident(work.incident.replace(events=events)), description)


def _subject_name(incident: Incident, event: Event) -> str:
    kind, name = event.subject
    if kind == "hospital":
        return next(hospital.label for hospital in incident.hospitals if hospital.id == name)
    return msg("patient {name}", name=name) if kind == "patient" else name
