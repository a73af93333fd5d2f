"""The plans that no algorithm made: the teams' logs, the user's copies, the region's card."""

from dataclasses import dataclass, replace

from core import Incident
from core.copies.scoring import score_copy
from core.debriefing.assembly import Debriefing, assemble_debrief
from core.editing.call_actions import call_of
from core.editing.what_if_actions import card_id
from core.editing.work import CARDS, COPIES, LOGS
from core.model.card import Card
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.model.scored_plan import ScoredPlan
from core.scenarios.call.answer import call_result
from core.text import msg
from core.what_if.card.trial import scored_card, title_as_followed
from dashboard.app.state.open_incident import CALL_KEY, CARD_KEY, EXAMPLE_KEY, OpenIncident
from dashboard.app.text.language import language

CALL_TITLE = msg("The call's plan")


@dataclass
class _Remembered:
    """What was last worked out from the incident and its logs, as each redraw asks for it."""

    given: tuple[Incident, dict[int, Log], str]
    logs: dict[str, Log]
    debriefing: Debriefing


@dataclass
class _Memory:
    last: _Remembered | None = None


def _remembered(opened: OpenIncident) -> _Remembered:
    memory, stored = opened.kept(_Memory), opened.work.all(LOGS)
    given = (opened.incident, stored, language())
    if memory.last is None or memory.last.given != given:
        logs = {f"{LOGS.kind}-{number}": log for number, log in stored.items()}
        if example := opened.example_log:
            logs[EXAMPLE_KEY] = example
        debriefing = assemble_debrief(opened.incident, list(logs.values()))
        memory.last = _Remembered(given, logs, debriefing)
    return memory.last


def debriefing_of(opened: OpenIncident) -> Debriefing:
    """The debrief of the incident's logs, or of a sample's made-up log while it has none."""
    return _remembered(opened).debriefing


def copy_key(number: int) -> str:
    """The key under which the copy with this id is picked."""
    return f"{COPIES.kind}-{number}"


def own_plans(opened: OpenIncident) -> dict[str, Log | PlanCopy]:
    """By the key under which each is picked."""
    copies = {copy_key(number): copy for number, copy in opened.work.all(COPIES).items()}
    return {**_remembered(opened).logs, **copies}


def own_card(opened: OpenIncident) -> Card | None:
    """The distribution card that the region entered for this incident."""
    number = card_id(opened.work)
    return None if number is None else opened.work.one(CARDS, number)


def incident_of(opened: OpenIncident, *plans: Log | PlanCopy) -> Incident:
    """The one that these are scored on. Plans beside them get the same means.

    For plans of several teams it is one with the means of them all.
    """
    debriefing, stored = debriefing_of(opened), opened.work.all(LOGS)
    incidents = []
    for plan in plans:
        if isinstance(plan, Log):
            incidents.append(debriefing.team(plan).incident)
        elif plan.log in stored:
            incidents.append(debriefing.team(stored[plan.log]).incident)
        elif plan.with_logs:
            incidents.append(debriefing.incident)
    if not incidents:
        return opened.incident
    return incidents[0] if all(one == incidents[0] for one in incidents) else debriefing.incident


def copied_on(opened: OpenIncident, copy: PlanCopy, incident: Incident) -> PlanCopy:
    """The fresh copy, tied to the log whose own incident this is, if it is any's."""
    if incident is opened.incident:
        return copy.replace(with_logs=False)
    teams = zip(opened.work.all(LOGS), debriefing_of(opened).teams, strict=False)
    log = next((number for number, team in teams if team.incident is incident), None)
    return copy.replace(with_logs=True, log=log)


def score_own_plan(opened: OpenIncident, plan: Log | PlanCopy) -> ScoredPlan:
    if isinstance(plan, PlanCopy):
        return score_copy(incident_of(opened, plan), plan)
    return debriefing_of(opened).team(plan).scored


def score_call(opened: OpenIncident, incident: Incident) -> ScoredPlan:
    """The plan in the call's table. The work must be a call."""
    call = call_of(opened.work)
    assert call
    result = replace(call_result(incident, call), algorithm=CALL_KEY, goal=opened.goal)
    return ScoredPlan.from_result(CALL_TITLE, result)


def score_own_card(opened: OpenIncident, incident: Incident, card: Card) -> ScoredPlan:
    """The plan that results from following the card."""
    result = replace(scored_card(incident, card), algorithm=CARD_KEY, goal=opened.goal)
    return ScoredPlan.from_result(title_as_followed(card, result), result)
