"""A live exercise's patients and hospitals as plain data."""

from typing import Any

from core.clinical.needs import named
from core.clinical.survival import deadline_min, is_in_time
from core.clinical.triage_rules import has_signs, suggest
from core.model import ScoredTrip
from core.model.parts import LIMITS
from core.referee import scene_of
from core.referee.outcomes import group_by_hospital
from core.referee.series import room_ahead
from core.text import msg
from core.training.state import State
from dashboard.app.text.sign_words import too_few_signs

Row = dict[str, Any]
_OF_HOSPITAL = ("id", "available", *LIMITS, "offers", "opens_min")


def patients(state: State, only: str | None = None) -> list[Row]:
    """Each known patient with their trip, or `only` the one with this id. The keys are public."""
    scene = scene_of(state.known)
    trips = {trip.patient: trip for trip in state.outcome.trips}
    reasons = {left.patient: left.reason for left in state.outcome.left}
    rows = []
    listed = list(scene.patients.values()) if only is None else [scene.patients[only]]
    for patient in listed:
        trip = trips.get(patient.id)
        in_time = None
        if deadline_min(patient, scene.settings) is not None:
            in_time = is_in_time(patient, trip.care_min if trip else None, scene.settings)
        reason = reasons.get(patient.id, None if trip else msg("Not due for transport"))
        if patient.triage == "unknown" and not trip and has_signs(patient):
            missing = suggest(patient, scene.settings.triage_rule).missing
            reason = too_few_signs(missing) if missing else reason
        rows.append(
            patient.model_dump(mode="json")
            | {
                "hospital": trip and trip.hospital,
                "physician": trip and trip.planned.physician,
                "hospital_name": trip and scene.label(trip.hospital),
                "depart_min": trip and trip.depart_min,
                "departs": trip and state.incident.clock(trip.depart_min),
                "departed": trip and trip.depart_min <= state.now,
                "arrive_min": trip and trip.arrive_min,
                "vehicle": trip and trip.vehicle,
                "ride": trip and trip.planned.ride,
                "care_min": trip and trip.care_min,
                "in_time": in_time,
                "reason": reason,
            }
        )
    return rows


def _status(trip: ScoredTrip, now: float) -> str:
    if trip.depart_min > now:
        return "proposed"
    if trip.arrive_min > now:
        return "on the way"
    return "waiting"


def hospitals(state: State) -> list[Row]:
    """Each hospital as it is now, with those not yet in care by arrival. The keys are public."""
    scene, clock = scene_of(state.known), state.incident.clock
    sent, rows = group_by_hospital(state.outcome.trips), []
    for name, history in scene.hospital_history.items():
        own, hospital = sent.get(name, []), history.at(state.now)
        room, t1_room = room_ahead(scene, own, name, state.now)
        coming = [
            {
                "patient": trip.patient,
                "triage": trip.triage,
                "arrives": clock(trip.arrive_min),
                "status": _status(trip, state.now),
                "physician": trip.planned.physician,
                "injury": scene.patients[trip.patient].injury,
                "needs": scene.patients[trip.patient].needs,
                "needs_text": named(scene.patients[trip.patient].needs),
                "ride": trip.planned.ride,
            }
            for trip in sorted(own, key=lambda trip: trip.arrive_min)
            if trip.care_min is None or trip.care_min > state.now
        ]
        rows.append(
            {field: getattr(hospital, field) for field in _OF_HOSPITAL}
            | {"name": hospital.label, "room": room, "t1_room": t1_room, "coming": coming}
            | {"clock": clock(state.now)}
        )
    return rows
