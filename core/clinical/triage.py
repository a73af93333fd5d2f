"""What a triage tag means for transport."""

from core.model import Patient, Settings
from core.text import msg

_NAMES = {
    "T1": msg("T1"),
    "T2": msg("T2"),
    "T3": msg("T3"),
    "T4": msg("T4"),
    "dead": msg("Dead"),
    "unknown": msg("Untriaged"),
    "T1, level 1": msg("T1, level 1"),
}


def triage_name(triage: str) -> str:
    """As a message, since German screens say SK I."""
    return _NAMES.get(triage, triage)


def is_due(patient: Patient, settings: Settings) -> bool:
    """Whether the patient is to be carried: T1 and T2 always, and T3 by the settings."""
    return patient.triage in ("T1", "T2") or (patient.triage == "T3" and settings.carry_t3)


def urgency(patient: Patient) -> int:
    """0 for a T1 who needs level 1, then 1, 2 and 3 for T1, T2 and everyone else."""
    if patient.triage == "T1":
        return 0 if patient.needs_level1 else 1
    return 2 if patient.triage == "T2" else 3


def weight(patient: Patient, settings: Settings) -> float:
    """What one minute of this patient's time counts for."""
    if patient.triage != "T1":
        return settings.weight_other
    return settings.weight_t1_level1 if patient.needs_level1 else settings.weight_t1
