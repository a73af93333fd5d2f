"""The Open menu: samples, and the incidents saved in the workspace."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

import streamlit as st
from babel.dates import format_datetime

from core import Incident, InputError
from core.files.incidents import exercise_json, load_sample
from core.model.incident import FORMAT
from core.model.log import Exercise
from core.store.workspace import Entry
from core.text import msg
from core.text.catalogue import ENGLISH, languages
from dashboard.exports.results_workbook import file_stem
from dashboard.launch import LAUNCH
from dashboard.state.children import Children
from dashboard.state.desk import Desk, open_incident, open_saved
from dashboard.state.logs import LOGS
from dashboard.state.saved import as_stored, from_stored
from dashboard.text.language import _, language, say
from dashboard.text.style import as_markdown
from dashboard.widgets import messages
from sample_data import SAMPLES, sample_text


def draw_open_menu(desk: Desk) -> None:
    menu = st.popover(_("Open"), key=desk.key("open"), on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(horizontal=True, wrap=False, width=690):
        with st.container(width=310, gap="xsmall"):
            _new(desk)
        with st.container(gap="xsmall"):
            try:
                _saved(desk)
            except InputError as error:
                st.error(as_markdown(str(error)))


def _new(desk: Desk) -> None:
    st.caption(_("Samples, with invented capacities and casualties"))
    for name, sample in SAMPLES.items():
        if not sample.drill:
            st.button(say(sample.title), on_click=open_sample, args=(name,), width="stretch")
    st.caption(_("Your own"))
    st.button(_("Start an empty incident"), on_click=_open_empty, width="stretch")


def open_sample(name: str) -> None:
    open_incident(load_sample(name), name)


def _open_empty() -> None:
    start = datetime.now().replace(second=0, microsecond=0)
    open_incident(Incident(format=FORMAT, name=_("New incident"), start=start))


def _saved(desk: Desk) -> None:
    entries = {entry.id: entry for entry in LAUNCH.workspace.listed(Desk.KIND)}
    st.caption(_("Saved on this computer, at every change"))
    if entries:
        with st.container(height=min(250, 34 + 28 * len(entries))):
            number = st.radio(
                _("Saved incidents"),
                list(entries),
                index=list(entries).index(desk.document) if desk.document in entries else 0,
                format_func=lambda n: _label(entries[n]),
                label_visibility="collapsed",
            )
        _actions(desk, entries[number])
    for entry in LAUNCH.workspace.listed(Desk.KIND, deleted=True)[:3]:
        label = _undo_label(entry.name)
        restore = partial(_attempt, partial(LAUNCH.workspace.set_deleted, entry.id, False))
        st.button(label, key=f"restore-{entry.id}", on_click=restore, type="tertiary")


def _undo_label(name: str) -> str:
    return as_markdown(_("Undo deleting {name}", name=say(sample_text(name))[:40]))


def _label(entry: Entry) -> str:
    locale = language() if language() in languages() else ENGLISH
    changed = format_datetime(datetime.fromisoformat(entry.changed), "dd MMM HH:mm", locale=locale)
    return f"{as_markdown(say(sample_text(entry.name))[:40])} :gray[{changed}]"


def _actions(desk: Desk, entry: Entry) -> None:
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
            lambda: exercise_json(Exercise(_stored(entry.id)[0], LOGS.values_under(entry.id))),
            f"{file_stem(entry.name)}.json",
            on_click="ignore",
        )
    key = desk.key(f"rename-{entry.id}-{entry.revision}-{language()}")
    rename = partial(_attempt, lambda: _rename(desk, entry.id, st.session_state[key]))
    st.text_input(_("Rename"), say(sample_text(entry.name)), key=key, on_change=rename)


def _attempt(action: Callable[[], object]) -> None:
    with messages.reporting("open"):
        action()


def _stored(number: int) -> tuple[Incident, int]:
    stored = LAUNCH.workspace.read(number, Desk.KIND)
    if stored is None:
        raise InputError(msg("That incident is no longer in the workspace."))
    return from_stored(Incident, stored.body, Desk.KIND), stored.revision


def _rename(desk: Desk, number: int, name: str) -> None:
    if number == desk.document:
        desk.change(desk.incident.replace(name=name))
    else:
        incident, revision = _stored(number)
        LAUNCH.workspace.save(number, revision, name, as_stored(incident.replace(name=name)))


def _copy(number: int) -> None:
    incident = _stored(number)[0]
    copy = incident.replace(name=_("{name} (copy)", name=say(sample_text(incident.name))[:200]))
    LAUNCH.workspace.create(Desk.KIND, copy.name, as_stored(copy), original=as_stored(copy))


def _delete(number: int) -> None:
    LAUNCH.workspace.set_deleted(number, True)
    if st.session_state["desk"].document == number:
        others = LAUNCH.workspace.listed(Desk.KIND)
        desk = open_saved(others[0].id) if others else open_incident(load_sample("crash"), "crash")
        desk.news = msg("Deleted. You can undo that under Open.")


def undo_delete(children: Children[Any], desk: Desk) -> None:
    if last := children.last_deleted(desk):
        restore = partial(_attempt, partial(LAUNCH.workspace.set_deleted, last[0], False))
        st.button(_undo_label(last[1]), on_click=restore, type="tertiary")
