"""The six figures that evaluators of exercises look at, and all the others."""

from collections.abc import Sequence
from dataclasses import replace

from core.clinical.triage import triage_name
from core.debriefing.review import mistriage
from core.model import Incident, Kpis
from core.model.scored_plan import ScoredPlan
from core.referee.second_look import as_really, truly_tagged
from core.text import msg
from dashboard.app.text import wording
from dashboard.app.text.wording import Measure

TRUE_CLASS_NOTE = msg(
    "These key figures count by the true class. The best plan and the other figures go by the "
    "team's tags."
)


def has_wrong_tags(incident: Incident) -> bool:
    """Whether counting by the true class differs from counting by the team's tags."""
    wrong = mistriage(incident)
    return bool(wrong and (wrong.under or wrong.over))


def by_true_class(
    incident: Incident, plans: Sequence[ScoredPlan]
) -> tuple[Incident, list[ScoredPlan]]:
    """The same rides with everyone counted as what they were, so that no wrong tag flatters."""
    if not has_wrong_tags(incident):
        return incident, list(plans)
    recounted = [replace(plan, outcome=as_really(incident, plan.outcome)) for plan in plans]
    return truly_tagged(incident), recounted


def _last_away(triage: str) -> Measure:
    def minute(kpis: Kpis) -> float | None:
        return kpis.by_class[triage].last_departure_min

    return Measure(msg("Last {triage} off the scene", triage=triage_name(triage)), minute, "clock")


def _last_arrival(kpis: Kpis) -> float | None:
    """Of the T1s and T2s, since a team may carry T3s whom the best plan leaves."""
    minutes = (kpis.by_class[triage].last_arrival_min for triage in ("T1", "T2"))
    return max((minute for minute in minutes if minute is not None), default=None)


# Those left behind stand among them, as leaving people makes each of the times look better.
MAIN = (
    wording.T1_IN_TIME,
    wording.T2_IN_TIME,
    wording.LEFT_BEHIND,
    _last_away("T1"),
    _last_away("T2"),
    Measure(msg("Last T1 or T2 at a hospital"), _last_arrival, "clock"),
)
OTHERS = tuple(one for one in (*wording.HEADLINES, *wording.DETAILS) if one not in MAIN)
