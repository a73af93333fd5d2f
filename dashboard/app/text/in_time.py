"""For lists of patients: who must be in care by when, who was, and who shared a ride."""

from collections import Counter

from core import Incident, Outcome
from core.clinical.survival import deadline_min, is_in_time
from core.model import Patient
from core.text import msg


def care_by(incident: Incident, patient: Patient) -> str:
    """The deadline on the clock. Empty for anyone but T1 and T2."""
    allowed = deadline_min(patient, incident.settings)
    return "" if allowed is None else incident.clock(patient.injured_min + allowed)


def in_time_mark(incident: Incident, patient: Patient, care_min: float | None) -> str:
    """Yes or no, and empty for a patient without a deadline. A `care_min` of None is no care."""
    if deadline_min(patient, incident.settings) is None:
        return ""
    return msg("yes") if is_in_time(patient, care_min, incident.settings) else msg("no")


def shared_rides(outcome: Outcome) -> dict[str, str]:
    """The name of the ride, by patient, for those who did not travel alone."""
    rides = {trip.patient: trip.planned.ride for trip in outcome.trips if trip.planned.ride}
    aboard = Counter(rides.values())
    return {patient: ride for patient, ride in rides.items() if aboard[ride] > 1}
