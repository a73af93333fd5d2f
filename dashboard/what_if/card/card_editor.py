"""Entering the distribution card that a region already has."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from core import Incident
from core.editing.record_actions import delete_record
from core.editing.what_if_actions import card_id, card_texts, save_card
from core.editing.work import CARDS
from core.model.card import COLUMN_NAMES, COLUMNS, TRIAGE_OF, Column
from core.text import joined, msg
from core.what_if.card.typed import lost_lines
from dashboard.app.state.open_incident import CARD_KEY, OpenIncident
from dashboard.app.state.own_plans import own_card
from dashboard.app.text.language import _, say
from dashboard.widgets import banners, controls, messages
from dashboard.widgets.own_picks import show_own_plan

SPOT = "own-card"


@dataclass
class _Draft:
    """The columns that were typed in, and are not saved yet."""

    typed: dict[Column, str] = field(default_factory=dict)


def draw_card_editor(opened: OpenIncident) -> None:
    """A text box for each column of the card. An incident keeps one such card."""
    number, typed = card_id(opened.work), opened.kept(_Draft).typed
    texts = card_texts(opened.work) | typed
    st.caption(
        _(
            "One hospital a line, with its number of patients, in the order to hand them out. "
            "A hospital may come again. You can paste from Excel, also a whole table with the "
            "header Hospital, T1, T2, T3. If you have one list for all T1s, leave the first box "
            "empty."
        )
    )
    for box, column in zip(st.columns(len(COLUMNS)), COLUMNS, strict=True):
        controls.value(
            box.text_area,
            say(COLUMN_NAMES[column]),
            texts[column],
            partial(typed.__setitem__, column),
            key=opened.key(f"card-{column}"),
            height=170,
            placeholder=_example(opened.incident, column),
        )
    card = own_card(opened)
    if card and (lost := lost_lines(opened.incident, card)):
        st.html(banners.doubt(joined(lost)))
    messages.draw_message(SPOT)
    with st.container(horizontal=True):
        st.button(_("Score this card"), type="primary", on_click=_save, args=(opened,))
        if number is not None:
            key = opened.key(f"card-delete-{number}")
            st.button(_("Delete"), key=key, on_click=_delete, args=(opened, number))


def _example(incident: Incident, column: Column) -> str:
    """Two lines, with hospitals that take such patients."""
    hospitals = [
        one
        for one in incident.hospitals
        if one.available and 0 not in (one.total_per_hour, one.beds)
    ]
    if TRIAGE_OF[column] == "T1":
        hospitals = [one for one in hospitals if 0 not in (one.t1_per_hour, one.t1_beds)]
    if column == "T1 level 1":
        hospitals = [one for one in hospitals if one.level == 1]
    return "\n".join(f"3 x {hospital.label}" for hospital in hospitals[:2])


def _save(opened: OpenIncident) -> None:
    typed = opened.kept(_Draft).typed
    with messages.reporting(SPOT):
        opened.do(save_card, dict(typed))
        typed.clear()
        saved = msg("Saved. It stands among the plans on Dispatch and What-if.")
        messages.confirm(SPOT, joined((saved, show_own_plan(opened, CARD_KEY))))


def _delete(opened: OpenIncident, number: int) -> None:
    with messages.reporting(SPOT):
        opened.do(delete_record, CARDS, number)
        opened.kept(_Draft).typed.clear()
