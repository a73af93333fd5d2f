"""How crews work in practice. New work stores these values, as the defaults are the papers'.

They are our assumptions, from everyday figures: see docs/rules.md.
"""

from core.model.parts import VEHICLE_TYPES

# Minutes at the scene for a patient, and at the hospital until the crew is free again.
LOAD_MIN, HANDOVER_MIN = 10, 20
# The share of T1s who need level 1, until their injuries are known.
LEVEL1_SHARE = 0.5
VEHICLES: dict[str, dict[str, object]] = {
    "ambulance": VEHICLE_TYPES["ambulance"],
    "ktw": {**VEHICLE_TYPES["ktw"], "load_min": 5, "carries": ("T2", "T3")},
    "bus": {**VEHICLE_TYPES["bus"], "carries": ("T3",)},
    "helicopter": {**VEHICLE_TYPES["helicopter"], "carries": ("T1", "T2")},
}
