"""Before a session: choose one, script it, or go back to an earlier attempt."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from core import InputError
from core.algorithms.registry import ALGORITHMS
from core.formats.incidents import load_sample
from core.formats.samples import SAMPLES
from core.referee import scene_of
from core.scenarios import MOST_CASUALTIES, invent
from core.scenarios.kinds import KINDS
from core.text import msg
from core.training.script import LEVEL_NAMES, LEVELS, Level, scripted
from dashboard.app.state.open_incident import OpenIncident, open_incident
from dashboard.app.text.language import _, language, say
from dashboard.training import attempts, classes, teacher, trainer
from dashboard.widgets import messages

MOST_COMPARED = 8
OPEN, ANYWHERE = "open", "anywhere"
PROPOSALS_BY = "soonest"
_UNPLACED = msg("The open incident needs a station and a hospital first.")


def _start_drill(opening: Callable[[], OpenIncident], level: Level, for_class: bool) -> None:
    with messages.reporting("exercise"):
        opened = opening()
        if not (opened.incident.stations and opened.incident.hospitals):
            raise InputError(_UNPLACED)
        if not scene_of(opened.incident).due:
            raise InputError(msg("Nobody in this incident needs transport."))
        real, script = scripted(opened.incident, level)
        if for_class:
            opened.attempt = classes.start(opened.document, real, script)
        else:
            opened.attempt = attempts.start(opened.document, real, script=script)


def _start_live(opened: OpenIncident, algorithm: str) -> None:
    with messages.reporting("exercise"):
        if not (opened.incident.stations and opened.incident.hospitals):
            raise InputError(_UNPLACED)
        opened.attempt = attempts.start(opened.document, opened.incident, (), algorithm)
        attempts.go_live(opened.attempt)


def draw_lobby(opened: OpenIncident) -> None:
    """The forms that start a drill or a live exercise, and this incident's earlier sessions."""
    messages.draw_message("exercise")
    drill, live = st.columns([5, 2], border=True)
    with drill:
        _drill_form(opened)
    with live:
        st.markdown(_("**A live exercise**, with field and hospital roles"))
        st.caption(_("On the open incident. Phones report patients, and get a hospital proposed."))
        titles = {
            name: say(method.title) for name, method in ALGORITHMS.items() if not method.timed
        }
        names = list(titles)
        algorithm = st.selectbox(
            _("Proposals by"), names, names.index(PROPOSALS_BY), titles.__getitem__
        )
        st.button(_("Start a live exercise"), on_click=_start_live, args=(opened, algorithm))
    _earlier(opened)
    if opened.incident.stations and opened.incident.hospitals:
        with st.expander(_("For the trainer: script events")):
            trainer.script(opened)


def _drill_form(opened: OpenIncident) -> None:
    st.markdown(_("**A drill**: you are the dispatcher, and know only what has been reported"))
    titles = {name: say(sample.title) for name, sample in SAMPLES.items() if sample.drill}
    if opened.sample in titles:
        first = opened.sample
    elif opened.sample is None or opened.undoable():
        first = OPEN
    else:
        first = next(iter(titles))
    titles |= {OPEN: _("The open incident"), ANYWHERE: _("A new one, at a place of your choice")}
    left, right = st.columns(2)
    source = left.radio(_("Incident"), list(titles), list(titles).index(first or OPEN), titles.get)
    levels = {level: say(LEVEL_NAMES[level]) for level in LEVELS}
    level = right.radio(_("Level", context="of a drill"), LEVELS, format_func=levels.__getitem__)
    opening: Callable[[], OpenIncident] = partial(_open_sample, source)
    if source == OPEN:
        opening = partial(_same, opened)
    elif source == ANYWHERE:
        opening = _anywhere_form()
    with st.container(horizontal=True):
        start = partial(_start_drill, opening, level)
        st.button(_("Start a drill"), type="primary", on_click=start, args=(False,))
        st.button(_("Start it for a class"), on_click=start, args=(True,))


def _same(opened: OpenIncident) -> OpenIncident:
    return opened


def _open_sample(name: str) -> OpenIncident:
    return open_incident(load_sample(name), name, resume=True)


def _anywhere_form() -> Callable[[], OpenIncident]:
    """The values are read at the click, as a box that still has the focus reports only then."""
    titles = {name: say(kind.title) for name, kind in KINDS.items()}
    with st.container(horizontal=True):
        st.text_input(_("Town or coordinates"), key="make-place")
        kind = st.selectbox(_("What happens"), list(titles), format_func=titles.__getitem__)
        st.number_input(_("Casualties"), 1, MOST_CASUALTIES, 20, key="make-size", width=130)
        st.number_input(_("Seed"), 0, 10**6, key="make-seed", width=130)
    st.caption(_("The hospitals are real. Capacities, vehicles and casualties are invented."))

    def opening() -> OpenIncident:
        place, size, seed = (st.session_state[f"make-{name}"] for name in ("place", "size", "seed"))
        if not place.strip():
            raise InputError(msg("Type a town first."))
        return open_incident(invent(place, kind, size, seed, language()), resume=True)

    return opening


def _earlier(opened: OpenIncident) -> None:
    own = attempts.attempts_on(opened.document)
    with st.container(horizontal=True):
        for number, session in (own | classes.classes_on(opened.document)).items():
            label = _("Go on with {attempt}", attempt=session.setup.label)
            if session.ended:
                label = _("See {attempt}", attempt=session.setup.label)
            st.button(label, on_click=setattr, args=(opened, "attempt", number))
    ended = [session for session in own.values() if session.ended][-MOST_COMPARED:]
    if ended:
        teacher.draw_table(ended, teacher.assessed(ended))
        if any(session.peek().faced != ended[-1].peek().faced for session in ended):
            st.caption(_("These attempts did not all meet the same patients and events."))
