"""Results as one Excel workbook."""

import re
from collections.abc import Sequence
from typing import Any

from core import Incident
from core.clinical.needs import named
from core.clinical.suitability import demands_of
from core.clinical.triage import triage_name
from core.formats.samples import sample_text
from core.formats.spreadsheets import xlsx_bytes
from core.model.parts import LIMITS
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.text import wording
from dashboard.app.text.assumptions import notes_of
from dashboard.app.text.in_time import care_by, in_time_mark, shared_rides
from dashboard.app.text.language import _, say, say_all
from dashboard.app.text.vehicle_words import TYPE_NAMES, type_of

Rows = list[list[Any]]
LOGGED_TIMES_NOTE = msg("A log's times are as logged; ≈ or a hatched bar marks our estimate.")


def file_stem(name: str) -> str:
    """A name that is safe for a download on any system, without a suffix. Never empty."""
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "incident"


def results_workbook(incident: Incident, plans: Sequence[ScoredPlan]) -> bytes:
    """In the present language."""
    about = [
        sample_text(incident.name),
        notes_of(incident),
        wording.ESTIMATE_NOTE,
        wording.DEADLINE_NOTE,
        wording.DISCLAIMER,
    ]
    if any(plan.estimated for plan in plans):
        about.append(LOGGED_TIMES_NOTE)
    for plan in plans:
        bound = wording.bound_text(plan.result) if plan.result else ""
        if bound:
            about.append(f"{say(plan.title)}: {bound}")
    faults: Rows = [[msg("Plan"), msg("What"), msg("Why")]]
    for plan in plans:
        faults += [
            [plan.title, msg("{patient} is left behind", patient=one.patient), one.reason]
            for one in plan.outcome.left
        ]
        faults += [[plan.title, msg("Broken rule"), one.message] for one in plan.outcome.breaches]
    sheets = {
        _("Figures"): _figures(incident, plans),
        _("Assignments"): _assignments(incident, plans),
        _("Hospital load"): _loads(incident, plans),
        _("Left behind and broken rules"): faults,
        _("About"): [[msg("About")], *([text] for text in about if text)],
    }
    return xlsx_bytes(say_all(sheets))


def _figures(incident: Incident, plans: Sequence[ScoredPlan]) -> Rows:
    rows: Rows = [["", *(plan.title for plan in plans)]]
    for measure in (*wording.HEADLINES, *wording.DETAILS):
        cells: list[object] = [measure.text(plan.outcome.kpis, incident) for plan in plans]
        unit, scale = "", 1
        if "%" in measure.form:
            unit, scale = " (%)", 100
        elif "min" in measure.form:
            unit = " (min)"
        if measure.form != "clock":
            values = (measure.value(plan.outcome.kpis) for plan in plans)
            cells = [value and round(value * scale, 2) for value in values]
        rows.append([say(measure.label) + unit, *cells])
    if any(plan.notes for plan in plans):
        rows.append([msg("Note"), *(joined(plan.notes) for plan in plans)])
    return rows


def _assignments(incident: Incident, plans: Sequence[ScoredPlan]) -> Rows:
    scene, clock = scene_of(incident), incident.clock
    header = [
        msg("Plan"), msg("Patient"), msg("Triage"), msg("Station"), msg("Hospital"), msg("Vehicle"),
        msg("Leaves"), msg("Arrives"), msg("Care"), msg("Wait (min)"), msg("Survival (%)"),
        msg("Physician"), msg("Shared ride"), msg("Needs"), msg("Care by"), msg("In time"),
        msg("Kind of vehicle", context="column"),
    ]  # fmt: skip
    patients, rides = scene.patients, [shared_rides(plan.outcome) for plan in plans]
    rows: Rows = [
        [
            plan.title, trip.patient, triage_name(trip.triage), scene.label(trip.station),
            scene.label(trip.hospital), trip.vehicle, plan.clock(incident, trip, "depart_min"),
            plan.clock(incident, trip, "arrive_min"),
            msg("no bed") if trip.care_min is None else clock(trip.care_min),
            trip.wait_min and round(trip.wait_min, 1),
            trip.survival and round(100 * trip.survival, 1), trip.planned.physician,
            shared.get(trip.patient), named(demands_of(patients[trip.patient])),
            care_by(incident, patients[trip.patient]),
            in_time_mark(incident, patients[trip.patient], trip.care_min),
            TYPE_NAMES[type_of(scene.vehicle_of(trip))],
        ]
        for plan, shared in zip(plans, rides, strict=True)
        for trip in plan.outcome.trips
    ]  # fmt: skip
    return [header, *rows]


def _loads(incident: Incident, plans: Sequence[ScoredPlan]) -> Rows:
    hospitals = scene_of(incident).hospitals
    header = [
        msg("Plan"), msg("Hospital"), *map(triage_name, ("T1", "T2", "T3")), msg("All"),
        msg("Peak load (%)"), msg("Longest wait (min)"), msg("T1 an hour"), msg("All an hour"),
        msg("T1 beds"), msg("All beds"),
    ]  # fmt: skip
    rows: Rows = [
        [
            plan.title, hospitals[name].label,
            load.sent.get("T1", 0), load.sent.get("T2", 0), load.sent.get("T3", 0),
            sum(load.sent.values()), load.peak_load and round(100 * load.peak_load),
            round(load.longest_wait_min, 1), *(getattr(hospitals[name], limit) for limit in LIMITS),
        ]
        for plan in plans
        for name, load in plan.outcome.loads.items()
    ]  # fmt: skip
    return [header, *rows]
