"""What a debrief takes for granted."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from core.debriefing.lessons.lesson import Lesson
from core.debriefing.logs import TeamLog
from core.model import Incident
from core.model.assumed import Code

PARTS = ("hospitals", "stations", "bases", "patients", "vehicles", "travel")
MOST_QUESTIONS = 2
# No lesson rests on these, but they can hide one: without capacities nobody queues, and every
# deadline counts from the start.
_ALWAYS_WEIGHTY = ("capacity_unknown", "start_unknown")


class Assumption(NamedTuple):
    """`rows` are the indexes, in the incident's list `part`, of the rows that it holds for."""

    code: str
    part: str | None = None
    rows: tuple[int, ...] = ()


def assumptions_of(incident: Incident, teams: Sequence[TeamLog]) -> list[Assumption]:
    """Those that matter most come first."""
    found = []
    for code in get_args(Code):
        if code in incident.assumed:
            found.append(Assumption(code))
        for part in PARTS:
            listed = getattr(incident, part)
            rows = tuple(i for i, row in enumerate(listed) if code in row.assumed)
            # Where the handbook has no such list, the log's own is no assumption.
            if rows and not (code == "not_in_handbook" and len(rows) == len(listed)):
                found.append(Assumption(code, part, rows))
    for part in ("stations", "hospitals"):
        rows = tuple(i for i, row in enumerate(getattr(incident, part)) if not row.position)
        if rows:
            found.append(Assumption("position_unknown", part, rows))
    real = [team for team in teams if not team.log.in_order]
    if incident.settings.unlimited_ambulances:
        found.append(Assumption("ambulances_unlimited"))
    trips = [(team, trip) for team in real for trip in team.outcome.trips]
    if not incident.settings.carry_t3 and any(trip.triage == "T3" for _, trip in trips):
        found.append(Assumption("t3_stay"))
    if any(team.unlogged_times(trip.patient) for team, trip in trips):
        found.append(Assumption("times_estimated"))
    return found


def worth_asking(assumptions: Sequence[Assumption], lessons: Sequence[Lesson]) -> list[Assumption]:
    """The few whose answers would change the debrief most.

    First comes one on which the first question rests, and then the capacities.
    """
    first_of = {one.code: one for one in reversed(assumptions)}
    codes = [code for lesson in lessons for code in lesson.rests_on if code in first_of]
    wanted = dict.fromkeys((*codes[:1], "capacity_unknown", *codes, *_ALWAYS_WEIGHTY))
    return [first_of[code] for code in wanted if code in first_of][:MOST_QUESTIONS]
