"""Entering the distribution card that a region already has."""

import streamlit as st

from core.model.card import COLUMN_NAMES, COLUMNS, Card, Column
from core.what_if.card.typed import column_text, read_card
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.own_plans import CARD_KEY, CARDS, own_card
from dashboard.app.text.language import _, say
from dashboard.what_if.card.verdict import OWN_CARD
from dashboard.widgets import messages

SPOT = "own-card"


def draw_card_editor(opened: OpenIncident) -> None:
    """A text box for each column of the card. An incident keeps one such card."""
    stored = own_card(opened)
    version = stored[:2] if stored else None
    keys = {column: opened.key(f"card-{column}-{version}") for column in COLUMNS}
    example = "\n".join(f"3 x {hospital.label}" for hospital in opened.incident.hospitals[:2])
    with st.form(opened.key("card-form"), border=False):
        st.caption(
            _(
                "One hospital a line, with its number of patients, in the order to hand them out. "
                "A hospital may come again. You can paste two columns from Excel. If you have one "
                "list for all T1s, leave the first box empty."
            )
        )
        for box, column in zip(st.columns(len(COLUMNS)), COLUMNS, strict=True):
            box.text_area(
                say(COLUMN_NAMES[column]),
                column_text(opened.incident, stored.value.column(column)) if stored else "",
                height=170,
                key=keys[column],
                placeholder=example,
            )
        messages.draw_message(SPOT)
        with st.container(horizontal=True):
            st.form_submit_button(
                _("Score this card"), type="primary", on_click=_keep, args=(opened, keys)
            )
            if stored:
                st.form_submit_button(_("Delete"), on_click=_delete, args=(opened,))


def _keep(opened: OpenIncident, keys: dict[Column, str]) -> None:
    with messages.reporting(SPOT):
        texts = {column: st.session_state[key] for column, key in keys.items()}
        card = Card(name=OWN_CARD, tickets=read_card(opened.incident, texts).tickets)
        stored = own_card(opened)
        if stored is None:
            CARDS.add(opened, card)
        elif stored.value.tickets != card.tickets:
            CARDS.change(opened, stored, card)
        opened.pick_own(CARD_KEY, True, make_room=True)
        messages.confirm(SPOT, _("Saved. It stands among the plans on Dispatch and What-if."))


def _delete(opened: OpenIncident) -> None:
    with messages.reporting(SPOT):
        if stored := own_card(opened):
            CARDS.delete(stored)
