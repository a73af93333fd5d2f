"""A map of an incident or a region, with the bar that adds or moves a place."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError
from core.editing.place_actions import add_place, move_place
from core.places.positions import SeveralTowns, find_place
from core.places.roads.legs import is_road_leg
from core.places.towns import Position
from core.text import joined, msg
from dashboard.app.state.saved_work import SavedWork
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.widgets import controls, messages, place_box
from dashboard.widgets.map.frame import NOWHERE_YET, Box, first_view
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.map.spots import is_sketch, spots_of

ADDITIONS = {
    "stations": msg("Add a new station"),
    "hospitals": msg("Add a new hospital"),
    "bases": msg("Add a new ambulance base"),
}
NEW_NAMES = {
    "stations": msg("Station {name}"),
    "hospitals": msg("Hospital {name}"),
    "bases": msg("Ambulance base {name}"),
}
SPOT = "place"
# A part of the incident, and the id of the place to move or None for a new one.
Placing = tuple[str, str | None]


@dataclass
class _MapView:
    """`box` was last drawn with `spots`. `placing` is what a click on the map does, if anything."""

    box: Box | None = None
    spots: set[Position] = field(default_factory=set)
    placing: Placing | None = None


def draw_place_map(
    opened: SavedWork,
    layer: dict[str, Any],
    height: int,
    parts: Sequence[str] = tuple(ADDITIONS),
    bar_spot: DeltaGenerator | None = None,
) -> None:
    """The bar offers the places of these `parts`, such as "hospitals".

    It stands under the map, unless it is given a `bar_spot`.
    """
    kept, choices = opened.kept(_MapView), _placings(opened, parts)
    if kept.placing not in choices:
        kept.placing = None
    # Under the map, a choice between namesakes would lie below the screen.
    question_spot = st.container()
    show_map(
        _view(opened),
        layer | {"placing": kept.placing is not None},
        key=opened.key("map"),
        height=height,
        on_click=partial(_clicked, opened),
    )
    with bar_spot or st.container():
        _place_bar(opened, choices, question_spot)
    messages.draw_message(opened.key(SPOT))


def _view(opened: SavedWork) -> Box:
    """Kept across edits, unless a new place lies beyond what was drawn, or several out of view."""
    kept = opened.kept(_MapView)
    incident, view = opened.incident, kept.box
    every = spots_of(incident)
    own = (every[place.id] for place in (*incident.stations, *incident.hospitals))
    spots = {spot for spot in own if spot}
    new = spots - kept.spots
    if (
        view is None
        or view == NOWHERE_YET
        or view.sketch != is_sketch(incident)
        or not all(map(view.surroundings.holds, new))
        or (len(new) > 1 and not all(map(view.holds, new)))
    ):
        view = first_view(incident)
    kept.box, kept.spots = view, spots
    return Box(*view)


def _placings(opened: SavedWork, parts: Sequence[str]) -> dict[Placing, str]:
    choices: dict[Placing, str] = {(part, None): ADDITIONS[part] for part in parts}
    for part in parts:
        choices |= {
            (part, p.id): _("Move {name} ({code})", name=p.label, code=p.id)
            for p in getattr(opened.incident, part)
        }
    return choices


def _place_bar(
    opened: SavedWork, choices: dict[Placing, str], question_spot: DeltaGenerator
) -> None:
    kept = opened.kept(_MapView)

    def choose(placing: Placing | None) -> None:
        kept.placing = placing

    typed, remember = controls.remembered(opened.key("place-text"), "")

    near = next((p.position for p in opened.incident.places if p.position), None)

    def take(text: str) -> None:
        # Text that is refused or in doubt stays in the box, to be corrected or asked about.
        remember(text)
        if text.strip() and kept.placing:
            with messages.reporting(opened.key(SPOT)), suppress(SeveralTowns):
                _put(opened, kept.placing, *find_place(text.strip(), near))
                remember("")

    hint = _("Town or coordinates")
    if kept.placing:
        hint = _("Click the map, or type a town or coordinates")
    with st.container(horizontal=True, wrap=False):
        controls.select(
            _("Add or move a place"),
            choices,
            kept.placing,
            choose,
            key=opened.key("placing"),
            placeholder=_("Add or move a place"),
            label_visibility="collapsed",
        )
        controls.value(
            st.text_input,
            _("Town or coordinates"),
            typed,
            take,
            key=opened.key("place-text"),
            placeholder=hint,
            disabled=not kept.placing,
            label_visibility="collapsed",
        )
        if kept.placing:
            st.button(_("Done", context="placing"), on_click=choose, args=(None,))
    if kept.placing:
        with question_spot:
            place_box.ask_which(typed, take, opened.key("place-text"), near)


def _clicked(opened: SavedWork) -> None:
    click = (st.session_state.get(opened.key("map")) or {}).get("last_clicked")
    placing = opened.kept(_MapView).placing
    if click and placing:
        with messages.reporting(opened.key(SPOT)):
            if is_sketch(opened.incident):
                raise InputError(
                    msg("This is a sketch and not a map, so type a town or coordinates.")
                )
            # The map repeats to the east and west, so a click can lie beyond 180 degrees.
            longitude = (click["lng"] + 180) % 360 - 180
            _put(opened, placing, (click["lat"], longitude))


def _put(
    opened: SavedWork, placing: Placing, position: Position, town: str = "", aside: str = ""
) -> None:
    """A move ends here. Adding goes on, so that the next click adds the next place."""
    part, name = placing
    lat, lon = round(position[0], 5), round(position[1], 5)
    if name is None:
        label = say(NEW_NAMES[part].fill(name=town or len(getattr(opened.incident, part)) + 1))
        opened.do(add_place, part, label, (lat, lon))
        label = getattr(opened.incident, part)[-1].label
        news = [msg("Added {name} at {position}.", name=label, position=f"{lat}, {lon}"), aside]
        if part == "hospitals":
            news.append(
                msg("It has no capacity limit until you give one in the table of hospitals.")
            )
    else:
        opened.do(move_place, part, name, (lat, lon))
        opened.kept(_MapView).placing = None
        label = place_names(opened.incident.places)[name]
        news = [msg("Moved {name} to {position}.", name=label, position=f"{lat}, {lon}"), aside]
        given = (leg for leg in opened.incident.travel if not is_road_leg(leg))
        if any(name in (leg.origin, leg.destination) for leg in given):
            news.append(msg("Its given travel times stay as they were."))
    messages.confirm(opened.key(SPOT), joined(sentence for sentence in news if sentence))
