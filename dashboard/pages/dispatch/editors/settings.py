"""The incident's name, start and assumptions."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import streamlit as st

from core import InputError
from core.model.record import Record
from dashboard.state.desk import Desk
from dashboard.widgets import messages

GROUPS = {
    "Times and rescue": {
        "load_min": "Loading a patient (min)",
        "handover_min": "Handover at hospital (min)",
        "transfer_min": "Transfer after a wrong hospital (min)",
        "horizon_min": "No care counts as care after (min)",
        "rescue_threshold": "Rescued from a survival of (0 to 1)",
    },
    "Survival curves: training assumptions, not clinical figures": {
        f"{tag.lower()}_curve.{field}": f"{tag} {label}"
        for tag in ("T1", "T2")
        for field, label in (
            ("start", "survival at first (0 to 1)"),
            ("half_min", "halves after (min)"),
            ("steepness", "steepness"),
        )
    },
    "What a minute of waiting weighs": {
        "weight_t1_level1": "T1 needing level 1",
        "weight_t1": "Other T1",
        "weight_other": "T2 and T3",
    },
    "Estimated travel times": {
        "ambulance_start_min": "Ambulance: every trip (min)",
        "ambulance_min_per_km": "Ambulance: each km (min)",
        "helicopter_start_min": "Helicopter: every flight (min)",
        "helicopter_kmh": "Helicopter: speed (km/h)",
    },
}


def draw_settings(desk: Desk) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _field(desk, st.text_input, "name", "Name", width=300)
        _field(desk, st.datetime_input, "start", "Start", step=60, width=220)
        _field(desk, st.text_input, "notes", "Notes")
    with st.container(horizontal=True):
        _field(desk, st.checkbox, "settings.unlimited_ambulances", "Unlimited ambulances")
        _field(desk, st.checkbox, "settings.carry_t3", "Take T3 patients to hospital too")
    for title, fields in GROUPS.items():
        st.markdown(f"**{title}**")
        with st.container(horizontal=True):
            for path, label in fields.items():
                step = 0.05 if "0 to 1" in label or "km (" in label else 1.0
                _field(
                    desk,
                    st.number_input,
                    f"settings.{path}",
                    label,
                    step=step,
                    format="%g",
                    width=200,
                )
        messages.draw_message(title)


def _field(desk: Desk, widget: Callable[..., Any], path: str, label: str, **options: Any) -> None:
    key, steps = desk.key(f"setting-{path}"), path.split(".")
    value: Any = reduce(getattr, steps, desk.incident)
    st.session_state[key] = float(value) if widget is st.number_input else value
    titles = (title for title, fields in GROUPS.items() if path.partition(".")[2] in fields)
    spot = next(titles, next(iter(GROUPS)))

    def changed() -> None:
        with messages.reporting(spot):
            try:
                desk.change(_with(desk.incident, steps, st.session_state[key]))
            except InputError as error:
                raise InputError(
                    f"{label}: {error.problems[0].cause}. It was not changed."
                ) from None

    if widget is st.datetime_input:
        options["value"] = None
    widget(label, key=key, on_change=changed, **options)


def _with(record: Record, steps: list[str], value: object) -> Any:
    inner = _with(getattr(record, steps[0]), steps[1:], value) if steps[1:] else value
    return record.replace(**{steps[0]: inner})
