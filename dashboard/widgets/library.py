"""The Open menu: samples, and the incidents saved in the workspace."""

import json
from datetime import datetime
from functools import partial

import streamlit as st

from core import InputError
from core.editing.incident_actions import rename_incident
from core.editing.work import SHELVES, StoredWork
from core.formats.incident_json import exercise_json
from core.formats.incidents import load_sample
from core.formats.samples import SAMPLES, sample_text
from core.model.practice import new_work
from core.store.workspace import DocumentListing
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.navigation import go_to
from dashboard.app.state.open_incident import OpenIncident, load_saved, open_incident, open_saved
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import controls, messages, saved_names, unsaved_inputs
from dashboard.widgets.results_workbook import file_stem

MOST_DELETED_SHOWN = 3
# Of an incident's name within that of its copy, in characters.
LONGEST_NAME = 200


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
                messages.draw_error(error)


def _new(opened: OpenIncident) -> None:
    st.caption(_("Samples, with invented capacities and casualties"))
    for name, sample in SAMPLES.items():
        if not sample.drill:
            st.button(say(sample.title), on_click=open_sample, args=(name,), width="stretch")
    st.caption(_("Your own"))
    st.button(_("Import or paste tables"), on_click=go_to, args=("import",), width="stretch")
    st.button(_("Start an empty incident"), on_click=_open_empty, width="stretch")


def open_sample(name: str) -> None:
    """Make the sample with this name the tab's open incident."""
    open_incident(load_sample(name), name)


def _open_empty() -> None:
    start = datetime.now().replace(second=0, microsecond=0)
    open_incident(new_work(_("New incident"), start=start))


def _saved(opened: OpenIncident) -> None:
    entries = saved_names.entries_beside(opened)
    st.caption(_("Saved on this computer, at every change"))
    if entries:
        with st.container(height=min(250, 34 + 28 * len(entries))):
            number = unsaved_inputs.choice(
                _("Saved incidents"),
                {number: entry.label for number, entry in entries.items()},
                opened.document,
                key=opened.key("saved"),
                widget=st.radio,
                label_visibility="collapsed",
            )
        _actions(opened, entries[number].listing)
    for entry in LAUNCH.workspace.listed(OpenIncident.KIND, deleted=True)[:MOST_DELETED_SHOWN]:
        st.button(
            as_markdown(_("Undo deleting {name}", name=saved_names.short_name(entry.name))),
            key=f"restore-{entry.id}",
            on_click=messages.reported("open", LAUNCH.workspace.set_deleted),
            args=(entry.id, False),
            type="tertiary",
        )


def _actions(opened: OpenIncident, entry: DocumentListing) -> None:
    with st.container(horizontal=True, gap="xsmall"):
        open_it = messages.reported("open", partial(open_saved, entry.id))
        st.button(_("Open it"), on_click=open_it, type="primary")
        st.button(_("Copy"), on_click=messages.reported("open", _copy), args=(opened, entry.id))
        st.button(_("Delete"), on_click=messages.reported("open", _delete), args=(entry.id,))
        st.download_button(
            _("Export"),
            lambda: exercise_json(load_saved(entry.id, is_reload=True).work.exercise),
            f"{file_stem(entry.name)}.json",
            on_click="ignore",
        )
    controls.value(
        st.text_input,
        _("Rename"),
        say(sample_text(entry.name)),
        messages.reported("open", partial(_rename, opened, entry.id)),
        key=opened.key(f"rename-{entry.id}"),
    )


def _as_it_is_now(opened: OpenIncident, number: int) -> OpenIncident:
    """Reaching an incident in this way is no opening, so its Reset keeps its meaning."""
    if number != opened.document:
        return load_saved(number, is_reload=True)
    opened.catch_up()
    return opened


def _rename(opened: OpenIncident, number: int, name: str) -> None:
    target = _as_it_is_now(opened, number)
    target.do(rename_incident, name)
    if target is not opened and target.problem:
        raise InputError(target.problem)


def _copy(opened: OpenIncident, number: int) -> None:
    """With all its records and picks, but a history of its own. The tab goes on in the copy."""
    work = _as_it_is_now(opened, number).work
    name = _("{name} (copy)", name=say(sample_text(work.incident.name))[:LONGEST_NAME])
    copy = OpenIncident(work.with_incident(work.incident.replace(name=name)))
    copy.catch_up()
    if copy.document is None:
        raise InputError(copy.problem or "")
    if original := LAUNCH.workspace.read(number, OpenIncident.KIND):
        LAUNCH.workspace.set_view(copy.document, _view_of_copy(original.view, work, copy.work))
    open_saved(copy.document)
    messages.confirm("open", msg("You are now in the copy. Attempts stay with the original."))


def _view_of_copy(stored_view: str, original: StoredWork, copy: StoredWork) -> str:
    """A log or a plan's copy is picked by its id, and has another id in the copy."""
    new_keys = {
        f"{shelf.kind}-{old}": f"{shelf.kind}-{new}"
        for shelf in SHELVES
        for old, new in zip(original.all(shelf), copy.all(shelf), strict=True)
    }
    view = json.loads(stored_view or "{}")
    picks = view.get("own_picks", {})
    view["own_picks"] = {new_keys.get(key, key): colour for key, colour in picks.items()}
    return json.dumps(view)


def _delete(number: int) -> None:
    LAUNCH.workspace.set_deleted(number, True)
    if st.session_state["opened"].document == number:
        others = LAUNCH.workspace.listed(OpenIncident.KIND)
        if others:
            opened = open_saved(others[0].id)
        else:
            opened = open_incident(load_sample("crash"), "crash")
        opened.news = msg("Deleted. You can undo that under Open.")
