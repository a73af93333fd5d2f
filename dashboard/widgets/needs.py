"""Needs that injuries suggest, and needs that no hospital meets. Each takes one line, if any."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from core import Incident
from core.clinical import needs
from core.clinical.needs import Suggestion, Unmet
from core.clinical.suitability import LEVEL1, lacking
from core.editing.need_actions import confirm_needs, set_offers, waive_needs
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, n_
from dashboard.app.text.need_words import words_text
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import banners, messages
from dashboard.widgets.form import Form

SPOT = "needs"
WIDTH = 720


def draw_needs(opened: OpenIncident) -> None:
    """A line for needs that are suggested, and one for needs that no hospital meets."""
    offered = [
        one for one in needs.suggestions(opened.incident) if _name(one) not in opened.declined
    ]
    unmet = needs.unmet(opened.incident)
    if not (offered or unmet):
        st.empty()
        return
    with st.container(gap="xxsmall", key="needs"):
        if offered:
            _draw_suggestions(opened, offered)
        if unmet:
            _draw_unmet(opened, unmet)
        messages.draw_message(SPOT)


def draw_declined(opened: OpenIncident) -> None:
    """The way back to suggestions that were turned down."""
    if any(_name(one) in opened.declined for one in needs.suggestions(opened.incident)):
        st.button(
            _("Suggest needs again"),
            on_click=opened.declined.clear,
            help=_("The suggestions return at the top of the page."),
        )


def _name(suggestion: Suggestion) -> str:
    return f"{suggestion.patient}: {', '.join(suggestion.needs)}"


def _decline(opened: OpenIncident, suggestions: Sequence[Suggestion]) -> None:
    opened.declined = sorted({*opened.declined, *map(_name, suggestions)})


def _line(text: str) -> Any:
    """A sentence, with room beside it for buttons."""
    line = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)
    line.html(banners.doubt(text))
    return line


def _draw_suggestions(opened: OpenIncident, offered: Sequence[Suggestion]) -> None:
    patients = {patient.id: patient for patient in opened.incident.patients}
    rows = {
        one: {
            "apply": True,
            "patient": one.patient,
            "triage": triage_label(patients[one.patient].triage),
            "age": patients[one.patient].age,
            "injury": patients[one.patient].injury,
            "needs": words_text(one.needs),
        }
        for one in offered
    }
    config = {
        "apply": st.column_config.CheckboxColumn("✓"),
        "patient": st.column_config.TextColumn(_("Patient"), disabled=True),
        "triage": st.column_config.TextColumn(_("Triage"), disabled=True),
        "age": st.column_config.NumberColumn(_("Age"), disabled=True),
        "injury": st.column_config.TextColumn(_("Injury"), disabled=True),
        "needs": st.column_config.TextColumn(_("Needs"), disabled=True),
    }
    text = n_(
        "Injury or age suggests special care for {count:,} patient. No plan counts that yet.",
        "Injury or age suggests special care for {count:,} patients. No plan counts that yet.",
        len(offered),
    )
    with _line(text):
        with st.popover(_("See suggestions")), st.container(width=WIDTH):
            st.caption(_("Suggested from key words and age, as a training aid. Untick any."))
            form = Form(opened.key("suggested"))
            form.table("suggested", rows, config)
            confirm = messages.reported(SPOT, partial(_confirm, opened, form, offered))
            st.button(_("Confirm these needs"), type="primary", on_click=confirm)
        st.button(_("Dismiss"), on_click=_decline, args=(opened, offered))


def _confirm(opened: OpenIncident, form: Form, offered: Sequence[Suggestion]) -> None:
    unticked = list(form["suggested"])
    opened.do(confirm_needs, [one for one in offered if one not in unticked])
    _decline(opened, unticked)
    form.clear()


def _missing(incident: Incident, group: Unmet) -> str:
    """What is offered nowhere, or else the whole combination."""
    gaps = (lacking(hospital, group.demands) for hospital in incident.hospitals)
    return needs.named(group.demands.intersection(*gaps) or group.demands)


def _draw_unmet(opened: OpenIncident, unmet: Sequence[Unmet]) -> None:
    text = unmet[0].text
    if len(unmet) > 1:
        text = _(
            "No hospital offers what {count:,} patients need, so they go to the best place "
            "there is: {needs}.",
            count=sum(len(group.patients) for group in unmet),
            needs=joined(dict.fromkeys(_missing(opened.incident, group) for group in unmet), "; "),
        )
    dropped = sorted({word for one in unmet for word in one.waived})
    with _line(joined(("⚠", text))):
        with st.popover(_("Who offers it?")), st.container(width=WIDTH):
            _draw_offers(opened, sorted({word for one in unmet for word in one.demands} - {LEVEL1}))
        st.button(
            _("Waive"),
            on_click=messages.reported(SPOT, _waive),
            args=(opened,),
            help=as_markdown(_("Plan these patients without: {needs}.", needs=words_text(dropped))),
        )


def _draw_offers(opened: OpenIncident, words: Sequence[str]) -> None:
    hospitals, names = opened.incident.hospitals, place_names(opened.incident.hospitals)
    columns = {f"offers {word}": word for word in words}
    rows = {
        hospital.id: {"hospital": names[hospital.id], "level": hospital.level}
        | {column: not lacking(hospital, frozenset({word})) for column, word in columns.items()}
        for hospital in hospitals
    }
    config = {
        "hospital": st.column_config.TextColumn(_("Hospital"), disabled=True),
        "level": st.column_config.SelectboxColumn(_("Level"), options=(1, 2, 3), required=True),
    }
    for column, word in columns.items():
        config[column] = st.column_config.CheckboxColumn(words_text([word]))
    st.caption(_("Tick what each hospital offers. A patient needs it all in one hospital."))
    form = Form(opened.key("offers"))
    form.table("offers", rows, config)

    def save() -> None:
        levels, ticks = {}, {}
        for name, cells in form["offers"].items():
            ticks[name] = {columns[one]: bool(cells[one]) for one in cells if one in columns}
            if "level" in cells:
                levels[name] = cells["level"]
        opened.do(set_offers, ticks, levels)
        form.clear()

    st.button(_("Save"), type="primary", on_click=messages.reported(SPOT, save))


def _waive(opened: OpenIncident) -> None:
    """What is waived is not at once suggested again."""
    before = needs.suggestions(opened.incident)
    opened.do(waive_needs)
    _decline(opened, [one for one in needs.suggestions(opened.incident) if one not in before])
