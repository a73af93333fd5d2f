"""The plans that no algorithm made: the teams' logs, the user's copies, the region's card."""

from dataclasses import dataclass, field, replace

from core import Incident, Result
from core.analysis.card_trial import scored_card
from core.analysis.copies import ScoredCopy, scored_copy
from core.analysis.logs import scored
from core.files.incidents import example_log
from core.files.log_fit import fitted
from core.model.card import Card
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from dashboard.state.children import Child, Children
from dashboard.state.desk import Desk
from dashboard.state.logs import LOGS
from dashboard.text.language import language
from dashboard.text.shown import OWN, Shown

COPIES = Children("copy", PlanCopy)
CARDS = Children("card", Card)
CARD_KEY = "own-card"


@dataclass
class _Fit:
    """What was last worked out from the incident and its logs, as each redraw asks for it."""

    given: tuple[Incident, list[Child[Log]], str] | None = None
    logs: dict[str, Log] = field(default_factory=dict)
    incident: Incident | None = None


def _fit(desk: Desk) -> _Fit:
    fit, stored = desk.kept(_Fit), LOGS.of(desk)
    given = (desk.incident, stored, language())
    if fit.given != given:
        logs = {f"log-{child.number}": child.value for child in stored}
        if not logs and (example := example_log(desk.sample, desk.incident, language())):
            logs["log-example"] = example
        fit.incident = fitted(desk.incident, list(logs.values())) if logs else desk.incident
        fit.given, fit.logs = given, logs
    return fit


def with_logs(desk: Desk) -> Incident:
    """The incident with the vehicles and travel times that only its logs show."""
    return _fit(desk).incident or desk.incident


def copy_key(child: Child[PlanCopy]) -> str:
    return f"copy-{child.number}"


def own_plans(desk: Desk) -> dict[str, Log | PlanCopy]:
    """By the key under which each is picked. A pick of one that is gone is given up."""
    plans: dict[str, Log | PlanCopy] = {**_fit(desk).logs}
    plans |= {copy_key(child): child.value for child in COPIES.of(desk)}
    known = {*plans, CARD_KEY} if own_card(desk) else set(plans)
    desk.own_picks = {key: colour for key, colour in desk.own_picks.items() if key in known}
    return plans


def own_card(desk: Desk) -> Child[Card] | None:
    """The distribution card that the region entered for this incident."""
    return next(reversed(CARDS.of(desk)), None)


def incident_of(desk: Desk, *plans: Log | PlanCopy) -> Incident:
    """The one that these are scored on. Plans beside them get the same means."""
    if any(isinstance(plan, Log) or plan.with_logs for plan in plans):
        return with_logs(desk)
    return desk.incident


def shown_own(desk: Desk, plan: Log | PlanCopy, colour: str) -> Shown:
    incident = incident_of(desk, plan)
    if isinstance(plan, PlanCopy):
        return shown_copy(desk, plan, scored_copy(incident, plan), colour)
    logged = scored(incident, plan)
    trips = () if plan.in_order else logged.outcome.trips
    estimated = {(t.patient, time) for t in trips for time in logged.estimated(t.patient)}
    result = Result(OWN, logged.plan, logged.outcome, desk.goal)
    return Shown.with_estimates(plan.name, colour, result, frozenset(estimated))


def shown_copy(desk: Desk, copy: PlanCopy, found: ScoredCopy, colour: str) -> Shown:
    result = Result(OWN, found.plan, found.outcome, desk.goal)
    return Shown.with_estimates(copy.name, colour, result, found.estimated)


def shown_card(desk: Desk, incident: Incident, card: Card, colour: str) -> Shown:
    result = replace(scored_card(incident, card), algorithm=CARD_KEY, goal=desk.goal)
    return Shown(card.name, colour, result)
