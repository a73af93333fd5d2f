"""Boxes for the settings that an incident and a region share."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from core import InputError
from core.clinical.triage_rules import CAVEAT, RULE_NAMES
from core.editing.incident_actions import change_setting, choose_triage_rule, setting_of
from core.editing.setting_labels import SETTING_LABELS
from core.text import msg
from dashboard.app.state.saved_work import SavedWork
from dashboard.app.text.language import _, say
from dashboard.app.text.typed_numbers import read_number
from dashboard.widgets import controls, messages
from dashboard.widgets.form import refusing


def draw_setting_boxes(opened: SavedWork, paths: Iterable[str], group: str) -> None:
    """`paths` are among `SETTING_LABELS`. A refused value is explained under its `group`."""
    spot = opened.key(group)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for path in paths:
            controls.number(
                say(SETTING_LABELS[path]),
                setting_of(opened.incident, path),
                messages.reported(spot, partial(_change, opened, path)),
                key=opened.key(f"setting-{path}"),
                width=200,
            )
    messages.draw_message(spot)


def draw_triage_rule(opened: SavedWork) -> None:
    """The choice of the rule by which vital signs suggest a tag."""
    spot = opened.key("triage-rule")
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        controls.select(
            _("Triage rule"),
            RULE_NAMES,
            opened.incident.settings.triage_rule,
            messages.reported(spot, lambda rule: opened.do(choose_triage_rule, rule)),
            key=spot,
            width=200,
        )
        st.caption(say(CAVEAT))
    messages.draw_message(spot)


def _change(opened: SavedWork, path: str, text: str) -> None:
    with refusing(SETTING_LABELS[path]):
        value = read_number(text)
        if value is None:
            raise InputError(msg("must be a number"))
        opened.do(change_setting, path, value)
