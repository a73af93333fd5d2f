"""The Open menu: samples, and the incidents saved in the workspace."""

from collections.abc import Callable
from datetime import datetime
from functools import partial

import streamlit as st
from babel.dates import format_datetime

from core import Incident, InputError
from core.formats.incident_json import exercise_json
from core.formats.incidents import load_sample
from core.formats.samples import SAMPLES, sample_text
from core.model.incident import FORMAT
from core.store.workspace import DocumentListing
from core.text import msg
from core.text.catalogue import ENGLISH, languages
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident, load_saved, open_incident, open_saved
from dashboard.app.state.stored import as_stored, from_stored
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages
from dashboard.widgets.results_workbook import file_stem

MOST_DELETED_SHOWN = 3
LONGEST_LABEL = 40


def draw_open_menu(opened: OpenIncident) -> None:
    """The workspace is read only while the menu is open."""
    menu = st.popover(_("Open"), key=opened.key("open"), on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(horizontal=True, wrap=False, width=690):
        with st.container(width=310, gap="xsmall"):
            _new(opened)
        with st.container(gap="xsmall"):
            try:
                _saved(opened)
            except InputError as error:
                st.error(as_markdown(str(error)))


def _new(opened: OpenIncident) -> None:
    st.caption(_("Samples, with invented capacities and casualties"))
    for name, sample in SAMPLES.items():
        if not sample.drill:
            st.button(say(sample.title), on_click=open_sample, args=(name,), width="stretch")
    st.caption(_("Your own"))
    st.button(_("Start an empty incident"), on_click=_open_empty, width="stretch")


def open_sample(name: str) -> None:
    """Make the sample with this name the tab's open incident."""
    open_incident(load_sample(name), name)


def _open_empty() -> None:
    start = datetime.now().replace(second=0, microsecond=0)
    open_incident(Incident(format=FORMAT, name=_("New incident"), start=start))


def _saved(opened: OpenIncident) -> None:
    entries = {entry.id: entry for entry in LAUNCH.workspace.listed(OpenIncident.KIND)}
    st.caption(_("Saved on this computer, at every change"))
    if entries:
        with st.container(height=min(250, 34 + 28 * len(entries))):
            number = st.radio(
                _("Saved incidents"),
                list(entries),
                index=list(entries).index(opened.document) if opened.document in entries else 0,
                format_func=lambda n: _label(entries[n]),
                label_visibility="collapsed",
            )
        _actions(opened, entries[number])
    for entry in LAUNCH.workspace.listed(OpenIncident.KIND, deleted=True)[:MOST_DELETED_SHOWN]:
        label = _undo_label(entry.name)
        restore = partial(_attempt, partial(LAUNCH.workspace.set_deleted, entry.id, False))
        st.button(label, key=f"restore-{entry.id}", on_click=restore, type="tertiary")


def _undo_label(name: str) -> str:
    return as_markdown(_("Undo deleting {name}", name=say(sample_text(name))[:LONGEST_LABEL]))


def _label(entry: DocumentListing) -> str:
    locale = language() if language() in languages() else ENGLISH
    changed = format_datetime(datetime.fromisoformat(entry.changed), "dd MMM HH:mm", locale=locale)
    return f"{as_markdown(say(sample_text(entry.name))[:LONGEST_LABEL])} :gray[{changed}]"


def _actions(opened: OpenIncident, entry: DocumentListing) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        for label, action in (
            (_("Open it"), open_saved),
            (_("Copy"), _copy),
            (_("Delete"), _delete),
        ):
            st.button(
                label,
                on_click=_attempt,
                args=(partial(action, entry.id),),
                type="primary" if action is open_saved else "secondary",
            )
        st.download_button(
            _("Export"),
            lambda: exercise_json(load_saved(entry.id, is_reload=True).work.exercise),
            f"{file_stem(entry.name)}.json",
            on_click="ignore",
        )
    key = opened.key(f"rename-{entry.id}-{entry.revision}-{language()}")
    rename = partial(_attempt, lambda: _rename(opened, entry.id, st.session_state[key]))
    st.text_input(_("Rename"), say(sample_text(entry.name)), key=key, on_change=rename)


def _attempt(action: Callable[[], object]) -> None:
    with messages.reporting("open"):
        action()


def _stored(number: int) -> tuple[Incident, int]:
    stored = LAUNCH.workspace.read(number, OpenIncident.KIND)
    if stored is None:
        raise InputError(msg("That incident is no longer in the workspace."))
    return from_stored(Incident, stored.body, OpenIncident.KIND), stored.revision


def _rename(opened: OpenIncident, number: int, name: str) -> None:
    target = opened if number == opened.document else load_saved(number, is_reload=True)
    target.change(target.incident.replace(name=name))


def _copy(number: int) -> None:
    incident = _stored(number)[0]
    copy = incident.replace(name=_("{name} (copy)", name=say(sample_text(incident.name))[:200]))
    LAUNCH.workspace.create(OpenIncident.KIND, copy.name, as_stored(copy), original=as_stored(copy))


def _delete(number: int) -> None:
    LAUNCH.workspace.set_deleted(number, True)
    if st.session_state["opened"].document == number:
        others = LAUNCH.workspace.listed(OpenIncident.KIND)
        if others:
            opened = open_saved(others[0].id)
        else:
            opened = open_incident(load_sample("crash"), "crash")
        opened.news = msg("Deleted. You can undo that under Open.")
