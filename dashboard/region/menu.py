"""The saved regions: which one is in use, and renaming, deleting and starting one."""

import streamlit as st

from core import InputError
from core.editing.region_actions import rename_region
from dashboard.app.launch import LAUNCH
from dashboard.app.state.regions import OpenRegion, use_region
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.region.drop import SPOT, intake
from dashboard.widgets import controls, messages, saved_names

NONE = 0
MOST_DELETED_SHOWN = 3


def draw_menu(opened: OpenRegion) -> None:
    """The workspace is read only while the menu is open."""
    menu = st.popover(_("Your regions"), key=opened.key("regions"), on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=360, gap="xsmall"):
        draw_choice(opened)
        controls.value(
            st.text_input,
            _("Rename"),
            opened.incident.name,
            messages.reported(SPOT, lambda name: opened.do(rename_region, name)),
            key=opened.key("name"),
        )
        with st.container(horizontal=True):
            st.button(_("New region"), on_click=setattr, args=(intake(), "is_starting", True))
            st.button(
                _("Delete this one"), on_click=messages.reported(SPOT, _delete), args=(opened,)
            )


def draw_choice(opened: OpenRegion | None) -> None:
    """The saved regions to pick from, if there are any, and the last ones that were deleted."""
    try:
        entries = saved_names.entries_of(OpenRegion.KIND)
        deleted = LAUNCH.workspace.listed(OpenRegion.KIND, deleted=True)
    except InputError as error:
        messages.draw_error(error)
        return
    if entries:
        labels = {number: entry.label for number, entry in sorted(entries.items())}
        controls.select(
            _("Region in use"),
            labels | {NONE: _("No region")},
            opened.document if opened else NONE,
            messages.reported(SPOT, use_region),
            key="region-in-use",
            widget=st.radio,
        )
    for entry in deleted[:MOST_DELETED_SHOWN]:
        st.button(
            as_markdown(_("Undo deleting {name}", name=saved_names.short_name(entry.name))),
            key=f"restore-region-{entry.id}",
            on_click=messages.reported(SPOT, _restore),
            args=(entry.id,),
            type="tertiary",
        )


def _delete(opened: OpenRegion) -> None:
    use_region(None)
    if opened.document:
        LAUNCH.workspace.set_deleted(opened.document, True)


def _restore(number: int) -> None:
    LAUNCH.workspace.set_deleted(number, False)
    use_region(number)
