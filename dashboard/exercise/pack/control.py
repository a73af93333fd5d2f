"""The trainer's part: the timetable, the right answers, one good plan and the scorecard."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core import Incident
from core.clinical.needs import named
from core.clinical.suitability import LEVEL1
from core.clinical.survival import deadline_min, is_in_time
from core.clinical.triage_rules import CAVEAT
from core.debriefing.assumptions import assumptions_of
from core.debriefing.scorecard import COMMANDS
from core.model import Outcome, Patient, ScoredTrip
from core.model.trainer_notes import FULL_SCORE
from core.referee import scene_of
from core.scenarios.quality import ASSUMED, judge_exercise
from core.text import joined, msg
from dashboard.app.text import wording
from dashboard.app.text.assumptions import notes_of, worded
from dashboard.app.text.situation import effect_of
from dashboard.app.text.style import triage_label
from dashboard.debrief.notes_text import SCALE
from dashboard.exercise.pack.cards import (
    later_cards,
    person,
    what_cards_lack,
    which_rule,
)
from dashboard.exercise.pack.means import vehicles_of
from dashboard.exercise.pack.paper import printed

# One who is ready later than this after being found, such as one who is trapped, gets a cue.
LONG_UNTIL_READY_MIN = 5


class Cue(NamedTuple):
    """A line of the timetable. Those that are `told` to the team stand out."""

    at_min: float
    text: str
    response: str = ""
    told: bool = False


class Answer(NamedTuple):
    """What one card should lead to."""

    patient: Patient
    person: str
    tags: list[str]
    needs: str
    ready: str
    care_by: str


def control_html(incident: Incident, careless: Outcome, good: Outcome) -> str:
    """The outcomes are the referee's, for this incident."""
    scene = scene_of(incident)
    rule = which_rule(incident)
    return printed(
        "control",
        incident,
        scene=scene,
        quality=judge_exercise(incident, careless, good),
        assumed=ASSUMED,
        lacks=what_cards_lack(incident),
        cues=timetable(incident),
        on_call=[one for one in vehicles_of(incident) if one.vehicle.on_call],
        answers=[_answer(incident, patient) for patient in incident.patients],
        rule=rule and joined((rule, CAVEAT)),
        trips=sorted(good.trips, key=lambda trip: (trip.depart_min, trip.vehicle or "")),
        late={trip.patient for trip in good.trips if _is_late(incident, trip)},
        left=good.left,
        staying=wording.staying(good.kpis),
        assumptions=worded(incident, assumptions_of(incident, [])),
        commands=COMMANDS.values(),
        scale=SCALE,
        full_score=FULL_SCORE,
        notes=joined((notes_of(incident), wording.DEADLINE_NOTE, wording.DISCLAIMER)),
    )


def timetable(incident: Incident) -> list[Cue]:
    """In order of time: cards to hand out, vehicles that come unasked, injects and events."""
    cues = [*_cards(incident), *_arrivals(incident), *_news(incident)]
    return sorted(cues, key=lambda cue: cue.at_min)


def _cards(incident: Incident) -> Iterator[Cue]:
    found = defaultdict(list)
    for patient in incident.patients:
        found[round(patient.known_min)].append(patient.id)
    for minute, patients in found.items():
        yield Cue(minute, msg("Hand out: {patients}", patients=joined(patients, ", ")))
    for patient in incident.patients:
        if patient.ready_min - patient.known_min > LONG_UNTIL_READY_MIN:
            text = msg("{patient} cannot leave before {time}")
            ready = incident.clock(patient.ready_min)
            yield Cue(round(patient.known_min), text.fill(patient=patient.id, time=ready))
    for card in later_cards(incident):
        text = msg("Hand out the later card of {patient}", patient=card.patient)
        yield Cue(card.from_min or 0, text, told=True)


def _arrivals(incident: Incident) -> Iterator[Cue]:
    arriving, history = defaultdict(list), scene_of(incident).vehicle_history
    for one in vehicles_of(incident):
        if not one.vehicle.on_call and history[one.vehicle.id].at(one.there_min).available:
            arriving[int(one.there_min + 0.5)].append(one.vehicle.id)
    for minute, vehicles in arriving.items():
        yield Cue(minute, msg("At the scene: {vehicles}", vehicles=joined(vehicles, ", ")))


def _news(incident: Incident) -> Iterator[Cue]:
    """An event that no inject tells of is told in our own words. A patient's is on a card."""
    for inject in incident.injects:
        yield Cue(inject.at_min, inject.text, inject.response, told=True)
    for event in incident.events:
        is_told = any(inject.goes_with(event) for inject in incident.injects)
        if event.set and not event.patient and not is_told:
            yield Cue(event.at_min, effect_of(incident, event), told=True)


def _answer(incident: Incident, patient: Patient) -> Answer:
    history = scene_of(incident).patient_history[patient.id]
    tags = [triage_label(patient.triage)]
    for minute, before, after in zip(
        history.times[1:], history.states, history.states[1:], strict=False
    ):
        if after.triage != before.triage:
            later = msg("{triage} from {time}")
            tags.append(later.fill(triage=triage_label(after.triage), time=incident.clock(minute)))
    last = history.states[-1]
    needs = [*last.needs, LEVEL1] if last.needs_level1 else last.needs
    allowed = deadline_min(last, incident.settings)
    care_by = "" if allowed is None else incident.clock(last.injured_min + allowed)
    ready = incident.clock(patient.ready_min)
    return Answer(patient, person(patient), tags, named(needs), ready, care_by)


def _is_late(incident: Incident, trip: ScoredTrip) -> bool:
    patient, settings = scene_of(incident).patients[trip.patient], incident.settings
    has_deadline = deadline_min(patient, settings) is not None
    return has_deadline and not is_in_time(patient, trip.care_min, settings)
