"""Training: dispatch against the clock, alone, as a class or as a live exercise."""

from dataclasses import dataclass
from urllib.parse import urlencode

import streamlit as st

from core.exercise.session import Session
from core.exercise.state import State
from core.text import joined
from dashboard.api import access
from dashboard.launch import LAUNCH
from dashboard.pages.training import live, lobby, moves, result_view, teacher, trainer
from dashboard.pages.training.invitation import invite
from dashboard.state import attempts, classes
from dashboard.state.desk import Desk, current_desk
from dashboard.text.assumptions import notes_of
from dashboard.text.language import _, language, say
from dashboard.widgets import assignments, messages, toolbar
from sample_data import sample_text

DRILL_HEIGHT = 600


@dataclass
class _Arrival:
    """A tab opens the attempt in its address, or the running live exercise, but only once."""

    arrived: bool = False
    saw_live: bool = False


def _chosen(desk: Desk, sessions: dict[int, Session]) -> Session | None:
    """It is kept in the tab's address, so that a reload finds it and another browser does not."""
    arrival, wanted = desk.kept(_Arrival), st.query_params.get("attempt", "")
    if not arrival.arrived and wanted.isdecimal():
        desk.attempt = desk.attempt or int(wanted[:15])
    arrival.arrived = True
    if LAUNCH.live in sessions and not arrival.saw_live:
        desk.attempt, arrival.saw_live = desk.attempt or LAUNCH.live, True
    session = sessions.get(desk.attempt or 0)
    if session and wanted != str(desk.attempt):
        st.query_params["attempt"] = str(desk.attempt)
    elif wanted and not session:
        del st.query_params["attempt"]
    return session


def draw_page() -> None:
    desk = current_desk()
    groups = classes.classes_on(desk.document)
    session = _chosen(desk, attempts.attempts_on(desk.document) | groups)
    if session is None or desk.attempt is None:
        with toolbar.row(desk):
            pass
        lobby.draw_lobby(desk)
        return
    number, incident = desk.attempt, session.setup.incident
    row = st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall")
    with row:
        name = joined([sample_text(incident.name), session.setup.label], ", ")
        toolbar.title(say(name), say(notes_of(incident)))
    if number in groups:
        with row:
            teacher.controls(number)
        teacher.draw_class(number)
    elif session.ended:
        with row:
            result_view.controls(desk, session)
        result_view.draw_result(session)
    elif session.setup.live:
        if LAUNCH.live is None:
            attempts.go_live(number)
        version, state = session.versioned()
        with row:
            _live_controls(desk, session, state, version)
        if LAUNCH.live != number:
            st.button(
                _("Phones now reach another exercise. Switch them to this one"),
                on_click=attempts.go_live,
                args=(number,),
            )
        live.draw_live_view(desk, session, state)
    else:
        with row:
            _drill_controls(desk, session)
        _draw_drill(number, session)
    row.button(_("Leave"), on_click=_leave, args=(desk,), help=_("It is saved as it stands."))


def _leave(desk: Desk) -> None:
    desk.attempt = None
    messages.clear("exercise")


def _live_controls(desk: Desk, session: Session, state: State, version: int) -> None:
    moves.clock(desk, session, state, version)
    menu = st.popover(_("Join"), key="join", on_change="rerun")
    if menu.open:
        roles = {"field": _("Field role"), "hospital": _("Hospital role")}
        with menu, st.container(width=600):
            invite({title: f"/{role}?code={access.code_of(role)}" for role, title in roles.items()})
            st.caption(
                _("Tags and other programs use the field's code; see the manual on live exercises.")
            )
    with st.popover(_("Trainer")), st.container(width=560):
        trainer.fire(state.known, lambda: [session], _("Fire it now"))
    with st.popover(_("Finish")), st.container(width=380):
        st.write(
            _(
                "Phones can then report no more. The proposals count as carried out, and patients "
                "not yet reported do not count."
            )
        )
        st.button(_("Finish now"), type="primary", on_click=moves.act, args=(session, State.ending))


def _drill_controls(desk: Desk, session: Session) -> None:
    menu = st.popover(_("Trainer"), key="trainer", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=560):
        trainer.fire(session.peek().known, lambda: [session], _("Fire it now"))
        messages.draw_message("exercise")
        result_view.go_back(desk, session)
        st.button(
            _("Reveal the best plan, under the map"),
            on_click=moves.setting,
            args=(session,),
            kwargs={"revealed": True},
            disabled=session.peek().revealed,
        )


def _draw_drill(number: int, session: Session) -> None:
    """The same page that a trainee in a class gets."""
    code = access.drill_code(access.ATTEMPT, number)
    query = urlencode({"code": code, "language": language(), "embedded": 1})
    st.iframe(f"/drill?{query}", height=DRILL_HEIGHT)
    with st.container():
        _await_end(session)
    incident = session.peek().played
    if session.peek().revealed and (best := result_view.hindsight(incident)):
        st.subheader(_("The best plan, in hindsight"), anchor=False)
        assignments.draw_assignments(Desk(incident, incident), [best])


@st.fragment(run_every=0.5)
def _await_end(session: Session) -> None:
    if session.ended and st.session_state.get("page_drawn"):
        st.rerun()
