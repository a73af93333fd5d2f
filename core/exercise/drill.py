"""The moves of a drill. Each gives the step that makes it, or raises `InputError`."""

from core.clinical.triage import urgency
from core.exercise.state import State, Step
from core.model import EPSILON, InputError, Patient, ScoredTrip, Trip, Vehicle
from core.referee import scene_of
from core.referee.breaches import is_closed, is_unsuited
from core.referee.fleet import Fleet
from core.text import msg

# How far the clock moves when the trainee waits and nothing else happens sooner.
WAIT_MINUTES = 5


def waiting(state: State) -> list[Patient]:
    """Those known and due, with no trip: the most urgent first, then the first ready."""
    sent = {trip.patient for trip in state.trips}
    due = (patient for patient in scene_of(state.known).due if patient.id not in sent)
    return sorted(due, key=lambda patient: (urgency(patient), patient.ready_min))


def misdirected(state: State) -> list[ScoredTrip]:
    """Trips that have not left, to a hospital that by now cannot take the patient."""
    scene = scene_of(state.known)
    return [
        trip
        for trip in state.outcome.trips
        if trip.depart_min > state.now + EPSILON
        and (
            trip.care_min is None
            or is_closed(scene, trip.hospital, trip.depart_min)
            or is_unsuited(scene, trip.patient, trip.hospital)
        )
    ]


def fleet_of(state: State) -> Fleet:
    fleet = Fleet(scene_of(state.known), state.trips)
    for trip in state.trips:
        fleet.drive(trip)
    return fleet


def free_vehicles(state: State) -> list[Vehicle | None]:
    """None is one of the unlimited ambulances."""
    scene, fleet, now = scene_of(state.known), fleet_of(state), state.now
    return [
        v
        for v in scene.carriers
        if v is None
        or (fleet.free_min[v.id] <= now + EPSILON and scene.vehicle_history[v.id].at(now).available)
    ]


def can_decide(state: State) -> bool:
    return bool(waiting(state) and free_vehicles(state))


def is_over(state: State) -> bool:
    """Everyone has a trip, and no news is to come."""
    return not waiting(state) and state.next_news() is None


def send(state: State, patient: str, vehicle: str | None, hospital: str) -> Step:
    """The vehicle sets off now. A wrong hospital is allowed, and has its consequences."""
    if all(one.id != patient for one in waiting(state)):
        raise InputError(msg("Patient {patient} is not waiting for transport.", patient=patient))
    if all((one.id if one else None) != vehicle for one in free_vehicles(state)):
        raise InputError(
            msg("{vehicle} is not free.", vehicle=vehicle)
            if vehicle
            else msg("An ambulance is not free.")
        )
    _check_hospital(state, hospital)
    trip = Trip(patient=patient, hospital=hospital, vehicle=vehicle, dispatch_min=state.now or None)
    return Step(at_min=state.now, trips=(trip,))


def redirect(state: State, patient: str, hospital: str) -> Step:
    _check_hospital(state, hospital)
    if not any(t.patient == patient and t.depart_min > state.now for t in state.outcome.trips):
        raise InputError(msg("Patient {patient} has already left.", patient=patient))
    trips = (t.replace(hospital=hospital) if t.patient == patient else t for t in state.trips)
    return state.step_to(tuple(trips))


def _check_hospital(state: State, hospital: str) -> None:
    if hospital not in scene_of(state.known).hospitals:
        raise InputError(msg("There is no hospital {hospital}.", hospital=hospital))


def next_change(state: State) -> float | None:
    frees = (trip.free_min for trip in state.outcome.trips if trip.vehicle)
    minutes = [minute for minute in (*frees, state.next_news()) if minute is not None]
    return min((minute for minute in minutes if minute > state.now + EPSILON), default=None)


def wait(state: State) -> Step:
    """On to the next minute with something to decide or to hear."""
    events = [e.at_min for e in state.incident.events if e.at_min > state.now + EPSILON]
    latest = min([*events, state.now + WAIT_MINUTES] if can_decide(state) else events, default=None)
    while (minute := next_change(state)) is not None:
        state = state.after(Step(at_min=min(minute, latest or minute)))
        if state.now == latest or can_decide(state) or is_over(state):
            return Step(at_min=state.now)
    return Step(at_min=latest or state.now + WAIT_MINUTES)
