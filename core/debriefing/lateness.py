"""Who reached care after their deadline, or not at all."""

from typing import NamedTuple

from core.clinical.survival import deadline_min, is_in_time
from core.debriefing.logs import TeamLog
from core.importing.logs import names_in
from core.model import Patient, ScoredTrip, Triage
from core.referee import scene_of
from core.referee.second_look import truly_tagged


class Late(NamedTuple):
    """`patient` has their true class where it is known, and `tag` is the one that the team gave.

    `minutes` lie between the deadline and the start of care, and are None if care never starts.
    """

    patient: Patient
    tag: Triage
    trip: ScoredTrip | None
    minutes: float | None


def late_patients(team: TeamLog) -> list[Late]:
    """T1s before T2s, and of each those without care and then the latest first.

    The true class sets the deadline, so that a tag that is too low hides nobody.
    Nothing is said of a patient whose only row is set aside.
    """
    tagged, settings = scene_of(team.incident).patients, team.incident.settings
    trips = {trip.patient: trip for trip in team.outcome.trips}
    found = []
    for patient in scene_of(truly_tagged(team.incident)).patients.values():
        trip, allowed = trips.get(patient.id), deadline_min(patient, settings)
        care = trip.care_min if trip else None
        if allowed is None or is_in_time(patient, care, settings):
            continue
        minutes = None if care is None else care - patient.injured_min - allowed
        found.append(Late(patient, tagged[patient.id].triage, trip, minutes))
    unknown = _set_aside(team) - trips.keys()
    return sorted((one for one in found if one.patient.id not in unknown), key=_gravity)


def _set_aside(team: TeamLog) -> set[str]:
    """A row may write 7 for patient 007."""
    names = names_in(team.incident)["patient"]
    written = (remark.row.patient for remark in team.set_aside)
    return {name for word in written if word for name in names.candidates(word)}


def _gravity(late: Late) -> tuple[str, bool, float]:
    return late.patient.triage, late.minutes is not None, -(late.minutes or 0)
