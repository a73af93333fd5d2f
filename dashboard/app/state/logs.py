"""Which of an incident's logs a tab discusses."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.editing import log_actions
from core.editing.import_actions import add_read_logs
from core.editing.work import LOGS
from core.importing.tables.reading import Reading
from core.model.log import Exercise, Log
from dashboard.app.state.open_incident import OpenIncident, open_incident
from dashboard.app.state.regions import region_in_use


@dataclass
class LogsView:
    """`adding` is true while a log is being added."""

    adding: bool = False


def add_logs(opened: OpenIncident, logs: Sequence[Log], readings: Sequence[Reading] = ()) -> None:
    """The first becomes the one under discussion. One that is there is not added again.

    With the `readings` of their tables, the region in use adds the names that they need.
    """
    known = opened.work.all(LOGS)
    opened.do(add_read_logs, logs, readings, region_in_use())
    if logs:
        same = [number for number, log in known.items() if log == logs[0]]
        added = [number for number in opened.work.all(LOGS) if number not in known]
        opened.team = next(iter(same + added), None)


def open_exercise(exercise: Exercise, *, resume: bool = False) -> OpenIncident:
    """Open an incident with its logs, of which the first is the one under discussion."""
    opened = open_incident(exercise.incident, logs=exercise.logs, resume=resume)
    discuss_first_log(opened, exercise.logs)
    return opened


def discuss_first_log(opened: OpenIncident, in_file: Sequence[Log]) -> None:
    """Work that is resumed and has no log yet gets those of the file. It keeps its team."""
    if not opened.work.all(LOGS):
        opened.do(log_actions.add_logs, in_file)
    if opened.team not in opened.work.all(LOGS):
        opened.team = next(iter(opened.work.all(LOGS)), None)
