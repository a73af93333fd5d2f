"""Import: bring in your own tables, check what was understood, and take them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.editing.import_actions import Completion, Positions, added_to_base, import_tables
from core.editing.work import LOGS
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
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, language, n_
from dashboard.app.text.style import as_markdown
from dashboard.importing import intake, questions, sources, table
from dashboard.importing.intake import ADD, NEW, REPLACE
from dashboard.importing.sources import File, Source
from dashboard.widgets import controls, messages, toolbar
from dashboard.widgets.form import Form
from dashboard.widgets.map.frame import box_around
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.saved_names import short_name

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


@dataclass
class _Imports:
    """After each import into the open incident, the page starts with an empty form."""

    done: int = 0


def _form_key(opened: OpenIncident) -> str:
    return opened.key(f"import-{opened.kept(_Imports).done}")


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
    messages.draw_message("import")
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
        with right:
            messages.draw_error(error)


def _template(language: str) -> bytes:
    return workbook_bytes(load_sample("crash"), language=language)


def _files(opened: OpenIncident) -> list[File]:
    """Those that were dropped on another page, or else those given here."""
    dropped: list[File] = st.session_state.get("import-files", [])
    if not dropped:
        return sources.ask(_form_key(opened), _("Excel, CSV, ODS, GeoJSON, IVENA or FüSim files"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(", ".join(file.name for file in dropped))
        st.button(_("Take other files"), on_click=st.session_state.pop, args=("import-files", None))
    return dropped


def _show(
    opened: OpenIncident, files: list[File], found: list[Source], left: Any, right: Any
) -> None:
    with right:
        target = st.session_state.get("import-target", NEW)
        controls.select(
            _("Make"),
            TARGET_NAMES,
            target,
            partial(st.session_state.__setitem__, "import-target"),
            key="import-target",
            widget=st.radio,
            horizontal=True,
            label_visibility="collapsed",
        )
    base = None if target == NEW else opened.incident
    tables = table.tables(found, base)
    whole = read_table_set(tables, base, replacing=target == REPLACE)
    try:
        with right:
            if target == NEW:
                with_start = _ask_start(whole, _form_key(opened))
                whole = with_start()
                _draft_new(opened, files, whole, with_start)
            else:
                _draft_change(opened, whole, replacing=target == REPLACE)
    finally:
        with left:
            table.show_all(found, KIND_NAMES, [one.kind for one in tables], whole.readings)


def _ask_start(whole: TableSet, form_key: str) -> Callable[[], TableSet]:
    """A start that was only worked out is offered for correction.

    Gives a function that reads the tables with the start that is in the box when it is called.
    """
    found = whole.base.start
    if found is None or "start_unknown" not in whole.base.assumed:
        return lambda: whole
    form = Form(f"{form_key}-{found}")
    form.text("start", _("When did the incident happen?"), f"{found:%Y-%m-%d %H:%M}")

    def with_start() -> TableSet:
        try:
            start = read_start(form["start"])
        except ValueError as error:
            raise InputError(msg("The start {cause}.", cause=str(error))) from None
        return whole if start == found else read_table_set(whole.tables, start=start)

    return with_start


def _ask_positions(whole: TableSet, key: str) -> Positions:
    if whole.has_log:
        return {}
    return questions.positions(whole.base, list(whole.readings.values()), key=key)


def _ask_the_rest(whole: TableSet, incident: Incident, key: str, *, is_new: bool) -> Completion:
    steps: list[Completion] = []
    if not whole.has_log:
        readings = list(whole.readings.values())
        steps.append(questions.fill_in(whole.base, incident, readings, key=key))
        is_fleet_unsaid = whole.base.settings.unlimited_ambulances is None
        if is_new and is_fleet_unsaid and incident.settings.unlimited_ambulances:
            steps.append(questions.fleet(key=key))

    def complete(imported: Incident) -> Incident:
        for step in steps:
            imported = step(imported)
        return imported

    return complete


def _draft_new(
    opened: OpenIncident, files: list[File], whole: TableSet, with_start: Callable[[], TableSet]
) -> None:
    key = _form_key(opened)
    positions = _ask_positions(whole, key)
    region = region_in_use()
    loaded = exercise_from(whole, positions, region=region)
    complete = _ask_the_rest(whole, loaded.exercise.incident, key, is_new=True)

    def take() -> None:
        final = exercise_from(with_start(), positions, region=region)
        exercise = Exercise(complete(final.exercise.incident), final.exercise.logs)
        intake.open_loaded(replace(final, exercise=exercise, warnings=()), files)
        _leave(exercise)

    incident = complete(loaded.exercise.incident)
    is_ready = _draw_doubts(whole, loaded, key)
    _draw_offer(_("Open this incident"), take, incident, positions, is_ready=is_ready)


def _draft_change(opened: OpenIncident, whole: TableSet, *, replacing: bool) -> None:
    key = _form_key(opened)
    positions = _ask_positions(whole, key)
    region = region_in_use()
    loaded = added_to_base(whole, positions, replacing=replacing, region=region)
    complete = _ask_the_rest(whole, loaded.exercise.incident, key, is_new=False)

    def take() -> None:
        opened.catch_up()
        known = opened.work.all(LOGS)
        opened.do(
            import_tables, whole.tables, positions, complete, replacing=replacing, region=region
        )
        intake.note_region(opened)
        added = [log for number, log in opened.work.all(LOGS).items() if number not in known]
        add_logs(opened, added)  # They are there now, so this only puts the first up for debrief.
        opened.kept(_Imports).done += 1
        _leave(loaded.exercise)

    incident = complete(loaded.exercise.incident)
    is_ready = _draw_doubts(whole, loaded, key)
    _draw_offer(_("Change the open incident"), take, incident, positions, is_ready=is_ready)


def _draw_doubts(whole: TableSet, loaded: Loaded, key: str) -> bool:
    """Gives whether there is something to import, and no fault stands in its way."""
    readings = list(whole.readings.values())
    blocked = questions.faults_block(readings, KIND_NAMES, key=f"{key}-faults")
    for doubt in whole.questions:
        st.warning(as_markdown(doubt.question))
    for text in [loaded.why_apart] if loaded.others else whole.warnings:
        st.warning(as_markdown(text))
    return bool(readings) and not blocked


def _draw_offer(
    label: str,
    take: Callable[[], None],
    incident: Incident,
    positions: Positions,
    *,
    is_ready: bool,
) -> None:
    """The button that takes the tables, and the `incident` that they would give."""
    unplaced = None in positions.values() and any(
        "drives_unknown" in leg.assumed for leg in incident.travel
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            label,
            type="primary",
            disabled=unplaced or not is_ready,
            on_click=messages.reported("import", take),
        )
        counts = (
            n_("{count:,} hospital", "{count:,} hospitals", len(incident.hospitals)),
            n_("{count:,} station", "{count:,} stations", len(incident.stations)),
            n_("{count:,} patient", "{count:,} patients", len(incident.patients)),
            n_("{count:,} vehicle", "{count:,} vehicles", len(incident.vehicles)),
        )
        st.caption(_("First say where it is.") if unplaced else ", ".join(counts))
    if region := region_in_use():
        note = _("{region} fills in what your tables leave open.", region=short_name(region.name))
        st.caption(as_markdown(note))
    view = box_around(incident, incident.places)
    show_map(view, incident_layer(incident, None) | {"legend": False}, key="import-map", height=300)


def _leave(imported: Exercise) -> None:
    for name in ("import-files", "import-target"):
        st.session_state.pop(name, None)
    go_to("debrief" if imported.logs else "dispatch")
