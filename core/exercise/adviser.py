"""The one-by-one adviser of Draijer's section 6.4. It knows no more than the trainee.

It plans those who are waiting together with a guess at those to come, and gives the first move.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from statistics import median
from threading import Event

from core.algorithms.board import Board, Offer
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest
from core.analysis.counted_runs import counted_best
from core.clinical.needs import named
from core.clinical.suitability import demands_of
from core.clinical.triage import triage_name, urgency
from core.exercise import drill
from core.exercise.state import State, Step
from core.model import EPSILON, Incident, Outcome, Patient, Plan, Result
from core.model.edits import fresh_ids
from core.referee import scene_of, score
from core.text import joined, msg

# The guess: the reports of the last so many minutes come once more.
ECHO_MINUTES = 15
MOST_GUESSED = 40
STEPS_EACH, MOST_SECONDS = 1500, 1.2
_WAIT = msg("Wait.")


@dataclass(frozen=True)
class Hint:
    """`move_on` makes the move, for this `patient`; None means wait."""

    move: str
    reason: str
    patient: str | None = None
    move_on: Callable[[State], Step] | None = None


def expected(state: State) -> list[Patient]:
    """Those present at minute 0 say nothing about a rate, so they are not repeated."""
    scene, fleet = scene_of(state.known), drill.fleet_of(state)
    recent = [p for p in scene.due if p.known_min > max(0, state.now - ECHO_MINUTES)]
    names, guessed = fresh_ids("patients", scene.patients), []
    for patient in sorted(recent, key=urgency)[:MOST_GUESSED]:
        # No vehicle can set off for a patient before the report, so the drive comes on top.
        places = (fleet.place[v.id] or patient.station for v in scene.ambulances)
        drive = median([scene.travel.minutes(place, patient.station) for place in places] or [0])
        ready = max(patient.ready_min, patient.known_min + drive) + ECHO_MINUTES
        guessed.append(patient.replace(id=next(names), ready_min=ready))
    return guessed


def hint(state: State) -> Hint:
    scene, now = scene_of(state.known), state.now
    for trip in drill.misdirected(state):
        others = tuple(one for one in state.trips if one.patient != trip.patient)
        board = Board(Request(scene, seconds=60, fixed=others))
        vehicle = scene.vehicles[trip.vehicle] if trip.vehicle else None
        pickup = board.fleet.pickup(scene.patients[trip.patient], vehicle, trip.set_off_min)
        if offer := choose_soonest(board, (o for o in board.offers(pickup) if not o.hold_min)):
            return Hint(
                msg(
                    "Redirect {patient} to {hospital}.",
                    patient=trip.patient,
                    hospital=scene.label(offer.hospital),
                ),
                msg(
                    "{hospital} can no longer take this patient.",
                    hospital=scene.label(trip.hospital),
                ),
                trip.patient,
                partial(drill.redirect, patient=trip.patient, hospital=offer.hospital),
            )
    if not drill.can_decide(state):
        return Hint(
            _WAIT, msg("No vehicle is free.") if drill.waiting(state) else msg("Nobody is waiting.")
        )

    guessed = expected(state)
    foreseen = state.known.model_copy(update={"patients": (*state.known.patients, *guessed)})
    plan = counted_best(
        foreseen, "survivors", STEPS_EACH, fixed=state.trips, now=now, seconds=MOST_SECONDS
    ).outcome
    board = Board(Request(scene, seconds=60, fixed=state.trips, now=now))
    if offer := _first_move(state, board, plan, {patient.id for patient in guessed}):
        patient, vehicle = offer.pickup.patient, offer.pickup.vehicle
        name, where = vehicle.id if vehicle else None, scene.label(offer.hospital)
        move = (
            msg("Send {patient} with {vehicle} to {hospital}.")
            if name
            else msg("Send {patient} with an ambulance to {hospital}.")
        )
        return Hint(
            move.fill(patient=patient.id, vehicle=name, hospital=where),
            _reason(board, offer),
            patient.id,
            partial(drill.send, patient=patient.id, vehicle=name, hospital=offer.hospital),
        )
    if any(trip.patient in scene.patients for trip in plan.trips[len(state.trips) :]):
        return Hint(
            _WAIT, msg("A better placed vehicle, or room at a hospital, is about to come free.")
        )
    return Hint(
        _WAIT, msg("Nobody who is waiting can be placed now. {reason}.", reason=plan.left[0].reason)
    )


def _first_move(state: State, board: Board, plan: Outcome, guessed: set[str]) -> Offer | None:
    """The plan's most urgent trip that can start now as it is."""
    scene, free = board.scene, drill.free_vehicles(state)
    offers, taken = [], set()
    for trip in plan.trips[len(state.trips) :]:
        vehicle = scene.vehicles[trip.vehicle] if trip.vehicle else None
        first = vehicle in free and (vehicle is None or vehicle.id not in taken)
        taken.add(trip.vehicle)
        if first and trip.patient not in guessed:
            pickup = board.fleet.pickup(scene.patients[trip.patient], vehicle, state.now)
            offer = board.offer(pickup, trip.hospital)
            if offer and offer.hold_min <= EPSILON:
                offers.append(offer)
    return min(offers, key=lambda o: (urgency(o.pickup.patient), o.depart_min), default=None)


def _reason(board: Board, offer: Offer) -> str:
    scene, patient, care = board.scene, offer.pickup.patient, board.care_min(offer)
    demands = demands_of(patient)
    in_care = (
        msg("This {triage} who needs {needs} is in care there at {time}.")
        if demands
        else msg("This {triage} is in care there at {time}.")
    ).fill(
        triage=triage_name(patient.triage), needs=named(demands), time=scene.incident.clock(care)
    )
    nearest = next(board.offers(offer.pickup), offer)
    if nearest.hospital == offer.hospital:
        return joined([in_care, msg("No suitable hospital is nearer.")])
    later = board.care_min(nearest) - care
    why = (
        msg("{hospital} is nearer, but its queue makes care {minutes:.0f} min later.")
        if later >= 1
        else msg("{hospital} is nearer, but its room does more for others, waiting or expected.")
    )
    return joined([in_care, why.fill(hospital=scene.label(nearest.hospital), minutes=later)])


def played_out(
    incident: Incident, adviser: Callable[[State], Hint], stop: Event | None = None
) -> Plan:
    """A whole drill in which every move is the adviser's."""
    state, idle = State(incident), 0
    # With nothing else ahead, a helipad is the longest wait: an hour.
    while idle * drill.WAIT_MINUTES <= 65 and not (stop and stop.is_set()):
        move = adviser(state).move_on
        step = move(state) if move else None
        if step is None and drill.is_over(state):
            break
        idle = 0 if step or drill.next_change(state) else idle + 1
        state = state.after(step or drill.wait(state))
    return Plan(trips=state.trips)


def advisers_result(incident: Incident, stop: Event | None = None) -> Result:
    plan = played_out(incident, hint, stop)
    return Result("adviser", plan, score(incident, plan))
