"""A session's map: who still waits at each station, and each hospital's room."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from core import Plan
from core.model import TRIAGES
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.training.state import State
from dashboard.app.text.language import _
from dashboard.app.text.situation import room_texts
from dashboard.app.text.style import PLAN_COLOURS
from dashboard.widgets.map.layer import incident_layer


def situation_layer(state: State, gone: Collection[str]) -> dict[str, Any]:
    """Only what is known by now. Patients who are `gone` no longer count at their station."""
    scene, rooms = scene_of(state.known), room_texts(state)
    plan = ScoredPlan("", Plan(trips=state.trips), state.outcome, PLAN_COLOURS[0])
    layer = incident_layer(state.known, plan)
    here = Counter((p.station, p.triage) for p in scene.patients.values() if p.id not in gone)
    for station in layer["stations"]:
        station |= {"counts": [here[station["id"], triage] for triage in TRIAGES], "lines": []}
    for hospital in layer["hospitals"]:
        hospital |= {
            "open": scene.hospital_history[hospital["id"]].at(state.now).available,
            "lines": [_("Coming hour: {room}", room=rooms[hospital["id"]])],
        }
    return layer | {"bases": []}
