"""A team's log reviewed: its lessons, its driving, and what wrong tags did."""

from dataclasses import dataclass
from threading import Event

from core.analysis.counted_runs import counted_best
from core.analysis.lessons import Examiner
from core.analysis.lessons.lesson import Lesson
from core.analysis.logs import Logged
from core.model import Incident, Kpis, Outcome, Patient
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts
from core.referee.second_look import by_true_triage, truly_tagged

STEPS_EACH = 4000
_PRIORITY = {"T1": 0, "T2": 1}


@dataclass(frozen=True)
class Review:
    """`paced` is the team's plan, leaving when it did, at the incident's own travel times."""

    outcome: Outcome
    paced: Outcome
    lessons: list[Lesson]
    went_well: list[str]


def review(incident: Incident, logged: Logged, stop: Event | None = None) -> Review:
    """It takes a moment only, so it does not look at `stop`."""
    outcome = paced = logged.outcome
    facts = None if logged.log.in_order else logged.facts
    if facts:
        departures = {trip.patient: Facts(trip.depart_min) for trip in outcome.trips}
        paced = score_with_facts(incident, logged.plan, departures)
    doubted = {remark.row.patient for remark in logged.set_aside}
    examiner = Examiner(incident, outcome, facts, doubted)
    return Review(outcome, paced, examiner.lessons(), examiner.went_well())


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
