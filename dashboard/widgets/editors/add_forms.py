"""The forms that add many rows at once."""

from collections.abc import Callable, Mapping
from typing import Any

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
from dashboard.widgets import controls, messages

# The new vehicles' codes begin with these, so that a log's names tell what they are.
CODES = {"ktw": "KTW", "bus": "Bus"}
MOST_ADDED = 1000


class AddForm:
    """The entries of a form that adds many rows. A callback reads them as they are at the click."""

    def __init__(self, opened: SavedWork, part: str, **defaults: Any) -> None:
        self._key = opened.key(f"add-{part}")
        self._defaults = {"ready": opened.incident.clock(0), **defaults}

    def __getitem__(self, name: str) -> Any:
        return controls.remembered(f"{self._key}-{name}", self._defaults[name])[0]

    def box(self, name: str, widget: Callable[..., Any], label: str, **look: Any) -> None:
        key = f"{self._key}-{name}"
        controls.value(widget, label, *controls.remembered(key, self[name]), key=key, **look)

    def select(self, name: str, label: str, options: Mapping[Any, str], **look: Any) -> None:
        """A choice that is no longer on offer goes back to the default."""
        key = f"{self._key}-{name}"
        picked, pick = controls.remembered(key, self[name])
        if picked not in options:
            pick(self._defaults[name])
        controls.select(label, options, self[name], pick, key=key, **look)

    def count_box(self) -> None:
        look = {"min_value": 1, "max_value": MOST_ADDED, "width": 130}
        self.box("count", st.number_input, _("How many"), **look)

    def ready_box(self) -> None:
        self.box("ready", st.text_input, _("Ready", context="time"), width=110)


def draw_vehicle_form(opened: SavedWork, bases: Mapping[str, str]) -> str:
    """`bases` are the starting places on offer, by id. Gives the kind that is picked."""
    form = AddForm(opened, "vehicles", count=5, kind="ambulance", base=next(iter(bases)))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        form.count_box()
        form.select("kind", _("Kind"), TYPE_NAMES, width=170)
        form.select("base", _("Starting at"), bases, width=220)
        form.ready_box()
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


def _add_vehicles(opened: SavedWork, form: AddForm) -> None:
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
