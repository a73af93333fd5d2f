"""The incident's name, start and assumptions."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from core.clinical.curves import PRESETS, preset_of
from core.editing.incident_actions import (
    change_setting,
    choose_curves,
    rename_incident,
    set_notes,
    setting_of,
)
from core.editing.setting_labels import CURVES, DEADLINES, GROUPS, SWITCHES
from core.editing.start_actions import keeps_clock_times, set_start
from core.editing.work import Done, StoredWork
from core.formats.samples import sample_text
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import controls, messages
from dashboard.widgets.editors.setting_boxes import draw_setting_boxes, draw_triage_rule
from dashboard.widgets.form import refusing

SPOT = "settings"


def draw_settings(opened: OpenIncident) -> None:
    """Each box changes the incident at once. A refused value is explained under its group."""
    _draw_name_and_start(opened)
    with st.container(horizontal=True):
        for path, label in SWITCHES.items():
            controls.value(
                st.checkbox,
                say(label),
                setting_of(opened.incident, path),
                messages.reported(SPOT, partial(_change, opened, path)),
                key=opened.key(f"setting-{path}"),
            )
    messages.draw_message(SPOT)
    draw_triage_rule(opened)
    for title, fields in GROUPS.items():
        st.markdown(f"**{say(title)}**")
        if title == DEADLINES:
            st.caption(
                _(
                    "The defaults are everyday standards, not rules for a disaster: definitive "
                    "care within 90 minutes (the German Eckpunktepapier, at second hand), and "
                    "within 4 hours for T2 (RCEMLearning). A patient can have their own deadline."
                )
            )
        if title == CURVES:
            _presets(opened)
        draw_setting_boxes(opened, fields, title)


def _draw_name_and_start(opened: OpenIncident) -> None:
    incident = opened.incident

    def box(
        widget: Callable[..., Any],
        label: str,
        present: object,
        action: Callable[[StoredWork, Any], Done[StoredWork]],
        **look: Any,
    ) -> None:
        def changed(value: object) -> None:
            with messages.reporting(SPOT), refusing(label):
                opened.do(action, value)

        key = opened.key(f"setting-{action.__name__}")
        controls.value(widget, say(label), present, changed, key=key, **look)

    name, notes = say(sample_text(incident.name)), say(sample_text(incident.notes))
    start_label = msg("Start", context="time")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        box(st.text_input, msg("Name"), name, rename_incident, width=300)
        box(st.datetime_input, start_label, incident.start, set_start, step=60, width=220)
        box(st.text_input, msg("Notes"), notes, set_notes)
    if keeps_clock_times(opened.work):
        st.caption(_("With another start, all clock times stay as they are, in the logs too."))
    else:
        st.caption(_("With another start, all times move along with it."))


def _change(opened: OpenIncident, path: str, value: float | bool) -> None:
    opened.do(change_setting, path, value)


def _presets(opened: OpenIncident) -> None:
    controls.select(
        say(CURVES),
        {name: preset.title for name, preset in PRESETS.items()},
        preset_of(opened.incident.settings),
        messages.reported(opened.key(CURVES), lambda name: opened.do(choose_curves, name)),
        key=opened.key("preset"),
        widget=st.radio,
        captions=[as_markdown(preset.source) for preset in PRESETS.values()],
        label_visibility="collapsed",
    )
    st.caption(
        _(
            "The curves rank plans and forecast no deaths. Other curves, under Side by side, "
            "shows whether the ranking holds under the other preset."
        )
    )
