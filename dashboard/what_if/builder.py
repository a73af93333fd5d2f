"""Putting a variation together from changes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from core import Incident, InputError
from core.algorithms.request import Parameter
from core.clinical.triage import triage_name
from core.editing.what_if_actions import add_variations, known_as
from core.model import Triage
from core.model.clock import parse_minute
from core.text import joined, msg, plural_msg
from core.what_if.variations import Change, ChangeKind, Variation, draijer_scenarios
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import controls, messages
from dashboard.widgets.parameter_box import draw_parameter

SPOT, AMOUNT_SPOT = "variation", "variation-amount"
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
_AMOUNTS: dict[ChangeKind, Parameter] = {
    "capacity": Parameter("amount", msg("To (%)"), 50, 0, 1000, ""),
    "ambulances": Parameter("amount", msg("More or fewer"), -10, -1000, 1000, ""),
    "helicopters": Parameter("amount", msg("More or fewer"), 1, -100, 100, ""),
    "roads": Parameter("amount", msg("Longer by (%)"), 30, -90, 1000, ""),
    "casualties": Parameter("amount", msg("How many"), 20, 1, 2000, ""),
    "scale": Parameter("amount", msg("To (%)"), 200, 1, 1000, ""),
    "keep_nearest": Parameter("amount", msg("For (min)"), 60, 1, 1440, ""),
    "level1": Parameter("amount", msg("Of T1s (%)"), 100, 0, 100, ""),
}
_TAGS: tuple[Triage, ...] = ("T1", "T2", "T3")
_TIMED: tuple[ChangeKind, ...] = ("close", "casualties")


@dataclass
class Draft:
    """What the form holds. The change being chosen is combined with the `earlier` ones.

    `time` is as typed, and None for the start. `shown` is the id of the variation in detail.
    """

    earlier: list[Change] = field(default_factory=list)
    kind: ChangeKind = "close"
    places: dict[ChangeKind, str] = field(default_factory=dict)
    amounts: dict[ChangeKind, float] = field(default_factory=dict)
    triage: Triage = "T2"
    time: str | None = None
    name: str = ""
    shown: int | None = None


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


def _places(incident: Incident, kind: ChangeKind) -> dict[str, str]:
    """Those that this kind of change can name. The empty id stands for all hospitals."""
    match kind:
        case "casualties":
            return place_names(incident.stations)
        case "close":
            return place_names(incident.hospitals)
        case "capacity":
            return {"": _("All hospitals")} | place_names(incident.hospitals)
    return {}


def _place(incident: Incident, draft: Draft) -> str | None:
    places, chosen = _places(incident, draft.kind), draft.places.get(draft.kind)
    return chosen if chosen in places else next(iter(places), None)


def _amount(draft: Draft) -> float:
    return draft.amounts.get(draft.kind, _AMOUNTS[draft.kind].default)


def _time(incident: Incident, draft: Draft) -> str:
    return incident.clock(0) if draft.time is None else draft.time


def _changes(opened: OpenIncident) -> tuple[Change, ...]:
    """All that the form holds now. A click reads it anew, as a box may have changed with it."""
    incident, draft = opened.incident, opened.kept(Draft)
    values: dict[str, object] = {"kind": draft.kind, "place": _place(incident, draft) or None}
    if draft.kind in _AMOUNTS:
        values["amount"] = _amount(draft)
    if draft.kind == "casualties":
        values["triage"] = draft.triage
    if draft.kind in _TIMED:
        text = _time(incident, draft)
        values["at_min"] = minute = parse_minute(text, incident.start)
        if minute < 0:
            raise InputError(msg("{time} is before the start of the incident", time=text))
    return (*draft.earlier, Change.from_dict(values))


def _words(opened: OpenIncident) -> str:
    return joined((describe(opened.incident, change) for change in _changes(opened)), "; ")


def _draw_change(opened: OpenIncident) -> None:
    incident, draft = opened.incident, opened.kept(Draft)
    kind, key = draft.kind, opened.key("variation")
    choose_kind = partial(setattr, draft, "kind")
    controls.select(_("What if"), KINDS, kind, choose_kind, key=f"{key}-kind", width=290)
    if places := _places(incident, kind):
        controls.select(
            _("Station") if kind == "casualties" else _("Hospital"),
            places,
            _place(incident, draft),
            partial(draft.places.__setitem__, kind),
            key=f"{key}-place-{kind}",
            width=200,
        )
    if kind in _AMOUNTS:
        draw_parameter(
            _AMOUNTS[kind],
            _amount(draft),
            partial(draft.amounts.__setitem__, kind),
            key=f"{key}-amount-{kind}",
            spot=AMOUNT_SPOT,
            width=120,
        )
    if kind == "casualties":
        tags = {tag: triage_label(tag) for tag in _TAGS}
        choose_tag = partial(setattr, draft, "triage")
        controls.select(_("Triage"), tags, draft.triage, choose_tag, key=f"{key}-tag", width=95)
    if kind in _TIMED:
        controls.value(
            st.text_input,
            _("From", context="time"),
            _time(incident, draft),
            partial(setattr, draft, "time"),
            key=f"{key}-time",
            width=85,
        )


def draw_builder(opened: OpenIncident) -> None:
    """The form that saves a variation. One with the same changes is not saved twice."""
    draft = opened.kept(Draft)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        _draw_change(opened)
        try:
            words = _words(opened)
        except InputError as error:
            messages.draw_error(error)
            return
        st.button(
            _("And also"),
            on_click=messages.reported(SPOT, _combine),
            args=(opened,),
            help=_("Combine with another change."),
        )
        controls.value(
            st.text_input,
            _("Name"),
            draft.name,
            partial(setattr, draft, "name"),
            key=opened.key("variation-name"),
            placeholder=say(words),
            max_chars=80,
            width=210,
        )
        st.button(
            _("Try it"), type="primary", on_click=messages.reported(SPOT, _try), args=(opened,)
        )
        st.button(
            _("Draijer's six scenarios"),
            on_click=messages.reported(SPOT, _add_scenarios),
            args=(opened,),
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        if draft.earlier:
            st.caption(as_markdown(_("Together: {changes}.", changes=words)), width="content")
            st.button(_("Start again"), on_click=draft.earlier.clear, type="tertiary")
    messages.draw_message(AMOUNT_SPOT)
    messages.draw_message(SPOT)


def _combine(opened: OpenIncident) -> None:
    opened.kept(Draft).earlier.append(_changes(opened)[-1])


def _try(opened: OpenIncident) -> None:
    draft = opened.kept(Draft)
    _add(opened, [Variation(name=draft.name.strip() or _words(opened), changes=_changes(opened))])
    draft.earlier.clear()
    draft.name = ""


def _add_scenarios(opened: OpenIncident) -> None:
    _add(opened, draijer_scenarios(opened.incident))


def _add(opened: OpenIncident, variations: Sequence[Variation]) -> None:
    known = known_as(opened.work, variations)
    opened.do(add_variations, variations)
    opened.kept(Draft).shown = None
    if known:
        messages.confirm(SPOT, msg("Not added again, as you have it: {names}.", names=known))
