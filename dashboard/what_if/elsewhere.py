"""What if it happens elsewhere? At one place of the planner's choice, and all over the region."""

from dataclasses import replace

import streamlit as st

from core import Incident, Result
from core.algorithms.request import Parameter
from core.places.positions import FoundPlace
from core.text import msg
from core.what_if import sweep
from core.what_if.in_time import Case
from core.what_if.relocation import require_positions
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.what_if import answers, case_text, cases, planning_text
from dashboard.widgets import messages, place_box
from dashboard.widgets.html_table import table_html
from dashboard.widgets.map.frame import box_of
from dashboard.widgets.map.map_canvas import show_map

WEAKEST_LISTED = 6
MOST_PLACES = 1000
SPOT = "elsewhere"
RADIUS = Parameter("elsewhere-radius", msg("Within (km)"), 30, 1, sweep.MOST_RADIUS_KM, "")
PLACES = Parameter("elsewhere-places", msg("Places"), 25, 1, MOST_PLACES, "")


def draw_elsewhere(opened: OpenIncident) -> None:
    """Draw the sweep and the one move. An incident without positions raises `InputError`."""
    site, key = require_positions(opened.incident), opened.key("elsewhere-place")
    left, right = st.columns(2, gap="medium")
    with left, st.container(horizontal=True):
        radius_km = answers.ask(opened, RADIUS, SPOT)
        places = answers.ask(opened, PLACES, SPOT)
    with right:
        place = place_box.ask_place(
            _("Move the scene to"), key, site, placeholder=_("A town, or coordinates")
        )
        base = cases.base_of(opened)
        if base is None:
            return
        moved = _draw_move(opened, base, place)
    with left:
        messages.draw_message(SPOT)
        found = answers.answered(opened, _("Places"), sweep.sweep, radius_km, places, base=base)
        if found:
            answers.draw_answer(*planning_text.sweep_answer(found))
            _draw_map(opened.incident, found, moved)
    with right:
        if found and not moved and found.spots[0].share_in_time < 1:
            st.html(table_html(planning_text.spots_table(found.spots[:WEAKEST_LISTED])))
        answers.draw_assumed(opened.incident)
        answers.draw_notes(
            planning_text.move_notes(opened.incident), case_text.deadlines_text(opened.incident)
        )


def _draw_move(opened: OpenIncident, base: Result, place: FoundPlace | None) -> sweep.Spot | None:
    """Gives the place, once its comparison is on show."""
    if place is None:
        answers.leave(answers.SECOND)
        return None
    position = place.position
    name = place.name or f"{position[0]:g}, {position[1]:g}"
    move = answers.answered(
        opened, _("Plans"), sweep.compare_move, position, slot=answers.SECOND, base=base
    )
    if move is None:
        return None
    move = replace(move, here=cases.best_known(opened, Case(opened.incident, move.here)).result)
    answers.draw_answer(*planning_text.move_answer(move, name))
    st.html(table_html(planning_text.move_table(opened.incident, move, name)))
    cases.draw_open_button(move.there, name)
    return sweep.spot_of(name, position, move.there.result)


def _draw_map(incident: Incident, found: sweep.Sweep, moved: sweep.Spot | None) -> None:
    spots = [moved, *found.spots] if moved else found.spots

    def marker(spot: sweep.Spot, name: str) -> dict[str, object]:
        header, row = planning_text.spots_table([spot])
        lines = [f"{say(label)}: {say(cell)}" for label, cell in zip(header, row, strict=True)]
        return {
            "at": (spot.lat, spot.lon),
            "name": name,
            "share": spot.share_in_time,
            "chosen": spot is moved,
            "lines": lines[1:],
        }

    layer = {
        "words": {
            "bands": [_("95% or more"), "90%", "80%", "70%", _("less")],
            "here": _("Here"),
            "hospital": _("Hospital level"),
        },
        "here": marker(found.here, _("Here, times estimated") if found.is_estimated else _("Here")),
        "spots": [marker(spot, spot.name) for spot in spots],
        "hospitals": [(h.position, h.label, h.level) for h in incident.hospitals if h.available],
    }
    view = box_of([(spot.lat, spot.lon) for spot in (found.here, *spots)])
    show_map(view, layer, key="sweep-map", height=385, draw="sweep")
