"""Nobody stays at the scene while a permitted bed exists, whether or not it helps the goal."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from core.algorithms.best.buses import buses_of
from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.request import Request
from core.clinical.suitability import suits
from core.clinical.triage import urgency
from core.model import Patient, Plan, Vehicle
from core.model.record import MOST_MINUTES
from core.referee.fleet import Pickup
from core.referee.queue import Visit, care_starts, visit_of

# Of the vehicles that could leave first, and of the nearest hospitals with a bed.
MOST_TRIED = 4
# A bus waits at most so long for a passenger who is not ready yet.
BUS_WAIT_MIN = 60


class _Ride(NamedTuple):
    """`minutes_each` is the mean time until care, shared out over the riders."""

    offer: Offer
    along: Sequence[Patient]
    minutes_each: float


def completed(request: Request, plan: Plan) -> Plan:
    """With the others carried afterwards, in such a way that no care in the plan starts later."""
    rest = replace(request, fixed=plan.trips)
    patients = sorted(rest.waiting(), key=lambda patient: (patient.ready_min, urgency(patient)))
    if not patients:
        return plan

    has_bus = bool(buses_of(request.scene))
    by_bus = [patient for patient in patients if has_bus and patient.triage == "T3"]
    one_by_one = [patient for patient in patients if not has_bus or patient.triage != "T3"]

    def fill(board: Board) -> None:
        for patient in one_by_one:
            if offer := _harmless_offer(board, patient):
                board.send(offer)
        _send_together(board, by_bus)

    return within_minimums(rest, fill).proposal().plan


def _send_together(board: Board, patients: list[Patient]) -> None:
    """Each time the ride with the fewest minutes for each rider, so a bus unless it takes few."""
    while patients:
        first, *patients = patients
        rides = [_bus_ride(board, bus, first, patients) for bus in buses_of(board.scene)]
        if alone := _harmless_offer(board, first):
            rides.append(_Ride(alone, (), board.care_min(alone) - board.request.now))
        ride = min(filter(None, rides), key=lambda ride: ride.minutes_each, default=None)
        if ride:
            board.send(ride.offer, ride.along)
            gone = {patient.id for patient in ride.along}
            patients = [patient for patient in patients if patient.id not in gone]


def _bus_ride(board: Board, bus: Vehicle, first: Patient, others: list[Patient]) -> _Ride | None:
    """The best ride of this bus with the first patient. The others come by when they are ready."""
    if board.owes_a_minimum:
        return None
    now = board.request.now
    pickup = board.fleet.pickup(first, bus, now)
    latest = pickup.depart_min + BUS_WAIT_MIN
    there = [one for one in others if one.station == first.station and one.ready_min <= latest]
    best: _Ride | None = None
    for offer in board.offers(pickup):
        at_best = (offer.arrive_min - offer.hold_min - now) / min(bus.seats, 1 + len(there))
        if best and (at_best >= best.minutes_each or not board.request.seconds_left()):
            break
        ward = board.wards[offer.hospital]
        along = [one for one in there if suits(ward.hospital, one)][: bus.seats - 1]
        while along and not ward.has_bed(*_visits(offer, along)):
            along.pop()
        ride = _harmless_ride(board, offer, along)
        if ride and (best is None or ride.minutes_each < best.minutes_each):
            best = ride
    return best


def _harmless_ride(board: Board, alone: Offer, along: list[Patient]) -> _Ride | None:
    pickup, ward, now = alone.pickup, board.wards[alone.hospital], board.request.now
    last_ready = board.fleet.pickup([pickup.patient, *along][-1], pickup.vehicle, now)
    loaded = last_ready.depart_min + board.scene.loading_min(pickup.vehicle, len(along))
    offer = board.offer(pickup._replace(depart_min=loaded), alone.hospital)
    offer = offer and _without_harm(board, offer, along)
    if offer is None or not ward.has_bed(*_visits(offer, along)):
        return None
    visits = _visits(offer, along)
    starts = dict(care_starts(ward.history, [*ward.visits, *visits]))
    mean_care = fmean(starts.get(visit, math.inf) for visit in visits)
    if mean_care == math.inf:
        return None
    return _Ride(offer, along, (mean_care - now) / len(visits))


def _visits(offer: Offer, along: Sequence[Patient]) -> list[Visit]:
    """Of all in the ride, who share the hold of the first."""
    first = offer.visit
    return [
        visit_of(patient, offer.arrive_min, first.order + seat, first.from_min)
        for seat, patient in enumerate([offer.pickup.patient, *along])
    ]


def _harmless_offer(board: Board, patient: Patient) -> Offer | None:
    now = board.request.now
    if next(board.offers(Pickup(patient, None, patient.station, now, now, now)), None) is None:
        return None
    pickups = [board.fleet.pickup(patient, vehicle, now) for vehicle in board.scene.carriers]
    most = MOST_TRIED if board.request.seconds_left() else 1
    best, best_care, tried = None, math.inf, 0
    for pickup in sorted(pickups, key=lambda pickup: pickup.depart_min):
        for offer in board.offers(pickup):
            if offer.arrive_min - offer.hold_min >= best_care:
                break
            harmless = _without_harm(board, offer)
            if harmless:
                tried += 1
                care = board.care_min(harmless)
                if care < best_care:
                    best, best_care = harmless, care
                if tried >= most:
                    return best
        tried += best is not None
        if tried >= most:
            break
    return best


def _without_harm(board: Board, offer: Offer, along: Sequence[Patient] = ()) -> Offer | None:
    """As it is, or else held until the last care that is planned there has started."""
    ward = board.wards[offer.hospital]
    planned = ward.started(t1_only=False)
    if not planned or planned[-1] < offer.arrive_min - 1e-6:
        return offer
    if board.request.seconds_left():
        with_it = dict(care_starts(ward.history, [*ward.visits, *_visits(offer, along)]))
        if all(with_it.get(v) == minute for v, minute in care_starts(ward.history, ward.visits)):
            return offer
    if planned[-1] >= MOST_MINUTES - 1:
        return None
    return board.offer(offer.pickup, offer.hospital, planned[-1] + 1e-6)
