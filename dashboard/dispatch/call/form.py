"""The menu that starts a call: a place and three numbers, typed or pasted as a sentence."""

from datetime import datetime
from functools import partial

import streamlit as st

from core.clinical.triage import triage_name
from core.model import InputError, Triage
from core.model.errors import quoted
from core.places.positions import SeveralTowns
from core.places.regions import middle_of
from core.scenarios.call.making import CLASSES, MOST_OF_A_CLASS, make_call
from core.scenarios.call.sentence import read_sentence
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident, open_call
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, language
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import controls, messages, place_box
from dashboard.widgets.form import Form, refusing, whole_number

SPOT = "call-form"
# Of a piece that was not understood, in characters.
LONGEST_QUOTE = 60


def draw_call_menu(opened: OpenIncident) -> None:
    """The form is drawn only while the menu is open."""
    menu = st.popover(_("New call"), key=opened.key("call"), on_change="rerun", type="primary")
    if not menu.open:
        return
    form, region = Form(SPOT), region_in_use()
    with menu, st.container(width=480, gap="xsmall"):
        controls.value(
            st.text_input,
            _("Paste or type the message"),
            _sentence(),
            partial(_fill_in, form),
            key=form.key_of("sentence"),
            placeholder=_("about 8 T1, 15 T2, 30 T3 at Apeldoorn"),
        )
        if unread := _unread():
            st.warning(as_markdown(unread))
        form.text("place", _("Place", context="call"), placeholder=_("A town, or coordinates"))
        near = middle_of(region) if region else None
        place_box.settle(form["place"], partial(_pick_town, form), form.key_of("place"), near)
        with st.container(horizontal=True, wrap=False):
            for triage in CLASSES:
                form.text(triage, triage_label(triage), placeholder="0")
        # Under the button, a long list of namesakes would push it out of the menu.
        messages.draw_message(SPOT)
        st.button(_("Show the answer"), type="primary", on_click=_answer, args=(form,))


def read_count(triage: Triage, text: str) -> int:
    """An empty box is none. Raises `InputError` under the class's name."""
    with refusing(triage_name(triage)):
        return whole_number(text.strip() or "0", 0, MOST_OF_A_CLASS)


def _sentence() -> str:
    return controls.remembered(f"{SPOT}-sentence", "")[0]


def _keep_sentence(text: str) -> None:
    controls.remembered(f"{SPOT}-sentence", "")[1](text)


def _unread() -> str:
    pieces = [quoted(piece[:LONGEST_QUOTE]) for piece in read_sentence(_sentence()).unread]
    return msg("Not understood, and so not used: {pieces}.", pieces=pieces) if pieces else ""


def _fill_in(form: Form, text: str) -> None:
    """No number of an earlier sentence stays behind."""
    _keep_sentence(text)
    messages.clear(SPOT)
    if not text.strip():
        return
    heard = read_sentence(text)
    form.enter("place", heard.place)
    for triage in CLASSES:
        form.enter(triage, str(heard.counts.get(triage, "")))


def _pick_town(form: Form, name: str) -> None:
    form.enter("place", name)
    messages.clear(SPOT)


def _answer(form: Form) -> None:
    with messages.reporting(SPOT):
        counts = {triage: read_count(triage, form[triage]) for triage in CLASSES}
        now = datetime.now().replace(second=0, microsecond=0)
        try:
            open_call(*make_call(form["place"], counts, region_in_use(), language(), now))
        except SeveralTowns:
            raise InputError(msg("First choose above which town you mean.")) from None
        # The sentence can arrive with the click, before its warning was ever drawn.
        if unread := _unread():
            messages.confirm("open", unread)
        form.clear()
        _keep_sentence("")
