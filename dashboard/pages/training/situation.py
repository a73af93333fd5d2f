"""What is known right now: the map, each hospital's room, and the latest news."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from core import Plan, Result
from core.exercise.state import State
from core.model import TRIAGES, Place
from core.referee import scene_of
from core.referee.outcomes import group_by_hospital
from core.referee.series import room_ahead
from dashboard.drawing.map.frame import first_view
from dashboard.drawing.map.layer import incident_layer
from dashboard.drawing.map.spots import spots_of
from dashboard.state.desk import Desk
from dashboard.text.language import _
from dashboard.text.shown import Shown
from dashboard.text.style import PLAN_COLOURS
from dashboard.widgets.editors.events import describe
from dashboard.widgets.map_canvas import show_map

NEWS_MINUTES = 10


@dataclass
class _Click:
    """The map reports its latest click again at every change."""

    at: dict[str, float] | None = None


def room_texts(state: State) -> dict[str, str]:
    scene, sent, texts = scene_of(state.known), group_by_hospital(state.outcome.trips), {}
    for name, history in scene.hospital_history.items():
        anyone, t1 = room_ahead(scene, sent.get(name, []), name, state.now)
        if anyone is None:
            text = _("no limit")
        else:
            text = _("room for {count}", count=anyone) if anyone else _("full")
        if t1 != anyone:
            text += ", " + (_("{count} T1", count=t1) if t1 else _("no T1"))
        texts[name] = text if history.at(state.now).available else _("closed")
    return texts


def news(state: State) -> list[str]:
    recent = (e for e in state.known.events if e.at_min > state.now - NEWS_MINUTES)
    return [describe(state.known, event) for event in sorted(recent, key=lambda e: e.at_min)][-3:]


def show_situation(
    desk: Desk, state: State, height: int, pick: Callable[[Place], None] | None = None
) -> None:
    known, scene = state.known, scene_of(state.known)
    plan = Shown("", PLAN_COLOURS[0], Result("plan", Plan(trips=state.trips), state.outcome))
    layer, rooms = incident_layer(known, plan), room_texts(state)
    gone = {t.patient for t in state.outcome.trips if pick or t.depart_min <= state.now}
    here = Counter((p.station, p.triage) for p in scene.patients.values() if p.id not in gone)
    for station in layer["stations"]:
        station |= {"counts": [here[station["id"], triage] for triage in TRIAGES], "left": 0}
    for hospital in layer["hospitals"]:
        hospital |= {
            "open": scene.hospital_history[hospital["id"]].at(state.now).available,
            "lines": [_("Coming hour: {room}", room=rooms[hospital["id"]])],
        }
    key = desk.key("exercise-map")

    def clicked() -> None:
        at = (st.session_state.get(key) or {}).get("last_clicked")
        if pick and at and at != desk.kept(_Click).at:
            desk.kept(_Click).at, spots = at, spots_of(known)
            for place in (*known.stations, *known.hospitals):
                spot = spots[place.id]
                if spot and abs(spot[0] - at["lat"]) + abs(spot[1] - at["lng"]) < 1e-6:
                    return pick(place)
        return None

    layer |= {"picking": bool(pick), "bases": []}
    show_map(first_view(known), layer, key=key, height=height, on_click=clicked if pick else None)
