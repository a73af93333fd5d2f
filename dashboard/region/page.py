"""Region: the hospitals, posts, vehicles and times that new work starts from."""

from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.coverage.from_region import coverage_of
from core.formats.workbook import workbook_bytes
from core.places.positions import find_place
from core.places.regions import make_region
from core.text import msg
from dashboard.app.navigation import go_to
from dashboard.app.state.regions import OpenRegion, add_region, open_region
from dashboard.app.text.language import _, in_this_language, language
from dashboard.coverage.store import open_problem
from dashboard.region import drop, menu, region_text, tables
from dashboard.region.drop import SPOT, intake
from dashboard.widgets import banners, controls, messages, saved_names, toolbar
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.place_box import ask_place
from dashboard.widgets.place_map import draw_place_map
from dashboard.widgets.results_workbook import file_stem
from dashboard.widgets.tabs import open_tab

MAP_PIXELS = 490
BAR_PIXELS = 900
QUESTION_PIXELS = 640
_LEVEL_AND_CAPACITY_LINES = 2
TOWN_KEY = "region-town"


def draw_page() -> None:
    """Draw the region in use, the question that starts one, or what was dropped."""
    opened = None
    try:
        if not intake().is_starting:
            opened = open_region()
    except InputError as error:
        messages.draw_error(error)
    if intake().draft.files:
        messages.draw_message(SPOT)
        drop.draw_review(opened)
    elif opened:
        _draw_region(opened)
    else:
        _draw_question()


def _draw_question() -> None:
    with st.container(width=QUESTION_PIXELS):
        toolbar.title(_("Your region"), "")
        st.html(
            banners.verdict(
                _(
                    "Name a town, and we fill in the hospitals, posts and vehicles around it. "
                    "Correct them once, and every new drill and imported log uses them."
                )
            )
        )
        ask_place(_("Which town lies in the middle of your region?"), TOWN_KEY)
        with st.container(horizontal=True):
            st.button(
                _("Fill in my region"), type="primary", on_click=messages.reported(SPOT, _make)
            )
            if intake().is_starting:
                st.button(_("Back"), on_click=intake().finish)
        messages.draw_message(SPOT)
        drop.draw_drop_zone(None)
        if not intake().is_starting:
            menu.draw_choice(None)
        st.button(
            _("Go to Coverage: where should ambulances stand?"),
            on_click=go_to,
            args=("coverage",),
            key="to-coverage",
        )


def _make() -> None:
    """The town is read at the click, as a box that still has the focus reports only then."""
    town = controls.remembered(TOWN_KEY, "")[0].strip()
    if not town:
        raise InputError(msg("Type a town first."))
    try:
        find_place(town, None)
    except InputError:
        return  # The box itself asks which town is meant, or says why there is none.
    add_region(make_region(town, language=language()))
    intake().finish()


def _draw_region(opened: OpenRegion) -> None:
    region = opened.incident
    messages.show_saving(opened)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        toolbar.title(
            saved_names.title_of(opened, region.name),
            _("New drills and imported logs use this region. Earlier ones stay as they are."),
        )
        drop.draw_drop_zone(opened)
        menu.draw_menu(opened)
        st.download_button(
            _("Download for a colleague"),
            in_this_language(partial(workbook_bytes, region, language=language())),
            f"{file_stem(region.name)}.xlsx",
            on_click="ignore",
        )
    messages.draw_message(SPOT)
    st.html(banners.verdict(region_text.verdict(region)))
    bar_spot = st.container(width=BAR_PIXELS)
    left, right = st.columns([3, 7])
    with left:
        draw_place_map(opened, _layer(region), MAP_PIXELS, ("hospitals", "bases"), bar_spot)
    with right:
        title, tab = open_tab("region-tabs", TABS)
        with tab:
            TABS[title](opened)


def _layer(region: Incident) -> dict[str, Any]:
    """Without what a map says of a plan: the legend, and that a hospital gets no patients."""
    layer = incident_layer(region, None)
    for hospital in layer["hospitals"]:
        hospital["lines"] = hospital["lines"][:_LEVEL_AND_CAPACITY_LINES]
    return layer | {"legend": False}


def _draw_coverage(opened: OpenRegion) -> None:
    st.markdown(
        _(
            "Coverage shows where ambulances should stand to reach the most calls in time. From "
            "your region it takes the posts and their ambulances. The calls are an estimate, from "
            "the size of the towns around the posts."
        )
    )
    spot = opened.key("coverage")
    with st.container(horizontal=True):
        start = messages.reported(spot, _start_coverage)
        st.button(_("Start from this region"), type="primary", on_click=start, args=(opened,))
        st.button(_("Go on with Coverage as it was"), on_click=go_to, args=("coverage",))
    messages.draw_message(spot)


def _start_coverage(opened: OpenRegion) -> None:
    opened.catch_up()
    open_problem(coverage_of(opened.incident))
    go_to("coverage")


TABS = {
    msg("Hospitals"): tables.draw_hospitals,
    msg("Posts"): tables.draw_posts,
    msg("Vehicles"): tables.draw_vehicles,
    msg("Times"): tables.draw_times,
    msg("Coverage"): _draw_coverage,
}
