"""Whether a hospital suits a patient."""

from core.model import Hospital, Patient

# What a patient asks of a hospital. Patients with equal demands suit the same hospitals.
Demands = frozenset[str]
LEVEL1 = "level 1"
NONE: Demands = frozenset()
_LEVEL1: Demands = frozenset([LEVEL1])


def demands_of(patient: Patient) -> Demands:
    return _LEVEL1 if patient.needs_level1 else NONE


def lacking(hospital: Hospital, demands: Demands) -> Demands:
    return demands - _LEVEL1 if hospital.level == 1 else demands


def suits(hospital: Hospital, patient: Patient) -> bool:
    return not lacking(hospital, demands_of(patient))
