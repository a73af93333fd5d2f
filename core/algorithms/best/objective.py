"""What one patient's care adds to the goal. The search and the bound both maximise its sum."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.algorithms.legs import Floats
from core.clinical.survival import chance_after, curve_terms, deadline_min, survival
from core.clinical.triage import is_due, weight
from core.model import EPSILON, Goal, Patient, Settings


class Stake(NamedTuple):
    """All that the goals know of a patient. One who is not due has no weight."""

    injured: float
    start: float
    decline: float
    half_min: float
    steepness: float
    weight: float
    scored: bool
    uncared: float
    deadline: float


def stake_of(patient: Patient, settings: Settings) -> Stake:
    """The patient as plain numbers. `uncared` is their survival if they get no care."""
    uncared = survival(patient, None, settings)
    counts = weight(patient, settings) * is_due(patient, settings)
    curve, deadline = curve_terms(patient, settings), deadline_min(patient, settings) or 0.0
    return Stake(*curve, counts, uncared is not None, uncared or 0.0, deadline)


def worth(
    stake: Stake, care_min: ArrayLike, goal: Goal, settings: Settings, prize_min: float
) -> Floats:
    """For `time`, placing a patient earns `prize_min` minutes, less the minutes until care."""
    minutes = np.maximum(0.0, np.asarray(care_min, float) - stake.injured)
    if goal == "time":
        return np.asarray(stake.weight * (prize_min - minutes), float)
    if goal == "in_time":
        return np.asarray(stake.scored * (minutes <= stake.deadline + 2 * EPSILON), float)
    minutes = np.minimum(minutes, settings.horizon_min)
    chance = chance_after(minutes, stake.start, stake.decline, stake.half_min, stake.steepness)
    if goal == "rescued":
        return np.asarray(stake.scored * (chance >= settings.rescue_threshold - 2 * EPSILON), float)
    return np.asarray(stake.scored * (chance - stake.uncared), float)
