"""Putting a variation together from changes."""

import streamlit as st

from core import Incident, InputError
from core.analysis.variations import Change, ChangeKind, Variation, draijer_scenarios
from core.model import Triage
from core.model.clock import parse_minute
from dashboard.state.children import Children
from dashboard.state.desk import Desk
from dashboard.text.style import as_markdown
from dashboard.text.wording import plural
from dashboard.widgets import library, messages
from dashboard.widgets.editors.columns import place_names

VARIATIONS = Children("variation", Variation)
KINDS: dict[ChangeKind, str] = {
    "close": "Close a hospital",
    "capacity": "Scale capacities",
    "ambulances": "Add or remove ambulances",
    "helicopters": "Add or remove helicopters",
    "roads": "Slow the roads",
    "casualties": "Add casualties",
    "level1": "Change who needs level 1",
    "home_only": "Helicopters fly only home",
}
# The amount's label, least, most and first value.
_AMOUNTS: dict[ChangeKind, tuple[str, int, int, int]] = {
    "capacity": ("To (%)", 0, 1000, 50),
    "ambulances": ("More or fewer", -1000, 1000, -10),
    "helicopters": ("More or fewer", -100, 100, 1),
    "roads": ("Longer by (%)", -90, 1000, 30),
    "casualties": ("How many", 1, 2000, 20),
    "level1": ("Of T1s (%)", 0, 100, 100),
}
_TAGS: tuple[Triage, ...] = ("T1", "T2", "T3")


def describe(incident: Incident, change: Change) -> str:
    place = place_names(incident.places).get(change.place or "", change.place)
    amount, later = change.amount, f" from {incident.clock(change.at_min)}" * bool(change.at_min)
    fleet = plural(abs(amount), f"{'more' if amount >= 0 else 'fewer'} {change.kind[:-1]}")
    return {
        "close": f"{place} closed{later}",
        "capacity": f"{place or 'All capacities'} at {amount}%",
        "roads": f"Road times {amount:+}%",
        "casualties": plural(amount, f"more {change.triage}") + later,
        "level1": f"{amount}% of T1s need level 1",
        "home_only": KINDS["home_only"],
    }.get(change.kind, fleet)


def _ask(incident: Incident) -> Change:
    kind = st.selectbox("What if", list(KINDS), format_func=KINDS.__getitem__, width=225)
    values: dict[str, object] = {"kind": kind}
    if kind in ("close", "capacity", "casualties"):
        names = place_names(incident.stations if kind == "casualties" else incident.hospitals)
        names = {"": "All hospitals"} | names if kind == "capacity" else names
        label = "Station" if kind == "casualties" else "Hospital"
        values["place"] = (
            st.selectbox(label, list(names), format_func=names.__getitem__, width=200) or None
        )
    if kind in _AMOUNTS:
        values["amount"] = st.number_input(*_AMOUNTS[kind], key=f"amount-{kind}", width=120)
    if kind == "casualties":
        values["triage"] = st.selectbox("Triage", _TAGS, 1, width=85)
    if kind in ("close", "casualties"):
        text = st.text_input("From", incident.clock(0), width=85)
        values["at_min"] = minute = parse_minute(text, incident.start)
        if minute < 0:
            raise InputError(f"{text} is before the start of the incident")
    return Change.from_dict(values)


def draw_builder(desk: Desk) -> None:
    incident, earlier = desk.incident, desk.memory.setdefault("changes", [])

    def save(*variations: Variation) -> None:
        with messages.reporting("variation"):
            known = [child.value.changes for child in VARIATIONS.of(desk)]
            for variation in variations:
                variation.applied_to(incident)
                if variation.changes not in known:
                    VARIATIONS.add(desk, variation)
            earlier.clear()
            st.session_state["variation-name"] = ""

    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        try:
            changes = (*earlier, _ask(incident))
        except InputError as error:
            st.error(as_markdown(str(error)))
            return
        words = "; ".join(describe(incident, change) for change in changes)
        st.button(
            "And also",
            on_click=earlier.append,
            args=changes[-1:],
            help="Combine with another change.",
        )
        st.text_input("Name", placeholder=words, key="variation-name", max_chars=80, width=210)
        st.button(
            "Try it",
            type="primary",
            on_click=lambda: save(
                Variation(name=st.session_state["variation-name"].strip() or words, changes=changes)
            ),
        )
        st.button("Draijer's six scenarios", on_click=lambda: save(*draijer_scenarios(incident)))
    with st.container(horizontal=True, vertical_alignment="center"):
        if earlier:
            st.caption(as_markdown(f"Together: {words}."), width="content")
            st.button("Start again", on_click=earlier.clear, type="tertiary")
        library.undo_delete(VARIATIONS, desk)
    messages.draw_message("variation")
