"""The teams' logs of an incident, in the workspace."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    for log in reversed([_added(opened, log) for log in logs]):
        opened.kept(LogsView).team = log.name


def _added(opened: OpenIncident, log: Log) -> Log:
    return (
        log if any(child.value == log for child in LOGS.of(opened)) else LOGS.add(opened, log).value
    )


def open_exercise(exercise: Exercise) -> OpenIncident:
    opened = open_incident(exercise.incident)
    add_logs(opened, exercise.logs)
    return opened


def exercise_of(opened: OpenIncident) -> Exercise:
    return Exercise(opened.incident, tuple(child.value for child in LOGS.of(opened)))
