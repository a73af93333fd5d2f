"""RTS, TRISS and START from vital signs. They suggest; they never overwrite a person's tag."""

import math

from core.model import Patient, Triage

BEST_RTS = 7.8408
# JumpSTART (Romig) was made for children up to eight.
JUMPSTART_UNDER_AGE = 9
# Intercept, then the weights of RTS, ISS and age 55 or over (Major Trauma Outcome Study).
_BLUNT = (-0.4499, 0.8085, -0.0835, -1.7430)
_PENETRATING = (-2.5355, 0.9934, -0.0651, -1.1360)
# The same study's survival by RTS alone is the logistic of RTS plus this.
_RTS_INTERCEPT = -3.5718
# What stands in for START's two checks where only the measured sign is known.
_RADIAL_PULSE_SYSTOLIC = 80
_OBEYS_GCS = 13
# TRISS scores a child as blunt trauma, whatever the injury.
_TRISS_CHILD_UNDER_AGE, _TRISS_OLDER_FROM_AGE = 15, 55
_ASSUMED_AGE = 30
# Beyond these, START and JumpSTART give T1. Breaths are counted a minute.
_MOST_BREATHS, _MOST_REFILL_SECONDS = 30, 2
_CHILD_FEWEST_BREATHS, _CHILD_MOST_BREATHS = 15, 45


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


def start_tag(patient: Patient) -> Triage | None:
    """START, or JumpSTART for a child, on the signs that are known; None if there is none."""
    if patient.walking:
        return "T3"
    if patient.breaths == 0:
        return "dead"
    pulse, obeys = patient.radial_pulse, patient.obeys_commands
    if pulse is None and patient.systolic is not None:
        pulse = patient.systolic >= _RADIAL_PULSE_SYSTOLIC
    if obeys is None and patient.gcs is not None:
        obeys = patient.gcs >= _OBEYS_GCS
    if patient.age is not None and patient.age < JUMPSTART_UNDER_AGE:
        # JumpSTART goes by a palpable pulse, and has no capillary refill.
        breaths = patient.breaths
        grave = breaths is not None and not _CHILD_FEWEST_BREATHS <= breaths <= _CHILD_MOST_BREATHS
    else:
        breathes_fast = (patient.breaths or 0) > _MOST_BREATHS
        grave = breathes_fast or (patient.refill_seconds or 0) > _MOST_REFILL_SECONDS
    if grave or False in (pulse, obeys):
        return "T1"
    signs = (patient.walking, patient.breaths, patient.refill_seconds, pulse, obeys)
    return "T2" if any(sign is not None for sign in signs) else None


def disagrees(patient: Patient) -> bool:
    """Whether the tag cannot be squared with the signs. START has no T4: it fits the gravest."""
    suggested = start_tag(patient)
    if suggested is None or patient.triage in (suggested, "unknown"):
        return False
    if patient.triage == "T4":
        return suggested not in ("T1", "dead")
    return not (patient.triage == "T3" and suggested == "T2" and patient.walking is None)


def _logistic(value: float) -> float:
    return 1 / (1 + math.exp(-value))
