"""Putting a variation together from changes."""

from dataclasses import dataclass, field

import streamlit as st

from core import Incident, InputError
from core.clinical.triage import triage_name
from core.model import Triage
from core.model.clock import parse_minute
from core.text import joined, msg, plural_msg
from core.what_if.variations import Change, ChangeKind, Variation, draijer_scenarios
from dashboard.app.state.children import Children
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say, say_all
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import messages

VARIATIONS = Children("variation", Variation)
KINDS: dict[ChangeKind, str] = {
    "close": msg("Close a hospital"),
    "capacity": msg("Scale capacities"),
    "ambulances": msg("Add or remove ambulances"),
    "helicopters": msg("Add or remove helicopters"),
    "roads": msg("Slow the roads"),
    "scale": msg("More or fewer casualties"),
    "casualties": msg("Add casualties of one class"),
    "keep_nearest": msg("Keep the nearest hospital for those who come by themselves"),
    "level1": msg("Change who needs level 1"),
    "home_only": msg("Helicopters fly only home"),
}
# The amount's label, least, most and first value.
_AMOUNTS: dict[ChangeKind, tuple[str, int, int, int]] = {
    "capacity": (msg("To (%)"), 0, 1000, 50),
    "ambulances": (msg("More or fewer"), -1000, 1000, -10),
    "helicopters": (msg("More or fewer"), -100, 100, 1),
    "roads": (msg("Longer by (%)"), -90, 1000, 30),
    "casualties": (msg("How many"), 1, 2000, 20),
    "scale": (msg("To (%)"), 1, 1000, 200),
    "keep_nearest": (msg("For (min)"), 1, 1440, 60),
    "level1": (msg("Of T1s (%)"), 0, 100, 100),
}
_TAGS: tuple[Triage, ...] = ("T1", "T2", "T3")


@dataclass
class Draft:
    """The changes that the one being chosen will be combined with."""

    changes: list[Change] = field(default_factory=list)


def describe(incident: Incident, change: Change) -> str:
    """A few words on the change, which also serve as a variation's name."""
    place = place_names(incident.places).get(change.place or "", change.place)
    amount, time, triage = change.amount, incident.clock(change.at_min), triage_name(change.triage)
    match change.kind:
        case "close" if change.at_min:
            return msg("{place} closed from {time}", place=place, time=time)
        case "close":
            return msg("{place} closed", place=place)
        case "capacity" if place:
            return msg("{place} at {amount}%", place=place, amount=amount)
        case "capacity":
            return msg("All capacities at {amount}%", amount=amount)
        case "roads":
            return msg("Road times {amount:+}%", amount=amount)
        case "casualties" if change.at_min:
            return plural_msg(
                "{count:,} more {triage} from {time}",
                "{count:,} more {triage}s from {time}",
                amount,
                triage=triage,
                time=time,
            )
        case "casualties":
            return plural_msg(
                "{count:,} more {triage}", "{count:,} more {triage}s", amount, triage=triage
            )
        case "scale":
            return msg("T1 and T2 casualties at {amount}%", amount=amount)
        case "keep_nearest":
            return msg("Nearest hospital kept free for {amount} min", amount=amount)
        case "level1":
            return msg("{amount}% of T1s need level 1", amount=amount)
        case "ambulances" if amount >= 0:
            return plural_msg("{count:,} more ambulance", "{count:,} more ambulances", amount)
        case "ambulances":
            return plural_msg("{count:,} fewer ambulance", "{count:,} fewer ambulances", -amount)
        case "helicopters" if amount >= 0:
            return plural_msg("{count:,} more helicopter", "{count:,} more helicopters", amount)
        case "helicopters":
            return plural_msg("{count:,} fewer helicopter", "{count:,} fewer helicopters", -amount)
    return KINDS[change.kind]


def _ask(incident: Incident) -> Change:
    kind = st.selectbox(
        _("What if"), list(KINDS), format_func=say_all(KINDS).__getitem__, width=290
    )
    values: dict[str, object] = {"kind": kind}
    if kind in ("close", "capacity", "casualties"):
        if kind == "casualties":
            label, names = _("Station"), place_names(incident.stations)
        else:
            label, names = _("Hospital"), place_names(incident.hospitals)
        if kind == "capacity":
            names = {"": _("All hospitals")} | names
        values["place"] = (
            st.selectbox(label, list(names), format_func=names.__getitem__, width=200) or None
        )
    if kind in _AMOUNTS:
        label, least, most, first = _AMOUNTS[kind]
        values["amount"] = st.number_input(
            say(label), least, most, first, key=f"amount-{kind}", width=120
        )
    if kind == "casualties":
        values["triage"] = st.selectbox(_("Triage"), _TAGS, 1, format_func=triage_label, width=95)
    if kind in ("close", "casualties"):
        text = st.text_input(_("From", context="time"), incident.clock(0), width=85)
        values["at_min"] = minute = parse_minute(text, incident.start)
        if minute < 0:
            raise InputError(msg("{time} is before the start of the incident", time=text))
    return Change.from_dict(values)


def draw_builder(opened: OpenIncident) -> None:
    """The form that saves a variation. One with the same changes is not saved twice."""
    incident, earlier = opened.incident, opened.kept(Draft).changes

    def save(*variations: Variation) -> None:
        with messages.reporting("variation"):
            known = [child.value.changes for child in VARIATIONS.of(opened)]
            for variation in variations:
                variation.applied_to(incident)
                if variation.changes not in known:
                    VARIATIONS.add(opened, variation)
            earlier.clear()
            st.session_state["variation-name"] = ""

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        try:
            changes = (*earlier, _ask(incident))
        except InputError as error:
            st.error(as_markdown(str(error)))
            return
        words = joined((describe(incident, change) for change in changes), "; ")
        st.button(
            _("And also"),
            on_click=earlier.append,
            args=changes[-1:],
            help=_("Combine with another change."),
        )
        st.text_input(
            _("Name"), placeholder=say(words), key="variation-name", max_chars=80, width=210
        )
        st.button(
            _("Try it"),
            type="primary",
            on_click=lambda: save(
                Variation(name=st.session_state["variation-name"].strip() or words, changes=changes)
            ),
        )
        st.button(_("Draijer's six scenarios"), on_click=lambda: save(*draijer_scenarios(incident)))
    with st.container(horizontal=True, vertical_alignment="center"):
        if earlier:
            st.caption(as_markdown(_("Together: {changes}.", changes=words)), width="content")
            st.button(_("Start again"), on_click=earlier.clear, type="tertiary")
    messages.draw_message("variation")
