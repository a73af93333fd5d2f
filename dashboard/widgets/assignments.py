"""Who goes where under each plan, in clock times."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident
from core.clinical.triage import is_due
from core.formats.spreadsheets import csv_bytes
from core.model import Patient
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.in_time import care_by, in_time_mark, shared_rides
from dashboard.app.text.language import _, in_this_language, number, say
from dashboard.app.text.need_words import words_text
from dashboard.app.text.style import triage_label
from dashboard.app.text.vehicle_words import vehicle_label
from dashboard.widgets import unsaved_inputs
from dashboard.widgets.own_picks import compared_incident
from dashboard.widgets.results_workbook import file_stem

PATIENT, DIFFERS = msg("Patient"), msg("Plans differ")
BRIEF = ("hospital", "leaves", "care")
BRIEF_IF_ANY = ("ride", "in_time", "note")
FIELDS = {
    "hospital": msg("Hospital"),
    "vehicle": msg("Vehicle"),
    "ride": msg("Shared ride"),
    "leaves": msg("Leaves"),
    "arrives": msg("Arrives"),
    "care": msg("Care"),
    "in_time": msg("In time"),
    "survival": msg("Survival"),
    "physician": msg("Physician"),
    "note": msg("Note"),
}


def table(incident: Incident, plans: Sequence[ScoredPlan]) -> pd.DataFrame:
    """One row a patient, those who stay included. Columns are (plan title, field) pairs."""
    scene = scene_of(incident)
    patients = list(scene.patients.values())
    columns: dict[tuple[str, str], list[str]] = {
        ("", say(PATIENT)): [patient.id for patient in patients],
        ("", _("Triage")): [_triage(patient) for patient in patients],
        ("", _("Station")): [scene.label(patient.station) for patient in patients],
    }
    for label, texts in (
        (_("Needs"), [words_text(patient.needs) for patient in patients]),
        (_("Care by"), [care_by(incident, patient) for patient in patients]),
    ):
        if any(texts):
            columns["", label] = texts
    columns["", say(DIFFERS)] = []
    destinations = []
    for plan in plans:
        cells = _cells(incident, plan)
        stays = {"hospital": _("stays")}
        rows = [cells.get(p.id, {} if is_due(p, incident.settings) else stays) for p in patients]
        for field, label in FIELDS.items():
            if field in BRIEF or any(row.get(field) for row in rows):
                columns[say(plan.title), say(label)] = [row.get(field, "") for row in rows]
        going = {trip.patient: trip.hospital for trip in plan.outcome.trips}
        destinations.append([going.get(patient.id) for patient in patients])
    columns["", say(DIFFERS)] = [
        "≠" * (len(set(row)) > 1) for row in zip(*destinations, strict=True)
    ]
    return pd.DataFrame(columns, dtype=object)


def _triage(patient: Patient) -> str:
    label = triage_label(patient.triage)
    return _("{triage}, level 1", triage=label) if patient.needs_level1 else label


def _cells(incident: Incident, plan: ScoredPlan) -> dict[str, dict[str, str]]:
    scene, clock = scene_of(incident), incident.clock
    cells = {
        trip.patient: {
            "hospital": scene.label(trip.hospital),
            "vehicle": trip.vehicle or "",
            "leaves": plan.clock(incident, trip, "depart_min"),
            "arrives": plan.clock(incident, trip, "arrive_min"),
            "care": _("NO BED") if trip.care_min is None else clock(trip.care_min),
            "survival": "" if trip.survival is None else number(trip.survival, ".0%"),
            "physician": say(trip.planned.physician or ""),
        }
        for trip in plan.outcome.trips
    }
    for left in plan.outcome.left:
        cells.setdefault(left.patient, {"hospital": _("LEFT BEHIND")})["note"] = say(left.reason)
    for patient, ride in shared_rides(plan.outcome).items():
        cells[patient]["ride"] = ride
    care = {trip.patient: trip.care_min for trip in plan.outcome.trips}
    for patient, row in cells.items():
        row["in_time"] = say(in_time_mark(incident, scene.patients[patient], care.get(patient)))
    return cells


def draw_assignments(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> None:
    """The table with its filters. The download always holds the whole table."""
    whole = table(compared_incident(opened), plans)
    with st.container(horizontal=True, vertical_alignment="center"):
        search = unsaved_inputs.text(
            _("Find a patient"),
            key="assignments-search",
            placeholder=_("Find a patient"),
            label_visibility="collapsed",
            width=220,
        )
        only_differences = unsaved_inputs.tick(
            _("Only where plans differ (≠)"), key="assignments-differences", widget=st.toggle
        )
        detailed = unsaved_inputs.tick(
            _("Vehicles, arrivals and survival"), key="assignments-details", widget=st.toggle
        )
        header = [": ".join(filter(None, column)) for column in whole.columns]
        st.download_button(
            _("Download CSV"),
            in_this_language(lambda: csv_bytes(header, whole.to_numpy().tolist())),
            f"{file_stem(opened.incident.name)}-assignments.csv",
            "text/csv",
            on_click="ignore",
        )
    rows = whole[whole["", say(PATIENT)].str.contains(search.strip(), case=False, regex=False)]
    # The download has plain call signs, so that it can be read as a plan.
    labels = {one.id: vehicle_label(one) for one in scene_of(opened.incident).vehicles.values()}
    rows = rows.replace({c: labels for c in rows.columns if c[1] == say(FIELDS["vehicle"])})
    if only_differences:
        rows = rows[rows["", say(DIFFERS)] != ""]
    if not detailed:
        brief = [say(FIELDS[field]) for field in (*BRIEF, *BRIEF_IF_ANY)]
        rows = rows[[c for c in rows.columns if not c[0] or c[1] in brief]]
    # The grid sizes a column that is mostly empty to its header. It counts the index as column 0.
    widths: dict[Any, Any] = {
        position: st.column_config.Column(width=150)
        for position, column in enumerate(rows.columns, 1)
        if column == ("", _("Needs"))
    }
    st.dataframe(
        rows,
        hide_index=True,
        height=min(390, 72 + 35 * max(1, len(rows))),
        column_config=widths,
        key="assignments",
    )
