"""Training: dispatch against the clock, alone or as a live exercise."""

from dataclasses import dataclass

import streamlit as st

from core.exercise import drill
from core.exercise.session import Session
from core.exercise.state import State
from core.text import joined
from dashboard.launch import LAUNCH
from dashboard.pages.training import drill_view, live, lobby, moves, result_view, trainer
from dashboard.state import attempts
from dashboard.state.desk import Desk, current_desk
from dashboard.text.language import _, say
from dashboard.widgets import assignments, toolbar
from sample_data import sample_text


@dataclass
class _Arrival:
    """A tab opens the running live exercise by itself, but only once."""

    saw_live: bool = False


def draw_page() -> None:
    desk = current_desk()
    sessions = attempts.attempts_on(desk.document)
    arrival = desk.kept(_Arrival)
    if LAUNCH.live in sessions and not arrival.saw_live:
        desk.attempt, arrival.saw_live = desk.attempt or LAUNCH.live, True
    if desk.attempt not in sessions or desk.attempt is None:
        with toolbar.row(desk):
            pass
        lobby.draw_lobby(desk)
        return
    session = sessions[desk.attempt]
    if session.setup.live and not session.ended and LAUNCH.live is None:
        attempts.go_live(desk.attempt)
    state = session.state()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        name = joined([sample_text(state.incident.name), session.setup.label], ", ")
        toolbar.title(say(name), say(sample_text(state.incident.notes)))
        if not state.ended:
            _controls(desk, session, state)
        st.button(
            _("Leave"), on_click=_leave, args=(desk, session), help=_("It is saved as it stands.")
        )
    if state.ended:
        result_view.draw_result(desk, session, state)
        if not session.setup.live:
            result_view.go_back(desk, session, state)
    elif session.setup.live:
        if LAUNCH.live != desk.attempt:
            st.button(
                _("Phones now reach another exercise. Switch them to this one"),
                on_click=attempts.go_live,
                args=(desk.attempt,),
            )
        live.draw_live_view(desk, session, state)
    else:
        drill_view.draw_drill(desk, session, state)
        if state.revealed and (best := result_view.hindsight(state.incident)):
            st.subheader(_("The best plan, in hindsight"), anchor=False)
            assignments.draw_assignments(Desk(state.incident, state.incident), [best])


def _controls(desk: Desk, session: Session, state: State) -> None:
    moves.clock(desk, session, state)
    if session.setup.live:
        live.join()
    else:
        drill_view.controls(desk, session, state)
    with st.popover(_("Trainer")), st.container(width=560):
        trainer.fire(desk, session, state)
        if not session.setup.live:
            result_view.go_back(desk, session, state)
            st.button(
                _("Reveal the best plan, under the map"),
                on_click=moves.setting,
                args=(session,),
                kwargs={"revealed": True},
                disabled=state.revealed,
            )
    st.button(
        _("Finish"),
        type="primary" if not session.setup.live and drill.is_over(state) else "secondary",
        on_click=moves.setting,
        args=(session,),
        kwargs={"ended": True},
    )


def _leave(desk: Desk, session: Session) -> None:
    if session.state().running and not session.setup.live:
        moves.setting(session, running=False)
    desk.attempt = None
