"""Import: check how your own tables are read, put that right, and take them."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import Incident, InputError
from core.editing.import_actions import (
    Completion,
    Positions,
    added_to_base,
    correct_reading,
    import_tables,
)
from core.editing.work import LOGS
from core.formats.incidents import load_sample
from core.formats.workbook import workbook_bytes
from core.importing.exercises import Loaded, exercise_from
from core.importing.mapping import Answer, Correction
from core.importing.reader import Import
from core.importing.table_set import TableSet, read_table_set
from core.importing.tables.moments import read_start
from core.model.log import Exercise
from core.model.source import Source
from core.text import msg
from dashboard.app.navigation import go_to
from dashboard.app.state.logs import add_logs
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, language, n_
from dashboard.app.text.style import as_markdown
from dashboard.importing import intake, questions
from dashboard.importing.draft import Draft
from dashboard.importing.intake import ADD, NEW, REPLACE, Intake
from dashboard.importing.offers import KIND_NAMES
from dashboard.importing.review import SPOT, Review, ask_files
from dashboard.widgets import controls, messages, toolbar
from dashboard.widgets.map.frame import box_around
from dashboard.widgets.map.layer import incident_layer
from dashboard.widgets.map.map_canvas import show_map
from dashboard.widgets.saved_names import short_name

TARGET_NAMES = {
    NEW: msg("A new incident"),
    ADD: msg("Add to the open one"),
    REPLACE: msg("Replace its lists"),
}
FILES = msg("Excel, Word, CSV, ODS, GeoJSON, IVENA or FüSim files")


def draw_page() -> None:
    opened = current_incident()
    state = opened.kept(Intake)
    log = opened.work.all(LOGS).get(state.log or 0)
    if state.log and not (log and log.source):
        state.finish()  # It was deleted or undone meanwhile.
    if not state.draft.files:
        _draw_empty(state.draft)
    elif state.other:
        _ask_handbook(opened, state.draft, state.other.reason)
    elif log and log.source and state.log:
        _draw_stored(opened, state.log, log.source)
    else:
        _draw_new(opened, state)


def _draw_empty(draft: Draft) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        toolbar.title(_("Import"), _("Check how your tables are read, and correct what is wrong."))
        st.download_button(
            _("Download a template"),
            partial(_template, language()),
            "surgeboard-template.xlsx",
            on_click="ignore",
            help=_("A whole incident as one workbook, with a small example to type over."),
        )
    ask_files(draft, FILES)
    messages.draw_message(SPOT)
    st.info(
        _(
            "Start with an exercise's workbook, a log, or lists of hospitals and casualties. "
            "Headers may be English, Dutch, German or French. You are asked for what is "
            "missing."
        )
    )


def _template(language: str) -> bytes:
    return workbook_bytes(load_sample("crash"), language=language)


def _draw_title(draft: Draft) -> None:
    toolbar.title(_("How the file was read"), ", ".join(file.name for file in draft.files))


def _ask_handbook(opened: OpenIncident, draft: Draft, reason: str) -> None:
    _draw_title(draft)
    messages.draw_message(SPOT)
    question = _(
        "Is this another team of “{name}”? Its log fits, but the workbook differs, as {reason}.",
        name=opened.incident.name,
        reason=reason,
    )
    st.warning(as_markdown(question))
    settle = messages.reported(SPOT, partial(intake.settle_handbook, opened))
    with st.container(horizontal=True):
        st.button(_("Yes, add the team"), on_click=partial(settle, is_team=True), type="primary")
        st.button(_("No, open it as its own exercise"), on_click=partial(settle, is_team=False))
    st.caption(_("An added team is judged by the patients and hospitals of the open exercise."))


def _draw_stored(opened: OpenIncident, number: int, source: Source) -> None:
    """The files of a stored log. All corrections together become one step for Undo."""
    state = opened.kept(Intake)
    draft, region = state.draft, region_in_use() if source.region else None

    def leave() -> None:
        state.finish()
        opened.team = number
        go_to("debrief")

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        _draw_title(draft)
        st.button(_("Back"), on_click=leave)
        action = st.container(width="content")
    base = opened.incident if source.added else None
    review = Review(draft, partial(draft.read, base, region))

    def keep() -> None:
        opened.do(correct_reading, number, draft.corrections, region, language())
        draft.remember(draft.read(base, region).mapping)
        leave()

    exercises, work = [], opened.work
    if review.is_settled:
        correct = partial(correct_reading, work, number, draft.corrections, region, language())
        try:
            after = draft.cached("corrected", (work, region), correct).state
            others = [one for own, one in after.all(LOGS).items() if own != number and one.source]
            own = [one for key, one in after.all(LOGS).items() if key == number]
            logs = [
                *own,
                *(one for one in others if one.source and one.source.files == source.files),
            ]
            exercises = [Exercise(after.incident, tuple(logs))]
        except InputError as error:
            with review.side:
                messages.draw_error(error)
    review.draw_result(exercises)
    is_changed = draft.stored is not None and draft.corrections != draft.stored.corrections
    action.button(
        _("Keep this reading"),
        type="primary",
        on_click=messages.reported(SPOT, keep),
        disabled=not (exercises and is_changed),
        help=_("What you changed since the file was read stays."),
    )
    if (
        source.added
        and review.read
        and len({one.kind for one in review.read.whole.readings.values()}) > 1
    ):
        review.side.caption(
            _("Only the log follows a correction here. Change the lists on Dispatch.")
        )


def _draw_new(opened: OpenIncident, state: Intake) -> None:
    draft = state.draft
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        _draw_title(draft)
        st.button(_("Take other files"), on_click=state.finish)
        ask_files(draft, FILES)
        controls.select(
            _("Make"),
            TARGET_NAMES,
            state.target,
            partial(setattr, state, "target"),
            key="import-target",
            label_visibility="collapsed",
            width=230,
        )
        action = st.container(width="content")
    if state.target == NEW:
        review = Review(draft, partial(draft.read, None, region_in_use()))
    else:
        review = Review(draft, partial(intake.read_against, draft, opened.incident))
    exercises: list[Exercise] = []
    with review.side:
        try:
            if review.read and not (review.read.whole.readings or review.read.whole.logs):
                st.info(_("No table was found. Click its header, and say what it holds."))
            elif review.read and state.target == NEW:
                exercises = _offer_new(state, review, review.read, action)
            elif review.read:
                exercises = _offer_change(opened, review, review.read, action)
        except InputError as error:
            if review.is_settled and not any(
                one in reading.problems for one in error.problems for reading in review.readings
            ):
                messages.draw_error(error)
    review.draw_result(exercises)
    if exercises and review.is_settled:
        with review.side:
            _draw_incident(exercises[0])


def _ask_start(draft: Draft, whole: TableSet) -> None:
    """A start that was only worked out is offered for correction."""
    found = whole.base.start
    is_given = any(one.about == "start" and one.value for one in draft.corrections)
    if found is None or not (is_given or "start_unknown" in whole.base.assumed):
        return

    def correct(text: str) -> None:
        try:
            start = read_start(text)
        except ValueError as error:
            raise InputError(msg("The start {cause}.", cause=str(error))) from None
        draft.correct(Answer("", (Correction(about="start", value=f"{start:%Y-%m-%d %H:%M}"),)))

    with st.container(horizontal=True, vertical_alignment="center"):
        label = _("When did the incident happen?")
        st.caption(label, width="content")
        controls.value(
            st.text_input,
            label,
            f"{found:%Y-%m-%d %H:%M}",
            messages.reported(SPOT, correct),
            key=f"start-{draft.key}",
            label_visibility="collapsed",
            width=170,
        )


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


def _offer_new(
    state: Intake, review: Review, read: Import, action: DeltaGenerator
) -> list[Exercise]:
    """Draw what is left to ask, and the button. Gives the exercises that it would open."""
    draft, whole, region = state.draft, read.whole, region_in_use()
    key = f"import-{draft.key}"
    positions: Positions = {}
    if review.is_settled:
        _ask_start(draft, whole)
        positions = _ask_positions(whole, key)
    load = partial(exercise_from, whole, positions, region=region)
    loaded = draft.cached("new", (positions, region), load)
    if not review.is_settled:
        return [one.exercise for one in loaded.each]
    complete = _ask_the_rest(whole, loaded.exercise.incident, key, is_new=True)

    def take() -> None:
        # A start that was typed can arrive with the click.
        last = draft.read(None, region)
        if last.doubts:
            return
        final = loaded if last is read else exercise_from(last.whole, positions, region=region)
        exercise = Exercise(complete(final.exercise.incident), final.exercise.logs)
        intake.open_read(draft, last, replace(final, exercise=exercise, warnings=()))
        _leave(state, exercise)

    exercise = Exercise(complete(loaded.exercise.incident), loaded.exercise.logs)
    is_ready = _is_ready(whole, loaded, exercise.incident, positions, key)
    label = _("Open the debrief") if exercise.logs else _("Open this incident")
    action.button(
        label, type="primary", disabled=not is_ready, on_click=messages.reported(SPOT, take)
    )
    return [exercise, *(one.exercise for one in loaded.others)]


def _offer_change(
    opened: OpenIncident, review: Review, read: Import, action: DeltaGenerator
) -> list[Exercise]:
    """As `_offer_new`, for the open incident."""
    state, region = opened.kept(Intake), region_in_use()
    draft, replacing = state.draft, state.target == REPLACE
    key, whole = f"import-{draft.key}", read.whole
    if replacing:
        whole = read_table_set(whole.tables, opened.incident, replacing=True)
    positions = _ask_positions(whole, key) if review.is_settled else {}
    load = partial(added_to_base, whole, positions, replacing=replacing, region=region)
    loaded = draft.cached("change", (opened.incident, positions, replacing, region), load)
    if not review.is_settled:
        return [loaded.exercise]
    complete = _ask_the_rest(whole, loaded.exercise.incident, key, is_new=False)
    only_logs = all(reading.kind == "log" for reading in whole.readings.values())

    def take() -> None:
        opened.catch_up()
        if only_logs:
            last = intake.read_against(draft, opened.incident)
            if last.doubts:
                return
            intake.add_read(
                opened, draft, last, exercise_from(last.whole, extend=False), state.name
            )
        else:
            known = opened.work.all(LOGS)
            source = intake.source_to_store(draft, read, added=True)
            state.region = source.region
            given = (whole.tables, positions, complete)
            opened.do(import_tables, *given, replacing=replacing, region=region, source=source)
            draft.remember(read.mapping)
            added = [log for number, log in opened.work.all(LOGS).items() if number not in known]
            add_logs(
                opened, added
            )  # They are there now, so this only puts the first up for debrief.
        _leave(state, loaded.exercise)

    exercise = Exercise(complete(loaded.exercise.incident), loaded.exercise.logs)
    is_ready = _is_ready(whole, loaded, exercise.incident, positions, key)
    label = _("Open the debrief") if only_logs else _("Change the open incident")
    action.button(
        label, type="primary", disabled=not is_ready, on_click=messages.reported(SPOT, take)
    )
    return [exercise]


def _is_ready(
    whole: TableSet, loaded: Loaded, incident: Incident, positions: Positions, key: str
) -> bool:
    """Draws what stands in the way. A log's faulty row does not: it is corrected on Debrief."""
    lists = [reading for reading in whole.readings.values() if reading.kind != "log"]
    is_blocked = questions.faults_block(lists, KIND_NAMES, key=f"{key}-faults")
    for text in [loaded.why_apart] if loaded.others else dict.fromkeys(whole.warnings):
        st.warning(as_markdown(text))
    if loaded.doubts:
        messages.draw_error(InputError(loaded.doubts))
    is_unplaced = None in positions.values() and any(
        "drives_unknown" in leg.assumed for leg in incident.travel
    )
    if is_unplaced:
        st.caption(_("First say where it is."))
    return not (is_blocked or is_unplaced or loaded.doubts)


def _draw_incident(exercise: Exercise) -> None:
    """What the tables give. Lists are best checked on a map, and a log by its rides."""
    incident = exercise.incident
    if region := region_in_use():
        note = _("{region} fills in what your tables leave open.", region=short_name(region.name))
        st.caption(as_markdown(note))
    if exercise.logs:
        return
    counts = (
        n_("{count:,} hospital", "{count:,} hospitals", len(incident.hospitals)),
        n_("{count:,} station", "{count:,} stations", len(incident.stations)),
        n_("{count:,} patient", "{count:,} patients", len(incident.patients)),
        n_("{count:,} vehicle", "{count:,} vehicles", len(incident.vehicles)),
    )
    st.caption(", ".join(counts))
    view = box_around(incident, incident.places)
    show_map(view, incident_layer(incident, None) | {"legend": False}, key="import-map", height=300)


def _leave(state: Intake, imported: Exercise) -> None:
    state.finish()
    go_to("debrief" if imported.logs else "dispatch")
