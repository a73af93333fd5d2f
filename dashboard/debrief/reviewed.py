"""All that is shown of one team."""

from collections.abc import Sequence
from dataclasses import dataclass

from core import Incident
from core.debriefing.logs import TeamLog
from core.debriefing.notes import ToldLesson, told
from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan


@dataclass(frozen=True)
class Reviewed:
    """A team with the best plan for its own incident, and with its review.

    On the page, `best` and `review` are None until they are worked out. In the report, a method's
    plan that stands in for a team has no `review`.
    """

    team: TeamLog
    best: ScoredPlan | None = None
    review: Review | None = None

    @property
    def incident(self) -> Incident:
        return self.team.incident

    @property
    def plans(self) -> list[ScoredPlan]:
        """The team's, and then the best."""
        return [self.team.scored, self.best] if self.best else [self.team.scored]

    @property
    def lessons(self) -> list[ToldLesson]:
        """As the trainer wants them told."""
        return told(self.review, self.team.log.debrief) if self.review else []


def side_by_side(teams: Sequence[Reviewed]) -> list[tuple[Incident, list[ScoredPlan]]]:
    """Each incident with its teams' plans and then its best plan.

    Teams share a table or a chart only if they had the very same incident.
    """
    groups: list[list[Reviewed]] = []
    for one in teams:
        group = next((group for group in groups if group[0].incident == one.incident), None)
        if group:
            group.append(one)
        else:
            groups.append([one])
    return [
        (group[0].incident, [*(one.team.scored for one in group), *group[0].plans[1:]])
        for group in groups
    ]
