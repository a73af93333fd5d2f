"""Files that are dropped on the Region page: lists, a colleague's region or an old incident."""

from dataclasses import dataclass, field
from pathlib import Path

import streamlit as st

from core import Incident, InputError
from core.editing.region_lists import Lists, take_lists
from core.editing.work import StoredWork
from core.formats.incidents import is_saved_json, parse_exercise
from core.importing.apply.tables import Table
from core.importing.own_workbook import is_front
from core.importing.table_set import read_table_set
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading
from core.model.errors import reading_users_json
from core.model.practice import new_work
from core.places.regions import is_region, region_of
from core.text import joined, msg
from dashboard.app.state.regions import OpenRegion, add_region
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.importing import questions, sources, table
from dashboard.importing.sources import File, Source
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
    None: msg("Nothing to import"),
}
# The importer's remarks that do not hold where a region fills in what a list leaves open.
_IN_A_REGION: dict[str, str] = {
    msg("No level is given, so level 2 is assumed"): msg(
        "No level is given, so that of the region or the register counts, or else level 2"
    ),
    msg("No capacity is given, so there is no limit until you set one"): msg(
        "No capacity is given, so that of the region counts, or else there is no limit"
    ),
}


@dataclass
class Intake:
    """What a tab is bringing in. `files` await the user's word, as lists or as an old `incident`.

    While it `is_starting` another region, the one in use stays as it is. Each of the `drops`
    empties the uploader.
    """

    files: list[File] = field(default_factory=list)
    incident: Incident | None = None
    is_starting: bool = False
    drops: int = 0

    def finish(self) -> None:
        self.files, self.incident, self.is_starting = [], None, False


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
    files = [File(upload.name, upload.getvalue()) for upload in st.session_state.get(key) or ()]
    if not files or key != f"region-drop-{intake().drops}":
        return
    intake().drops += 1
    incident = _whole_incident(files)
    if incident and not (incident.hospitals or incident.bases or incident.vehicles):
        raise InputError(msg("it holds no hospital, post or vehicle"), files[0].name)
    if incident and (opened is None or is_region(incident)):
        add_region(incident if is_region(incident) else region_of(incident))
        intake().finish()
    else:
        intake().files, intake().incident = files, incident and region_of(incident)


def _whole_incident(files: list[File]) -> Incident | None:
    """A region or an incident, if the files are one. Loose lists are not."""
    try:
        saved = [file for file in files if is_saved_json(file.content, file.name)]
    except InputError as error:
        raise error.within(joined([file.name for file in files], ", ")) from None
    if not saved:
        tables = table.tables(sources.of_files(files))
        saved = [file for file in files if any(_shows_incident(one, file) for one in tables)]
    if not saved:
        return None
    if len(files) > 1:
        raise InputError(
            msg("this is a whole region or incident: drop it by itself"), saved[0].name
        )
    with reading_users_json():
        loaded = parse_exercise(saved[0].content, saved[0].name)
    if loaded.problems and not loaded.exercise.logs:
        raise InputError(loaded.problems, saved[0].name)
    return loaded.exercise.incident


def _shows_incident(one: Table, file: File) -> bool:
    return one.file == file.name and (is_front(one.sheet) or one.kind == "log")


def draw_review(opened: OpenRegion | None) -> None:
    """What the dropped files would change. Nothing changes until the user agrees."""
    files, incident = intake().files, intake().incident
    names = [file.name for file in files]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(_("Back"), on_click=intake().finish)
        st.text(", ".join(names))
    work = opened.work if opened else StoredWork(new_work(Path(names[0]).stem))
    if incident:
        _draw_offer(opened, work, Lists(names, incident=incident))
        return
    found = sources.readable(files)
    tables = _as_lists(found, work.incident)
    readings = read_table_set(tables, work.incident).readings if tables else {}
    for reading in readings.values():
        _reword_for_a_region(reading)
    left, right = st.columns([6, 5])
    with right:
        _draw_offer(opened, work, Lists(names, list(readings.values())))
    with left:
        table.show_all(found, KIND_NAMES, [one.kind for one in tables], readings)


def _reword_for_a_region(reading: Reading) -> None:
    for remark, truer in _IN_A_REGION.items():
        if remark in reading.remarks:
            reading.remarks[truer] = reading.remarks.pop(remark)


def _as_lists(found: list[Source], region: Incident) -> list[Table]:
    """A region has no scene, so a list of places that are no hospitals is one of posts."""
    kinds = ["bases" if one.kind == "stations" else one.kind for one in table.tables(found, region)]
    kinds = [*kinds, *[None] * len(found)]
    return table.tables(found, region, [kind if kind in KIND_NAMES else None for kind in kinds])


def _draw_offer(opened: OpenRegion | None, work: StoredWork, lists: Lists) -> None:
    key = f"region-lists-{intake().drops}"
    form = Form(key)

    def take() -> None:
        keeps_ours = form.entered("keep", False)
        if opened:
            opened.do(take_lists, lists, keep_made_up=keeps_ours)
        else:
            add_region(take_lists(work, lists).state.incident)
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
