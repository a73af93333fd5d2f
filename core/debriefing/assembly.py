"""The one way from an incident and its logs to a debrief: for the pages, commands and programs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from core.debriefing.logs import TeamLog, score_log
from core.importing.log_additions import with_log_additions
from core.model import Incident
from core.model.log import Log


@dataclass(frozen=True)
class Debriefing:
    """`incident` has the vehicles and drives that the logs show, so a plan for it is a fair
    yardstick. A team's lessons take longer, and come from `review`.
    """

    incident: Incident
    logs: tuple[Log, ...]

    @cached_property
    def teams(self) -> list[TeamLog]:
        """Each log, scored, in the order given."""
        return [self.team(log) for log in self.logs]

    def team(self, log: Log) -> TeamLog:
        """One of the logs, scored."""
        return score_log(self.incident, log)


def assemble_debrief(incident: Incident, logs: Sequence[Log]) -> Debriefing:
    """Give the incident what only its logs show, so that they can be scored on it."""
    if logs:
        incident = with_log_additions(incident, logs)
    return Debriefing(incident, tuple(logs))
