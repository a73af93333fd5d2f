"""Travel times from one place, given beside estimated."""

from functools import partial
from typing import Any, get_args

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.editing.row_actions import set_travel_times
from core.editing.work import Done, StoredWork
from core.model import Kind, Place
from core.model.assumed import FILLS
from core.model.errors import no_such
from core.places.roads import uses_roads, with_road_times
from core.places.roads.notes import DriveSources, Source, road_notes
from core.places.times import Travel
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.dispatch.editors.road_sources import draw_road_sources
from dashboard.widgets import banners, controls
from dashboard.widgets.editors import grid
from dashboard.widgets.editors.grid_edits import Changes

SOURCES: dict[Source, str] = {
    "log": msg("The log", context="source of a time"),
    "made_up": msg("Nothing: made up"),
    "main_roads": msg("Main roads"),
    "extract": msg("Your OpenStreetMap file"),
    "boat": msg("No road: boat assumed"),
    "straight_line": msg("Straight line"),
}
GIVEN = {"ambulance": msg("By ambulance, given"), "helicopter": msg("By helicopter, given")}
ESTIMATED = {
    "ambulance": msg("By ambulance, estimated"),
    "helicopter": msg("By helicopter, estimated"),
}


def draw_travel_editor(opened: OpenIncident) -> None:
    """The minutes from one chosen place to all others, and the offer of road times."""
    names = place_names(opened.incident.places)
    if len(names) < 2:
        st.info(_("Add a station and a hospital first, under the map."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        picked, pick = controls.remembered(opened.key("travel-from"), "")
        origin = picked if picked in names else next(iter(names))
        label = _("From", context="place")
        controls.select(label, names, origin, pick, key=opened.key("travel-from"), width=280)
        st.caption(_("Minutes with siren, both ways. Where you give none, the estimate counts."))
    table, action = partial(_table, origin), partial(_edit, origin)
    grid.draw_grid(opened, "travel", table, action, subject=origin, growable=False)
    notes = road_notes(opened.incident)
    if notes:
        st.html(banners.quiet(joined(notes)))
    draw_road_sources(opened)


def _destinations(origin: str, incident: Incident) -> list[Place]:
    return [p for p in (*incident.hospitals, *incident.stations, *incident.bases) if p.id != origin]


def _given_and_estimated(incident: Incident, origin: str) -> tuple[Incident, Incident]:
    """With only the given times, and with only the estimates, which count if those are cleared."""
    given, estimated = [], []
    for leg in incident.travel:
        if origin not in (leg.origin, leg.destination):
            continue
        if any("ambulance_min" in FILLS[code] for code in leg.assumed):
            given.append(leg.replace(ambulance_min=None))
            estimated.append(leg.replace(helicopter_min=None))
        else:
            given.append(leg)
    # Not validated, as places without a position may be left without a time.
    stated = incident.model_copy(update={"travel": tuple(given)})
    ours = incident.model_copy(update={"travel": tuple(estimated)})
    if uses_roads(incident) and all(place.position for place in incident.places):
        ours = with_road_times(ours, of_places={origin})
    return stated, ours


def _table(origin: str, work: StoredWork) -> grid.Table:
    incident = work.incident
    if origin not in scene_of(incident).places:
        raise InputError(no_such("place", origin))
    stated, estimated = _given_and_estimated(incident, origin)
    travel, estimate = Travel(stated), Travel(estimated)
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
                estimate.minutes(origin, p.id, kind)
                if (p.position and start) or estimate.is_given(origin, p.id, kind)
                else None
                for p in places
            ],
            dtype="float64",
        )
        config[f"{kind}_min"] = grid.number_column(say(GIVEN[kind]))
        config[kind] = st.column_config.NumberColumn(
            say(ESTIMATED[kind]), format="%.0f", disabled=True
        )
    sources = DriveSources(estimated)
    columns["source"] = [say(SOURCES[sources.between(origin, place.id)]) for place in places]
    config["source"] = st.column_config.TextColumn(_("Drive estimated from"), disabled=True)
    return grid.Table([place.id for place in places], pd.DataFrame(columns), config)


def _edit(origin: str, work: StoredWork, changes: Changes) -> Done[StoredWork]:
    minutes = {
        destination: {field: grid.number_in(cell, field) for field, cell in cells.items()}
        for destination, cells in changes.changed.items()
    }
    return set_travel_times(work, origin, minutes)
