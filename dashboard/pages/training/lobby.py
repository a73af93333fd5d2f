"""Before an exercise: choose one, script it, or go back to an earlier attempt."""

import streamlit as st

from core.algorithms.registry import ALGORITHMS
from core.exercise import drill
from core.exercise.state import State, Step
from core.files.incidents import load_sample
from core.referee import scene_of
from dashboard.drawing.kpi_table import kpi_html
from dashboard.pages.training import trainer
from dashboard.pages.training.drill_view import Picks
from dashboard.pages.training.result_view import result_of
from dashboard.state import attempts
from dashboard.state.desk import Desk, open_incident
from dashboard.text import wording
from dashboard.text.language import _, say
from dashboard.text.shown import Shown
from dashboard.text.style import INK
from dashboard.widgets import messages
from sample_data import SAMPLES

MOST_COMPARED = 5
DRILL_SPEED = 10


def start_drill(desk: Desk) -> None:
    """At the first decision."""
    with messages.reporting("exercise"):
        state = State(desk.incident)
        first = 0.0 if drill.can_decide(state) else drill.wait(state).at_min
        desk.attempt = attempts.start(
            desk.document, desk.incident, [Step(at_min=first, speed=DRILL_SPEED)]
        )
        desk.kept(Picks).clear()


def _start_sample(name: str) -> None:
    start_drill(open_incident(load_sample(name), name, resume=True))


def _start_live(desk: Desk, algorithm: str) -> None:
    with messages.reporting("exercise"):
        desk.attempt = attempts.start(desk.document, desk.incident, (), algorithm)
        attempts.go_live(desk.attempt)


def draw_lobby(desk: Desk) -> None:
    incident = desk.incident
    placed = bool(incident.stations and incident.hospitals)
    messages.draw_message("exercise")
    ready, own, live = st.columns(3, border=True)
    with ready:
        st.markdown(_("**Ready-made drills**, from easy to hard"))
        for name, sample in SAMPLES.items():
            if sample.drill:
                st.button(
                    say(sample.title),
                    on_click=_start_sample,
                    args=(name,),
                    width="stretch",
                    wrap=True,
                )
    with own:
        st.markdown(_("**A drill on the open incident**"))
        st.caption(
            _(
                "You see only what is known by then, and send every vehicle yourself. "
                "At the end you are scored against an adviser who knew no more than you."
            )
        )
        usable = placed and bool(scene_of(incident).due)
        st.button(
            _("Start a drill"),
            type="primary",
            on_click=start_drill,
            args=(desk,),
            disabled=not usable,
        )
    with live:
        st.markdown(_("**A live exercise**, with field and hospital roles"))
        titles = {
            name: say(method.title) for name, method in ALGORITHMS.items() if not method.timed
        }
        names = list(titles)
        algorithm = st.selectbox(
            _("Proposals by"), names, names.index("medtoc"), titles.__getitem__
        )
        st.button(
            _("Start a live exercise"),
            on_click=_start_live,
            args=(desk, algorithm),
            disabled=not placed,
        )
    if not placed:
        st.info(_("The open incident needs a station and a hospital first."))
        return
    with st.expander(_("For the trainer: script events")):
        trainer.script(desk)
    _earlier(desk)


def _earlier(desk: Desk) -> None:
    sessions = attempts.attempts_on(desk.document)
    states = {number: session.state() for number, session in sessions.items()}
    with st.container(horizontal=True):
        for number, state in states.items():
            name = sessions[number].setup.label
            label = (
                _("See {attempt}", attempt=name)
                if state.ended
                else _("Go on with {attempt}", attempt=name)
            )
            st.button(label, on_click=setattr, args=(desk, "attempt", number))
    ended = [number for number, state in states.items() if state.ended][-MOST_COMPARED:]
    if ended:
        plans = [Shown(sessions[n].setup.label, INK, result_of(states[n])) for n in ended]
        st.html(kpi_html(desk.incident, plans, wording.HEADLINES), width=400 + 130 * len(plans))
        if any(states[number].incident != states[ended[-1]].incident for number in ended):
            st.caption(_("These attempts did not all meet the same patients and events."))
