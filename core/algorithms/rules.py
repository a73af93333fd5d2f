"""Two rules of thumb: the nearest hospital, and the soonest care."""

import math
from collections.abc import Iterable

from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.dispatch import GRACE_SECONDS, Chooser, Order, dispatch
from core.algorithms.request import Algorithm, Proposal, Request
from core.model import EPSILON
from core.text import msg

GROUP = msg("Rules of thumb")
OUT_OF_TIME = msg(
    "The time limit ran out, so the last patients go to the nearest hospital with a bed.",
    context="cut short",
)


def choose_nearest(board: Board, offers: Iterable[Offer]) -> Offer | None:
    """The first offer, as a board gives them nearest first."""
    return next(iter(offers), None)


def choose_soonest(board: Board, offers: Iterable[Offer]) -> Offer | None:
    """The offer whose care starts first, and of equals the nearest. Out of time, the nearest."""
    if not board.request.seconds_left(GRACE_SECONDS):
        if OUT_OF_TIME not in board.notes:
            board.notes.append(OUT_OF_TIME)
        return choose_nearest(board, offers)
    best, best_care = None, math.inf
    for offer in offers:
        # Offers come nearest first, so no later one can arrive, let alone start care, sooner.
        if offer.arrive_min - offer.hold_min >= best_care - EPSILON:
            break
        care = board.care_min(offer)
        if care < best_care - EPSILON:
            best, best_care = offer, care
    return best


def _by_rule(request: Request, choose: Chooser) -> Proposal:
    orders = dict.fromkeys((patient.id for patient in request.waiting()), Order(shares=True))
    return within_minimums(request, lambda board: dispatch(board, orders, choose)).proposal()


def nearest(request: Request) -> Proposal:
    """Each waiting patient goes to the nearest suitable hospital with a bed."""
    return _by_rule(request, choose_nearest)


def soonest(request: Request) -> Proposal:
    """Each waiting patient goes where care starts first, given those sent before."""
    return _by_rule(request, choose_soonest)


NEAREST = Algorithm(
    name="nearest",
    title=msg("Nearest hospital"),
    group=GROUP,
    summary=msg(
        "Sends each patient to the nearest suitable hospital with a bed, whatever its queue."
    ),
    run=nearest,
)
SOONEST = Algorithm(
    name="soonest",
    title=msg("Soonest care"),
    group=GROUP,
    summary=msg("Sends each patient to the hospital where care would start first, queue included."),
    run=soonest,
)
