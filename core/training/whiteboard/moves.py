"""The steps of a run. None judges the team: only what cannot be read is refused."""

import math
from collections.abc import Mapping, Sequence

from core.debriefing.scorecard import INDICATORS
from core.model import Incident, InputError
from core.model.clock import parse_minute
from core.model.errors import quoted
from core.model.record import MOST_MINUTES
from core.text import msg
from core.training.state import State, Step
from core.training.whiteboard.bookkeeping import Bookkeeping
from core.training.whiteboard.entries import RunEntry, standing

Values = Mapping[str, object]
# Entered this soon after another with the same vehicle and hospital, a patient is on that ride.
SAME_RIDE_MIN = 2
# The same entry again within this time is a double tap, or two people who saw the same.
REPEAT_MIN = 1
CORRECTABLE = frozenset(
    ("at_min", "patient", "vehicle", "hospital", "triage", "called", "subject", "met", "text")
) | {"withdrawn"}


def enter(
    state: State, request: str, drafts: Sequence[Values], seen_min: int | None = None
) -> Step:
    """`drafts` are fields of `RunEntry`. Without an `at_min` each gets the minute `seen_min`.

    That is what the clock showed at the tap, which may have waited for the network.
    """
    minute = math.floor(state.now) if seen_min is None else seen_min
    entries = []
    for number, draft in enumerate(drafts, 1):
        entry = RunEntry.from_dict({"at_min": minute, **draft, "id": f"{request}-{number}"})
        _check_subject(state, entry)
        if entry.kind == "departure" and "at_min" not in draft:
            entry = _on_its_ride(state, entry)
        if entry.kind == "phone":
            entry = _answered(state, entry)
        if not _is_repeat(state, entry):
            entries.append(entry)
    return Step(at_min=state.now, request=request, entries=tuple(entries))


def correct(state: State, request: str, name: str, changes: Values) -> Step:
    """Change some fields of the entry with the id `name`, withdraw it, or bring it back."""
    if name not in state.entries or not CORRECTABLE.issuperset(changes):
        raise InputError(msg("That entry cannot be changed in this way."))
    earlier = state.entries[name]
    entry = earlier.replace(**changes)
    _check_subject(state, entry)
    if entry.kind == "phone" and entry.hospital != earlier.hospital:
        entry = _answered(state, entry)
    return Step(at_min=state.now, request=request, entries=(entry,))


def set_clock(request: str, minute: float) -> Step:
    """Backwards too, for a jump that went too far. Entries keep their times."""
    return Step(at_min=minute, request=request, sets_clock=True)


def typed_minute(text: str, incident: Incident) -> float:
    """A clock time, or minutes from the start."""
    minute = parse_minute(text, incident.start)
    if minute < 0:
        time, start = incident.clock(minute), incident.clock(0)
        raise InputError(msg("{time} is before the start at {start}", time=time, start=start))
    if minute > MOST_MINUTES / 2:
        raise InputError(msg("a time lies outside the incident"))
    return minute


def _check_subject(state: State, entry: RunEntry) -> None:
    is_unknown = entry.kind == "indicator" and entry.subject not in INDICATORS
    if entry.kind == "inject":
        is_unknown = entry.subject not in Bookkeeping(state).news
    if is_unknown:
        raise InputError(msg("{name} is no part of this exercise.", name=quoted(entry.subject)))


def _on_its_ride(state: State, entry: RunEntry) -> RunEntry:
    """A log knows a ride by its one departure time, also if the clock ticked between two taps."""
    for other in standing(state.entries.values(), "departure"):
        is_same_way = (other.vehicle, other.hospital) == (entry.vehicle, entry.hospital)
        if entry.vehicle and is_same_way and 0 <= entry.at_min - other.at_min <= SAME_RIDE_MIN:
            return entry.replace(at_min=other.at_min)
    return entry


def _answered(state: State, entry: RunEntry) -> RunEntry:
    books = Bookkeeping(state)
    if entry.hospital not in books.scene.hospitals:
        raise InputError(msg("There is no hospital {hospital}.", hospital=entry.hospital))
    return entry.replace(answer=books.answer_of(entry.hospital))


def _is_repeat(state: State, entry: RunEntry) -> bool:
    """Of a patient's tags only the latest counts, as a team may go back to an earlier one."""
    others = standing(state.entries.values(), entry.kind)
    if entry.kind == "tag":
        others = [other for other in others if other.patient == entry.patient][-1:]
    return any(
        other.replace(id=entry.id, at_min=entry.at_min) == entry
        for other in others
        if abs(other.at_min - entry.at_min) <= REPEAT_MIN
    )
