"""Results as one Excel workbook."""

import re
from collections.abc import Sequence
from typing import Any

from core import Incident
from core.files.export import xlsx_bytes
from core.model.parts import LIMITS
from core.referee import scene_of
from dashboard.text import wording
from dashboard.text.shown import Shown

Rows = list[list[Any]]


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "incident"


def results_workbook(incident: Incident, plans: Sequence[Shown]) -> bytes:
    about = [incident.name, incident.notes, wording.ESTIMATE_NOTE, wording.DISCLAIMER]
    about += [f"{p.title}: {text}" for p in plans if (text := wording.bound_text(p.result))]
    faults: Rows = [["Plan", "What", "Why"]]
    for plan in plans:
        faults += [[plan.title, f"{o.patient} is left behind", o.reason] for o in plan.outcome.left]
        faults += [[plan.title, "Broken rule", one.message] for one in plan.outcome.breaches]
    return xlsx_bytes(
        {
            "Figures": _figures(incident, plans),
            "Assignments": _assignments(incident, plans),
            "Hospital load": _loads(incident, plans),
            "Left behind and broken rules": faults,
            "About": [["About"], *([text] for text in about if text)],
        }
    )


def _figures(incident: Incident, plans: Sequence[Shown]) -> Rows:
    rows: Rows = [["", *(plan.title for plan in plans)]]
    for measure in (*wording.HEADLINES, *wording.DETAILS):
        cells: list[object] = [measure.text(plan.outcome.kpis, incident) for plan in plans]
        unit = " (%)" if "%" in measure.form else " (min)" * ("min" in measure.form)
        if measure.form != "clock":
            values = (measure.value(plan.outcome.kpis) for plan in plans)
            cells = [v and round(v * (100 if "%" in unit else 1), 2) for v in values]
        rows.append([measure.label + unit, *cells])
    return rows


def _assignments(incident: Incident, plans: Sequence[Shown]) -> Rows:
    scene, clock = scene_of(incident), incident.clock
    header = (
        "Plan,Patient,Triage,Station,Hospital,Vehicle,Leaves,Arrives,Care,Wait (min),Survival (%)"
    )
    return [[*header.split(","), "Physician"]] + [
        [
            plan.title, trip.patient, trip.triage, scene.label(trip.station),
            scene.label(trip.hospital), trip.vehicle, clock(trip.depart_min),
            clock(trip.arrive_min), "no bed" if trip.care_min is None else clock(trip.care_min),
            trip.wait_min and round(trip.wait_min, 1),
            trip.survival and round(100 * trip.survival, 1), trip.planned.physician,
        ]
        for plan in plans
        for trip in plan.outcome.trips
    ]  # fmt: skip


def _loads(incident: Incident, plans: Sequence[Shown]) -> Rows:
    hospitals = scene_of(incident).hospitals
    header = "Plan,Hospital,T1,T2,T3,All,Peak load (%),Longest wait (min)"
    return [[*header.split(","), "T1 an hour", "All an hour", "T1 beds", "All beds"]] + [
        [
            plan.title, hospitals[name].label,
            load.sent.get("T1", 0), load.sent.get("T2", 0), load.sent.get("T3", 0),
            sum(load.sent.values()), load.peak_load and round(100 * load.peak_load),
            round(load.longest_wait_min, 1), *(getattr(hospitals[name], limit) for limit in LIMITS),
        ]
        for plan in plans
        for name, load in plan.outcome.loads.items()
    ]  # fmt: skip
