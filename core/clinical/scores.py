"""RTS and TRISS from vital signs."""

import math

from core.model import Patient

BEST_RTS = 7.8408
# Intercept, then the weights of RTS, ISS and age 55 or over (Major Trauma Outcome Study).
_BLUNT = (-0.4499, 0.8085, -0.0835, -1.7430)
_PENETRATING = (-2.5355, 0.9934, -0.0651, -1.1360)
# The same study's survival by RTS alone is the logistic of RTS plus this.
_RTS_INTERCEPT = -3.5718
# TRISS scores a child as blunt trauma, whatever the injury.
_TRISS_CHILD_UNDER_AGE, _TRISS_OLDER_FROM_AGE = 15, 55
_ASSUMED_AGE = 30


def revised_trauma_score(gcs: int, systolic: float, breaths: float) -> float:
    """Champion et al., 1989."""
    gcs_code = sum(gcs >= step for step in (4, 6, 9, 13))
    pressure_code = (systolic > 0) + (systolic >= 50) + (systolic > 75) + (systolic > 89)
    breathing_code = (breaths > 0) + (breaths >= 6) + (breaths >= 10) + (10 <= breaths <= 29)
    return round(0.9368 * gcs_code + 0.7326 * pressure_code + 0.2908 * breathing_code, 4)


def rts_of(patient: Patient) -> float | None:
    """The RTS that was given, or else that of the three signs if all are known."""
    if patient.rts is not None:
        return min(patient.rts, BEST_RTS)
    if patient.gcs is None or patient.systolic is None or patient.breaths is None:
        return None
    return revised_trauma_score(patient.gcs, patient.systolic, patient.breaths)


def triss(rts: float, iss: int, age: float, *, penetrating: bool = False) -> float:
    """The chance of survival, from 0 to 1 (Boyd et al., 1987). `age` is in years."""
    weights = _PENETRATING if penetrating and age >= _TRISS_CHILD_UNDER_AGE else _BLUNT
    base, per_rts, per_iss, if_older = weights
    is_older = age >= _TRISS_OLDER_FROM_AGE
    return _logistic(base + per_rts * rts + per_iss * iss + if_older * is_older)


def starting_survival(patient: Patient) -> float | None:
    """TRISS where the ISS is known, an unknown age counting as adult; else by RTS alone."""
    rts = rts_of(patient)
    if rts is None:
        return None
    if patient.iss is None:
        return _logistic(rts + _RTS_INTERCEPT)
    age = _ASSUMED_AGE if patient.age is None else patient.age
    return triss(rts, patient.iss, age, penetrating=patient.penetrating)


def _logistic(value: float) -> float:
    return 1 / (1 + math.exp(-value))
