"""The incident's name, start and assumptions."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import streamlit as st

from core import InputError
from core.clinical.curves import PRESETS, preset_of, with_preset
from core.clinical.triage import triage_name
from core.formats.samples import sample_text
from core.model.record import Record
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages

DEADLINES = msg("In time: minutes from injury to care")
CURVES = msg("Survival curves: training assumptions, not clinical figures")
GROUPS = {
    DEADLINES: {
        f"{tag.lower()}_deadline_min": msg("{triage} deadline (min)", triage=triage_name(tag))
        for tag in ("T1", "T2")
    },
    msg("Times and rescue"): {
        "load_min": msg("Loading a patient (min)"),
        "handover_min": msg("Handover at hospital (min)"),
        "transfer_min": msg("Transfer after a wrong hospital (min)"),
        "horizon_min": msg("No care counts as care after (min)"),
        "rescue_threshold": msg("Rescued from a survival of (0 to 1)"),
    },
    CURVES: {
        f"{tag.lower()}_curve.{field}": label.fill(triage=triage_name(tag))
        for tag in ("T1", "T2")
        for field, label in (
            ("start", msg("{triage} survival at first (0 to 1)")),
            ("half_min", msg("{triage} halves after (min)")),
            ("steepness", msg("{triage} steepness")),
        )
    },
    msg("What a minute of waiting weighs"): {
        "weight_t1_level1": msg("T1 needing level 1"),
        "weight_t1": msg("Other T1"),
        "weight_other": msg("T2 and T3"),
    },
    msg("Estimated travel times"): {
        "ambulance_start_min": msg("Ambulance: every trip (min)"),
        "ambulance_min_per_km": msg("Ambulance: each km (min)"),
        "helicopter_start_min": msg("Helicopter: every flight (min)"),
        "helicopter_kmh": msg("Helicopter: speed (km/h)"),
    },
}


_FINE_STEPS = ("rescue_threshold", "t1_curve.start", "t2_curve.start", "ambulance_min_per_km")


def draw_settings(opened: OpenIncident) -> None:
    """Each box changes the incident at once. A refused value is explained under its group."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _field(opened, st.text_input, "name", msg("Name"), width=300)
        _field(opened, st.datetime_input, "start", msg("Start", context="time"), step=60, width=220)
        _field(opened, st.text_input, "notes", msg("Notes"))
    with st.container(horizontal=True):
        _field(opened, st.checkbox, "settings.unlimited_ambulances", msg("Unlimited ambulances"))
        _field(opened, st.checkbox, "settings.carry_t3", msg("Take T3 patients to hospital too"))
    for title, fields in GROUPS.items():
        st.markdown(f"**{say(title)}**")
        if title == DEADLINES:
            st.caption(
                _(
                    "The defaults are everyday standards, not rules for a disaster: definitive "
                    "care within 90 minutes (the German Eckpunktepapier, at second hand), and "
                    "within 4 hours for T2 (RCEMLearning). A patient can have their own deadline."
                )
            )
        if title == CURVES:
            _presets(opened)
        with st.container(horizontal=True):
            for path, label in fields.items():
                step = 0.05 if path in _FINE_STEPS else 1.0
                _field(
                    opened,
                    st.number_input,
                    f"settings.{path}",
                    label,
                    step=step,
                    format="%g",
                    width=200,
                )
        messages.draw_message(title)


def _presets(opened: OpenIncident) -> None:
    key = opened.key(f"preset-{language()}")
    st.session_state[key] = preset_of(opened.incident.settings)
    titles = {name: say(preset.title) for name, preset in PRESETS.items()}
    st.radio(
        say(CURVES),
        list(PRESETS),
        index=None,
        format_func=titles.__getitem__,
        captions=[as_markdown(preset.source) for preset in PRESETS.values()],
        key=key,
        on_change=lambda: opened.change(with_preset(opened.incident, st.session_state[key])),
        label_visibility="collapsed",
    )
    st.caption(
        _(
            "The curves rank plans and forecast no deaths. Other curves, under Side by side, "
            "shows whether the ranking holds under the other preset."
        )
    )


def _field(
    opened: OpenIncident, widget: Callable[..., Any], path: str, label: str, **options: Any
) -> None:
    key, steps = opened.key(f"setting-{path}"), path.split(".")
    value: Any = reduce(getattr, steps, opened.incident)
    if isinstance(value, str):
        value = say(sample_text(value))
    st.session_state[key] = float(value) if widget is st.number_input else value
    titles = (title for title, fields in GROUPS.items() if path.partition(".")[2] in fields)
    spot = next(titles, next(iter(GROUPS)))

    def changed() -> None:
        with messages.reporting(spot):
            try:
                opened.change(_with(opened.incident, steps, st.session_state[key]))
            except InputError as error:
                raise InputError(
                    msg(
                        "{field}: {cause}. It was not changed.",
                        field=label,
                        cause=error.problems[0].cause,
                    )
                ) from None

    if widget is st.datetime_input:
        options["value"] = None
    widget(say(label), key=key, on_change=changed, **options)


def _with(record: Record, steps: list[str], value: object) -> Any:
    """A copy with `value` at the path of field names in `steps`."""
    name, *deeper = steps
    if deeper:
        value = _with(getattr(record, name), deeper, value)
    return record.replace(**{name: value})
