"""Estimated survival against the time at which care starts."""

from core.model import Patient, Settings


def survival(patient: Patient, care_min: float | None, settings: Settings) -> float | None:
    """None for anyone but T1 and T2. No care counts as care at the horizon."""
    if patient.triage not in ("T1", "T2"):
        return None
    minutes = settings.horizon_min
    if care_min is not None:
        minutes = min(minutes, max(0.0, care_min - patient.injured_min))
    curve = settings.t1_curve if patient.triage == "T1" else settings.t2_curve
    start = curve.start if patient.survival is None else patient.survival
    if patient.decline_per_min is not None:
        return max(0.0, start - patient.decline_per_min * minutes)
    return float(start / (1 + (minutes / curve.half_min) ** curve.steepness))
