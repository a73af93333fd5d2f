"""Import: bring in your own tables, check what was understood, and take them."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from core import InputError
from core.formats.incidents import load_sample
from core.formats.workbook import workbook_bytes
from core.importing.exercises import Loaded, exercise_from
from core.importing.table_set import TableSet, read_table_set
from core.importing.tables.fields import Kind
from core.importing.tables.moments import read_start
from core.model.log import Exercise
from core.text import msg
from dashboard.app.navigation import go_to
from dashboard.app.state.logs import add_logs
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.text.language import _, language, n_, say
from dashboard.app.text.style import as_markdown
from dashboard.importing import intake, questions, sources, table
from dashboard.importing.intake import ADD, NEW, REPLACE, TARGETS
from dashboard.importing.sources import File, Source
from dashboard.widgets import messages, toolbar
from dashboard.widgets.map.frame import box_around
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map

KIND_NAMES: dict[Kind | None, str] = {
    "hospitals": msg("Hospitals"),
    "patients": msg("Patients"),
    "stations": msg("Stations"),
    "vehicles": msg("Vehicles"),
    "bases": msg("Bases"),
    "travel": msg("Travel times"),
    "events": msg("Events"),
    "log": msg("A plan or a team's log"),
    None: msg("Nothing to import"),
}
TARGET_NAMES = {
    NEW: msg("A new incident"),
    ADD: msg("Add to the open one"),
    REPLACE: msg("Replace its lists"),
}


def draw_page() -> None:
    opened = current_incident()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        toolbar.title(_("Import"), _("Check how your tables are read, and correct what is wrong."))
        st.download_button(
            _("Download a template"),
            partial(_template, language()),
            "surgeboard-template.xlsx",
            on_click="ignore",
            help=_("A whole incident as one workbook, with a small example to type over."),
        )
    files = _files(opened)
    found = sources.readable(files)
    if not found:
        st.info(
            _(
                "Start with an exercise's workbook, a log, or lists of hospitals and casualties. "
                "Headers may be English, Dutch, German or French. You are asked for what is "
                "missing."
            )
        )
        return
    left, right = st.columns([6, 5])
    try:
        _show(opened, files, found, left, right)
    except InputError as error:
        right.error(as_markdown(str(error)))


def _template(language: str) -> bytes:
    return workbook_bytes(load_sample("crash"), language=language)


def _files(opened: OpenIncident) -> list[File]:
    """Those that were dropped on another page, or else those given here."""
    dropped: list[File] = st.session_state.get("import-files", [])
    if not dropped:
        key = opened.key(f"import-{opened.revision}")
        return sources.ask(key, _("Excel, CSV, ODS, GeoJSON, IVENA or FüSim files"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(", ".join(file.name for file in dropped))
        st.button(_("Take other files"), on_click=st.session_state.pop, args=("import-files", None))
    return dropped


def _show(
    opened: OpenIncident, files: list[File], found: list[Source], left: Any, right: Any
) -> None:
    first = TARGETS.index(st.session_state.get("import-target", NEW))
    names = {target: say(name) for target, name in TARGET_NAMES.items()}
    target = right.radio(
        _("Make"), TARGETS, first, names.__getitem__, horizontal=True, label_visibility="collapsed"
    )
    base = None if target == NEW else opened.incident
    tables = table.tables(found, base)
    whole = read_table_set(tables, base, replacing=target == REPLACE)
    try:
        with right:
            whole = _with_start(whole, target)
            _draft(opened, files, whole, target)
    finally:
        with left:
            table.show_all(found, KIND_NAMES, [one.kind for one in tables], whole.readings)


def _with_start(whole: TableSet, target: str) -> TableSet:
    """A start that was only worked out is offered for correction."""
    found = whole.base.start
    if found is None or target != NEW or "start_unknown" not in whole.base.assumed:
        return whole
    text = st.text_input(_("When did the incident happen?"), f"{found:%Y-%m-%d %H:%M}")
    try:
        start = read_start(text)
    except ValueError as error:
        raise InputError(msg("The start {cause}.", cause=str(error))) from None
    return whole if start == found else read_table_set(whole.tables, start=start)


def _draft(opened: OpenIncident, files: list[File], whole: TableSet, target: str) -> None:
    readings = list(whole.readings.values())
    asked = {} if whole.has_log else questions.positions(whole.base, readings)
    only_logs = target != NEW and all(reading.kind == "log" for reading in readings)
    loaded = exercise_from(whole, asked, replace=target == REPLACE, extend=not only_logs)
    incident = loaded.exercise.incident
    unplaced = None in asked.values() and any(
        "drives_unknown" in leg.assumed for leg in incident.travel
    )
    if not whole.has_log:
        incident = questions.fill_in(incident, readings)
        if (
            target == NEW
            and incident.settings.unlimited_ambulances
            and whole.base.settings.unlimited_ambulances is None
        ):
            incident = questions.fleet(incident)
    listed = any(v.kind == "ambulance" for v in incident.vehicles)
    if target != NEW and listed and any(reading.kind == "vehicles" for reading in readings):
        incident = incident.replace(settings=incident.settings.replace(unlimited_ambulances=False))

    blocked = questions.faults_block(readings, KIND_NAMES)
    for text in [loaded.why_apart] if loaded.others else whole.warnings:
        st.warning(as_markdown(text))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            _("Open this incident") if target == NEW else _("Change the open incident"),
            type="primary",
            disabled=blocked or unplaced or not readings,
            on_click=_take,
            args=(
                opened,
                replace(loaded, exercise=Exercise(incident, loaded.exercise.logs)),
                files,
                target,
            ),
        )
        counts = (
            n_("{count:,} hospital", "{count:,} hospitals", len(incident.hospitals)),
            n_("{count:,} station", "{count:,} stations", len(incident.stations)),
            n_("{count:,} patient", "{count:,} patients", len(incident.patients)),
            n_("{count:,} vehicle", "{count:,} vehicles", len(incident.vehicles)),
        )
        st.caption(_("First say where it is.") if unplaced else ", ".join(counts))
    view = box_around(incident, incident.places)
    show_map(view, incident_layer(incident, None) | {"legend": False}, key="import-map", height=300)


def _take(opened: OpenIncident, loaded: Loaded, files: list[File], target: str) -> None:
    for name in ("import-files", "import-target"):
        st.session_state.pop(name, None)
    with messages.reporting("open"):
        if target == NEW:
            intake.open_loaded(replace(loaded, warnings=()), files)
        else:
            opened.change(loaded.exercise.incident)
            add_logs(opened, loaded.exercise.logs)
    go_to("debrief" if loaded.exercise.logs else "dispatch")
