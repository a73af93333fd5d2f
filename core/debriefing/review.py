"""A team's log reviewed: its lessons, its driving, and its wrong tags."""

from dataclasses import dataclass
from threading import Event

from core.debriefing.lessons import Examiner
from core.debriefing.lessons.conduct import tag_error
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.logs import TeamLog
from core.model import Incident, Outcome, Patient
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts


@dataclass(frozen=True)
class Review:
    """`paced` is the team's plan, leaving when it did, at the incident's own travel times."""

    outcome: Outcome
    paced: Outcome
    lessons: list[Lesson]
    went_well: list[str]


def review(team: TeamLog, stop: Event | None = None) -> Review:
    """Find a team's lessons. It takes a moment only, so it does not look at `stop`."""
    incident = team.incident
    outcome = paced = team.outcome
    facts = None if team.log.in_order else team.facts
    if facts:
        departures = {trip.patient: Facts(trip.depart_min) for trip in outcome.trips}
        paced = score_with_facts(incident, team.scored.plan, departures)
    doubted = {remark.row.patient for remark in team.set_aside}
    examiner = Examiner(incident, outcome, facts, doubted)
    return Review(outcome, paced, examiner.lessons(), examiner.went_well())


@dataclass(frozen=True)
class Mistriage:
    """Under-triage is a tag that gives too little priority."""

    under: list[Patient]
    over: list[Patient]


def mistriage(incident: Incident) -> Mistriage | None:
    """None if no true triage is known."""
    known = [patient for patient in scene_of(incident).patients.values() if patient.true_triage]
    if not known:
        return None
    return Mistriage([p for p in known if tag_error(p) > 0], [p for p in known if tag_error(p) < 0])
