"""Training: dispatch against the clock, alone, as a class or as a live exercise."""

from dataclasses import dataclass
from urllib.parse import urlencode

import streamlit as st

from core.editing.work import StoredWork
from core.formats.samples import sample_text
from core.text import joined
from core.training.session import Session
from core.training.state import State
from dashboard.app import poller
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.text.assumptions import notes_of
from dashboard.app.text.language import _, language, say
from dashboard.training import attempts, classes, live, lobby, moves, result_view, teacher, trainer
from dashboard.training.invitation import invite
from dashboard.training.web import access
from dashboard.widgets import assignments, messages, toolbar

DRILL_HEIGHT = 600
# A number in the address is cut to this, so that it fits the workspace's integers.
MOST_DIGITS = 15


@dataclass
class _Arrival:
    """A tab opens the attempt in its address, or the running live exercise, but only once."""

    arrived: bool = False
    saw_live: bool = False


def _chosen(opened: OpenIncident, sessions: dict[int, Session]) -> Session | None:
    """It is kept in the tab's address, so that a reload finds it and another browser does not."""
    arrival, wanted = opened.kept(_Arrival), st.query_params.get("attempt", "")
    if not arrival.arrived and wanted.isdecimal():
        opened.attempt = opened.attempt or int(wanted[:MOST_DIGITS])
    arrival.arrived = True
    if LAUNCH.live in sessions and not arrival.saw_live:
        opened.attempt, arrival.saw_live = opened.attempt or LAUNCH.live, True
    session = sessions.get(opened.attempt or 0)
    if session and wanted != str(opened.attempt):
        st.query_params["attempt"] = str(opened.attempt)
    elif wanted and not session:
        del st.query_params["attempt"]
    return session


def draw_page() -> None:
    """The lobby, or else the tab's session: a class, a result, a live exercise or a drill."""
    opened = current_incident()
    groups = classes.classes_on(opened.document)
    session = _chosen(opened, attempts.attempts_on(opened.document) | groups)
    if session is None or opened.attempt is None:
        with toolbar.row(opened):
            pass
        lobby.draw_lobby(opened)
        return
    number, incident = opened.attempt, session.setup.incident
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
            result_view.controls(opened, session)
        result_view.draw_result(session)
    elif session.setup.live:
        version, state = session.versioned()
        with row:
            _live_controls(opened, session, state, version)
        if LAUNCH.live != number:
            label = _("Phones now reach another exercise. Switch them to this one")
            if LAUNCH.live is None:
                label = _("Phones reach no exercise now. Switch them to this one")
            st.button(
                label, on_click=messages.reported("exercise", attempts.go_live), args=(number,)
            )
        live.draw_live_view(opened, session, state)
    else:
        with row:
            _drill_controls(opened, session)
        _draw_drill(number, session)
    row.button(_("Leave"), on_click=_leave, args=(opened,), help=_("It is saved as it stands."))


def _leave(opened: OpenIncident) -> None:
    opened.attempt = None
    messages.clear("exercise")


def _live_controls(opened: OpenIncident, session: Session, state: State, version: int) -> None:
    moves.clock(opened, session, state, version)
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


def _drill_controls(opened: OpenIncident, session: Session) -> None:
    menu = st.popover(_("Trainer"), key="trainer", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=560):
        trainer.fire(session.peek().known, lambda: [session], _("Fire it now"))
        messages.draw_message("exercise")
        result_view.go_back(opened, session)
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
    poller.watch(st.container(), moves.TICK_SECONDS, is_outdated=lambda: session.ended)
    incident = session.peek().played
    if not session.peek().revealed:
        return
    best = result_view.hindsight(incident)
    if best:
        st.subheader(_("The best plan, in hindsight"), anchor=False)
        assignments.draw_assignments(OpenIncident(StoredWork(incident)), [best])
