"""A team's plan beside the best: what hospital choice cost, and what wrong tags did."""

from dataclasses import dataclass
from threading import Event

from core.analysis.counted_runs import counted_best
from core.analysis.findings import Finding, findings
from core.analysis.logs import Logged
from core.model import Goal, Incident, Kpis, Outcome, Patient
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts
from core.referee.second_look import by_true_triage, truly_tagged

STEPS_EACH = 4000
_PRIORITY = {"T1": 0, "T2": 1}


@dataclass(frozen=True)
class Review:
    """`paced` is the team's plan, leaving when it did, at the incident's own travel times.

    `same_times` is the best plan in which nobody leaves earlier than that.
    """

    outcome: Outcome
    paced: Outcome
    same_times: Outcome
    findings: list[Finding]


def review(incident: Incident, logged: Logged, goal: Goal, stop: Event | None = None) -> Review:
    plan, outcome = logged.plan, logged.outcome
    times = {trip.patient: trip.depart_min for trip in outcome.trips}
    facts = None if logged.log.in_order else logged.facts
    paced = outcome
    if facts:
        paced = score_with_facts(incident, plan, {k: Facts(left) for k, left in times.items()})
    found = counted_best(incident, goal, STEPS_EACH, previous=plan, not_before=times, stop=stop)
    same_times = max(paced, found.outcome, key=lambda one: one.merit(goal))
    doubted = {remark.row.patient for remark in logged.set_aside}
    return Review(outcome, paced, same_times, findings(incident, outcome, goal, facts, doubted))


@dataclass(frozen=True)
class Mistriage:
    """A cost is the expected survivors, by true triage, that a best plan gains from right tags."""

    under: list[Patient]
    over: list[Patient]
    under_cost: float
    over_cost: float


def mistriage(incident: Incident, stop: Event | None = None) -> Mistriage | None:
    """None if no true triage is known. Under-triage is a tag that gives too little priority."""
    known = [patient for patient in scene_of(incident).patients.values() if patient.true_triage]
    if not known:
        return None

    def shift(patient: Patient) -> int:
        return _PRIORITY.get(patient.triage, 2) - _PRIORITY.get(patient.true_triage or "", 2)

    def truth(corrected: list[Patient]) -> Kpis:
        tagged = truly_tagged(incident, {patient.id for patient in corrected})
        return by_true_triage(
            incident, counted_best(tagged, "survivors", STEPS_EACH, stop=stop).outcome
        )

    under, over = [p for p in known if shift(p) > 0], [p for p in known if shift(p) < 0]
    as_tagged = truth([]).expected_survivors if under or over else 0
    costs = (truth(some).expected_survivors - as_tagged if some else 0 for some in (under, over))
    return Mistriage(under, over, *(max(0.0, cost) for cost in costs))
