"""Picking algorithms and their parameters. It follows from the registry alone."""

from dataclasses import dataclass, replace
from itertools import groupby

import streamlit as st

from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm, Parameter
from core.algorithms.solver import SECONDS, SEED
from dashboard.app.state.open_incident import MOST_PICKS, OpenIncident
from dashboard.app.text.language import _, say
from dashboard.widgets import controls, messages
from dashboard.widgets.own_picks import draw_own_picks
from dashboard.widgets.parameter_box import draw_parameter

MOST_SECONDS = 600


@dataclass
class _Groups:
    """Those that were open at first, so that a tick does not fold or unfold one."""

    expanded: set[str] | None = None


def draw_picker(opened: OpenIncident) -> None:
    """The menu of plans to compare. The last picked method cannot be unticked."""
    with (
        st.popover(_("Plans to compare"), key=opened.key("picker")),
        st.container(width=520, gap="xsmall"),
    ):
        count = len(opened.picks) + len(opened.shown_own_picks)
        st.caption(_("Pick one to {most}. You have {count}.", most=MOST_PICKS, count=count))
        draw_own_picks(opened)
        groups = opened.kept(_Groups)
        if not groups.expanded:
            groups.expanded = {ALGORITHMS[name].group for name in opened.picks}
        for group, methods in groupby(ALGORITHMS.values(), key=lambda method: method.group):
            with st.expander(say(group), expanded=group in groups.expanded):
                for method in methods:
                    _method(opened, method)


def _method(opened: OpenIncident, method: Algorithm) -> None:
    picked = method.name in opened.picks

    def ticked(wanted: bool) -> None:
        if wanted != (method.name in opened.picks):
            opened.toggle(method.name)

    is_last_pick = picked and len(opened.picks) == 1
    lacks_room = not picked and not opened.free_colours
    with st.container(gap="xxsmall"):
        controls.value(
            st.checkbox,
            f"**{say(method.title)}**",
            picked,
            ticked,
            key=opened.key(f"pick-{method.name}"),
            disabled=is_last_pick or lacks_room,
        )
        st.caption(say(method.summary))
        parameters = list(method.parameters)
        if method.timed:
            parameters.append(replace(SECONDS, high=MOST_SECONDS))
        if method.seeded:
            parameters.append(SEED)
        if picked and parameters:
            with st.container(horizontal=True):
                for parameter in parameters:
                    _parameter(opened, method, parameter)
            messages.draw_message(_spot(method))


def _spot(method: Algorithm) -> str:
    return f"parameters-{method.name}"


def _parameter(opened: OpenIncident, method: Algorithm, parameter: Parameter) -> None:
    def keep(value: float) -> None:
        opened.options.setdefault(method.name, {})[parameter.name] = value

    draw_parameter(
        parameter,
        opened.options.get(method.name, {}).get(parameter.name, parameter.default),
        keep,
        key=opened.key(f"{method.name}-{parameter.name}"),
        spot=_spot(method),
    )
