"""The saved regions, and the one in use. That choice is the workspace's, so every tab shares it."""

from contextlib import suppress
from typing import ClassVar

import streamlit as st

from core import Incident, InputError
from core.editing.work import StoredWork
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.saved_work import SavedWork
from dashboard.app.state.stored import from_stored


class OpenRegion(SavedWork):
    """A region is an incident without a station or a patient, stored under a kind of its own."""

    KIND = "region"
    RECORDS: ClassVar = {KIND: Incident}


def open_region() -> OpenRegion | None:
    """The region in use, as it is stored now. Raises `InputError` if it cannot be read."""
    held: OpenRegion | None = st.session_state.get("region")
    if held and held.document is None:  # The workspace could not take it so far.
        held.catch_up()
        if held.document:
            use_region(held.document)
        return held
    number = int(LAUNCH.workspace.recall(OpenRegion.KIND) or 0)
    if not number or LAUNCH.workspace.revision(number) is None:
        return None
    if held is None or held.document != number:
        return _load(number, is_reload=True)
    held.catch_up()
    return held


def region_in_use() -> Incident | None:
    """What new work starts from. One that cannot be read counts as none; its page says why."""
    with suppress(InputError):
        if opened := open_region():
            return opened.incident
    return None


def add_region(region: Incident) -> None:
    """Save a region and put it in use. Adding the same one twice saves it once."""
    opened = st.session_state["region"] = OpenRegion(StoredWork(region))
    with suppress(InputError):
        opened.attach_earlier()
    opened.catch_up()
    if opened.document:
        LAUNCH.workspace.remember(OpenRegion.KIND, str(opened.document))


def use_region(number: int | None) -> None:
    """Put a saved region in use, or none."""
    st.session_state.pop("region", None)
    if number:
        _load(number, is_reload=False)
    LAUNCH.workspace.remember(OpenRegion.KIND, str(number or ""))


def _load(number: int, *, is_reload: bool) -> OpenRegion:
    stored = LAUNCH.workspace.read(number, OpenRegion.KIND)
    if stored is None:
        raise InputError(msg("That region is no longer in the workspace."))
    opened = OpenRegion(StoredWork(from_stored(Incident, stored.body, OpenRegion.KIND)))
    opened.attach(number, is_reload=is_reload)
    st.session_state["region"] = opened
    return opened
