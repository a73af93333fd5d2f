"""Import: bring in your own tables, check what was understood, and take them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.files.assembly import assemble
from core.files.incidents import load_sample
from core.files.tables.fields import Kind
from core.files.tables.layout import kind_of
from core.files.tables.moments import read_start
from core.files.tables.reading import Choices, Reading
from core.files.tables.rows import SCENE
from core.files.tables.sheet import Sheet
from core.files.workbook import FRONT, front_of, read_front, workbook_bytes
from core.model.edits import ids_in_use
from dashboard.components import messages, toolbar
from dashboard.components.importing import questions, sources, table
from dashboard.components.importing.sources import Source
from dashboard.components.map.canvas import show_map
from dashboard.components.map.frame import box_around
from dashboard.components.map.layer import incident_layer
from dashboard.desk import Desk, current_desk, open_incident
from dashboard.logs import add_log
from dashboard.navigation import go_to
from dashboard.style import as_markdown
from dashboard.wording import plural

KIND_NAMES: dict[Kind | None, str] = {
    "hospitals": "Hospitals",
    "patients": "Patients",
    "stations": "Stations",
    "vehicles": "Vehicles",
    "bases": "Bases",
    "travel": "Travel times",
    "events": "Events",
    "plan": "A plan or a team's log",
    None: "Nothing to import",
}
NEW, ADD, REPLACE = TARGETS = ("A new incident", "Add to the open one", "Replace its lists")


def show() -> None:
    desk = current_desk()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        toolbar.title(
            "Import", "Hospitals, patients, vehicles and travel times from your own tables."
        )
        st.download_button(
            "Download a template",
            lambda: workbook_bytes(load_sample("crash")),
            "surgeboard-template.xlsx",
            on_click="ignore",
            help="A whole incident as one workbook, with a small example to type over.",
        )
    key = desk.key(f"import-{len(desk.history)}")
    found = sources.ask(key, "Excel, CSV, ODS, GeoJSON, IVENA or FüSim files")
    if not found:
        st.info(
            "Start with a list of hospitals and a list of casualties, in one file or two. Headers "
            "may be English, Dutch, German or French. You are asked for whatever is missing."
        )
        return
    left, right = st.columns([6, 5])
    try:
        _show(desk, found, left, right)
    except InputError as error:
        right.error(as_markdown(str(error)))


def _show(desk: Desk, found: list[Source], left: Any, right: Any) -> None:
    target = right.radio("Make", TARGETS, horizontal=True, label_visibility="collapsed")
    front = front_of([source.sheet for source in found])
    base = desk.incident
    if target == NEW:
        base = read_front(front or Sheet(FRONT, []), Path(found[0].file).stem)
    tables = [source for source in found if source.sheet is not front]
    kinds = {s.key: st.session_state.get(f"{s.key}-kind", kind_of(s.sheet, s.file)) for s in tables}
    with right:
        readings, base = _read(base, tables, kinds, target, verbatim=front is not None)
    try:
        with right:
            _draft(desk, base, list(readings.values()), target)
    finally:
        with left:
            table.show_all(tables, KIND_NAMES, kinds, readings)


def _read(
    base: Incident, tables: list[Source], kinds: dict[str, Kind | None], target: str, verbatim: bool
) -> tuple[dict[str, Reading], Incident]:
    """Clock times need a start: the incident's, or else the user's, offered as the earliest."""

    def read_all(choices: Choices) -> dict[str, Reading]:
        readings: dict[str, Reading] = {}
        for source in tables:
            if kind := kinds[source.key]:
                taken = {
                    row.get("id", "")
                    for r in readings.values()
                    if r.kind == kind
                    for _, row in r.rows
                }
                if target != REPLACE and kind not in ("travel", "events", "plan"):
                    taken |= ids_in_use(base, kind)
                readings[source.key] = table.read(source, kind, replace(choices, taken_ids=taken))
        return readings

    near = (base.stations[0].lat, base.stations[0].lon) if base.stations else None
    choices = Choices(start=base.start, near=near, verbatim=verbatim)
    readings = read_all(choices)
    starts = [reading.start for reading in readings.values() if reading.start]
    if base.start is None and starts:
        text = st.text_input("When did the incident happen?", f"{min(starts):%Y-%m-%d %H:%M}")
        try:
            start = read_start(text)
        except ValueError as error:
            raise InputError(f"The start {error}.") from None
        settings = base.settings
        base = base.replace(start=start).model_copy(update={"settings": settings})
        readings = read_all(replace(choices, start=start))
    return readings, base


def _draft(desk: Desk, base: Incident, readings: Sequence[Reading], target: str) -> None:
    asked = questions.positions(base, readings)
    placed = {name: position for name, position in asked.items() if position}
    open_questions = len(placed) < len(asked)
    usable = [r for r in readings if not (open_questions and r.kind in ("patients", "events"))]
    incident = assemble(base, usable, placed, replace=target == REPLACE)
    incident = questions.fill_in(incident, readings, placed.get(SCENE))
    if any(vehicle.kind == "ambulance" for vehicle in incident.vehicles):
        if target == NEW:
            incident = incident.replace(settings=base.settings)
        elif any(reading.kind == "vehicles" for reading in readings):
            incident = incident.replace(settings=base.settings.replace(unlimited_ambulances=False))
    elif target == NEW and base.settings.unlimited_ambulances is None:
        incident = questions.fleet(incident)

    blocked = questions.faults_block(readings, KIND_NAMES)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Open this incident" if target == NEW else "Change the open incident",
            type="primary",
            disabled=blocked or open_questions or not readings,
            on_click=_take,
            args=(desk, incident, [r for r in readings if r.kind == "plan"], target),
        )
        parts = ("hospital", "station", "patient", "vehicle")
        counts = ", ".join(plural(len(getattr(incident, f"{part}s")), part) for part in parts)
        st.caption("First say where it is." if open_questions else counts)
    view = box_around(incident.places)
    show_map(view, incident_layer(incident, None) | {"legend": False}, key="import-map", height=300)


def _take(desk: Desk, incident: Incident, logs: Sequence[Reading], target: str) -> None:
    if target == NEW:
        desk = open_incident(incident)
    else:
        desk.change(incident)
    with messages.reporting("open"):
        for reading in logs:
            add_log(desk, reading.sheet or "Imported log", reading)
    go_to("debrief" if logs else "dispatch")
