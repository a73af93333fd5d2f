"""A dropped scribe's workbook: another team of the open exercise, or else its own exercise."""

from collections.abc import Sequence

from core import Incident, InputError
from core.editing.start_actions import set_start
from core.editing.work import LOGS
from core.formats.scribe.reading import (
    carried_incident,
    carries_exercise,
    read_scribes_logs,
    why_another_exercise,
)
from core.importing.load.sheet import Sheet
from core.model.log import Log
from core.text import msg
from dashboard.app.navigation import go_to
from dashboard.app.state.logs import LogsView, add_logs
from dashboard.app.state.open_incident import OpenIncident, current_incident, open_incident
from dashboard.importing.sources import File, sheets_in
from dashboard.widgets import messages


def take_workbooks(files: Sequence[File]) -> list[File]:
    """Store the logs of the scribes' workbooks among these, and give the other files."""
    others = []
    for file in files:
        if not _is_a_scribes(file):
            others.append(file)
            continue
        try:
            _take(sheets_in(file))
        except InputError as error:
            raise error.within(file.name) from None
    return others


def _is_a_scribes(file: File) -> bool:
    """One that cannot be read is left to the usual reader, which says why."""
    try:
        return carries_exercise(sheets_in(file))
    except InputError:
        return False


def _take(sheets: Sequence[Sheet]) -> None:
    carried = carried_incident(sheets)
    # A fault must show before the tab leaves the incident that it has open.
    read_scribes_logs(sheets, carried)
    opened = _exercise_for(carried)
    incident, logs = read_scribes_logs(sheets, opened.incident)
    if not logs:
        messages.confirm("open", msg("This log is still empty. Its exercise is open."))
        return
    if incident.start != opened.incident.start:
        opened.do(set_start, incident.start)
    add_logs(opened, [_as_stored(opened, log) for log in logs])
    opened.kept(LogsView).adding = False
    go_to("debrief")


def _exercise_for(carried: Incident) -> OpenIncident:
    """The open one if it fits, or else earlier work on the carried one, or else new work."""
    opened = current_incident()
    reason = why_another_exercise(opened.incident, carried)
    if not reason:
        return opened
    is_namesake = opened.incident.name == carried.name
    opened = open_incident(carried, resume=True)
    if why_another_exercise(opened.incident, carried):
        opened = open_incident(carried)
    if is_namesake:
        text = msg("This workbook is an exercise of its own, and no further team, as {reason}.")
        messages.confirm("open", text.fill(reason=reason))
    return opened


def _as_stored(opened: OpenIncident, log: Log) -> Log:
    """A log that is dropped again is the one that is there, though its name has got a number."""
    for stored in opened.work.all(LOGS).values():
        is_same = (stored.rows, stored.began_min) == (log.rows, log.began_min)
        if is_same and stored.name.startswith(log.name):
            return stored
    return log
