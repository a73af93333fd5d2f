"""Who is left without care, and why."""

import math
from collections.abc import Iterator, Mapping, Sequence

from core.clinical.needs import named
from core.clinical.suitability import LEVEL1, Demands, demands_of, lacking
from core.model import Hospital, Left, Patient, Plan, ScoredTrip
from core.referee.helipad import takes
from core.referee.queue import room_from
from core.referee.scene import Scene
from core.text import msg

ByHospital = Mapping[str, Sequence[ScoredTrip]]
_REASONS = {
    "any": {
        "closed": msg("No hospital is open"),
        "full": msg("No hospital has a bed"),
    },
    "level 1": {
        "closed": msg("No level 1 hospital is open"),
        "full": msg("No level 1 hospital has a bed"),
    },
}
_WITH_NEEDS = {
    "closed": msg("No hospital that offers {needs} is open"),
    "full": msg("No hospital that offers {needs} has a bed"),
}


def left_behind(scene: Scene, plan: Plan, by_hospital: ByHospital) -> Iterator[Left]:
    """Each patient who is due and gets no care. The plan's own reason goes before ours."""
    carried = {trip.patient: trip for trips in by_hospital.values() for trip in trips}
    found: dict[tuple[str, Demands], str] = {}
    for patient in scene.due:
        trip = carried.get(patient.id)
        if trip is not None:
            if trip.care_min is None:
                yield Left(
                    patient.id,
                    msg("Sent to {where}, which has no bed", where=scene.label(trip.hospital)),
                )
        elif patient.id in plan.reasons:
            yield Left(patient.id, plan.reasons[patient.id])
        else:
            need = (patient.triage, demands_of(patient))
            if need not in found:
                found[need] = _reason(scene, patient, by_hospital)
            yield Left(patient.id, found[need])


def _reason(scene: Scene, patient: Patient, by_hospital: ByHospital) -> str:
    """Narrows the hospitals rule by rule, as things stand at the end, until none is left."""
    demands = demands_of(patient)
    options = [past.states[-1] for past in scene.hospital_history.values()]
    options = [h for h in options if not lacking(h, demands)]
    words = _REASONS["level 1" if demands else "any"]
    if demands - {LEVEL1}:
        words = {case: text.fill(needs=named(demands)) for case, text in _WITH_NEEDS.items()}
    if not options:
        return msg("There is no hospital")
    options = [h for h in options if h.available]
    if not options:
        return words["closed"]
    options = [h for h in options if _has_bed(h, patient, by_hospital.get(h.id, ()))]
    if not options:
        return words["full"]
    options = [h for h in options if scene.rivals[h.id].isdisjoint(by_hospital)]
    if not options:
        return msg("Each suitable hospital with a bed is ruled out by another that is in use")
    if not scene.settings.unlimited_ambulances:
        fleet = [past.states[-1] for past in scene.vehicle_history.values()]
        fleet = [vehicle for vehicle in fleet if vehicle.available and vehicle.role != "command"]
        if not fleet:
            return msg("No vehicle is available")
        fleet = [vehicle for vehicle in fleet if vehicle.may_take(patient.triage)]
        if not fleet:
            return msg("No available vehicle is meant for a {triage}", triage=patient.triage)
        options = [h for h in options if any(v.may_go_to(h.id) and takes(h, v.kind) for v in fleet)]
        if not options:
            return msg("No available vehicle may go to a suitable hospital with a bed")
    if all(h.id not in by_hospital and (h.min_patients or 0) > 1 for h in options):
        return msg("Each suitable hospital with a bed opens only for a minimum number of patients")
    return msg("The plan has no trip for this patient")


def _has_bed(hospital: Hospital, patient: Patient, trips: Sequence[ScoredTrip]) -> bool:
    starts = [trip.care_min for trip in trips if trip.care_min is not None]
    t1_starts = [t.care_min for t in trips if t.care_min is not None and t.triage == "T1"]
    return room_from(hospital, starts, t1_starts if patient.triage == "T1" else None) < math.inf
