"""What makes an incident a drill: rough first reports, a reserve, and capacities to ask for."""

from collections import Counter
from random import Random
from typing import Literal, get_args

from core.model import Event, Hospital, Incident, Patient
from core.model.edits import fresh_ids
from core.model.parts import LIMITS
from core.model.record import Count, Id, Minutes, Record
from core.referee import scene_of
from core.text import msg

Level = Literal["guided", "unaided", "real"]
LEVELS: tuple[Level, ...] = get_args(Level)
LEVEL_NAMES = {
    "guided": msg("Guided: marks and hints, and the clock waits"),
    "unaided": msg("Unaided: nothing is marked, and the clock waits"),
    "real": msg("Real time, with surprises and no hints"),
}
SECOND_REPORT_MIN, LAST_REPORT_MIN = 6, 15
# The share of the T3s that goes to the nearest hospital by itself.
WALKING_SHARE = 0.5
# One of each is drawn: the first report's error, and the real share of a handbook's hourly limits.
FIRST_REPORT_ERRORS = (-0.5, -0.4, -0.3, 0.4)
CAPACITY_SHARES = (0.5, 0.5, 0.75, 1, 1, 1.3)
# The surprises. One more casualty is found for so many known ones, this long after the last news.
KNOWN_PER_FOUND, FOUND_AFTER_MIN = 8, 8
BREAKDOWN_BETWEEN_MIN = (12, 25)
CLOSURE_BETWEEN_MIN, CLOSED_FOR_MIN = (10, 22), 20


class Report(Record):
    """How many the scene believes there are. Only a `counted` report is right."""

    at_min: Minutes
    t1: Count
    t2: Count
    t3: Count
    counted: bool = False


class Script(Record):
    """The incident holds the real capacities, and `standing` those of the handbook.

    Vehicles in the `reserve` come only when called. `walk_ins` fill the hospital `nearest`.
    """

    level: Level
    reports: tuple[Report, ...] = ()
    reserve: tuple[Id, ...] = ()
    standing: dict[Id, dict[str, Count | None]] = {}  # noqa: RUF012 - pydantic copies it
    nearest: Id | None = None
    walk_ins: Count = 0


def scripted(given: Incident, level: Level, seed: int = 0) -> tuple[Incident, Script]:
    """The incident as it really is in this drill, and the script that hides part of it."""
    rng, scene = Random(seed), scene_of(given)
    stations = {station.id for station in given.stations}
    tags = Counter(patient.triage for patient in given.patients)
    first = given.stations[0].id
    nearest = min(given.hospitals, key=lambda h: scene.travel.minutes(first, h.id))
    walk_ins = max(1, round(WALKING_SHARE * tags["T3"]))
    script = Script(
        level=level,
        reports=_reports(tags["T1"], tags["T2"], tags["T3"], rng),
        reserve=tuple(
            vehicle.id
            for vehicle in scene.carriers
            if vehicle
            and (vehicle.on_call or vehicle.ready_min or vehicle.base not in (None, *stations))
        ),
        standing={h.id: {limit: getattr(h, limit) for limit in LIMITS} for h in given.hospitals},
        nearest=nearest.id,
        walk_ins=walk_ins,
    )
    real = ready_after_changes(given).replace(
        hospitals=[_real(h, walk_ins if h is nearest else 0, rng) for h in given.hospitals]
    )
    if level == "real":
        real = _with_surprises(real, rng)
    return real, script


def ready_after_changes(incident: Incident) -> Incident:
    """Who will get worse cannot leave before that, or a sound decision could break a rule later."""
    histories, patients = scene_of(incident).patient_history, []
    for patient in incident.patients:
        last_change = histories[patient.id].times[-1]
        if last_change > patient.ready_min:
            patient = patient.replace(ready_min=last_change, reported_min=patient.known_min)
        patients.append(patient)
    return incident.replace(patients=patients)


def _reports(t1: int, t2: int, t3: int, rng: Random) -> tuple[Report, ...]:
    """The first is far off, and more often too low than too high."""
    error = rng.choice(FIRST_REPORT_ERRORS)

    def off_by(share: float, minute: float) -> Report:
        one, two, three = (round(count * (1 + share)) for count in (t1, t2, t3))
        return Report(at_min=minute, t1=one, t2=two, t3=three)

    counted = Report(at_min=LAST_REPORT_MIN, t1=t1, t2=t2, t3=t3, counted=True)
    return off_by(error, 0), off_by(error / 3, SECOND_REPORT_MIN), counted


def _real(hospital: Hospital, walk_ins: int, rng: Random) -> Hospital:
    """Hourly limits differ from the handbook's. Beds do not, so that nobody lacks one by chance."""
    share = rng.choice(CAPACITY_SHARES)
    t1, total = hospital.t1_per_hour, hospital.total_per_hour
    if total:
        total = max(1, round(total * share) - walk_ins)
    if t1:
        t1 = min(max(1, round(t1 * share)), total or t1 + 1)
    return hospital.replace(t1_per_hour=t1, total_per_hour=total, assumed=hospital.assumed)


def _with_surprises(incident: Incident, rng: Random) -> Incident:
    """More casualties are found, an ambulance breaks down, and a near hospital closes a while."""
    scene = scene_of(incident)
    last = max((patient.known_min for patient in scene.due), default=0)
    names = fresh_ids("patients", scene.patients)
    minute = round(max(last, LAST_REPORT_MIN)) + FOUND_AFTER_MIN
    found = [
        Patient(
            id=next(names),
            station=like.station,
            triage=like.triage,
            injury=like.injury,
            needs=like.needs,
            needs_level1=like.needs_level1,
            ready_min=minute,
        )
        for like in rng.sample(
            scene.due, min(len(scene.due), 1 + len(scene.due) // KNOWN_PER_FOUND)
        )
    ]
    events = list(incident.events)
    if len(scene.ambulances) > 2:
        broken = rng.choice(scene.ambulances[:3]).id
        events.append(
            Event(
                at_min=rng.randrange(*BREAKDOWN_BETWEEN_MIN),
                vehicle=broken,
                set={"available": False},
            )
        )
    first = incident.stations[0].id
    quiet = [h.id for h in incident.hospitals if len(scene.hospital_history[h.id].states) == 1]
    quiet.sort(key=lambda name: scene.travel.minutes(first, name))
    if len(quiet) > 2:
        name, closes = rng.choice(quiet[:2]), rng.randrange(*CLOSURE_BETWEEN_MIN)
        if scene.hospitals[name].available:
            events.append(Event(at_min=closes, hospital=name, set={"available": False}))
            events.append(
                Event(at_min=closes + CLOSED_FOR_MIN, hospital=name, set={"available": True})
            )
    return incident.replace(patients=[*incident.patients, *found], events=events)
