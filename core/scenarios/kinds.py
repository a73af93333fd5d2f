"""What each kind of incident does to people. All of it is invented, for training."""

from typing import NamedTuple

from core.clinical import injuries as hurt
from core.clinical.injuries import Injury
from core.text import Message, msg


class Kind(NamedTuple):
    """`mix` is the shares of T1, T2 and T3, and `rescue_min` how long freeing 30 people takes."""

    title: Message
    mix: tuple[float, float, float]
    rescue_min: float
    children: float
    t1: tuple[Injury, ...]
    t2: tuple[Injury, ...]
    t3: tuple[Injury, ...]

    def mix_of(self, casualties: int) -> tuple[int, int, int]:
        """How many of so many are T1, T2 and T3. There is always a T1."""
        t1s = max(1, round(self.mix[0] * casualties))
        t2s = min(casualties - t1s, round(self.mix[1] * casualties))
        return t1s, t2s, casualties - t1s - t2s


_BLUNT_T1 = (hurt.CHEST, hurt.HEAD, hurt.BELLY, hurt.PELVIS, hurt.CHEST)
_BLUNT_T2, _BLUNT_T3 = (
    (hurt.THIGH, hurt.RIBS, hurt.SHIN, hurt.BACK, hurt.WOUND),
    (hurt.CUTS, hurt.WRIST, hurt.NECK),
)
KINDS = {
    "road": Kind(msg("Road crash"), (0.35, 0.4, 0.25), 25, 0.08, _BLUNT_T1, _BLUNT_T2, _BLUNT_T3),
    "bus": Kind(msg("Coach crash"), (0.25, 0.4, 0.35), 25, 0.12, _BLUNT_T1, _BLUNT_T2, _BLUNT_T3),
    "train": Kind(
        msg("Train crash"),
        (0.25, 0.35, 0.4),
        40,
        0.05,
        (*_BLUNT_T1, hurt.LIMB),
        _BLUNT_T2,
        _BLUNT_T3,
    ),
    "fire": Kind(
        msg("Fire"),
        (0.25, 0.35, 0.4),
        25,
        0.08,
        (hurt.SMOKE, hurt.BURNT, hurt.POISON, hurt.SMOKE, hurt.PELVIS),
        (hurt.COUGH, hurt.HANDS, hurt.COUGH, hurt.BACK, hurt.SHIN),
        (hurt.EYES, hurt.CUTS, hurt.ANKLE),
    ),
    "explosion": Kind(
        msg("Explosion"),
        (0.35, 0.3, 0.35),
        20,
        0.05,
        (hurt.BLAST, hurt.SHRAPNEL, hurt.BELLY, hurt.BURNT, hurt.BLAST, hurt.HEAD, hurt.LIMB),
        (hurt.WOUND, hurt.SHIN, hurt.HANDS, hurt.RIBS, hurt.WOUND),
        (hurt.EARS, hurt.CUTS),
    ),
    "crowd": Kind(
        msg("Crowd crush"),
        (0.2, 0.3, 0.5),
        15,
        0.04,
        (hurt.CRUSHED, hurt.HEAD, hurt.CRUSHED, hurt.BELLY),
        (hurt.RIBS, hurt.SHIN, hurt.BACK),
        (hurt.ANKLE, hurt.CUTS, hurt.WRIST),
    ),
}
