"""How crews work in practice. New work stores these values, as the defaults are the papers'.

They are our assumptions, from everyday figures: see docs/rules.md.
"""

from core.model.incident import FORMAT, Incident
from core.model.parts import VEHICLE_TYPES
from core.model.settings import Settings

# Minutes at the scene for a patient, and at the hospital until the crew is free again.
LOAD_MIN, HANDOVER_MIN = 10, 20
# The share of T1s who need level 1, until their injuries are known.
LEVEL1_SHARE = Settings().level1_share
VEHICLES: dict[str, dict[str, object]] = {
    "ambulance": VEHICLE_TYPES["ambulance"],
    "ktw": {**VEHICLE_TYPES["ktw"], "load_min": 5, "carries": ("T2", "T3")},
    "bus": {**VEHICLE_TYPES["bus"], "carries": ("T3",)},
    "helicopter": {**VEHICLE_TYPES["helicopter"], "carries": ("T1", "T2")},
}


def new_work(name: str, **fields: object) -> Incident:
    """An incident or a region with the practice times, marked as assumed."""
    times = {"load_min": LOAD_MIN, "handover_min": HANDOVER_MIN}
    start = {"format": FORMAT, "name": name, "settings": times, "assumed": ["times_assumed"]}
    return Incident.from_dict(start | fields)
