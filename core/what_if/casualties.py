"""The same incident with more or fewer casualties, in the same mix."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import cycle, islice

from core.clinical.suitability import demands_of
from core.model import Incident, InputError, Patient
from core.model.edits import fresh_ids
from core.referee import scene_of
from core.text import msg

_GOLDEN = (5**0.5 - 1) / 2
_TRAITS: tuple[Callable[[Patient], Hashable], ...] = (
    lambda patient: patient.triage,
    demands_of,
    lambda patient: patient.station,
)


def urgent(incident: Incident) -> list[Patient]:
    """The T1 and T2 patients, by their last tag."""
    return [patient for patient in scene_of(incident).due if patient.triage in ("T1", "T2")]


def resized(incident: Incident, count: int) -> Incident:
    """With so many T1 and T2 patients: some of its own, or all of them and copies.

    A larger incident holds every patient of a smaller one, under the same id.
    """
    own = _evenly_mixed(urgent(incident), _TRAITS)
    if not own:
        raise InputError(msg("the incident has no T1 or T2 patient"))
    gone = {patient.id for patient in own[count:]}
    listed = {patient.id: patient for patient in incident.patients}
    patients = [patient for patient in incident.patients if patient.id not in gone]
    events = [event for event in incident.events if event.patient not in gone]
    originals = islice(cycle(own), max(0, count - len(own)))
    for like, name in zip(originals, fresh_ids("patients", listed), strict=False):
        patients.append(listed[like.id].model_copy(update={"id": name}))
        events += [e.replace(patient=name) for e in incident.events if e.patient == like.id]
    return incident.replace(patients=patients, events=events)


def _evenly_mixed(
    patients: Sequence[Patient], traits: Sequence[Callable[[Patient], Hashable]]
) -> list[Patient]:
    """In an order of which every beginning has about the mix and the ready times of the whole."""
    if not traits:
        by_time = sorted(patients, key=lambda patient: patient.ready_min)
        # Steps of the golden ratio leave no large gap, wherever the list is cut off.
        spread = sorted(range(len(by_time)), key=lambda n: (n - len(by_time) // 2) * _GOLDEN % 1)
        return [by_time[n] for n in spread]
    groups = defaultdict(list)
    for patient in sorted(patients, key=lambda patient: patient.triage):
        groups[traits[0](patient)].append(patient)
    # Sainte-Laguë's rule for seats in a parliament.
    turns = [
        ((n + 0.5) / len(group), patient)
        for group in groups.values()
        for n, patient in enumerate(_evenly_mixed(group, traits[1:]))
    ]
    return [patient for _, patient in sorted(turns, key=lambda turn: turn[0])]
