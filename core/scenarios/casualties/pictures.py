"""How an injury shows in the vital signs. Model-made for training, and not clinically reviewed.

Each picture leads to its class under every triage rule and at every age, so a card stays right
when the region takes another rule.
"""

from random import Random
from typing import Any, NamedTuple

from core.clinical.needs import CHILD_BELOW_YEARS
from core.clinical.triage_rules import JUMPSTART_UNDER_AGE
from core.model import Triage
from core.model.parts import Avpu

Span = tuple[int, int]
# Against an adult: a factor on the breaths, beats added to the pulse, a factor on the pressure.
_YOUNG_CHILD, _OLDER_CHILD, _ADULT, _ELDERLY = (1.45, 20, 0.85), (1, 5, 0.9), (1, 0, 1), (1, 0, 1.1)
_ELDERLY_FROM_AGE = 70
_SLOW_BREATHS_BELOW = 10
_OBEYS_FROM_GCS = 13
# The lowest GCS that goes with each response.
_RESPONSES: dict[Avpu, int] = {
    "alert": 14,
    "voice": 13,
    "pain": 8,
    "posturing": 4,
    "unresponsive": 3,
}


class Picture(NamedTuple):
    """An adult's lowest and highest values. `looks` are the first impressions that go with it."""

    triage: Triage
    looks: tuple[str, ...]
    breaths: Span
    pulse: Span
    systolic: Span
    spo2: Span
    gcs: Span = (15, 15)
    in_shock: bool = False
    finding: str = ""
    misleads: bool = False


# Breaths, pulse, systolic pressure, saturation and GCS.
PICTURES = {
    "shock":     Picture("T1", ("pale",), (24, 32), (124, 138), (60, 78), (90, 95), (13, 14), in_shock=True),
    "bleeding":  Picture("T1", ("pale",), (24, 32), (124, 138), (60, 78), (91, 96), (13, 15), in_shock=True, finding="unstoppable_bleeding"),
    "breathing": Picture("T1", ("tense",), (32, 40), (108, 132), (100, 135), (80, 89), (14, 15)),
    "airway":    Picture("T1", ("tense",), (32, 38), (108, 128), (120, 150), (85, 92), (14, 15), finding="stridor"),
    "burnt":     Picture("T1", ("tense", "loud"), (32, 36), (122, 136), (100, 125), (92, 96)),
    # A pulse oximeter cannot tell carbon monoxide from oxygen.
    "poisoned":  Picture("T1", ("still",), (32, 36), (122, 134), (100, 120), (96, 99), (8, 11)),
    "coma":      Picture("T1", ("still",), (6, 9), (48, 62), (150, 180), (84, 91), (3, 6)),
    "quiet":     Picture("T1", ("calm",), (22, 28), (122, 130), (72, 78), (94, 97), in_shock=True, misleads=True),
    "stable":    Picture("T2", ("pale", "calm", "tense", "loud"), (14, 22), (82, 110), (112, 148), (96, 99)),
    "winded":    Picture("T2", ("tense", "calm"), (22, 28), (92, 114), (115, 148), (92, 95)),
    "dazed":     Picture("T2", ("still", "pale"), (14, 20), (68, 98), (110, 145), (95, 99), (13, 14)),
    "well":      Picture("T3", ("upright", "calm", "tense"), (13, 20), (68, 102), (115, 148), (97, 100)),
    "loud":      Picture("T3", ("loud",), (22, 28), (100, 115), (130, 155), (98, 100), misleads=True),
}  # fmt: skip


def signs_for(picture: Picture, age: int, rng: Random) -> dict[str, Any]:
    """A patient's fields: every sign that any of the rules asks of one who breathes."""
    breaths_factor, added_beats, pressure_factor = _by_age(age)
    if picture.in_shock:
        pressure_factor = min(1, pressure_factor)
    breaths, gcs = rng.randint(*picture.breaths), rng.randint(*picture.gcs)
    if breaths >= _SLOW_BREATHS_BELOW:
        breaths = round(breaths * breaths_factor)
    return {
        "walking": picture.triage == "T3",
        "breaths": breaths,
        "pulse": rng.randint(*picture.pulse) + added_beats,
        "systolic": round(rng.randint(*picture.systolic) * pressure_factor),
        "spo2": rng.randint(*picture.spo2),
        "refill_seconds": rng.randint(3, 5) if picture.in_shock else rng.randint(1, 2),
        "radial_pulse": not picture.in_shock,
        "gcs": gcs,
        "obeys_commands": gcs >= _OBEYS_FROM_GCS,
        "avpu": next(response for response, lowest in _RESPONSES.items() if gcs >= lowest),
        "lethal_injury": False,
        "unstoppable_bleeding": picture.finding == "unstoppable_bleeding",
        "stridor": picture.finding == "stridor",
    }


def _by_age(age: int) -> tuple[float, int, float]:
    if age < JUMPSTART_UNDER_AGE:
        return _YOUNG_CHILD
    if age < CHILD_BELOW_YEARS:
        return _OLDER_CHILD
    return _ELDERLY if age >= _ELDERLY_FROM_AGE else _ADULT
