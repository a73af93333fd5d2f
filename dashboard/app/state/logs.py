"""Which of an incident's logs a tab discusses."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.editing import log_actions
from core.editing.work import LOGS as LOG_SHELF
from core.model.log import Exercise, Log
from dashboard.app.state.children import Children
from dashboard.app.state.open_incident import OpenIncident, open_incident

LOGS = Children("log", Log)


@dataclass
class LogsView:
    """`team` names the log under discussion. `adding` is true while another is being added."""

    team: str | None = None
    adding: bool = False


def add_logs(opened: OpenIncident, logs: Sequence[Log]) -> None:
    """The first becomes the one under discussion. One that is there is not added again."""
    known = opened.work.all(LOG_SHELF)
    opened.do(log_actions.add_logs, logs)
    added = [log for number, log in opened.work.all(LOG_SHELF).items() if number not in known]
    if logs:
        first = logs[0] if logs[0] in known.values() or not added else added[0]
        opened.kept(LogsView).team = first.name


def open_exercise(exercise: Exercise, *, resume: bool = False) -> OpenIncident:
    """Open an incident with its logs, of which the first is the one under discussion."""
    opened = open_incident(exercise.incident, logs=exercise.logs, resume=resume)
    discuss_first_log(opened, exercise.logs)
    return opened


def discuss_first_log(opened: OpenIncident, in_file: Sequence[Log]) -> None:
    """Work that is resumed and has no log yet gets those of the file."""
    if not opened.work.all(LOG_SHELF):
        opened.do(log_actions.add_logs, in_file)
    if logs := opened.work.exercise.logs:
        opened.kept(LogsView).team = logs[0].name
