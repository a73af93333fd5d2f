"""The teams' logs of an incident, in the workspace."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.model.log import Exercise, Log
from dashboard.state.children import Children
from dashboard.state.desk import Desk, open_incident

LOGS = Children("log", Log)


@dataclass
class LogsView:
    """`team` names the log under discussion. `adding` is true while another is being added."""

    team: str | None = None
    adding: bool = False


def add_logs(desk: Desk, logs: Sequence[Log]) -> None:
    """The first becomes the one under discussion. One that is there is not added again."""
    for log in reversed([_added(desk, log) for log in logs]):
        desk.kept(LogsView).team = log.name


def _added(desk: Desk, log: Log) -> Log:
    return log if any(child.value == log for child in LOGS.of(desk)) else LOGS.add(desk, log).value


def open_exercise(exercise: Exercise) -> Desk:
    desk = open_incident(exercise.incident)
    add_logs(desk, exercise.logs)
    return desk


def exercise_of(desk: Desk) -> Exercise:
    return Exercise(desk.incident, tuple(child.value for child in LOGS.of(desk)))
