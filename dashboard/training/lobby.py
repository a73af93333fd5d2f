"""Before a session: choose one, script it, or go back to an earlier attempt."""

import json
from collections.abc import Callable
from functools import partial

import streamlit as st

from core import InputError
from core.algorithms.registry import ALGORITHMS
from core.formats.incidents import load_sample
from core.formats.samples import SAMPLES
from core.referee import scene_of
from core.store.workspace import Document
from core.text import msg
from core.training.script import LEVEL_NAMES, LEVELS, Level, scripted
from core.training.session import Session
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident, open_incident, open_saved
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.training import attempts, classes, teacher, trainer
from dashboard.widgets import messages, saved_names, unsaved_inputs
from dashboard.widgets.incident_form import draw_incident_form

MOST_COMPARED = 8
# What a drill can be on, beside a sample. `ORIGIN` is offered after a debrief: see `origin_of`.
OPEN, ORIGIN, ANYWHERE = "open", "origin", "anywhere"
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
    origin = attempts.origin_of(opened.document)
    drill, live = st.columns([5, 2], border=True)
    with drill:
        _drill_form(opened, origin)
    with live:
        st.markdown(_("**A live exercise**, with field and hospital roles"))
        st.caption(_("On the open incident. Phones report patients, and get a hospital proposed."))
        titles = {
            name: say(method.title) for name, method in ALGORITHMS.items() if not method.timed
        }
        algorithm = unsaved_inputs.choice(
            _("Proposals by"), titles, PROPOSALS_BY, key="proposals-by"
        )
        st.button(_("Start a live exercise"), on_click=_start_live, args=(opened, algorithm))
    if origin:
        _earlier(origin.id, partial(_open_origin, origin))
    _earlier(opened.document, partial(_same, opened))
    if opened.incident.stations and opened.incident.hospitals:
        with st.expander(_("For the trainer: script events"), key="script-events"):
            trainer.script(opened)


def _usual_source(opened: OpenIncident, origin: Document | None) -> str:
    """What the user was last busy with, and otherwise a drill in their region, or the first."""
    drills = [name for name, sample in SAMPLES.items() if sample.drill]
    if origin:
        sample = json.loads(origin.view or "{}").get("sample")
        return sample if sample in drills else ORIGIN
    if opened.sample and opened.sample in drills:
        return opened.sample
    if opened.sample is None or opened.undoable() or attempts.attempts_on(opened.document):
        return OPEN
    return ANYWHERE if region_in_use() else drills[0]


def _drill_form(opened: OpenIncident, origin: Document | None) -> None:
    st.markdown(_("**A drill**: you are the dispatcher, and know only what has been reported"))
    titles = {name: say(sample.title) for name, sample in SAMPLES.items() if sample.drill}
    usual = _usual_source(opened, origin)
    if origin and usual == ORIGIN:
        titles[ORIGIN] = as_markdown(saved_names.short_name(origin.name))
    titles |= {OPEN: _("The open incident"), ANYWHERE: _("A new one, at a place of your choice")}
    left, right = st.columns(2)
    with left:
        source = unsaved_inputs.choice(
            _("Incident"), titles, usual, key=opened.key("drill-source"), widget=st.radio
        )
    with right:
        levels = {level: LEVEL_NAMES[level] for level in LEVELS}
        level = unsaved_inputs.choice(
            _("Level", context="of a drill"), levels, key="drill-level", widget=st.radio
        )
    opening: Callable[[], OpenIncident] = partial(_open_sample, source)
    if source == OPEN:
        opening = partial(_same, opened)
    elif origin and source == ORIGIN:
        opening = partial(_open_origin, origin)
    elif source == ANYWHERE:
        opening = draw_incident_form()
    with st.container(horizontal=True):
        start = partial(_start_drill, opening, level)
        st.button(_("Start a drill"), type="primary", on_click=start, args=(False,))
        st.button(_("Start it for a class"), on_click=start, args=(True,))


def _same(opened: OpenIncident) -> OpenIncident:
    return opened


def _open_origin(origin: Document) -> OpenIncident:
    """The user never chose to leave it, so its Reset keeps its meaning."""
    return open_saved(origin.id, is_reload=True)


def _open_sample(name: str) -> OpenIncident:
    return open_incident(load_sample(name), name, resume=True)


def _go_on(opening: Callable[[], OpenIncident], number: int, session: Session) -> None:
    with messages.reporting("exercise"):
        opening().attempt = number
        if session.setup.live and not session.ended and LAUNCH.live is None:
            attempts.go_live(number)


def _earlier(document: int | None, opening: Callable[[], OpenIncident]) -> None:
    """The sessions on one incident, which `opening` puts in this tab."""
    own = attempts.attempts_on(document)
    with st.container(horizontal=True):
        for number, session in (own | classes.classes_on(document)).items():
            label = _("Go on with {attempt}", attempt=session.setup.label)
            if session.ended:
                label = _("See {attempt}", attempt=session.setup.label)
            st.button(
                label, key=f"session-{number}", on_click=_go_on, args=(opening, number, session)
            )
    ended = [session for session in own.values() if session.ended][-MOST_COMPARED:]
    if ended:
        teacher.draw_table(ended, teacher.assessed(ended))
        if any(session.peek().faced != ended[-1].peek().faced for session in ended):
            st.caption(_("These attempts did not all meet the same patients and events."))
