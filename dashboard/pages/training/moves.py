"""Making a move from a button, and the clock of a live exercise."""

from collections.abc import Callable

import streamlit as st

from core.exercise import drill
from core.exercise.session import Session
from core.exercise.state import State, Step
from dashboard.state.desk import Desk
from dashboard.text.language import _, language
from dashboard.widgets import messages

SPEEDS = (1, 2, 5, 10, 30, 60)


def act(session: Session, move: Callable[[State], Step]) -> None:
    with messages.reporting("exercise"):
        session.act(move)


def setting(session: Session, **values: object) -> None:
    act(session, lambda state: Step.from_dict({"at_min": state.now, **values}))


def clock(desk: Desk, session: Session, state: State, version: int) -> None:
    """The time, and whether and how fast it runs."""
    with st.container(width=110):
        _ticking(session, state, version)

    def speed_chosen() -> None:
        if st.session_state[key] != session.state().speed:
            setting(session, speed=st.session_state[key])

    st.button(
        _("Pause") if state.running else _("Run the clock"),
        key="run-clock",
        on_click=setting,
        args=(session,),
        kwargs={"running": not state.running},
    )
    key = desk.key(f"speed-{session.setup.name}-{state.speed}-{language()}")
    titles = {speed: _("{speed} × speed", speed=speed) for speed in SPEEDS}
    st.selectbox(
        _("Speed"),
        SPEEDS,
        index=SPEEDS.index(int(state.speed)),
        format_func=titles.__getitem__,
        key=key,
        on_change=speed_chosen,
        label_visibility="collapsed",
        width=125,
    )


@st.fragment(run_every=0.4)
def _ticking(session: Session, shown: State, version: int) -> None:
    state = session.state()
    change = drill.next_change(shown)
    leaving = (t.depart_min for t in shown.outcome.trips if t.depart_min > shown.now)
    change = min([*leaving, *filter(None, [change])], default=None)
    stale = session.version != version or (change is not None and state.now >= change)
    if stale and st.session_state.get("page_drawn"):
        st.rerun()
    st.html(f'<div class="sb-clock">{state.incident.clock(state.now)}</div>')
