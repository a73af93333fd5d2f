"""Needs that injuries suggest, and needs that no hospital meets. Each takes one line, if any."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident
from core.clinical import needs
from core.clinical.needs import Suggestion, Unmet
from core.clinical.suitability import LEVEL1, lacking
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, language, n_
from dashboard.app.text.need_words import words_text
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import banners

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


def _change(opened: OpenIncident, incident: Incident) -> None:
    if incident != opened.incident:
        opened.change(incident)


def _line(text: str) -> Any:
    """A sentence, with room beside it for buttons."""
    line = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False)
    line.html(banners.doubt(text))
    return line


def _edited(
    opened: OpenIncident, name: str, rows: list[dict[str, Any]], config: dict[str, Any]
) -> Any:
    """Edits are held by row number, so other rows get another key."""
    return st.data_editor(
        pd.DataFrame(rows),
        key=opened.key(f"{name}-{language()}-{hash(repr(rows))}"),
        column_config=config,
        hide_index=True,
        placeholder="",
        height=min(318, 38 + 35 * len(rows)),
    )


def _draw_suggestions(opened: OpenIncident, offered: Sequence[Suggestion]) -> None:
    patients = {patient.id: patient for patient in opened.incident.patients}
    rows = [
        {
            "apply": True,
            "patient": one.patient,
            "triage": triage_label(patients[one.patient].triage),
            "age": patients[one.patient].age,
            "injury": patients[one.patient].injury,
            "needs": words_text(one.needs),
        }
        for one in offered
    ]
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
        with st.popover(_("See suggestions")), st.form("suggested", border=False, width=WIDTH):
            st.caption(_("Suggested from key words and age, as a training aid. Untick any."))
            ticks = _edited(opened, "suggested", rows, config)["apply"]
            if st.form_submit_button(_("Confirm these needs"), type="primary"):
                accepted = [one for one, tick in zip(offered, ticks, strict=True) if tick]
                _decline(opened, [one for one in offered if one not in accepted])
                _change(opened, needs.with_needs(opened.incident, accepted))
                st.rerun()
        st.button(_("Dismiss"), on_click=_decline, args=(opened, offered))


def _missing(incident: Incident, group: Unmet) -> str:
    """What is offered nowhere, or else the whole combination."""
    gaps = (lacking(hospital, group.demands) for hospital in incident.hospitals)
    return needs.named(group.demands.intersection(*gaps) or group.demands)


def _draw_unmet(opened: OpenIncident, unmet: Sequence[Unmet]) -> None:
    text = unmet[0].text
    if len(unmet) > 1:
        text = _(
            "No hospital offers what {count:,} patients need, so they stay at the scene: {needs}.",
            count=sum(len(group.patients) for group in unmet),
            needs=joined(dict.fromkeys(_missing(opened.incident, group) for group in unmet), "; "),
        )
    dropped = sorted({word for one in unmet for word in one.waived})
    with _line(joined(("⚠", text))):
        with st.popover(_("Who offers it?")), st.form("offers", border=False, width=WIDTH):
            _draw_offers(opened, sorted({word for one in unmet for word in one.demands} - {LEVEL1}))
        st.button(
            _("Waive"),
            on_click=_waive,
            args=(opened,),
            help=as_markdown(_("Plan these patients without: {needs}.", needs=words_text(dropped))),
        )


def _draw_offers(opened: OpenIncident, words: Sequence[str]) -> None:
    hospitals, names = opened.incident.hospitals, place_names(opened.incident.hospitals)
    columns = {f"offers {word}": word for word in words}
    rows = [
        {"hospital": names[hospital.id], "level": hospital.level}
        | {column: not lacking(hospital, frozenset({word})) for column, word in columns.items()}
        for hospital in hospitals
    ]
    config = {
        "hospital": st.column_config.TextColumn(_("Hospital"), disabled=True),
        "level": st.column_config.SelectboxColumn(_("Level"), options=(1, 2, 3), required=True),
    }
    for column, word in columns.items():
        config[column] = st.column_config.CheckboxColumn(words_text([word]))
    st.caption(_("Tick what each hospital offers. A patient needs it all in one hospital."))
    edited = _edited(opened, "offers", rows, config).to_dict("records")
    if st.form_submit_button(_("Save"), type="primary"):
        changed = []
        for hospital, row in zip(hospitals, edited, strict=True):
            others = [word for word in hospital.offers if word.casefold() not in words]
            ticked = [word for column, word in columns.items() if row[column]]
            changed.append(hospital.replace(level=int(row["level"]), offers=[*others, *ticked]))
        _change(opened, opened.incident.replace(hospitals=changed))
        st.rerun()


def _waive(opened: OpenIncident) -> None:
    """What is waived is not at once suggested again."""
    before = needs.suggestions(opened.incident)
    _change(opened, needs.waived(opened.incident))
    _decline(opened, [one for one in needs.suggestions(opened.incident) if one not in before])
