"""The one way in: a dropped file opens by itself, or goes to Import if something must be asked."""

from dataclasses import dataclass, field

import streamlit as st

from core import Incident, InputError
from core.editing.import_actions import with_region_names
from core.editing.log_sources import with_source
from core.editing.work import LOGS
from core.formats.incidents import is_saved_json, parse_exercise
from core.importing.exercises import (
    Loaded,
    belongs_to,
    exercise_from,
    named_in,
    why_another_handbook,
)
from core.importing.mapping import Answer, Correction
from core.importing.own_workbook import is_front
from core.importing.propose.draft import correction_of
from core.importing.reader import Import
from core.model.errors import reading_users_json
from core.model.source import Source
from core.text import joined, msg
from dashboard.app.navigation import go_to
from dashboard.app.server_runs import uninterrupted
from dashboard.app.state.logs import LogsView, add_logs, open_exercise
from dashboard.app.state.open_incident import OpenIncident, current_incident
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, language
from dashboard.app.text.style import as_markdown
from dashboard.importing import scribes, sources
from dashboard.importing.draft import Draft
from dashboard.importing.review import SPOT
from dashboard.importing.sources import File
from dashboard.widgets import messages
from dashboard.widgets.saved_names import short_name

NEW, ADD, REPLACE = ("new", "add", "replace")


@dataclass(frozen=True)
class OtherHandbook:
    """A workbook whose logs fit the open exercise, but whose lists differ for a `reason`."""

    reason: str
    as_team: Draft


@dataclass
class Intake:
    """What the Import page shows: a `draft`, and the `target` that it is to go into.

    With the id of a `log`, the draft holds that log's stored files. A new log gets the `name`, if
    there is one. Each of the `drops` empties the uploader. `region` is the name of the one that the
    last tables were read with, if any. With `other`, the page first asks what the draft is.
    """

    draft: Draft = field(default_factory=Draft)
    target: str = NEW
    log: int | None = None
    name: str = ""
    drops: int = 0
    region: str = ""
    other: OtherHandbook | None = None

    def begin(
        self, draft: Draft, target: str = NEW, *, log: int | None = None, name: str = ""
    ) -> None:
        self.draft, self.target, self.log, self.name = draft, target, log, name
        self.other = None

    def finish(self) -> None:
        self.begin(Draft())


def drop_zone(opened: OpenIncident, *, large: bool = False) -> None:
    key = opened.key(f"drop-{opened.kept(Intake).drops}")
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


@uninterrupted()
def _dropped(opened: OpenIncident, key: str) -> None:
    """A drop during the reading of another comes from the same uploader, which holds both."""
    last_key, earlier = st.session_state.get("last-drop", ("", []))
    if last_key != key:
        earlier = []
    files = [file for file in sources.uploaded(key) if file not in earlier]
    if not files:
        return
    st.session_state["last-drop"] = (key, [*earlier, *files])
    opened.kept(Intake).drops += 1
    if earlier:
        _take_after(earlier, files)
        return
    with messages.reporting("open"):
        _take(opened, files)


def _take_after(earlier: list[File], files: list[File]) -> None:
    """The user has not seen what came of the `earlier` files, so that is told too."""
    opened, first = current_incident(), [file.name for file in earlier]
    if any(file in earlier for file in opened.kept(Intake).draft.files):
        text = msg(
            "Not opened yet: {later}. Finish {first} here, and then drop it again.",
            later=[file.name for file in files],
            first=first,
        )
        messages.add(SPOT, text)
        return
    news = messages.text_at("open")
    with messages.reporting("open"):
        _take(opened, files)
    if current_incident() is not opened:
        text = msg("“{name}” was open before this, and is under Open.", name=opened.incident.name)
        news = joined(filter(None, (news, text)), "\n")
    if news:
        is_asked = any(file in files for file in current_incident().kept(Intake).draft.files)
        messages.add(SPOT if is_asked else "open", news)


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
            return open_loaded(loaded)
    opened.catch_up()
    files = scribes.take_workbooks(files)
    if not files:
        return None
    opened, draft = current_incident(), Draft.of(files)
    try:
        as_log = read_against(draft, opened.incident)
        incident = opened.incident.replace(hospitals=as_log.whole.base.hospitals)
        if belongs_to(incident, as_log.whole):
            return _add_or_ask(opened, draft)
        read = draft.read(region=region)
        loaded = exercise_from(read.whole, region=region)
        further = _further_team(opened, files, read, loaded)
    except InputError:
        return _review(opened, draft, NEW)
    if not further:
        return _open_or_ask(opened, draft, read, loaded)
    reason = why_another_handbook(opened.incident, loaded.exercise.incident)
    if not reason:
        return _add_or_ask(opened, further)
    _review(opened, draft, NEW)
    opened.kept(Intake).other = OtherHandbook(reason, further)
    return None


@uninterrupted()
def settle_handbook(opened: OpenIncident, *, is_team: bool) -> None:
    """Take the workbook as a further team, or else as an exercise of its own."""
    state, region = opened.kept(Intake), region_in_use()
    draft, other = state.draft, state.other
    if other is None:
        return
    opened.catch_up()
    if is_team:
        _add_or_ask(opened, other.as_team)
    else:
        read = draft.read(region=region)
        _open_or_ask(opened, draft, read, exercise_from(read.whole, region=region))
    if state.other:  # Or else a further question has taken its place.
        state.finish()


def _open_or_ask(opened: OpenIncident, draft: Draft, read: Import, loaded: Loaded) -> None:
    has_log = read.whole.has_log
    is_complete = has_log or any(map(is_front, draft.sheets.values()))
    problems = [problem for one in loaded.each for problem in one.problems]
    has_faults = any(one.answer or one.row is None or not has_log for one in problems)
    if read.doubts or has_faults or not is_complete:
        return _review(opened, draft, NEW)
    return open_read(draft, read, loaded)


def _further_team(
    opened: OpenIncident, files: list[File], read: Import, loaded: Loaded
) -> Draft | None:
    """A whole workbook without its lists, if its logs are new and fit the open exercise."""
    known = [log.rows for log in opened.work.all(LOGS).values()]
    if not known or read.whole.logs or all(log.rows in known for log in loaded.exercise.logs):
        return None
    draft = Draft.of(files)
    for table in read.mapping.tables:
        if table.kind not in (None, "log"):
            draft.correct(Answer("", (correction_of(table, "kind"),)))
            # The next file with these headers may be the first of its exercise.
            draft.forgotten.add((table.file, table.sheet))
    whole = read_against(draft, opened.incident).whole
    incident = opened.incident.replace(hospitals=whole.base.hospitals)
    return draft if belongs_to(incident, whole) else None


def take_log(opened: OpenIncident, files: list[File], name: str) -> None:
    """Cells that the user gives as a log of the open incident."""
    opened.catch_up()
    draft = Draft.of(files)
    if not draft.read(opened.incident, region_in_use()).whole.has_log:
        draft.correct(Answer("", (Correction(about="kind", value="log"),)))
    _add_or_ask(opened, draft, name)


def _add_or_ask(opened: OpenIncident, draft: Draft, name: str = "") -> None:
    try:
        read = read_against(draft, opened.incident)
        loaded = exercise_from(read.whole, extend=False)
    except InputError:
        return _review(opened, draft, ADD, name)
    if read.doubts or loaded.doubts:
        return _review(opened, draft, ADD, name)
    return add_read(opened, draft, read, loaded, name)


def _review(opened: OpenIncident, draft: Draft, target: str, name: str = "") -> None:
    opened.kept(Intake).begin(draft, target, name=name)
    go_to("import")


def read_against(draft: Draft, incident: Incident) -> Import:
    """Logs for this incident, whose hospitals also go by the names that the region has for them."""
    region = region_in_use()
    read = draft.read(incident, region)
    named = with_region_names(incident, list(read.whole.readings.values()), region)
    return read if named == incident else draft.read(named, region)


def source_to_store(draft: Draft, read: Import, *, added: bool) -> Source:
    region = region_in_use()
    return draft.source(read.mapping).replace(added=added, region=region.name if region else "")


def add_read(opened: OpenIncident, draft: Draft, read: Import, loaded: Loaded, name: str) -> None:
    """Store the logs with their files, and go to their debrief."""
    source = source_to_store(draft, read, added=True)
    logs = with_source(loaded, source, read.whole.logs).exercise.logs
    if name and len(logs) == 1:
        logs = (logs[0].replace(name=name),)
    add_logs(opened, logs, list(read.whole.readings.values()))
    draft.remember(read.mapping)
    opened.kept(LogsView).adding = False
    go_to("debrief")


def open_read(draft: Draft, read: Import, loaded: Loaded) -> None:
    """Open a new incident, whose logs keep their files."""
    source = source_to_store(draft, read, added=False)
    open_loaded(with_source(loaded, source, read.whole.logs))
    current_incident().kept(Intake).region = source.region
    draft.remember(read.mapping)


def open_loaded(loaded: Loaded) -> None:
    """Further exercises of the same workbook are saved, to be found under Open."""
    for one in reversed(loaded.each):
        open_exercise(named_in(one.exercise, language()))
    if loaded.others:
        messages.say_apart([one.exercise for one in loaded.each])
    if loaded.exercise.logs:
        go_to("debrief")
    elif loaded.warnings:
        messages.confirm("open", joined(loaded.warnings[:20], "\n"))


def draw_region_note(opened: OpenIncident) -> None:
    """A few words, if this incident's tables were just read with a region."""
    _draw_region(opened.kept(Intake).region)


def _draw_region(name: str) -> None:
    if name:
        st.caption(as_markdown(_("Read with {region}", region=short_name(name))), width="content")


def draw_source(opened: OpenIncident, number: int) -> None:
    """What a log was read with, and the way to its review screen."""
    log = opened.work.all(LOGS).get(number)
    if log is None or log.source is None:
        return
    _draw_region(log.source.region)
    if log.source.recalled:
        st.caption(_("Read with your earlier corrections"), width="content")

    def review() -> None:
        source = opened.work.one(LOGS, number).source
        if source:
            opened.kept(Intake).begin(Draft.of_source(source), log=number)
            go_to("import")

    st.button(
        _("How the file was read"), on_click=messages.reported("open", review), type="tertiary"
    )
