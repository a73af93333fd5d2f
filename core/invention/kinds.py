"""What each kind of incident does to people. All of it is invented, for training."""

from typing import NamedTuple

from core.clinical.needs import BURNS, NEURO
from core.text import Message, msg


class Injury(NamedTuple):
    text: Message
    needs: tuple[str, ...] = ()
    level1: bool = False


class Kind(NamedTuple):
    """`mix` is the shares of T1, T2 and T3, and `rescue_min` how long freeing 30 people takes."""

    title: Message
    mix: tuple[float, float, float]
    rescue_min: float
    children: float
    t1: tuple[Injury, ...]
    t2: tuple[Injury, ...]
    t3: tuple[Injury, ...]


_HEAD = Injury(msg("Severe head injury"), (NEURO,), level1=True)
_PELVIS = Injury(msg("Unstable pelvic fracture"), level1=True)
_LIMB = Injury(msg("Amputation below the knee"), level1=True)
_SHRAPNEL = Injury(msg("Penetrating chest wound"), level1=True)
_BURNT = Injury(msg("Burns over 40% of the body"), (BURNS,))
_CHEST = Injury(msg("Collapsed lung"))
_BELLY = Injury(msg("Bleeding in the abdomen"))
_SMOKE = Injury(msg("Smoke inhalation, swollen airway"))
_POISON = Injury(msg("Carbon monoxide poisoning"))
_BLAST = Injury(msg("Blast injury of the lungs"))
_CRUSHED = Injury(msg("Crushed chest, short of breath"))
_THIGH = Injury(msg("Broken thigh"))
_SHIN = Injury(msg("Open fracture of the lower leg"))
_RIBS = Injury(msg("Several broken ribs"))
_BACK = Injury(msg("Back pain, cannot stand"))
_WOUND = Injury(msg("Deep wound of the arm"))
_HANDS = Injury(msg("Burns to face and hands"), (BURNS,))
_COUGH = Injury(msg("Smoke inhalation, coughing"))
_CUTS = Injury(msg("Cuts and bruises"))
_WRIST = Injury(msg("Broken wrist"))
_NECK = Injury(msg("Stiff neck"))
_EARS = Injury(msg("Ringing ears"))
_EYES = Injury(msg("Stinging eyes"))
_ANKLE = Injury(msg("Sprained ankle"))

_BLUNT_T1 = (_CHEST, _HEAD, _BELLY, _PELVIS, _CHEST)
_BLUNT_T2, _BLUNT_T3 = (_THIGH, _RIBS, _SHIN, _BACK, _WOUND), (_CUTS, _WRIST, _NECK)
KINDS = {
    "road": Kind(msg("Road crash"), (0.35, 0.4, 0.25), 25, 0.08, _BLUNT_T1, _BLUNT_T2, _BLUNT_T3),
    "bus": Kind(msg("Coach crash"), (0.25, 0.4, 0.35), 25, 0.12, _BLUNT_T1, _BLUNT_T2, _BLUNT_T3),
    "train": Kind(
        msg("Train crash"), (0.25, 0.35, 0.4), 40, 0.05, (*_BLUNT_T1, _LIMB), _BLUNT_T2, _BLUNT_T3
    ),
    "fire": Kind(
        msg("Fire"),
        (0.25, 0.35, 0.4),
        25,
        0.08,
        (_SMOKE, _BURNT, _POISON, _SMOKE, _PELVIS),
        (_COUGH, _HANDS, _COUGH, _BACK, _SHIN),
        (_EYES, _CUTS, _ANKLE),
    ),
    "explosion": Kind(
        msg("Explosion"),
        (0.35, 0.3, 0.35),
        20,
        0.05,
        (_BLAST, _SHRAPNEL, _BELLY, _BURNT, _BLAST, _HEAD, _LIMB),
        (_WOUND, _SHIN, _HANDS, _RIBS, _WOUND),
        (_EARS, _CUTS),
    ),
    "crowd": Kind(
        msg("Crowd crush"),
        (0.2, 0.3, 0.5),
        15,
        0.04,
        (_CRUSHED, _HEAD, _CRUSHED, _BELLY),
        (_RIBS, _SHIN, _BACK),
        (_ANKLE, _CUTS, _WRIST),
    ),
}
