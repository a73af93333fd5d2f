"""All that is shown of one team."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core import Incident
from core.debriefing.logs import TeamLog
from core.debriefing.notes import ToldLesson, told
from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan
from core.text import joined, msg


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
    return [(group[0].incident, _plans_of(group, is_named=len(groups) > 1)) for group in groups]


def _plans_of(group: list[Reviewed], *, is_named: bool) -> list[ScoredPlan]:
    """Where there are several best plans, the title of each says whose it is."""
    plans, best = [one.team.scored for one in group], group[0].best
    if best is None:
        return plans
    if is_named:
        teams = joined([plan.title for plan in plans], ", ")
        best = replace(best, title=msg("{plan} for {team}", plan=best.title, team=teams))
    return [*plans, best]
