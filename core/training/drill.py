"""The moves of a drill. Each gives the step that makes it, or raises `InputError`."""

from collections.abc import Sequence

from core.clinical.triage import triage_name, urgency
from core.model import EPSILON, InputError, Patient, ScoredTrip, Trip, Vehicle
from core.model.plan import ride_names
from core.referee import Scene, scene_of
from core.referee.breaches import is_closed, is_unsuited
from core.referee.whereabouts import Whereabouts
from core.text import msg
from core.training.state import State, Step
from core.training.whereabouts import whereabouts

# How far the clock moves when the trainee waits and nothing else happens sooner.
WAIT_MINUTES = 5
# One person phones round: the first answer takes this long, and each next one a minute more.
ANSWER_MINUTES = 3


def waiting(state: State) -> list[Patient]:
    """Those known and due, with no trip: the most urgent first, then the first ready."""
    sent = {trip.patient for trip in state.trips}
    due = (patient for patient in scene_of(state.known).due if patient.id not in sent)
    return sorted(due, key=lambda patient: (urgency(patient), patient.ready_min))


def ready(state: State) -> list[Patient]:
    """Those of `waiting` who can leave now, in the same order."""
    return [patient for patient in waiting(state) if patient.ready_min <= state.now + EPSILON]


def loading(state: State) -> list[ScoredTrip]:
    """Trips that can still be taken back, which they can in the minute of departure too."""
    return [trip for trip in state.outcome.trips if trip.depart_min >= state.now - EPSILON]


def misdirected(state: State) -> list[ScoredTrip]:
    """Trips that have not left, and that their hospital or vehicle can no longer make."""
    scene = scene_of(state.known)
    return [
        trip
        for trip in loading(state)
        if trip.care_min is None
        or is_closed(scene, trip.hospital, trip.depart_min)
        or is_unsuited(scene, trip.patient, trip.hospital)
        or _has_lost_its_vehicle(scene, trip)
    ]


def _has_lost_its_vehicle(scene: Scene, trip: ScoredTrip) -> bool:
    if trip.vehicle is None:
        return False
    vehicle = scene.vehicle_history[trip.vehicle].at(trip.depart_min)
    return not (vehicle.available and vehicle.may_take(trip.triage))


def at_hand(state: State, station: str) -> list[Vehicle | None]:
    """The vehicles that can load there now. None is one of the unlimited ambulances."""
    here: list[Vehicle | None] = [
        one.vehicle for one in whereabouts(state) if one.is_at(station, state.now)
    ]
    return [None, *here] if state.incident.settings.unlimited_ambulances else here


def can_decide(state: State) -> bool:
    """Whether a ready patient has a free vehicle that may take them, the command vehicle aside."""
    return any(
        vehicle is None or (vehicle.role != "command" and vehicle.may_take(triage))
        for station, triage in {(patient.station, patient.triage) for patient in ready(state)}
        for vehicle in at_hand(state, station)
    )


def is_over(state: State) -> bool:
    """Everyone has a trip, and nobody is still to be reported or to get worse."""
    due = scene_of(state.incident).due
    return {patient.id for patient in due} <= {trip.patient for trip in state.trips}


def send(state: State, patients: Sequence[str], vehicle: str | None, hospital: str) -> Step:
    """Loading starts now. A wrong hospital is allowed, and has its consequences."""
    scene, here = scene_of(state.known), {patient.id: patient for patient in ready(state)}
    names = list(dict.fromkeys(patients))
    if not names:
        raise InputError(msg("Pick a patient first."))
    for name in names:
        if name not in here:
            raise InputError(msg("Patient {patient} is not waiting for transport.", patient=name))
        free = [one.id if one else None for one in at_hand(state, here[name].station)]
        if vehicle not in free:
            raise InputError(msg("That vehicle is not free where patient {who} waits.", who=name))
        if vehicle and not scene.vehicles[vehicle].may_take(here[name].triage):
            raise InputError(
                msg(
                    "{vehicle} is not meant for a {triage}. Pick another for patient {patient}.",
                    vehicle=vehicle,
                    triage=triage_name(here[name].triage),
                    patient=name,
                )
            )
    _check_hospital(state, hospital)
    seats = scene.vehicles[vehicle].seats if vehicle else 1
    if len(names) > seats or len({here[name].station for name in names}) > 1:
        raise InputError(msg("These patients cannot go in one vehicle."))
    trips = (
        Trip(
            patient=name,
            hospital=hospital,
            vehicle=vehicle,
            depart_min=state.now + scene.loading_min(vehicle, len(names)),
            ride=next(ride_names(state.trips)) if names[1:] else None,
        )
        for name in names
    )
    return Step(at_min=state.now, trips=tuple(trips))


def take_back(state: State, patient: str) -> Step:
    """The patient waits again, with any who were to ride along."""
    trip = next((trip.planned for trip in loading(state) if trip.patient == patient), None)
    if trip is None:
        raise InputError(msg("Patient {patient} has already left.", patient=patient))
    kept = (t for t in state.trips if t != trip and not (trip.ride and t.ride == trip.ride))
    return state.step_to(tuple(kept))


def send_ahead(state: State, vehicles: Sequence[str], station: str) -> Step:
    """To a station, with no patient yet. For a vehicle of the reserve this is its call."""
    if all(one.id != station for one in state.incident.stations):
        raise InputError(msg("there is no station {name}", name=station))
    movable = {one.vehicle.id for one in whereabouts(state) if one.left_min <= state.now}
    for name in vehicles:
        if name not in movable and all(one.id != name for one in state.reserve):
            raise InputError(msg("{vehicle} is not free.", vehicle=name))
    return Step(at_min=state.now, ahead=dict.fromkeys(vehicles, station))


def ask(state: State, hospitals: Sequence[str]) -> Step:
    """For their real capacity, one after another."""
    minute = max([state.now + ANSWER_MINUTES - 1, *state.answers.values()])
    answers = {}
    for name in dict.fromkeys(hospitals):
        _check_hospital(state, name)
        if name not in state.answers:
            minute += 1
            answers[name] = minute
    return Step(at_min=state.now, answers=answers)


def ask_hint(state: State) -> Step:
    """Counts the hint. The level `real` has none."""
    if state.script and state.script.level == "real":
        raise InputError(msg("There are no hints at this level."))
    return Step(at_min=state.now, hinted=True)


def _check_hospital(state: State, hospital: str) -> None:
    if hospital not in scene_of(state.known).hospitals:
        raise InputError(msg("There is no hospital {hospital}.", hospital=hospital))


def _arrivals(vehicles: Sequence[Whereabouts]) -> list[float]:
    return [one.there_min for one in vehicles if one.available and one.vehicle.role != "command"]


def next_change(state: State) -> float | None:
    """The next minute with news, a vehicle at the scene or a patient ready."""
    minutes = [*_arrivals(whereabouts(state)), *(patient.ready_min for patient in waiting(state))]
    news = state.next_news()
    if news is not None:
        minutes.append(news)
    return min((minute for minute in minutes if minute > state.now + EPSILON), default=None)


def wait(state: State) -> Step:
    """On to the next minute with something to decide, an event, or a report from the scene."""
    stops = [event.at_min for event in state.incident.events]
    if state.script:
        stops += [report.at_min for report in state.script.reports]
    stops = [minute for minute in stops if minute > state.now + EPSILON]
    # Someone who holds back, or has called nobody, gets time to think again.
    if can_decide(state) or not _arrivals(whereabouts(state)):
        stops.append(state.now + WAIT_MINUTES)
    latest = min(stops, default=None)
    while (minute := next_change(state)) is not None:
        state = state.at(min(minute, latest or minute))
        if state.now == latest or can_decide(state):
            return Step(at_min=state.now)
    return Step(at_min=latest or state.now + WAIT_MINUTES)
