"""Making a move from a button, and the clock of a live exercise."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core.training import drill
from core.training.session import Session
from core.training.state import State, Step
from dashboard.app import poller
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.templates import render
from dashboard.app.text.language import _
from dashboard.widgets import controls, messages

SPEEDS = (1, 2, 5, 10, 30, 60)
TICK_SECONDS = 0.4


def act(session: Session, move: Callable[[State], Step]) -> None:
    """Make a move from the session's latest state. A refusal shows as a message on the page."""
    with messages.reporting("exercise"):
        session.act(move)


def setting(session: Session, **values: object) -> None:
    """Make a step that only sets fields of `Step`, such as `running` or `speed`, as of now."""
    act(session, lambda state: Step.from_dict({"at_min": state.now, **values}))


def clock(opened: OpenIncident, session: Session, state: State, version: int) -> None:
    """The time, and whether and how fast it runs."""
    poller.watch(
        st.container(width=110),
        TICK_SECONDS,
        draw=partial(_draw_time, session),
        is_outdated=partial(_is_outdated, session, state, version),
    )
    st.button(
        _("Pause") if state.running else _("Run the clock"),
        key="run-clock",
        on_click=setting,
        args=(session,),
        kwargs={"running": not state.running},
    )
    controls.select(
        _("Speed"),
        {speed: _("{speed} × speed", speed=speed) for speed in SPEEDS},
        int(state.speed),
        lambda speed: setting(session, speed=speed),
        key=opened.key(f"speed-{session.setup.name}"),
        label_visibility="collapsed",
        width=125,
    )


def _is_outdated(session: Session, shown: State, version: int) -> bool:
    """Whether someone made a move since `shown`, or the clock has reached the next change."""
    departures = (trip.depart_min for trip in shown.outcome.trips if trip.depart_min > shown.now)
    change = min([*departures, *filter(None, [drill.next_change(shown)])], default=None)
    now = session.state().now
    return session.version != version or (change is not None and now >= change)


def _draw_time(session: Session) -> None:
    state = session.state()
    st.html(render("training/clock.html", time=state.incident.clock(state.now)))
