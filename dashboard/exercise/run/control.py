"""The teams that play the open incident, and one team's control screen."""

from urllib.parse import urlencode

import streamlit as st

from core.training.session import Session
from core.training.whiteboard.entries import standing
from dashboard.app import poller
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, language, n_, say
from dashboard.app.text.style import as_markdown
from dashboard.exercise.run import to_debrief
from dashboard.training import runs
from dashboard.training.invitation import invite
from dashboard.training.web import access
from dashboard.widgets import messages
from dashboard.widgets.form import Form

SPOT = "run"
SCREEN_HEIGHT = 520
LOOK_SECONDS = 1.0
# In the tab's address, so that a reload finds the same team.
IN_ADDRESS = "team"


def shown_team(opened: OpenIncident) -> int | None:
    """The number of the run in the tab's address, if it is one of this incident's."""
    wanted = st.query_params.get(IN_ADDRESS)
    return next((one for one in runs.runs_on(opened.document) if str(one) == wanted), None)


def draw_run(opened: OpenIncident) -> None:
    """The control screen of the team in the address, or else the list of teams."""
    sessions, number = runs.runs_on(opened.document), shown_team(opened)
    if number is None or sessions[number].ended:
        _draw_teams(opened, sessions)
    else:
        _draw_control(opened, number, sessions[number])


def _show(number: int | None) -> None:
    messages.clear(SPOT)
    if number is None:
        st.query_params.pop(IN_ADDRESS, None)
    else:
        st.query_params[IN_ADDRESS] = str(number)


def _draw_teams(opened: OpenIncident, sessions: dict[int, Session]) -> None:
    form = Form(opened.key("new-run"))

    def start() -> None:
        opened.catch_up()
        _show(runs.start(opened.document, opened.incident, form.entered("team", "")))
        form.clear()

    st.write(
        _(
            "The team plays on the whiteboards and decides everything. You keep the clock and "
            "enter what they do. When you stop, the debrief is ready."
        )
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = say(runs.TEAM.fill(number=len(sessions) + 1))
        form.text("team", _("The team's name"), placeholder=usual, width=260)
        st.button(
            _("Open the control screen"), type="primary", on_click=messages.reported(SPOT, start)
        )
    messages.draw_message(SPOT)
    for number, session in reversed(sessions.items()):
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            _draw_team(opened, number, session)


def _draw_team(opened: OpenIncident, number: int, session: Session) -> None:
    state = session.peek()
    time = state.incident.clock(int(state.now))
    status = _("stopped at {time}", time=time) if state.ended else _("still playing")
    count = len(standing(state.entries.values(), "departure"))
    departures = n_("{count} departure", "{count} departures", count)
    st.markdown(f"**{as_markdown(session.setup.label)}**: {as_markdown(status)}, {departures}")
    if not state.ended:
        st.button(_("Go on"), key=f"go-on-{number}", on_click=_show, args=(number,))
        return
    label, run = _("Debrief"), (opened, number, session)
    if to_debrief.is_edited(opened, session) and to_debrief.log_of_run(opened, number) is None:
        st.caption(_("The incident was edited after this team began."), width="content")
        as_played = messages.reported(SPOT, to_debrief.debrief_as_played)
        st.button(_("Debrief it as played"), key=f"played-{number}", on_click=as_played, args=run)
        label = _("Debrief it on the edited incident")
    debrief = messages.reported(SPOT, to_debrief.debrief)
    st.button(label, key=f"debrief-{number}", on_click=debrief, args=run)


def _link(screen: str, number: int, **more: object) -> str:
    query = {"code": access.drill_code(screen, number), "language": language(), **more}
    return f"/run?{urlencode(query)}"


def _draw_control(opened: OpenIncident, number: int, session: Session) -> None:
    st.iframe(_link(access.CONTROL, number, embedded=1), height=SCREEN_HEIGHT)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(_("Teams"), on_click=_show, args=(None,), help=_("The clock goes on meanwhile."))
        st.link_button(_("View for the room"), _link(access.ROOM, number))
        st.link_button(_("In its own window"), _link(access.CONTROL, number))
        menu = st.popover(_("Phones and tablets"), key="run-phones", on_change="rerun")
        if menu.open:
            screens = {_("Observer"): access.OBSERVER, _("Scribe"): access.CONTROL}
            with menu, st.container(width=600):
                invite({title: _link(screen, number) for title, screen in screens.items()})
        st.space("stretch")
        menu = st.popover(
            _("Stop", context="exercise"), key="run-stop", on_change="rerun", type="primary"
        )
        if menu.open:
            with menu, st.container(width=400):
                _draw_stop(opened, number, session)
    messages.draw_message(SPOT)
    poller.watch(st.container(), LOOK_SECONDS, is_outdated=lambda: session.ended)


def _draw_stop(opened: OpenIncident, number: int, session: Session) -> None:
    def stop() -> None:
        session.end()
        opened.catch_up()
        if not to_debrief.is_edited(opened, session):
            to_debrief.debrief(opened, number, session)

    st.write(
        _(
            "The clock stops for good, and the entries become this team's log. Casualties without "
            "a departure count as not transported. You can still correct the log under Debrief."
        )
    )
    st.button(_("Stop and debrief"), type="primary", on_click=messages.reported(SPOT, stop))
