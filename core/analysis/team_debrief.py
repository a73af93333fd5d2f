"""From a trainer's files to each team's debrief, for programs."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from core.analysis.assumptions import assumptions_of
from core.analysis.debrief import review
from core.analysis.lessons.lesson import Lesson
from core.analysis.logs import scored
from core.files.exercises import Loaded
from core.files.incidents import load_exercise
from core.files.log_fit import fitted
from core.model import Incident, InputError, Outcome
from core.text import msg


@dataclass(frozen=True)
class Debrief:
    """One team's log, scored as it was written. `lessons` come costliest first.

    `incident` has the vehicles and drives that the logs show, so a plan for it is a fair yardstick.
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
    incident, debriefs = fitted(*loaded.exercise), []
    for log in loaded.exercise.logs:
        logged = scored(incident, log)
        trips = logged.outcome.trips
        remarks = (*warnings, *loaded.problems, *loaded.warnings, *log.warnings)
        remarks += (*logged.set_aside, *logged.questions)
        debriefs.append(
            Debrief(
                name=log.name,
                incident=incident,
                outcome=logged.outcome,
                lessons=tuple(review(incident, logged).lessons),
                estimated={trip.patient: logged.estimated(trip.patient) for trip in trips},
                assumptions=tuple(one.code for one in assumptions_of(incident, [logged])),
                warnings=tuple(dict.fromkeys(map(str, remarks))),
            )
        )
    return debriefs
