"""The one way in: a dropped file opens by itself, or goes to Import if something must be asked."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import streamlit as st

from core import Incident, InputError
from core.editing.import_actions import with_region_names
from core.formats.incidents import is_saved_json, parse_exercise
from core.importing.apply.tables import Table
from core.importing.exercises import Loaded, belongs_to, exercise_from, named_in
from core.importing.own_workbook import is_front
from core.importing.table_set import TableSet, read_table_set
from core.model.errors import reading_users_json
from core.text import joined
from dashboard.app.navigation import go_to
from dashboard.app.state.logs import LogsView, add_logs, open_exercise
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, language
from dashboard.app.text.style import as_markdown
from dashboard.importing import sources, table
from dashboard.importing.sources import File
from dashboard.widgets import messages
from dashboard.widgets.saved_names import short_name

NEW, ADD, REPLACE = ("new", "add", "replace")


@dataclass
class Dropped:
    """`files` are those that this incident came from. Each of the `drops` empties the uploader.

    `region` is the name of the one that the last tables were read with, if any.
    """

    region: str = ""
    files: list[File] = field(default_factory=list)
    drops: int = 0


def drop_zone(opened: OpenIncident, *, large: bool = False) -> None:
    key = opened.key(f"drop-{opened.kept(Dropped).drops}")
    with st.container(
        key="drop-large" if large else "drop", width="stretch" if large else "content"
    ):
        st.file_uploader(
            _("Your workbook, log or saved exercise"),
            accept_multiple_files=True,
            key=key,
            on_change=_dropped,
            args=(opened, key),
            label_visibility="visible" if large else "collapsed",
        )


def _dropped(opened: OpenIncident, key: str) -> None:
    files = [File(upload.name, upload.getvalue()) for upload in st.session_state.get(key) or ()]
    if files and key == opened.key(f"drop-{opened.kept(Dropped).drops}"):
        opened.kept(Dropped).drops += 1
        with messages.reporting("open"):
            _take(opened, files)


def _take(opened: OpenIncident, files: list[File]) -> None:
    region = region_in_use()
    for file in files:
        try:
            saved = is_saved_json(file.content, file.name)
        except InputError as error:
            raise error.within(file.name) from None
        if saved:
            others = [other for other in files if other is not file]
            with reading_users_json():
                loaded = parse_exercise(file.content, file.name, others, region=region)
            return open_loaded(loaded, [])
    opened.catch_up()
    found = sources.of_files(files)
    as_log = read_against(opened.incident, table.tables(found, opened.incident))
    if belongs_to(opened.incident.replace(hospitals=as_log.base.hospitals), as_log):
        loaded = exercise_from(as_log, extend=False)
        if loaded.doubts:
            return check(files, ADD)
        add_logs(opened, loaded.exercise.logs, list(as_log.readings.values()))
        note_region(opened)
        opened.kept(LogsView).adding = False
        return go_to("debrief")
    whole = read_table_set(table.tables(found))
    try:
        loaded = exercise_from(whole, region=region)
    except InputError:
        return check(files)
    complete = whole.has_log or any(is_front(source.sheet) for source in found)
    problems = [problem for one in loaded.each for problem in one.problems]
    blocked = any(p.answer or p.row is None or not whole.has_log for p in problems)
    return open_loaded(loaded, files) if complete and not blocked else check(files)


def read_against(incident: Incident, tables: Sequence[Table]) -> TableSet:
    """Logs for this incident, whose hospitals also go by the names that the region has for them."""
    whole = read_table_set(tables, incident)
    named = with_region_names(incident, list(whole.readings.values()), region_in_use())
    return whole if named == incident else read_table_set(tables, named)


def note_region(opened: OpenIncident) -> None:
    """Remember that tables were just read with the region in use, or with none."""
    region = region_in_use()
    opened.kept(Dropped).region = short_name(region.name) if region else ""


def draw_region_note(opened: OpenIncident) -> None:
    """A few words, if this incident's tables were read with a region."""
    if name := opened.kept(Dropped).region:
        st.caption(as_markdown(_("Read with {region}", region=name)), width="content")


def check(files: list[File], target: str = NEW) -> None:
    """Show on the Import page how these files are read."""
    st.session_state["import-files"], st.session_state["import-target"] = files, target
    go_to("import")


def open_loaded(loaded: Loaded, files: list[File]) -> None:
    """Further exercises of the same workbook are saved, to be found under Open."""
    for one in reversed(loaded.each):
        opened = open_exercise(named_in(one.exercise, language()))
    opened.kept(Dropped).files = files
    if files:
        note_region(opened)
    if loaded.others:
        messages.say_apart([one.exercise for one in loaded.each])
    if loaded.exercise.logs:
        go_to("debrief")
    elif loaded.warnings:
        messages.confirm("open", joined(loaded.warnings[:20], "\n"))
