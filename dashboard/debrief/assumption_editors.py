"""A debrief's assumptions as a row of buttons. Each opens on the values that would replace it."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.debriefing.assumptions import Assumption
from core.importing.tables.moments import read_start
from core.model.assumed import FILLS
from core.model.edits import change_row, set_leg
from core.model.restart import started_at
from core.places.positions import find_place
from core.places.register import RegisteredHospital, entries_near, entry_at
from core.referee import scene_of
from core.text import msg
from dashboard.app.state.logs import LOGS
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.assumptions import Worded
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages
from dashboard.widgets.editors import rows as list_rows
from dashboard.widgets.editors.grid import Edit

SPOT = "assumptions"
MOST_PLACES = 12
# With more rows than this, one box can fill in a whole column.
FEW_ROWS = 3
MOST_HOSPITALS = 40
MATCHES = msg(
    "Each is matched by name to the register of hospitals. Given travel times still count."
)
_FIELDS = {
    **FILLS,
    "capacity_unknown": ("t1_per_hour", "total_per_hour"),
    "capacity_invented": ("t1_per_hour", "total_per_hour"),
    "vehicle_times_unknown": ("ready_min",),
}
_SETTINGS = {
    "ambulances_unlimited": (
        msg("Plan with the listed ambulances"),
        {"unlimited_ambulances": False},
    ),
    "t3_stay": (msg("Let the best plan carry T3s too"), {"carry_t3": True}),
}
# Makes the changed incident from what was filled in.
Apply = Callable[[], Incident]


def draw_assumptions(
    opened: OpenIncident, incident: Incident, assumptions: Sequence[Worded]
) -> None:
    """`incident` is the open one, fitted to its logs. An answer keeps that fit."""
    for number, one in enumerate(assumptions):
        asks = one.assumption.code == "capacity_unknown"
        key = opened.key(f"assumed-{one.assumption.code}-{one.assumption.part}-{opened.revision}")
        label = one.short
        if asks:
            label = _("{assumption}: give capacities", assumption=one.short)
        menu = st.popover(
            as_markdown(label),
            type="primary" if asks and not number else "secondary",
            key=key,
            on_change="rerun",
        )
        if menu.open:
            with menu, st.container(width=560):
                listed = one.assumption.code == "position_from_register"
                st.markdown(as_markdown(MATCHES if listed else one.text))
                _form(opened, incident, one.assumption, key)


def _form(opened: OpenIncident, incident: Incident, one: Assumption, key: str) -> None:
    if one.code == "times_estimated":
        st.caption(_("Fill them in on the Log tab."))
        return
    with st.form(f"{key}-form", border=False):
        label, apply = _("Use these"), _editor(opened, incident, one, key)
        if one.code in _SETTINGS:
            label = say(_SETTINGS[one.code][0])
        if st.form_submit_button(label, type="primary"):
            try:
                opened.change(apply())
            except InputError as error:
                st.error(as_markdown(str(error)))
            else:
                messages.clear(SPOT)
                st.rerun()


def _editor(opened: OpenIncident, incident: Incident, one: Assumption, key: str) -> Apply:
    if one.code in _SETTINGS:
        settings = incident.settings.replace(**_SETTINGS[one.code][1])
        return lambda: incident.replace(settings=settings)
    if one.code == "start_unknown":
        text = st.text_input(_("When did the incident happen?"), incident.clock(0))
        return lambda: _restarted(opened, incident, text)
    if one.part == "travel":
        return _drives(incident, one, key)
    if one.code.startswith("position"):
        if one.part == "hospitals":
            return _hospital_matches(incident, one)
        return _place(incident, one)
    return _rows(incident, one, key)


def _rows(incident: Incident, one: Assumption, key: str) -> Apply:
    part = one.part or ""
    frame, config = list_rows.table(part, incident)
    fields = [name for name in _FIELDS[one.code] if name in frame] or ["id"]  # type: ignore[index]
    first = "name" if part == "hospitals" else "id"
    frame[first] = [getattr(row, "label", row.id) for row in getattr(incident, part)]
    frame = frame.iloc[list(one.rows)][list(dict.fromkeys([first, *fields]))]
    for_all = {}
    if len(one.rows) > FEW_ROWS and one.code in ("capacity_unknown", "ready_times_unknown"):
        with st.container(horizontal=True):
            for name in fields:
                for_all[name] = st.text_input(
                    _("{field}, for all", field=config[name]["label"]), key=f"{key}-{name}"
                )
    st.data_editor(
        frame,
        key=f"{key}-grid",
        column_config=config,
        disabled=[first],
        hide_index=True,
        placeholder="",
        height=min(250, 38 + 35 * len(frame)),
    )

    def apply() -> Incident:
        edits = {
            Edit("cell", row, name): text
            for row in one.rows
            for name, text in for_all.items()
            if text.strip()
        }
        for index, cells in st.session_state[f"{key}-grid"]["edited_rows"].items():
            edits |= {
                Edit("cell", one.rows[int(index)], name): cell for name, cell in cells.items()
            }
        changed = list_rows.apply(part, incident, edits)
        # An empty capacity is no answer, unless all are left empty on purpose.
        answered = set(one.rows)
        if edits and one.code.startswith("capacity"):
            answered = {edit.row for edit in edits}
        rows = [
            r.confirmed(one.code) if i in answered else r
            for i, r in enumerate(getattr(changed, part))
        ]
        return changed.replace(**{part: rows})

    return apply


def _drives(incident: Incident, one: Assumption, key: str) -> Apply:
    legs, label = [incident.travel[i] for i in one.rows], scene_of(incident).label
    field = "helicopter_min" if one.code == "flights_from_log" else "ambulance_min"
    frame = pd.DataFrame(
        {"From": label(leg.origin), "To": label(leg.destination), "Minutes": getattr(leg, field)}
        for leg in legs
    )
    edited = st.data_editor(
        frame,
        key=f"{key}-grid",
        column_config={"From": _("From"), "To": _("To"), "Minutes": _("Minutes")},
        disabled=["From", "To"],
        hide_index=True,
        height=min(250, 38 + 35 * len(frame)),
    )

    def apply() -> Incident:
        changed = incident
        for leg, minutes in zip(legs, edited["Minutes"].tolist(), strict=True):
            changed = set_leg(
                changed,
                leg.origin,
                {leg.destination: {field: None if pd.isna(minutes) else minutes}},
            )
        return changed

    return apply


def _hospital_matches(incident: Incident, one: Assumption) -> Apply:
    near = next((place.position for place in incident.places if place.position), None)
    options, chosen = entries_near(near), dict[str, RegisteredHospital | None]()
    with st.container(height=min(330, 10 + 56 * len(one.rows)), border=False, gap="xsmall"):
        for hospital in (incident.hospitals[i] for i in one.rows[:MOST_HOSPITALS]):
            own = entry_at(hospital.position)
            listed = options
            if own:
                listed = [own, *(entry for entry in options if entry != own)]
            left, right = st.columns([2, 3], vertical_alignment="center")
            left.text(hospital.label)
            picked = right.selectbox(
                as_markdown(hospital.label),
                range(len(listed)),
                0 if own else None,
                format_func=lambda i, listed=listed: str(listed[i]),
                placeholder=_("Not in the register"),
                label_visibility="collapsed",
                key=f"match-{hospital.id}-{own}",
            )
            if own or picked is not None:
                chosen[hospital.id] = None if picked is None else listed[picked]

    def apply() -> Incident:
        changes: dict[str, dict[str, Any]] = {
            name: {"lat": e and e.lat, "lon": e and e.lon} for name, e in chosen.items()
        }
        return incident.replace(
            hospitals=[
                h.replace(**changes[h.id]).confirmed(one.code) if h.id in changes else h
                for h in incident.hospitals
            ]
        )

    return apply


def _place(incident: Incident, one: Assumption) -> Apply:
    part = one.part or ""
    places = [getattr(incident, part)[i] for i in one.rows[:MOST_PLACES]]
    hint = _("A town, or coordinates such as 52.24, 6.58")
    texts = [
        st.text_input(
            as_markdown(_('Where is "{place}"?', place=p.label)),
            placeholder=hint,
            key=f"where-{p.id}",
        )
        for p in places
    ]

    def apply() -> Incident:
        changed, near = incident, next((h.position for h in incident.hospitals if h.position), None)
        for place, text in zip(places, texts, strict=True):
            lat, lon = place.lat, place.lon
            if text.strip():
                lat, lon = find_place(text, near)[0]
            changed = change_row(changed, part, place.id, lat=lat, lon=lon, assumed=())
        return changed

    return apply


def _restarted(opened: OpenIncident, incident: Incident, text: str) -> Incident:
    """Every clock time stays what it was, in the logs too."""
    try:
        logs = LOGS.of(opened)
        changed, moved = started_at(incident, [child.value for child in logs], read_start(text))
    except ValueError as error:
        raise InputError(msg("The start {cause}.", cause=str(error))) from None
    for child, log in zip(logs, moved, strict=True):
        LOGS.change(opened, child, log)
    return changed
