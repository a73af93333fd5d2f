"""The plans that no algorithm made: the teams' logs, the user's copies, the region's card."""

from dataclasses import dataclass, replace

from core import Incident
from core.copies.scoring import score_copy
from core.debriefing.assembly import Debriefing, assemble_debrief
from core.formats.incidents import example_log
from core.model.card import Card
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.model.scored_plan import ScoredPlan
from core.what_if.card.trial import scored_card
from dashboard.app.state.children import Child, Children
from dashboard.app.state.logs import LOGS
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import language

COPIES = Children("copy", PlanCopy)
CARDS = Children("card", Card)
CARD_KEY = "own-card"


@dataclass
class _Remembered:
    """What was last worked out from the incident and its logs, as each redraw asks for it."""

    given: tuple[Incident, list[Child[Log]], str]
    logs: dict[str, Log]
    debriefing: Debriefing


@dataclass
class _Memory:
    last: _Remembered | None = None


def _remembered(opened: OpenIncident) -> _Remembered:
    memory, stored = opened.kept(_Memory), LOGS.of(opened)
    given = (opened.incident, stored, language())
    if memory.last is None or memory.last.given != given:
        logs = {f"log-{child.number}": child.value for child in stored}
        if not logs and (example := example_log(opened.sample, opened.incident, language())):
            logs["log-example"] = example
        debriefing = assemble_debrief(opened.incident, list(logs.values()))
        memory.last = _Remembered(given, logs, debriefing)
    return memory.last


def debriefing_of(opened: OpenIncident) -> Debriefing:
    """The debrief of the incident's logs, or of a sample's made-up log while it has none."""
    return _remembered(opened).debriefing


def copy_key(child: Child[PlanCopy]) -> str:
    return f"copy-{child.number}"


def own_plans(opened: OpenIncident) -> dict[str, Log | PlanCopy]:
    """By the key under which each is picked. A pick of one that is gone is given up."""
    plans: dict[str, Log | PlanCopy] = {**_remembered(opened).logs}
    plans |= {copy_key(child): child.value for child in COPIES.of(opened)}
    known = {*plans, CARD_KEY} if own_card(opened) else set(plans)
    opened.own_picks = {key: colour for key, colour in opened.own_picks.items() if key in known}
    return plans


def own_card(opened: OpenIncident) -> Child[Card] | None:
    """The distribution card that the region entered for this incident."""
    return next(reversed(CARDS.of(opened)), None)


def incident_of(opened: OpenIncident, *plans: Log | PlanCopy) -> Incident:
    """The one that these are scored on. Plans beside them get the same means."""
    if any(isinstance(plan, Log) or plan.with_logs for plan in plans):
        return debriefing_of(opened).incident
    return opened.incident


def score_own_plan(opened: OpenIncident, plan: Log | PlanCopy) -> ScoredPlan:
    if isinstance(plan, PlanCopy):
        return score_copy(incident_of(opened, plan), plan)
    return debriefing_of(opened).team(plan).scored


def score_own_card(opened: OpenIncident, incident: Incident, card: Card) -> ScoredPlan:
    """The plan that results from following the card."""
    result = replace(scored_card(incident, card), algorithm=CARD_KEY, goal=opened.goal)
    return ScoredPlan.from_result(card.name, result)
