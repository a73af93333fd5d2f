"""Who goes where under each plan, in clock times."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from core import Incident
from core.clinical.triage import is_due
from core.files.export import csv_bytes
from core.referee import scene_of
from dashboard.exports.results_workbook import file_stem
from dashboard.state.desk import Desk
from dashboard.text.shown import Shown
from dashboard.text.style import triage_label

DIFFERS = "Plans differ"
BRIEF = ("Hospital", "Leaves", "Care")
FIELDS = ("Hospital", "Vehicle", "Leaves", "Arrives", "Care", "Survival", "Physician", "Note")


def table(incident: Incident, plans: Sequence[Shown]) -> pd.DataFrame:
    """One row a patient, those who stay included. Columns are (plan title, field) pairs."""
    scene = scene_of(incident)
    patients = list(scene.patients.values())
    columns: dict[tuple[str, str], list[str]] = {
        ("", "Patient"): [patient.id for patient in patients],
        ("", "Triage"): [triage_label(p.triage) + ", level 1" * p.needs_level1 for p in patients],
        ("", "Station"): [scene.label(patient.station) for patient in patients],
        ("", DIFFERS): [],
    }
    destinations = []
    for plan in plans:
        cells = _cells(incident, plan)
        stays = {"Hospital": "stays"}
        rows = [cells.get(p.id, {} if is_due(p, incident.settings) else stays) for p in patients]
        for field in FIELDS:
            if field in BRIEF or any(row.get(field) for row in rows):
                columns[plan.title, field] = [row.get(field, "") for row in rows]
        going = {trip.patient: trip.hospital for trip in plan.outcome.trips}
        destinations.append([going.get(patient.id) for patient in patients])
    columns["", DIFFERS] = ["≠" * (len(set(row)) > 1) for row in zip(*destinations, strict=True)]
    return pd.DataFrame(columns, dtype=object)


def _cells(incident: Incident, plan: Shown) -> dict[str, dict[str, str]]:
    scene, clock = scene_of(incident), incident.clock
    cells = {
        trip.patient: {
            "Hospital": scene.label(trip.hospital),
            "Vehicle": trip.vehicle or "",
            "Leaves": clock(trip.depart_min),
            "Arrives": clock(trip.arrive_min),
            "Care": "NO BED" if trip.care_min is None else clock(trip.care_min),
            "Survival": "" if trip.survival is None else f"{trip.survival:.0%}",
            "Physician": trip.planned.physician or "",
        }
        for trip in plan.outcome.trips
    }
    for left in plan.outcome.left:
        cells.setdefault(left.patient, {"Hospital": "LEFT BEHIND"})["Note"] = left.reason
    return cells


def draw_assignments(desk: Desk, plans: Sequence[Shown]) -> None:
    whole = table(desk.incident, plans)
    with st.container(horizontal=True, vertical_alignment="center"):
        search = st.text_input(
            "Find a patient", placeholder="Find a patient", label_visibility="collapsed", width=220
        )
        only_differences = st.toggle("Only where plans differ (≠)")
        detailed = st.toggle("Vehicles, arrivals and survival")
        header = [": ".join(filter(None, column)) for column in whole.columns]
        st.download_button(
            "Download CSV",
            csv_bytes(header, whole.to_numpy().tolist()),
            f"{file_stem(desk.incident.name)}-assignments.csv",
            "text/csv",
            on_click="ignore",
        )
    rows = whole[whole["", "Patient"].str.contains(search.strip(), case=False, regex=False)]
    if only_differences:
        rows = rows[rows["", DIFFERS] != ""]
    if not detailed:
        rows = rows[[c for c in rows.columns if not c[0] or c[1] in (*BRIEF, "Note")]]
    st.dataframe(
        rows, hide_index=True, height=min(390, 72 + 35 * max(1, len(rows))), key="assignments"
    )
