"""Estimated survival against the time at which care starts."""

import math
from typing import Any

from core.model import EPSILON, Patient, Settings


def survival(patient: Patient, care_min: float | None, settings: Settings) -> float | None:
    """None for anyone but T1 and T2. No care counts as care at the horizon."""
    if patient.triage not in ("T1", "T2"):
        return None
    injured, start, decline, half_min, steepness = curve_terms(patient, settings)
    minutes = settings.horizon_min
    if care_min is not None:
        minutes = min(minutes, max(0.0, care_min - injured))
    return float(chance_after(minutes, start, decline, half_min, steepness))


def chance_after(
    minutes: Any, start: float, decline: float, half_min: float, steepness: float
) -> Any:
    """The formula itself, for a number of minutes since the injury or an array of them."""
    if decline >= 0:
        left = start - decline * minutes
        # This is max(0, left), for a number and an array alike.
        return (left + abs(left)) / 2
    return start / (1 + (minutes / half_min) ** steepness)


def is_rescued(patient: Patient, care_min: float, settings: Settings) -> bool:
    """Whether a T1 or T2 still has the threshold's chance when care starts at this minute."""
    chance = survival(patient, care_min, settings)
    return chance is not None and chance >= settings.rescue_threshold - EPSILON


def deadline_min(patient: Patient, settings: Settings) -> float | None:
    """The minutes from injury to care that count as in time. None for anyone but T1 and T2."""
    by_class = {"T1": settings.t1_deadline_min, "T2": settings.t2_deadline_min}
    if patient.triage not in by_class:
        return None
    return by_class[patient.triage] if patient.deadline_min is None else patient.deadline_min


def is_in_time(patient: Patient, care_min: float | None, settings: Settings) -> bool:
    """Whether care starts by the deadline. False without care, and for all but T1 and T2."""
    allowed = deadline_min(patient, settings)
    if allowed is None or care_min is None:
        return False
    return care_min - patient.injured_min <= allowed + EPSILON


def curve_terms(patient: Patient, settings: Settings) -> tuple[float, float, float, float, float]:
    """For compiled loops: injury, starting survival, decline (-1 if none), half-life, steepness."""
    curve = settings.t1_curve if patient.triage == "T1" else settings.t2_curve
    start = curve.start if patient.survival is None else patient.survival
    decline = -1.0 if patient.decline_per_min is None else patient.decline_per_min
    return patient.injured_min, start, decline, curve.half_min, curve.steepness


def threshold_min(patient: Patient, settings: Settings) -> float:
    """When survival falls to the rescue threshold, the horizon aside; infinite if never."""
    if patient.triage not in ("T1", "T2"):
        return math.inf
    injured, start, decline, half_min, steepness = curve_terms(patient, settings)
    threshold = settings.rescue_threshold
    if start <= threshold:
        return injured
    if decline >= 0:
        return injured + (start - threshold) / decline if decline else math.inf
    if threshold < EPSILON:
        return math.inf
    return float(injured + half_min * (start / threshold - 1) ** (1 / steepness))
