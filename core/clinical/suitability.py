"""Whether a hospital suits a patient: its level, and what it offers."""

from collections.abc import Iterable
from functools import lru_cache

from pydantic import Field

from core.model import Hospital, Patient

# What a patient asks of a hospital. Patients with equal demands suit the same hospitals.
Demands = frozenset[str]
LEVEL1 = "level 1"
NONE: Demands = frozenset()


class MakingDo(Patient):
    """A patient whom no hospital suits, as plans see them: the best place there is will do.

    Their needs stay as they are, and so does their urgency.
    """

    without: Demands = Field(NONE, exclude=True)


def demands_of(patient: Patient) -> Demands:
    """The patient's needs in lower case, with `LEVEL1` if they need that."""
    demands = _words(patient.needs, patient.needs_level1)
    return demands - patient.without if type(patient) is MakingDo else demands


def least_lacking(hospitals: Iterable[Hospital], demands: Demands) -> Demands:
    """The fewest demands to do without for some hospital to suit: a specialty before level 1."""
    gaps = (lacking(hospital, demands) for hospital in hospitals)
    return min(gaps, key=_cost_of_doing_without, default=NONE)


def _cost_of_doing_without(needs: Demands) -> tuple[int, bool, list[str]]:
    return len(needs), LEVEL1 in needs, sorted(needs)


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
