"""Actions on a user's copy of a plan or a log. The first change of a plan makes the copy."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from core.copies.moves import Mover, Turn
from core.debriefing.assembly import assemble_debrief
from core.editing.work import COPIES, LOGS, Done, StoredWork
from core.model import Incident, InputError
from core.model.errors import quoted
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.referee import scene_of
from core.text import msg


class Subject(NamedTuple):
    """`copy` is the id of a stored copy, or a fresh copy that is added once it is changed.

    A sample's made-up `example` log stands in while the incident has no log of its own.
    """

    copy: int | PlanCopy
    example: Log | None = None

    def found_in(self, work: StoredWork) -> tuple[Incident, PlanCopy]:
        """The incident that the copy is scored on, and the copy as it is stored."""
        copy = work.one(COPIES, self.copy) if isinstance(self.copy, int) else self.copy
        if not copy.with_logs:
            return work.incident, copy
        stored = work.all(LOGS)
        logs = [stored[copy.log]] if copy.log in stored else list(stored.values())
        if not logs and self.example:
            logs = [self.example]
        return assemble_debrief(work.incident, logs).incident, copy

    def stored_in(self, work: StoredWork, changed: PlanCopy) -> StoredWork:
        """The work with `changed` in place of this copy."""
        if isinstance(self.copy, int):
            return work.changing(COPIES, self.copy, changed)
        return work if changed == self.copy else work.adding(COPIES, changed)


def send_patient(
    work: StoredWork, subject: Subject, patient: str, hospital: str | None
) -> Done[StoredWork]:
    """With no hospital, the patient stays at the scene."""
    incident, copy = subject.found_in(work)
    scene = scene_of(incident)
    if hospital is None:
        description = msg("patient {patient} left at the scene", patient=patient)
    else:
        _require(hospital, scene.hospitals)
        description = msg(
            "patient {patient} sent to {hospital}", patient=patient, hospital=scene.label(hospital)
        )
    changed = _mover(incident, copy, patient).to_hospital(hospital)
    return Done(subject.stored_in(work, changed), description)


def give_vehicle(
    work: StoredWork, subject: Subject, patient: str, vehicle: str | None
) -> Done[StoredWork]:
    """With no vehicle, the patient gets any ambulance."""
    incident, copy = subject.found_in(work)
    if vehicle is None:
        description = msg("patient {patient} given any ambulance", patient=patient)
    else:
        _require(vehicle, scene_of(incident).vehicles)
        description = msg("patient {patient} put in {vehicle}", patient=patient, vehicle=vehicle)
    changed = _mover(incident, copy, patient).to_vehicle(vehicle)
    return Done(subject.stored_in(work, changed), description)


def give_turn(work: StoredWork, subject: Subject, patient: str, turn: Turn) -> Done[StoredWork]:
    """In the vehicle that the patient has."""
    mover = _mover(*subject.found_in(work), patient)
    if turn not in mover.turns():
        raise InputError(msg("That turn is no longer possible."))
    description = msg("patient {patient} given another turn", patient=patient)
    return Done(subject.stored_in(work, mover.to_turn(turn)), description)


def change_pins(
    work: StoredWork, subject: Subject, pinned: Sequence[str], unpinned: Sequence[str]
) -> Done[StoredWork]:
    """Other pins stay as they are."""
    incident, copy = subject.found_in(work)
    for patient in pinned:
        _require(patient, scene_of(incident).patients)
    pins = [name for name in dict.fromkeys((*copy.present.pinned, *pinned)) if name not in unpinned]
    changed = copy.then(copy.present.replace(pinned=pins))
    if pinned:
        description = msg("patient {patient} pinned", patient=list(pinned))
    else:
        description = msg("patient {patient} unpinned", patient=list(unpinned))
    return Done(subject.stored_in(work, changed), description)


def keep_replanned(
    work: StoredWork, subject: Subject, began_from: tuple[Incident, PlanCopy], replanned: PlanCopy
) -> Done[StoredWork]:
    """Raises `InputError` if the incident or the copy is no longer what the search `began_from`."""
    if subject.found_in(work) != began_from:
        raise InputError(
            msg("The new plan was not kept, as the copy or the incident changed meanwhile.")
        )
    description = msg("the rest of {name} planned", name=replanned.name)
    return Done(subject.stored_in(work, replanned), description)


def _mover(incident: Incident, copy: PlanCopy, patient: str) -> Mover:
    _require(patient, scene_of(incident).patients)
    return Mover(incident, copy, patient)


def _require(name: str, known: Collection[str]) -> None:
    if name not in known:
        raise InputError(msg("The incident no longer has {name}.", name=quoted(name)))
