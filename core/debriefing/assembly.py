"""The one way from an incident and its logs to a debrief: for the pages, commands and programs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.debriefing.logs import TeamLog, score_log
from core.debriefing.team_incident import team_incident
from core.importing.log_additions import with_log_additions
from core.model import Incident
from core.model.log import Log


@dataclass(frozen=True)
class Debriefing:
    """Each team has an incident of its own, from the `stored` one and its log alone.

    Make a team's best plan for that, `TeamLog.incident`. Its lessons come from `review`.
    """

    stored: Incident
    logs: tuple[Log, ...]

    @cached_property
    def teams(self) -> list[TeamLog]:
        """Each log, scored, in the order given."""
        return [score_log(team_incident(self.stored, log), log) for log in self.logs]

    @cached_property
    def incident(self) -> Incident:
        """With every team's hospitals and vehicles, to draw their plans side by side."""
        if len(self.logs) == 1:
            return self.teams[0].incident
        return with_log_additions(self.stored, self.logs) if self.logs else self.stored

    def team(self, log: Log) -> TeamLog:
        """One of the logs, scored."""
        return self.teams[self.logs.index(log)]


def assemble_debrief(incident: Incident, logs: Sequence[Log]) -> Debriefing:
    """Nothing is scored until it is asked for."""
    return Debriefing(incident, tuple(logs))
