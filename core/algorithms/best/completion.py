"""Nobody stays at the scene while a permitted bed exists, whether or not it helps the goal."""

import math
from dataclasses import replace

from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.request import Request
from core.clinical.triage import urgency
from core.model import Patient, Plan
from core.model.record import MOST_MINUTES
from core.referee.fleet import Pickup
from core.referee.queue import care_starts

# Of the vehicles that could leave first, and of the nearest hospitals with a bed.
MOST_TRIED = 4


def completed(request: Request, plan: Plan) -> Plan:
    """With the others carried afterwards, in such a way that no care in the plan starts later."""
    rest = replace(request, fixed=plan.trips)
    patients = sorted(rest.waiting(), key=lambda patient: (patient.ready_min, urgency(patient)))
    if not patients:
        return plan

    def fill(board: Board) -> None:
        for patient in patients:
            if offer := _harmless_offer(board, patient):
                board.send(offer)

    return within_minimums(rest, fill).proposal().plan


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


def _without_harm(board: Board, offer: Offer) -> Offer | None:
    """As it is, or else held until the last care that is planned there has started."""
    ward = board.wards[offer.hospital]
    planned = ward.started(t1_only=False)
    if not planned or planned[-1] < offer.arrive_min - 1e-6:
        return offer
    if board.request.seconds_left():
        with_it = dict(care_starts(ward.history, [*ward.visits, offer.visit]))
        if all(with_it.get(v) == minute for v, minute in care_starts(ward.history, ward.visits)):
            return offer
    if planned[-1] >= MOST_MINUTES - 1:
        return None
    return board.offer(offer.pickup, offer.hospital, planned[-1] + 1e-6)
