"""A team's log reviewed: its lessons, its driving, and its wrong tags."""

from collections import Counter
from dataclasses import dataclass, field
from threading import Event

from core.debriefing.lessons import Examiner
from core.debriefing.lessons.conduct import tag_error
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.logs import TeamLog
from core.importing.logs import names_in
from core.model import TRIAGES, Incident, Outcome, Patient, Triage
from core.referee import scene_of
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts

_URGENT = ("T1", "T2")


@dataclass(frozen=True)
class Mistriage:
    """Under-triage is a tag that gives too little priority.

    Of the patients whose true class is known, `urgent` were T1 or T2, and `tagged_urgent` had
    such a tag.
    """

    under: list[Patient]
    over: list[Patient]
    urgent: int
    tagged_urgent: int

    @property
    def under_rate(self) -> float | None:
        """The share of true T1s and T2s who were tagged too low. None if there were none."""
        return len(self.under) / self.urgent if self.urgent else None

    @property
    def over_rate(self) -> float | None:
        """The share of T1 and T2 tags that were too high. None if there were none."""
        return len(self.over) / self.tagged_urgent if self.tagged_urgent else None


@dataclass(frozen=True)
class Review:
    """`paced` is the team's plan, leaving when it did, at the incident's own travel times.

    Firm `lessons` come first. `mistriage` is None if no true class is known. `casualties` counts
    everyone by their true class where it is known, the dead included, in the order of `TRIAGES`.
    """

    outcome: Outcome
    paced: Outcome
    lessons: list[Lesson]
    went_well: list[str]
    mistriage: Mistriage | None = None
    casualties: dict[Triage, int] = field(default_factory=dict)


def review(team: TeamLog, stop: Event | None = None) -> Review:
    """Find a team's lessons. It does not look at `stop`."""
    incident = team.incident
    outcome = paced = team.outcome
    facts = None if team.log.in_order else team.facts
    if facts:
        departures = {trip.patient: Facts(trip.depart_min) for trip in outcome.trips}
        paced = score_with_facts(incident, team.scored.plan, departures)
    examiner = Examiner(incident, outcome, facts, _unjudged(team))
    lessons, praise = examiner.lessons(), examiner.went_well()
    return Review(outcome, paced, lessons, praise, mistriage(incident), casualties(incident))


def _unjudged(team: TeamLog) -> set[str]:
    """Those with a row that is set aside, or with a ride to a place that is no hospital."""
    names = names_in(team.incident)["patient"]
    written = (remark.row.patient for remark in team.questions)
    asked_about = {name for word in written for name in names.candidates(word)}
    return {remark.row.patient for remark in team.set_aside} | (asked_about & set(team.stayed))


def mistriage(incident: Incident) -> Mistriage | None:
    """None if no true triage is known."""
    scene = scene_of(incident)
    known = [patient for patient in scene.patients.values() if patient.true_triage]
    if not known:
        return None
    errors = {name: tag_error(history) for name, history in scene.patient_history.items()}
    return Mistriage(
        under=[patient for patient in known if errors[patient.id] > 0],
        over=[patient for patient in known if errors[patient.id] < 0],
        urgent=sum(patient.true_triage in _URGENT for patient in known),
        tagged_urgent=sum(patient.triage in _URGENT for patient in known),
    )


def casualties(incident: Incident) -> dict[Triage, int]:
    """How many there were of each class that occurs."""
    patients = scene_of(incident).patients.values()
    counts = Counter(patient.true_triage or patient.triage for patient in patients)
    return {triage: counts[triage] for triage in TRIAGES if counts[triage]}
