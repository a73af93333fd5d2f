"""Travel times from one place, given beside estimated."""

import re
from collections import defaultdict
from functools import partial
from typing import Any, get_args

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.model import Kind, Place
from core.model.edits import set_leg
from core.places.osrm import THIS_COMPUTER, with_road_times
from core.places.times import Travel
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.widgets import messages
from dashboard.widgets.editors import grid

GIVEN = {"ambulance": msg("By ambulance, given"), "helicopter": msg("By helicopter, given")}
ESTIMATED = {
    "ambulance": msg("By ambulance, estimated"),
    "helicopter": msg("By helicopter, estimated"),
}


def draw_travel_editor(opened: OpenIncident) -> None:
    """The minutes from one chosen place to all others, and the offer to ask OSRM."""
    names = place_names(opened.incident.places)
    if len(names) < 2:
        st.info(_("Add a station and a hospital first, under the map."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        origin = st.selectbox(
            _("From", context="place"), list(names), format_func=names.__getitem__, width=280
        )
        st.caption(
            _(
                "Minutes with siren, both ways. Where you give none, the estimate from the "
                "straight-line distance counts."
            )
        )
    name = f"travel-{list(names).index(origin)}"
    grid.draw_grid(opened, name, partial(_table, origin), partial(_apply, origin), growable=False)
    _road_times(opened)


def _road_times(opened: OpenIncident) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        server = st.text_input(
            _("Your OSRM server"), placeholder="http://localhost:5000", width=280
        )
        asked = st.button(_("Get road times"), disabled=not server.strip())
        st.caption(_("They replace the given ambulance times, and stay in the incident."))
    if asked:
        with messages.reporting("roads"), st.spinner(_("Asking the server")):
            if LAUNCH.offline and not re.match(THIS_COMPUTER, server.strip()):
                raise InputError(
                    msg("Surgeboard was started with --offline, so it asks no other computer.")
                )
            incident, notes = with_road_times(opened.incident, server)
            opened.change(incident)
            messages.confirm("roads", joined(notes))
        st.rerun()
    messages.draw_message("roads")


def _destinations(origin: str, incident: Incident) -> list[Place]:
    return [p for p in (*incident.hospitals, *incident.stations, *incident.bases) if p.id != origin]


def _table(origin: str, incident: Incident) -> tuple[pd.DataFrame, dict[str, Any]]:
    travel, estimate = scene_of(incident).travel, Travel(incident.model_copy(update={"travel": ()}))
    places, start = _destinations(origin, incident), scene_of(incident).places[origin].position
    columns: dict[str, Any] = {"to": [place.label for place in places]}
    config = {"to": st.column_config.TextColumn(_("To", context="place"), disabled=True)}
    for kind in get_args(Kind):
        given = [
            travel.minutes(origin, p.id, kind) if travel.is_given(origin, p.id, kind) else None
            for p in places
        ]
        columns[f"{kind}_min"] = pd.Series(given, dtype="float64")
        columns[kind] = pd.Series(
            [
                estimate.minutes(origin, p.id, kind) if p.position and start else None
                for p in places
            ],
            dtype="float64",
        )
        config[f"{kind}_min"] = st.column_config.NumberColumn(say(GIVEN[kind]))
        config[kind] = st.column_config.NumberColumn(
            say(ESTIMATED[kind]), format="%.0f", disabled=True
        )
    return pd.DataFrame(columns), config


def _apply(origin: str, base: Incident, edits: grid.Edits) -> Incident:
    places = _destinations(origin, base)
    changes: dict[str, dict[str, float | None]] = defaultdict(dict)
    for edit, minutes in edits.items():
        changes[places[edit.row].id][edit.column] = minutes
    return set_leg(base, origin, changes)
