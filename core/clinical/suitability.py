"""Whether a hospital suits a patient: its level, and what it offers."""

from functools import lru_cache

from core.model import Hospital, Patient

# What a patient asks of a hospital. Patients with equal demands suit the same hospitals.
Demands = frozenset[str]
LEVEL1 = "level 1"
NONE: Demands = frozenset()


def demands_of(patient: Patient) -> Demands:
    """The patient's needs in lower case, with `LEVEL1` if they need that."""
    return _words(patient.needs, patient.needs_level1)


def lacking(hospital: Hospital, demands: Demands) -> Demands:
    """The demands that this hospital does not meet."""
    return demands - _words(hospital.offers, hospital.level == 1) if demands else NONE


def suits(hospital: Hospital, patient: Patient) -> bool:
    """Whether it meets every demand. Room and opening times play no part."""
    return not lacking(hospital, demands_of(patient))


@lru_cache(maxsize=4096)
def _words(words: tuple[str, ...], level1: bool) -> Demands:
    """Case makes no difference."""
    own = frozenset(word.casefold() for word in words)
    return own | {LEVEL1} if level1 else own
