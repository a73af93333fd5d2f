"""The replay: both timelines go to the browser once, and replay.js plays them."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import streamlit as st
from markupsafe import Markup

from core import Incident
from core.model import TRIAGES
from core.model.scored_plan import ScoredPlan
from core.places.towns import Position
from core.referee import scene_of
from core.referee.series import load_over_time
from dashboard.app.launch import LAUNCH
from dashboard.app.templates import render
from dashboard.app.text.language import _, say
from dashboard.app.text.style import TRIAGE_COLOURS, triage_label
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.map.frame import backdrop
from dashboard.widgets.map.rides import RoadLines
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.spots import spots_of
from dashboard.widgets.map.standalone import inline_assets, view_of

LOAD_STEPS = 240
# The clock runs on this long after the last patient is in care.
RUN_OUT_MIN = 2


def draw_replay(incident: Incident, plans: Sequence[ScoredPlan]) -> None:
    """Draw a map for each plan, side by side in one frame with one clock."""
    st.iframe(replay_page(incident, plans), height=540)


def replay_page(incident: Incident, plans: Sequence[ScoredPlan]) -> str:
    """HTML with everything inside."""
    here = Path(__file__)
    page = render(
        "debrief/replay.html",
        assets=inline_assets(here.with_suffix(".css"), here.with_suffix(".js")),
        data=Markup(as_script_data(replay_data(incident, plans))),
    )
    return str(page)


def _words() -> dict[str, str]:
    """The script fills in the gaps."""
    return {
        "play": _("Play", context="replay"),
        "pause": _("Pause", context="replay"),
        "time": _("Time"),
        "speed": _("Speed"),
        "pace": _("{minutes} min a second"),
        "waiting": _("{count} waiting"),
        "status": _(
            "{waiting} at the scene, {moving} on the way, {queueing} queueing, {cared} in care"
        ),
        "key": _(
            "Dots are vehicles: grey when empty, red with a T1, yellow with a T2; a large one "
            "flies. A hospital's ring fills with its load."
        ),
    }


def replay_data(incident: Incident, plans: Sequence[ScoredPlan]) -> dict[str, Any]:
    """What `replay` in replay.js takes."""
    scene, start = scene_of(incident), incident.start
    trips = [trip for plan in plans for trip in plan.outcome.trips]
    end = RUN_OUT_MIN + max((trip.care_min or trip.arrive_min for trip in trips), default=0)
    minutes = [end * step / LOAD_STEPS for step in range(LOAD_STEPS + 1)]
    return {
        "backdrop": {**backdrop(view_of(incident, plans)), "tiles": not LAUNCH.offline},
        "words": _words(),
        "end": end,
        "start": start and 60 * start.hour + start.minute,
        "triage": [(triage_label(triage), TRIAGE_COLOURS[triage]) for triage in TRIAGES],
        "places": list(spots_of(incident).values()),
        "roads": _roads(incident, plans),
        "hospitals": [
            {"place": scene.travel.index[h.id], "name": h.label, "level": h.level}
            for h in used_hospitals(incident, plans)
        ],
        "due": [(scene.travel.index[p.station], TRIAGES.index(p.triage)) for p in scene.due],
        "plans": [_plan_data(incident, plan, minutes) for plan in plans],
    }


def _roads(incident: Incident, plans: Sequence[ScoredPlan]) -> dict[str, list[Position]]:
    """The lines that are driven, each from a station, under the indices of its ends: "0-3"."""
    index, roads = scene_of(incident).travel.index, RoadLines(incident)
    driven = {
        (trip.station, other)
        for plan in plans
        for trip in plan.outcome.trips
        if trip.kind != "helicopter"
        for other in (trip.origin, trip.hospital)
    }
    return {
        f"{index[station]}-{index[other]}": line
        for station, other in sorted(driven)
        if (line := roads.between(station, other))
    }


def _plan_data(incident: Incident, plan: ScoredPlan, minutes: list[float]) -> dict[str, Any]:
    """Places go by their index in the travel table. A load is given at each of `minutes`."""
    scene = scene_of(incident)
    index = scene.travel.index
    title = say(plan.title)
    if plan.estimated_minutes:
        title = _("{plan} (some times estimated)", plan=plan.title)
    return {
        "title": title,
        "colour": plan.colour,
        "loads": {
            index[name]: [round(load or 0, 2) for load in loads]
            for name, loads in load_over_time(scene, plan.outcome, minutes).items()
        },
        "trips": [
            {
                "path": [index[trip.origin], index[trip.station], index[trip.hospital]],
                "times": [trip.set_off_min, trip.at_station_min, trip.depart_min, trip.arrive_min],
                "care": trip.care_min,
                "triage": TRIAGES.index(trip.triage),
                "air": trip.kind == "helicopter",
            }
            for trip in plan.outcome.trips
        ],
    }
