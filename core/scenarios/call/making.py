"""The incident of a call, whose patients are known only by their numbers."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import datetime

from core.clinical.triage import triage_name
from core.model import EPSILON, Incident, InputError, Patient, Triage
from core.model.call import Call
from core.model.edits import fresh_ids, replace_rows
from core.model.errors import instead
from core.referee import scene_of
from core.scenarios.call.ambulances import with_enough_called
from core.scenarios.setting import incident_at
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said

CLASSES: tuple[Triage, ...] = ("T1", "T2", "T3")
MOST_OF_A_CLASS = 500
# A first count is often too low, so the register gives hospitals and crews for more.
_FEWEST_PLANNED_FOR, _HEADROOM = 40, 1.25


def make_call(
    place: str,
    counts: Mapping[Triage, int],
    region: Incident | None = None,
    language: str = ENGLISH,
    start: datetime | None = None,
) -> tuple[Incident, Call]:
    """`place` is a town or coordinates. The incident holds only the vehicles that are to come."""
    for triage in CLASSES:
        check_count(triage, counts.get(triage, 0))
    if not any(counts.values()):
        raise InputError(msg("Give the number of casualties in at least one class."))
    due = counts.get("T1", 0) + counts.get("T2", 0)
    room_for = max(_FEWEST_PLANNED_FOR, round(_HEADROOM * due))
    incident, town, origin = incident_at(place, [], region, language, room_for)
    incident = incident.replace(
        name=said(msg("Call at {place}", place=town), language),
        notes=said(joined(origin), language),
        start=start,
    )
    for triage in CLASSES:
        ids = fresh_ids("patients", {patient.id for patient in incident.patients})
        incident = with_count(incident, triage, counts.get(triage, 0), ids)
    return with_enough_called(incident, Call())


def check_count(triage: Triage, count: int) -> None:
    if not 0 <= count <= MOST_OF_A_CLASS:
        expected = msg(
            "must be a whole number from {least:,} to {most:,}", least=0, most=MOST_OF_A_CLASS
        )
        raise InputError(joined((triage_name(triage), instead(expected, count)), ": "))


def with_count(
    incident: Incident, triage: Triage, count: int, ids: Iterator[str], gone: Collection[str] = ()
) -> Incident:
    """With so many of this class. New ones take `ids`, and those who are `gone` are never dropped.

    The share of T1s who need level 1 is kept, rounded up, if there is such a hospital.
    """
    has_level1 = any(hospital.level == 1 for hospital in incident.hospitals)
    share = incident.settings.level1_share if triage == "T1" and has_level1 else 0
    group = [
        patient for patient in scene_of(incident).patients.values() if patient.triage == triage
    ]
    added, dropped = [], []
    while len(group) < count:
        needs_level1 = _level1_surplus(group, share, len(group) + 1) < 0
        new = Patient(
            id=next(ids), station=incident.stations[0].id, triage=triage, needs_level1=needs_level1
        )
        group.append(new)
        added.append(new)
    while len(group) > count:
        waiting = [patient for patient in group if patient.id not in gone]
        has_surplus = _level1_surplus(group, share, len(group) - 1) > 0
        last = ([one for one in waiting if one.needs_level1 == has_surplus] or waiting)[-1]
        group.remove(last)
        dropped.append(last.id)
    kept = [patient for patient in incident.patients if patient.id not in dropped]
    return replace_rows(incident, "patients", [*kept, *added], dict.fromkeys(dropped))


def _level1_surplus(group: Sequence[Patient], share: float, count: int) -> int:
    """How many more of the group need level 1 than its share of `count` patients."""
    return sum(patient.needs_level1 for patient in group) - math.ceil(share * count - EPSILON)
