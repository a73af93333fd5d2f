"""Files that are dropped on the Region page: lists, a colleague's region or an old incident."""

from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import streamlit as st

from core import Incident, InputError
from core.editing.region_lists import Lists, take_lists
from core.editing.work import StoredWork
from core.formats.incidents import is_saved_json, parse_exercise
from core.importing.exercises import exercise_from
from core.importing.mapping import Correction, Mapping
from core.importing.own_workbook import is_front
from core.importing.reader import Import
from core.importing.tables.fields import Kind
from core.model.assumed import LIMITS
from core.model.errors import reading_users_json
from core.model.practice import new_work
from core.places.regions import is_region, region_of
from core.text import joined, msg
from dashboard.app.state.regions import OpenRegion, add_region
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.importing import questions, sources
from dashboard.importing.draft import Draft
from dashboard.importing.review import Review
from dashboard.importing.sources import File
from dashboard.region.region_text import changes_between, values_changed
from dashboard.widgets import messages
from dashboard.widgets.form import Form

SPOT = "region"
DROP_PIXELS = 184
# More lines of changed values than this scroll, so that the button stays in sight.
MOST_LINES, LINES_PIXELS = 6, 240
KIND_NAMES: dict[Kind | None, str] = {
    "hospitals": msg("Hospitals"),
    "bases": msg("Posts"),
    "vehicles": msg("Vehicles"),
    "log": msg("A plan or a team's log"),
    None: msg("Nothing to import"),
}


@dataclass
class Intake:
    """What a tab brings in. A `draft` awaits the user's word, as lists or as an old `incident`.

    While it `is_starting` another region, the one in use stays as it is. Each of the `drops`
    empties the uploader.
    """

    draft: Draft = field(default_factory=Draft)
    incident: Incident | None = None
    is_starting: bool = False
    drops: int = 0

    def finish(self) -> None:
        self.draft, self.incident, self.is_starting = Draft(), None, False


def intake() -> Intake:
    found: Intake = st.session_state.setdefault("region-intake", Intake())
    return found


def draw_drop_zone(opened: OpenRegion | None) -> None:
    """Small beside a region that the files would go into, and large where they start one."""
    key = f"region-drop-{intake().drops}"
    if opened:  # These keys give it its look and its words, in page.css.
        zone = st.container(key="drop-lists", width=DROP_PIXELS).container(key="drop")
    else:
        zone = st.container()
    with zone:
        st.file_uploader(
            _("Or drop your own lists, a colleague's region or an old incident"),
            accept_multiple_files=True,
            key=key,
            on_change=messages.reported(SPOT, _dropped),
            args=(opened, key),
            label_visibility="collapsed" if opened else "visible",
        )


def _dropped(opened: OpenRegion | None, key: str) -> None:
    files = sources.uploaded(key)
    if not files or key != f"region-drop-{intake().drops}":
        return
    intake().drops += 1
    incident = _whole_incident(files)
    if incident is None:
        intake().draft, intake().incident = Draft.of(files), None
    elif not (incident.hospitals or incident.bases or incident.vehicles):
        raise InputError(msg("it holds no hospital, post or vehicle"), files[0].name)
    elif opened is None or is_region(incident):
        add_region(incident if is_region(incident) else region_of(incident))
        intake().finish()
    else:
        intake().draft, intake().incident = Draft(files), region_of(incident)


def _whole_incident(files: list[File]) -> Incident | None:
    """A region or an incident, if the files are one that Surgeboard saved."""
    try:
        saved = [file for file in files if is_saved_json(file.content, file.name)]
    except InputError as error:
        raise error.within(joined([file.name for file in files], ", ")) from None
    if not saved:
        saved = [file for file in files if any(map(is_front, sources.sheets_in(file)))]
    if not saved:
        return None
    if len(files) > 1:
        raise InputError(
            msg("this is a whole region or incident: drop it by itself"), saved[0].name
        )
    with reading_users_json():
        loaded = parse_exercise(saved[0].content, saved[0].name)
    if loaded.doubts:
        return None
    if loaded.problems and not loaded.exercise.logs:
        raise InputError(loaded.problems, saved[0].name)
    return loaded.exercise.incident


def draw_review(opened: OpenRegion | None) -> None:
    """What the dropped files would change. Nothing changes until the user agrees."""
    draft, incident = intake().draft, intake().incident
    names = [file.name for file in draft.files]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(_("Back"), on_click=intake().finish)
        st.text(", ".join(names))
    work = opened.work if opened else StoredWork(new_work(Path(names[0]).stem))
    if incident:
        _draw_offer(opened, work, Lists(names, incident=incident))
        return
    review = Review(draft, partial(_read, draft, work.incident), KIND_NAMES)
    exercises = []
    if review.read and review.is_settled:
        whole = review.read.whole
        with review.side:
            try:
                lists = Lists(names, list(whole.readings.values()))
                if whole.has_log:
                    exercises = [draft.cached("day", None, partial(exercise_from, whole)).exercise]
                    lists = Lists(names, incident=region_of(exercises[0].incident))
                _draw_offer(opened, work, lists, review.read.mapping)
            except InputError as error:
                messages.draw_error(error)
    # The reader's notes say what an incident would assume, and a region fills in more.
    review.draw_result(exercises, with_notes=False)


def _read(draft: Draft, region: Incident) -> Import:
    """A log is read as the day that it tells of, and lists against the region.

    A region has no scene, so a list of places that are no hospitals is one of posts.
    """
    alone = draft.read()
    if alone.whole.has_log:
        return alone
    presets = [
        Correction(
            about="kind",
            value="bases" if one.kind == "stations" else "",
            file=one.file,
            sheet=one.sheet,
            table=one.number,
        )
        for one in alone.mapping.tables
        if one.kind not in KIND_NAMES
    ]
    return draft.read(region, presets=presets)


def _draw_offer(
    opened: OpenRegion | None, work: StoredWork, lists: Lists, mapping: Mapping | None = None
) -> None:
    key = f"region-lists-{intake().drops}"
    form = Form(key)

    def take() -> None:
        keeps_ours = form.entered("keep", False)
        if opened:
            opened.do(take_lists, lists, keep_made_up=keeps_ours)
        else:
            add_region(take_lists(work, lists).state.incident)
        if mapping:
            intake().draft.remember(mapping)
        intake().finish()

    try:
        after = take_lists(work, lists, keep_made_up=form.entered("keep", False)).state
    except InputError as error:
        messages.draw_error(error)
        return
    lines = changes_between(work.incident, after.incident)
    st.info(as_markdown(joined(lines, "\n") if lines else _("This changes nothing in the region.")))
    if values := values_changed(work.incident, after.incident):
        with st.container(height=LINES_PIXELS if len(values) > MOST_LINES else "content"):
            st.text("\n".join(map(say, values)))
    if opened:
        st.caption(_("What your file leaves open stays as the region has it."))
    if any(one.kind == "hospitals" and not one.has("level") for one in lists.readings):
        st.caption(
            _("No level is given, so that of the region or the register counts, or else level 2")
        )
    if any(one.kind == "hospitals" and not one.has(*LIMITS) for one in lists.readings):
        st.caption(
            _("No capacity is given, so that of the region counts, or else there is no limit")
        )
    has_vehicles = any(reading.kind == "vehicles" for reading in lists.readings) or (
        lists.incident and lists.incident.vehicles
    )
    if any(one.kind == "vehicles" and not one.has("carries") for one in lists.readings):
        st.caption(_("Assumed: a KTW carries T2 and T3, a bus T3, and a helicopter T1 and T2."))
    if has_vehicles and any("vehicle_invented" in one.assumed for one in work.incident.vehicles):
        form.tick("keep", _("Keep the made-up vehicles too"))
    blocked = questions.faults_block(lists.readings, KIND_NAMES, key=f"{key}-faults")
    st.button(
        _("Take this into the region") if opened else _("Start a region with this"),
        type="primary",
        on_click=messages.reported(SPOT, take),
        disabled=blocked or not lines,
    )
