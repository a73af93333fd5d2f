"""The forms that add many rows at once."""

from collections.abc import Mapping

import streamlit as st

from core import InputError
from core.editing.row_actions import add_rows
from core.editing.work import Done, StoredWork
from core.model import practice
from core.model.clock import parse_minute
from core.text import msg, plural_msg
from dashboard.app.state.saved_work import SavedWork
from dashboard.app.text.language import _, n_
from dashboard.app.text.vehicle_words import TYPE_NAMES
from dashboard.widgets import messages
from dashboard.widgets.form import Form

# The new vehicles' codes begin with these, so that a log's names tell what they are.
CODES = {"ktw": "KTW", "bus": "Bus"}
MOST_ADDED = 1000


def draw_count(form: Form, default: int) -> None:
    form.stepper("count", _("How many"), default, MOST_ADDED, width=130)


def draw_ready(form: Form, opened: SavedWork) -> None:
    form.text("ready", _("Ready", context="time"), opened.incident.clock(0), width=110)


def draw_vehicle_form(opened: SavedWork, bases: Mapping[str, str]) -> str:
    """`bases` are the starting places on offer, by id. Gives the kind that is picked."""
    form = Form(opened.key("add-vehicles"))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        draw_count(form, 5)
        form.select("kind", _("Kind"), TYPE_NAMES, width=170)
        form.select("base", _("Starting at"), bases, width=220)
        draw_ready(form, opened)
        label = n_("Add {count:,} vehicle", "Add {count:,} vehicles", form["count"])
        add = messages.reported(opened.key("vehicles"), _add_vehicles)
        st.button(label, key="add-vehicles", type="primary", on_click=add, args=(opened, form))
    kind: str = form["kind"]
    vehicle = practice.VEHICLES[kind]
    messages.draw_message(opened.key("vehicles"))
    with st.container():
        if kind == "bus":
            st.caption(
                _(
                    "Assumed: {seats} seats, {load:g} min to load each patient and {handover:g} "
                    "min to hand over. It carries only T3. Change that in the table.",
                    seats=vehicle["seats"],
                    load=vehicle["load_min"],
                    handover=vehicle["handover_min"],
                )
            )
        elif kind == "ktw":
            st.caption(
                _(
                    "Assumed: {seats} seats and {load:g} min to load each patient. It carries "
                    "only T2 and T3. Change that in the table.",
                    seats=vehicle["seats"],
                    load=vehicle["load_min"],
                )
            )
    return kind


def _add_vehicles(opened: SavedWork, form: Form) -> None:
    vehicle = {**practice.VEHICLES[form["kind"]], "base": form["base"] or None}
    prefix = CODES.get(form["kind"])
    opened.do(add_alike, "vehicles", vehicle, form["count"], form["ready"], prefix)
    done = plural_msg(
        "Added {count:,} vehicle at the end of the list.",
        "Added {count:,} vehicles at the end of the list.",
        form["count"],
    )
    messages.confirm(opened.key("vehicles"), done)


def add_alike(
    work: StoredWork,
    part: str,
    row: Mapping[str, object],
    count: int,
    ready: str,
    prefix: str | None = None,
) -> Done[StoredWork]:
    """The action that adds `count` copies of a row. `ready` is a time as it was typed."""
    minute = parse_minute(ready, work.incident.start)
    if minute < 0:
        raise InputError(msg("{time} is before the start of the incident", time=ready))
    return add_rows(work, part, [{**row, "ready_min": minute}] * count, prefix)
