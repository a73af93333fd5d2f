"""What a scribe or an observer enters. A correction is the same entry, later in the journal."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import model_validator

from core.model.record import Count, Id, Minutes, Record, Text, Triage
from core.text import msg

EntryKind = Literal[
    "departure", "tag", "stay", "call", "phone", "inject", "indicator", "observation"
]
_NEEDS = {
    "departure": ("patient", "hospital"),
    "tag": ("patient", "triage"),
    "stay": ("patient",),
    "call": ("called",),
    "phone": ("hospital",),
    "inject": ("subject",),
    "indicator": ("subject",),
    "observation": ("text",),
}


class HospitalAnswer(Record):
    """What a hospital said on the phone, of the coming hour. A room of None is no limit."""

    is_open: bool = True
    room: Count | None = None
    t1_room: Count | None = None


class RunEntry(Record):
    """Names are as given, so they need not be the incident's. A departure may lack a `vehicle`.

    `subject` is the id of an indicator or an inject. An inject has been told, and `met` says
    whether the team responded as expected, once that is known.
    """

    id: Id
    kind: EntryKind
    at_min: Minutes
    patient: Id | None = None
    vehicle: Id | None = None
    hospital: Id | None = None
    triage: Triage | None = None
    called: tuple[Id, ...] = ()
    subject: Id | None = None
    met: bool | None = None
    text: Text = ""
    answer: HospitalAnswer | None = None
    withdrawn: bool = False

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        values = (getattr(self, name) for name in _NEEDS[self.kind])
        if not all(values) or self.text.isspace():
            raise ValueError(msg("This entry cannot be empty. Withdraw it instead."))
        return self


def standing(entries: Iterable[RunEntry], *kinds: EntryKind) -> list[RunEntry]:
    """Those of these kinds that are not withdrawn, by time and then in the order of entering."""
    kept = (one for one in entries if one.kind in kinds and not one.withdrawn)
    return sorted(kept, key=lambda one: one.at_min)


def tags_of(entries: Iterable[RunEntry]) -> dict[str, list[str]]:
    """The tags that the team gave each patient, the latest last."""
    tags: dict[str, list[str]] = {}
    for one in standing(entries, "tag"):
        tags.setdefault(str(one.patient), []).append(str(one.triage))
    return tags


def calls_of(entries: Iterable[RunEntry]) -> dict[str, float]:
    """The minute at which each vehicle was first called."""
    calls: dict[str, float] = {}
    for one in standing(entries, "call"):
        for vehicle in one.called:
            calls.setdefault(vehicle, one.at_min)
    return calls
