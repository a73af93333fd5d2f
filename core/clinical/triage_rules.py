"""The tag that vital signs suggest. The rules are second-hand, and for training only.

A rule is a list of steps, of which the first that fits counts. A step that cannot be decided ends
the rule without a tag, so a sign that is missing never turns one class into another.
"""

from collections.abc import Callable
from typing import NamedTuple

from core.model import Patient, Triage
from core.model.settings import TriageRule
from core.text import msg

RULE_NAMES: dict[TriageRule, str] = {"start": "START", "sieve": "Sieve", "mstart": "mSTaRT"}
CAVEAT = msg(
    "The triage rules are taken at second hand, and are for training only. Children under 9 go by "
    "JumpSTART, and an unknown age counts as adult."
)
# JumpSTART (Romig) was made for children up to eight. The other rules' limits are an adult's.
JUMPSTART_UNDER_AGE = 9
# Breaths a minute. Outside these, a rule gives T1.
_START_BREATHS, _SIEVE_BREATHS, _MSTART_BREATHS = (1, 30), (10, 29), (10, 30)
_JUMPSTART_BREATHS = (15, 45)
_MOST_REFILL_SECONDS, _SIEVE_MOST_PULSE = 2, 120
# From these values, an adult is taken to have a radial pulse, and anyone to be responsive.
_RADIAL_PULSE_SYSTOLIC, _RESPONSIVE_GCS = 80, 13
# Up to this, nobody can fend off pain.
_POSTURING_GCS = 6


class Suggested(NamedTuple):
    """Without a `triage`, `missing` names the fields that are unknown or contradicted."""

    triage: Triage | None
    missing: tuple[str, ...] = ()


class _Check(NamedTuple):
    """`fits` is None for as long as `sign` is unknown."""

    sign: str
    fits: bool | None


# A step fits if any of its checks does. Whoever fits no step is T2.
_Steps = list[tuple[Triage, list[_Check]]]


def suggest(patient: Patient, rule: TriageRule) -> Suggested:
    """By `rule`, or by JumpSTART for a young child."""
    is_child = patient.age is not None and patient.age < JUMPSTART_UNDER_AGE
    steps = _jumpstart(patient) if is_child else _ADULT_RULES[rule](patient)
    found: Triage = "T2"
    missing: list[str] = []
    for triage, checks in steps:
        if any(check.fits for check in checks):
            found = triage
            break
        missing += [check.sign for check in checks if check.fits is None]
    if missing:
        return Suggested(None, tuple(dict.fromkeys(missing)))
    return Suggested(found)


def signs_of(rule: TriageRule) -> tuple[str, ...]:
    """The fields that must be known to call an adult T2, in the rule's order."""
    return suggest(Patient(id="?", station="?", triage="unknown"), rule).missing


def has_signs(patient: Patient) -> bool:
    """Whether anything is known that some rule goes by."""
    return any(getattr(patient, field) is not None for field in _ALL_SIGNS)


def disagrees(patient: Patient, rule: TriageRule) -> bool:
    """Whether the signs rule the tag out. No rule has a T4: that fits the gravest."""
    suggested = suggest(patient, rule).triage
    if suggested is None or patient.triage in (suggested, "unknown"):
        return False
    return patient.triage != "T4" or suggested not in ("T1", "dead")


def _start(patient: Patient) -> _Steps:
    grave = [
        _breaths_outside(patient, _START_BREATHS),
        _poor_perfusion(patient),
        _no_obeying(patient),
    ]
    return [("T3", [_yes(patient, "walking")]), ("dead", [_apnoea(patient)]), ("T1", grave)]


def _sieve(patient: Patient) -> _Steps:
    grave = [
        _breaths_outside(patient, _SIEVE_BREATHS),
        _above(patient, "refill_seconds", _MOST_REFILL_SECONDS),
        _above(patient, "pulse", _SIEVE_MOST_PULSE),
    ]
    return [("T3", [_yes(patient, "walking")]), ("dead", [_apnoea(patient)]), ("T1", grave)]


def _mstart(patient: Patient) -> _Steps:
    dead = [_yes(patient, "lethal_injury"), _apnoea(patient)]
    grave = [
        _breaths_outside(patient, _MSTART_BREATHS),
        _yes(patient, "unstoppable_bleeding"),
        _no_radial_pulse(patient),
        _no_obeying(patient),
        _yes(patient, "stridor"),
    ]
    return [("T3", [_yes(patient, "walking")]), ("dead", dead), ("T1", grave)]


def _jumpstart(patient: Patient) -> _Steps:
    """It goes by a pulse that is felt: no blood pressure or refill stands in for that."""
    grave = [
        _breaths_outside(patient, _JUMPSTART_BREATHS),
        _no(patient, "radial_pulse"),
        _unresponsive(patient),
    ]
    return [("T3", [_yes(patient, "walking")]), ("dead", _child_apnoea(patient)), ("T1", grave)]


def _yes(patient: Patient, sign: str) -> _Check:
    return _Check(sign, getattr(patient, sign))


def _no(patient: Patient, sign: str) -> _Check:
    answer = getattr(patient, sign)
    return _Check(sign, None if answer is None else not answer)


def _above(patient: Patient, sign: str, limit: float) -> _Check:
    value = getattr(patient, sign)
    return _Check(sign, None if value is None else value > limit)


def _below(patient: Patient, sign: str, limit: float) -> _Check:
    value = getattr(patient, sign)
    return _Check(sign, None if value is None else value < limit)


def _breaths_outside(patient: Patient, limits: tuple[int, int]) -> _Check:
    breaths, (fewest, most) = patient.breaths, limits
    return _Check("breaths", None if breaths is None else not fewest <= breaths <= most)


def _agreed(check: _Check, *stand_ins: bool | None) -> _Check:
    """Other measurements may stand in for a sign. If they contradict it, it is unknown."""
    answers = {check.fits, *stand_ins} - {None}
    return _Check(check.sign, answers.pop() if len(answers) == 1 else None)


def _apnoea(patient: Patient) -> _Check:
    """No breathing, even with an open airway."""
    if patient.breaths is None:
        return _Check("breaths", None)
    if patient.breaths > 0:
        return _Check("breaths", False)
    return _no(patient, "breathes_when_opened")


def _child_apnoea(patient: Patient) -> list[_Check]:
    """A child with a pulse is given five rescue breaths first."""
    apnoea = _apnoea(patient)
    if not apnoea.fits:
        return [apnoea]
    return [_no(patient, "radial_pulse"), _no(patient, "breathes_after_rescue")]


def _no_radial_pulse(patient: Patient) -> _Check:
    low_pressure = _below(patient, "systolic", _RADIAL_PULSE_SYSTOLIC)
    return _agreed(_no(patient, "radial_pulse"), low_pressure.fits)


def _poor_perfusion(patient: Patient) -> _Check:
    """To START this is one sign, taken by the radial pulse or the refill. The worse counts."""
    by_pulse = _no_radial_pulse(patient)
    by_refill = _above(patient, "refill_seconds", _MOST_REFILL_SECONDS)
    pulse_was_taken = patient.radial_pulse is not None or patient.systolic is not None
    if by_refill.fits or not pulse_was_taken:
        return _Check(by_pulse.sign, by_refill.fits)
    return by_pulse


def _no_obeying(patient: Patient) -> _Check:
    return _agreed(_no(patient, "obeys_commands"), _below(patient, "gcs", _RESPONSIVE_GCS).fits)


def _unresponsive(patient: Patient) -> _Check:
    """A child who obeys is responsive, but one who does not may be too young or too frightened."""
    by_avpu = None if patient.avpu is None else patient.avpu in ("posturing", "unresponsive")
    stand_ins = []
    if patient.obeys_commands or (patient.gcs is not None and patient.gcs >= _RESPONSIVE_GCS):
        stand_ins.append(False)
    if patient.gcs is not None and patient.gcs <= _POSTURING_GCS:
        stand_ins.append(True)
    return _agreed(_Check("avpu", by_avpu), *stand_ins)


_ADULT_RULES: dict[TriageRule, Callable[[Patient], _Steps]] = {
    "start": _start,
    "sieve": _sieve,
    "mstart": _mstart,
}
_ALL_SIGNS = {"systolic", "gcs", "avpu"}.union(*map(signs_of, RULE_NAMES))
