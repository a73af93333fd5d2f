"""The injuries of the ready-made drills' patients. A training aid, not a protocol."""

from typing import NamedTuple

from core.clinical.needs import BURNS, NEURO
from core.text import Message, msg


class Injury(NamedTuple):
    text: Message
    needs: tuple[str, ...] = ()
    level1: bool = False


HEAD = Injury(msg("Severe head injury"), (NEURO,), level1=True)
PELVIS = Injury(msg("Unstable pelvic fracture"), level1=True)
LIMB = Injury(msg("Amputation below the knee"), level1=True)
SHRAPNEL = Injury(msg("Penetrating chest wound"), level1=True)
BURNT = Injury(msg("Burns over 40% of the body"), (BURNS,))
CHEST = Injury(msg("Collapsed lung"))
BELLY = Injury(msg("Bleeding in the abdomen"))
SMOKE = Injury(msg("Smoke inhalation, swollen airway"))
POISON = Injury(msg("Carbon monoxide poisoning"))
BLAST = Injury(msg("Blast injury of the lungs"))
CRUSHED = Injury(msg("Crushed chest, short of breath"))
THIGH = Injury(msg("Broken thigh"))
SHIN = Injury(msg("Open fracture of the lower leg"))
RIBS = Injury(msg("Several broken ribs"))
BACK = Injury(msg("Back pain, cannot stand"))
WOUND = Injury(msg("Deep wound of the arm"))
HANDS = Injury(msg("Burns to face and hands"), (BURNS,))
COUGH = Injury(msg("Smoke inhalation, coughing"))
CUTS = Injury(msg("Cuts and bruises"))
WRIST = Injury(msg("Broken wrist"))
NECK = Injury(msg("Stiff neck"))
EARS = Injury(msg("Ringing ears"))
EYES = Injury(msg("Stinging eyes"))
ANKLE = Injury(msg("Sprained ankle"))

TEXTS = tuple(one.text for one in tuple(vars().values()) if isinstance(one, Injury))
