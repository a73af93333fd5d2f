"""Picking algorithms and their parameters. It follows from the registry alone."""

from dataclasses import dataclass
from itertools import groupby

import streamlit as st

from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm, Parameter
from core.algorithms.solver import SECONDS, SEED
from dashboard.state.desk import MOST_PICKS, Desk
from dashboard.text.language import _, say
from dashboard.widgets.own_picks import draw_own_picks

MOST_SECONDS = 600


@dataclass
class _Groups:
    """Those that were open at first, so that a tick does not fold or unfold one."""

    opened: set[str] | None = None


def draw_picker(desk: Desk) -> None:
    with (
        st.popover(_("Plans to compare"), key=desk.key("picker")),
        st.container(width=520, gap="xsmall"),
    ):
        count = len(desk.picks) + len(desk.own_picks)
        st.caption(_("Pick one to {most}. You have {count}.", most=MOST_PICKS, count=count))
        draw_own_picks(desk)
        groups = desk.kept(_Groups)
        opened = groups.opened = groups.opened or {ALGORITHMS[name].group for name in desk.picks}
        for group, methods in groupby(ALGORITHMS.values(), key=lambda method: method.group):
            with st.expander(say(group), expanded=group in opened):
                for method in methods:
                    _method(desk, method)


def _method(desk: Desk, method: Algorithm) -> None:
    picked = method.name in desk.picks
    # A log may take its place, and a new key shows that.
    key = desk.key(f"pick-{method.name}-{len(desk.own_picks)}")

    def ticked() -> None:
        if st.session_state[key] != (method.name in desk.picks):
            desk.toggle(method.name)

    with st.container(gap="xxsmall"):
        st.checkbox(
            f"**{say(method.title)}**",
            value=picked,
            key=key,
            on_change=ticked,
            disabled=len(desk.picks) == 1 if picked else not desk.free_colours,
        )
        st.caption(say(method.summary))
        parameters = [*method.parameters, *[SECONDS] * method.timed, *[SEED] * method.seeded]
        if picked and parameters:
            with st.container(horizontal=True):
                for parameter in parameters:
                    _parameter(desk, method, parameter)


def _parameter(desk: Desk, method: Algorithm, parameter: Parameter) -> None:
    options, key = (
        desk.options.setdefault(method.name, {}),
        desk.key(f"{method.name}-{parameter.name}"),
    )
    number = type(parameter.default)
    st.number_input(
        say(parameter.label),
        min_value=number(parameter.low),
        max_value=number(MOST_SECONDS if parameter is SECONDS else parameter.high),
        value=number(options.get(parameter.name, parameter.default)),
        step=number(1),
        format="%d" if number is int else "%g",
        help=parameter.help and say(parameter.help),
        key=key,
        on_change=lambda: options.update({parameter.name: st.session_state[key]}),
        width=150,
    )
