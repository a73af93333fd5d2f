"""From a trainer's files to each team's debrief, for programs."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from core.debriefing.assembly import assemble_debrief
from core.debriefing.assumptions import assumptions_of
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.logs import TeamLog
from core.debriefing.review import review
from core.formats.incidents import load_exercise
from core.importing.exercises import Loaded
from core.model import Incident, InputError, Outcome
from core.text import msg


@dataclass(frozen=True)
class Debrief:
    """One team's log, scored as it was written. `lessons` come costliest first.

    `incident` has this team's tags, vehicles and drives, so a plan for it is a fair yardstick.
    `estimated` names, for each patient with a trip, which of its times were not logged.
    `assumptions` are codes, and `warnings` name what was left out or cannot be right.
    """

    name: str
    incident: Incident
    outcome: Outcome
    lessons: tuple[Lesson, ...]
    estimated: dict[str, list[str]]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


def debrief(source: str | PathLike[str], *logs: str | PathLike[str]) -> list[Debrief]:
    """Debrief the tables in `logs`, or else the logs that `source` holds.

    Logs with different patients each have an incident of their own.
    Raises `InputError` if there is no log, or if a table can mean two things.
    """
    loaded = load_exercise(source, [Path(log) for log in logs])
    if doubts := [doubt for one in loaded.each for doubt in one.doubts]:
        raise InputError(doubts, str(source))
    if not loaded.exercise.logs:
        raise InputError(msg("it holds no log of what a team did"), str(source))
    apart = [loaded.why_apart] if loaded.others else []
    return [team for one in loaded.each for team in _debriefs(one, apart)]


def _debriefs(loaded: Loaded, warnings: list[str]) -> list[Debrief]:
    on_files = [*warnings, *loaded.problems, *loaded.warnings]
    return [_debrief(team, on_files) for team in assemble_debrief(*loaded.exercise).teams]


def _debrief(team: TeamLog, on_files: Sequence[object]) -> Debrief:
    remarks = (*on_files, *team.log.warnings, *team.set_aside, *team.questions)
    return Debrief(
        name=team.log.name,
        incident=team.incident,
        outcome=team.outcome,
        lessons=tuple(review(team).lessons),
        estimated={trip.patient: team.unlogged_times(trip.patient) for trip in team.outcome.trips},
        assumptions=tuple(one.code for one in assumptions_of(team.incident, [team])),
        warnings=tuple(dict.fromkeys(map(str, remarks))),
    )
