"""Algorithm 1: in order of deadline, the nearest hospital with a bed by the fastest vehicle."""

import math
from collections.abc import Iterable

from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.dispatch import GRACE_SECONDS
from core.algorithms.request import Proposal, Request
from core.clinical.survival import is_rescued, threshold_min
from core.model import Patient
from core.text import msg

NOT_REACHED = msg("The time limit ran out before this patient's turn")
OUT_OF_TIME = msg("The time limit ran out, so the last patients have no trip.", context="cut short")


def by_deadline(request: Request) -> list[Patient]:
    """The paper's list PL. T3s have no deadline, and come last."""
    return sorted(request.waiting(), key=lambda p: threshold_min(p, request.scene.settings))


def fastest_offer(board: Board, patient: Patient) -> Offer | None:
    """Lines 3 and 4. A hospital that opens only later is the last resort."""
    now = board.request.now
    vehicles = [v for v in board.scene.carriers if v is None or v.may_take(patient.triage)]
    pickups = [board.fleet.pickup(patient, vehicle, now) for vehicle in vehicles]
    if not pickups:
        return None
    pickups.sort(key=lambda pickup: pickup.depart_min)
    any_vehicle = pickups[0]._replace(vehicle=None)
    later = None
    for possible in board.offers(any_vehicle):
        best, arrive = None, math.inf
        for pickup in pickups:
            if pickup.depart_min >= arrive:
                break
            drive = board.scene.travel.minutes(patient.station, possible.hospital, pickup.kind)
            if pickup.depart_min + drive < arrive:
                offer = board.offer(pickup, possible.hospital)
                if offer and offer.arrive_min < arrive:
                    best, arrive = offer, offer.arrive_min
        if best and not possible.hold_min:
            return best
        later = later or best
    return later


def in_time(board: Board, offer: Offer) -> bool:
    """Whether this trip rescues the patient. A T3 has no deadline, and is always in time."""
    patient = offer.pickup.patient
    return patient.triage == "T3" or is_rescued(
        patient, board.care_min(offer), board.scene.settings
    )


def too_late(board: Board) -> str:
    """The reason that is given for a patient who cannot be rescued."""
    threshold = board.scene.settings.rescue_threshold
    return msg(
        "Cannot be rescued: survival would be under {share:.0%} when care starts", share=threshold
    )


def carry_the_rescuable(board: Board, patients: Iterable[Patient]) -> None:
    """Send each in the order given, unless they would come too late to be rescued."""
    for patient in patients:
        if not board.request.seconds_left(GRACE_SECONDS):
            board.reasons[patient.id] = NOT_REACHED
            if OUT_OF_TIME not in board.notes:
                board.notes.append(OUT_OF_TIME)
            continue
        offer = fastest_offer(board, patient)
        if offer and in_time(board, offer):
            board.send(offer)
        elif offer:
            board.reasons[patient.id] = too_late(board)


def baseline(request: Request) -> Proposal:
    """Algorithm 1 of the paper. Whoever cannot be rescued stays, with that as the reason."""
    patients = by_deadline(request)
    return within_minimums(request, lambda board: carry_the_rescuable(board, patients)).proposal()
