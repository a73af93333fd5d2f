"""Print: the pack's parts to download, each alone or all in one."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.scenarios.quality import as_on_the_cards
from core.text import joined, msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, in_this_language, say
from dashboard.app.text.style import as_markdown
from dashboard.exercise import pack
from dashboard.exercise.pack.cards import what_cards_lack
from dashboard.exercise.plans import await_plans, can_be_played
from dashboard.widgets.results_workbook import file_stem

PARTS = {
    pack.CARDS: (
        msg("Cards", context="pack"),
        msg("For the boards: casualties and vehicles, to cut out. Keep the later cards yourself."),
    ),
    pack.TEAM: (
        msg("Team"),
        msg("For the players: the first call, a map, hospitals, vehicles and their forms."),
    ),
    pack.CONTROL: (
        msg("Control", context="pack"),
        msg("For you: the timetable, the right answers, one good plan and the scorecard."),
    ),
    pack.LOG: (
        msg("Log in Excel"),
        msg("For a scribe. Drop the filled-in file at the top of this page for its debrief."),
    ),
}


def draw_print(opened: OpenIncident) -> None:
    """What holds the good plan can be had when the search has ended."""
    incident = opened.incident
    if not can_be_played(incident):
        return
    top, parts, remarks = st.container(), st.container(), st.container()
    with remarks:
        if lacks := what_cards_lack(as_on_the_cards(incident)):
            st.info(as_markdown(joined(lacks, "\n")))
        plans = await_plans(opened)
    makers, stem = pack.pack_of(incident, plans), file_stem(incident.name)
    with top, st.container(horizontal=True, vertical_alignment="center"):
        everything = partial(pack.zipped, makers) if plans else None
        _download(_("Download everything"), everything, f"{stem}.zip", is_main=True)
        st.caption(_("Open a part in your browser and print it on A4. It needs no internet."))
    for column, (name, (title, holds)) in zip(
        parts.columns(4, border=True), PARTS.items(), strict=True
    ):
        with column:
            _download(say(title), makers.get(name), f"{stem}-{name}")
            st.markdown(as_markdown(holds))


def _download(
    label: str, make: Callable[[], bytes] | None, name: str, *, is_main: bool = False
) -> None:
    st.download_button(
        label,
        in_this_language(make) if make else b"",
        name,
        type="primary" if is_main else "secondary",
        on_click="ignore",
        disabled=make is None,
    )
