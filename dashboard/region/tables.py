"""The region's lists and times, with our guesses marked until they are changed or confirmed."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError
from core.editing.region_actions import confirm_rows, confirm_times, guessed
from core.editing.setting_labels import FOR_A_CALL
from core.editing.work import Done, StoredWork
from core.model import Problem
from core.text import joined, msg
from dashboard.app.state.regions import OpenRegion
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, n_, say
from dashboard.region.region_text import guess_words
from dashboard.widgets import banners, messages, unsaved_inputs
from dashboard.widgets.editors import grid, rows
from dashboard.widgets.editors.add_forms import draw_vehicle_form
from dashboard.widgets.editors.grid_edits import Changes
from dashboard.widgets.editors.setting_boxes import draw_setting_boxes, draw_triage_rule

HOW = msg(
    "Double-click a cell to change it, and add rows at the bottom. To remove a row, select it at "
    "the far left and press Delete."
)
CHECKED = "checked"
# By part: the columns on show, and those behind "More columns". What concerns one incident only,
# such as a closure, is in neither.
_COLUMNS = {
    "hospitals": (
        ("name", "level", "t1_per_hour", "total_per_hour", "aliases", "offers"),
        ("t1_beds", "beds", "helicopters_per_hour", "lat", "lon"),
    ),
    "bases": (("name", "lat", "lon"), ()),
    "vehicles": (
        ("id", "kind", "base", "ready_min", "carries"),
        ("role", "on_call", "seats", "load_min", "handover_min"),
    ),
}
_HEADINGS = {
    ("vehicles", "ready_min"): msg("Ready after"),
}
_PIXELS = {"name": 195, "aliases": 100, "offers": 150, grid.REMARK: 140}
_VEHICLE_PIXELS = {"base": 170, grid.REMARK: 110}
_AT_THE_SCENE = ("load_min", "handover_min")
_OTHER_TIMES = ("transfer_min", "t1_deadline_min", "t2_deadline_min")
_FLIGHTS = ("helicopter_start_min", "helicopter_kmh")


def draw_hospitals(opened: OpenRegion) -> None:
    _draw_list(opened, "hospitals")


def draw_posts(opened: OpenRegion) -> None:
    _draw_list(opened, "bases")


def draw_vehicles(opened: OpenRegion) -> None:
    _draw_list(opened, "vehicles")
    region = opened.incident
    if posts := place_names([*region.bases, *region.hospitals]):
        with st.expander(_("Add several vehicles at once"), key=opened.key("add-several")):
            draw_vehicle_form(opened, posts)


def draw_times(opened: OpenRegion) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if "times_assumed" in opened.incident.assumed:
            st.html(banners.doubt(_("The times for loading and handover are still our guess.")))
            confirm = messages.reported(opened.key("times"), partial(opened.do, confirm_times))
            st.button(_("They are right"), on_click=confirm)
    draw_setting_boxes(opened, _AT_THE_SCENE, "times")
    draw_setting_boxes(opened, _OTHER_TIMES, "other-times")
    draw_setting_boxes(opened, _FLIGHTS, "flights")
    draw_setting_boxes(opened, FOR_A_CALL, "call")
    st.caption(_("Drives are worked out for each incident, once its scene is known."))
    draw_triage_rule(opened)


def _draw_list(opened: OpenRegion, part: str) -> None:
    usual, further = _COLUMNS[part]
    unconfirmed, spot = guessed(opened.incident, part), opened.key(f"confirm-{part}")
    # On the left, as the table's own toolbar covers the right.
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if unconfirmed:
            st.button(
                n_("Confirm {count:,} row", "Confirm all {count:,} rows", len(unconfirmed)),
                key=spot,
                on_click=messages.reported(
                    spot, partial(opened.do, confirm_rows, part, unconfirmed)
                ),
            )
        more = further and unsaved_inputs.tick(
            _("More columns"), key=f"region-more-{part}", widget=st.toggle
        )
    grid.draw_grid(
        opened,
        f"region-{part}",
        partial(_table, part),
        partial(_edit, part),
        visible=[usual[0], grid.REMARK, CHECKED, *usual[1:], *(further if more else ())],
        remarks={row.id: say(guess_words(row)) for row in getattr(opened.incident, part)},
    )
    messages.draw_message(spot)
    st.caption(say(HOW))


def _table(part: str, work: StoredWork) -> grid.Table:
    """The incident's table of this list, with a column for our guesses and one to confirm them."""
    table, listed = rows.grid_table(part, work), getattr(work.incident, part)
    table.frame[grid.REMARK] = pd.Series([""] * len(listed), dtype="string")
    table.frame[CHECKED] = pd.Series([not row.assumed for row in listed], dtype="boolean")
    table.config[grid.REMARK] = st.column_config.TextColumn(
        _("Our guess"), disabled=True, help=_("What you have not changed or confirmed.")
    )
    table.config[CHECKED] = st.column_config.CheckboxColumn(
        _("Confirmed"), help=_("Tick it if the whole row is right.")
    )
    pixels = _VEHICLE_PIXELS if part == "vehicles" else _PIXELS
    for field, column in table.config.items():
        column["label"] = say(_HEADINGS.get((part, field), column["label"]))
        column["width"] = pixels.get(field)
    return table._replace(row_names=[getattr(row, "label", row.id) for row in listed])


def _edit(part: str, work: StoredWork, changes: Changes) -> Done[StoredWork]:
    ticks: dict[str, Any] = {
        name: cells[CHECKED] for name, cells in changes.changed.items() if CHECKED in cells
    }
    unconfirmed = guessed(work.incident, part)
    if any(not tick and name not in unconfirmed for name, tick in ticks.items()):
        raise InputError([Problem(msg("only Undo takes a confirmation back"), field=CHECKED)])
    confirmed = confirm_rows(work, part, [name for name, tick in ticks.items() if tick])
    edited = rows.edit(part, confirmed.state, changes)
    phrases = [edited.description] if edited.state != confirmed.state else []
    if confirmed.state != work:
        phrases.append(confirmed.description)
    return edited._replace(description=joined(phrases, ", "))
