"""Travel times from one place, given beside estimated."""

import re
from functools import partial
from typing import Any, get_args

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.editing.row_actions import set_travel_times, take_road_times
from core.editing.work import Done, StoredWork
from core.model import Kind, Place
from core.model.errors import no_such
from core.places.osrm import THIS_COMPUTER, with_road_times
from core.places.times import Travel
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.widgets import controls, messages
from dashboard.widgets.editors import grid
from dashboard.widgets.editors.grid_edits import Changes

SERVER = "osrm-server"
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
        picked, pick = controls.remembered(opened.key("travel-from"), "")
        origin = picked if picked in names else next(iter(names))
        label = _("From", context="place")
        controls.select(label, names, origin, pick, key=opened.key("travel-from"), width=280)
        st.caption(
            _(
                "Minutes with siren, both ways. Where you give none, the estimate from the "
                "straight-line distance counts."
            )
        )
    table, action = partial(_table, origin), partial(_edit, origin)
    grid.draw_grid(opened, "travel", table, action, subject=origin, growable=False)
    _road_times(opened)


def _road_times(opened: OpenIncident) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        server = controls.value(
            st.text_input,
            _("Your OSRM server"),
            *controls.remembered(SERVER, ""),
            key=SERVER,
            placeholder="http://localhost:5000",
            width=280,
        )
        st.button(
            _("Get road times"),
            disabled=not server.strip(),
            on_click=messages.reported("roads", _ask_server),
            args=(opened,),
        )
        st.caption(_("They replace the given ambulance times, and stay in the incident."))
    messages.draw_message("roads")


def _ask_server(opened: OpenIncident) -> None:
    server = controls.remembered(SERVER, "")[0]
    if LAUNCH.offline and not re.match(THIS_COMPUTER, server.strip()):
        raise InputError(
            msg("Surgeboard was started with --offline, so it asks no other computer.")
        )
    with st.spinner(_("Asking the server")):
        with_roads, notes = with_road_times(opened.incident, server)
    known = set(opened.incident.travel)
    opened.do(take_road_times, [leg for leg in with_roads.travel if leg not in known])
    messages.confirm("roads", joined(notes))


def _destinations(origin: str, incident: Incident) -> list[Place]:
    return [p for p in (*incident.hospitals, *incident.stations, *incident.bases) if p.id != origin]


def _table(origin: str, work: StoredWork) -> grid.Table:
    incident = work.incident
    if origin not in scene_of(incident).places:
        raise InputError(no_such("place", origin))
    travel, estimate = scene_of(incident).travel, Travel(incident.model_copy(update={"travel": ()}))
    places, start = _destinations(origin, incident), scene_of(incident).places[origin].position
    columns: dict[str, Any] = {"to": [place.label for place in places]}
    config = {"to": st.column_config.TextColumn(_("To", context="place"), disabled=True)}
    for kind in get_args(Kind):
        given = [
            travel.minutes(origin, p.id, kind) if travel.is_given(origin, p.id, kind) else None
            for p in places
        ]
        columns[f"{kind}_min"] = grid.number_cells(given)
        columns[kind] = pd.Series(
            [
                estimate.minutes(origin, p.id, kind) if p.position and start else None
                for p in places
            ],
            dtype="float64",
        )
        config[f"{kind}_min"] = grid.number_column(say(GIVEN[kind]))
        config[kind] = st.column_config.NumberColumn(
            say(ESTIMATED[kind]), format="%.0f", disabled=True
        )
    return grid.Table([place.id for place in places], pd.DataFrame(columns), config)


def _edit(origin: str, work: StoredWork, changes: Changes) -> Done[StoredWork]:
    minutes = {
        destination: {field: grid.number_in(cell, field) for field, cell in cells.items()}
        for destination, cells in changes.changed.items()
    }
    return set_travel_times(work, origin, minutes)
