"""The main map, with the choice of plan and the bar that adds or moves a place."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from core import InputError
from core.model.edits import add_rows, change_row
from core.model.scored_plan import ScoredPlan
from core.places.positions import find_place
from core.places.towns import Position
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages
from dashboard.widgets.map.frame import NOWHERE_YET, Box, first_view
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.map.spots import is_sketch, spots_of

HEIGHT = 490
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
# A part of the incident, and the id of the place to move or None for a new one.
Action = tuple[str, str | None]


@dataclass
class _MapView:
    """`plan` is the title of the one that the user picked. `box` was last drawn with `spots`."""

    plan: str | None = None
    box: Box | None = None
    spots: set[Position] = field(default_factory=set)


def _action_key(opened: OpenIncident) -> str:
    """The browser holds a choice by its label, so each language has a widget of its own."""
    return opened.key(f"place-action-{language()}")


def draw_dispatch_map(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    """The map shows one of `plans`: the best, until the user picks another."""
    plan = _chosen_plan(opened, plans)
    placing = st.session_state.get(_action_key(opened)) is not None
    layer = incident_layer(opened.incident, plan) | {"placing": placing}
    show_map(
        _view(opened),
        layer,
        key=opened.key("map"),
        height=HEIGHT,
        on_click=lambda: _clicked(opened),
    )
    _place_bar(opened, placing)
    messages.draw_message("place")


def _chosen_plan(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> ScoredPlan | None:
    """The best plan, until the user picks another."""
    best = max(plans, key=lambda plan: plan.outcome.merit(opened.goal), default=None)
    shown = next((plan for plan in plans if plan.title == opened.kept(_MapView).plan), best)
    # Buttons, as a widget with a value would report it as the user's choice while plans come in.
    with st.container(horizontal=True, gap="xsmall", key="map-plans"):
        for plan in plans:
            st.button(
                as_markdown(plan.title),
                key=f"map-plan-{plan.colour}",
                type="primary" if plan is shown else "secondary",
                on_click=setattr,
                args=(opened.kept(_MapView), "plan", plan.title),
            )
    return shown


def _view(opened: OpenIncident) -> Box:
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


def _place_bar(opened: OpenIncident, placing: bool) -> None:
    actions: dict[Action, str] = {(part, None): say(label) for part, label in ADDITIONS.items()}
    for part in ADDITIONS:
        actions |= {
            (part, p.id): _("Move {name} ({code})", name=p.label, code=p.id)
            for p in getattr(opened.incident, part)
        }
    with st.container(horizontal=True, wrap=False):
        st.selectbox(
            _("Add or move a place"),
            list(actions),
            index=None,
            format_func=lambda action: actions.get(action, ""),
            placeholder=_("Add or move a place"),
            key=_action_key(opened),
            on_change=messages.clear,
            args=("place",),
            label_visibility="collapsed",
        )
        hint = _("Town or coordinates")
        if placing:
            hint = _("Click the map, or type a town or coordinates")
        st.text_input(
            _("Town or coordinates"),
            placeholder=hint,
            key=opened.key("place-text"),
            on_change=_typed,
            args=(opened,),
            disabled=not placing,
            label_visibility="collapsed",
        )


def _clicked(opened: OpenIncident) -> None:
    click = (st.session_state.get(opened.key("map")) or {}).get("last_clicked")
    if click and st.session_state.get(_action_key(opened)):
        with messages.reporting("place"):
            if is_sketch(opened.incident):
                raise InputError(
                    msg("This is a sketch and not a map, so type a town or coordinates.")
                )
            # The map repeats to the east and west, so a click can lie beyond 180 degrees.
            longitude = (click["lng"] + 180) % 360 - 180
            _put(opened, (click["lat"], longitude))


def _typed(opened: OpenIncident) -> None:
    text = st.session_state[opened.key("place-text")].strip()
    if not text or not st.session_state.get(_action_key(opened)):
        return
    with messages.reporting("place"):
        near = next((place.position for place in opened.incident.places if place.position), None)
        _put(opened, *find_place(text, near))


def _put(opened: OpenIncident, position: Position, town: str = "", aside: str = "") -> None:
    part, name = st.session_state[_action_key(opened)]
    lat, lon = round(position[0], 5), round(position[1], 5)
    if name is None:
        label = say(NEW_NAMES[part].fill(name=town or len(getattr(opened.incident, part)) + 1))
        opened.change(add_rows(opened.incident, part, [{"name": label, "lat": lat, "lon": lon}]))
        news = [msg("Added {name} at {position}.", name=label, position=f"{lat}, {lon}"), aside]
        if part == "hospitals":
            news.append(msg("It has no capacity limit until you give one under Edit the incident."))
    else:
        opened.change(change_row(opened.incident, part, name, lat=lat, lon=lon))
        news = [msg("Moved {name} to {position}.", name=name, position=f"{lat}, {lon}"), aside]
        if any(name in (leg.origin, leg.destination) for leg in opened.incident.travel):
            news.append(msg("Its given travel times stay as they were."))
    st.session_state[_action_key(opened)] = None
    st.session_state[opened.key("place-text")] = ""
    messages.confirm("place", " ".join(say(sentence).strip() for sentence in news if sentence))
