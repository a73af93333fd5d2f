"""The call's plan: most urgent first, in the first fit vehicle, to where there is room soonest.

It is a rule that a commander can follow, and needs no search and no compiling.
"""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.request import Request
from core.algorithms.riders import riders
from core.clinical.triage import urgency
from core.model import Patient, Plan, Trip, Vehicle
from core.referee.queue import Visit, care_starts, visit_of
from core.referee.scene import Scene
from core.referee.ward import Ward

# A minute's wait at a hospital's door counts as so many minutes of driving, by class. So a full
# hospital is passed for one a little further on, and nobody takes the place of a T1. T3s can wait.
_WAIT_WEIGHTS = (6, 4, 0.1)
# Each patient whom a hospital already gets counts as so many minutes of driving for a next one, by
# class. So hospitals that are about equally near share the load.
_SPREAD_MIN = {"T2": 1, "T3": 2}
# A bus brings so many to one hospital, unless that takes more rides than this.
_BUS_LOAD, _MOST_SMALL_RIDES = 10, 3
# A helicopter flies a T1 only to level 1, and only if that gains this much on the road.
FLIGHT_GAIN_MIN = 10
# None is a fresh ambulance.
Carrier = Vehicle | None


class _Choice(NamedTuple):
    minutes: float
    offer: Offer
    along: list[Patient]


def plan_call(scene: Scene, fixed: Sequence[Trip], carriers: Sequence[Carrier]) -> Plan:
    """The `fixed` trips, and after them everyone who is due and can be placed by `carriers`."""
    request = Request(scene, seconds=math.inf, fixed=tuple(fixed))
    # The order breaks ties, so it must not depend on when each was called.
    carriers = sorted(carriers, key=lambda carrier: carrier.id if carrier else "")
    return within_minimums(request, partial(_fill, carriers)).proposal().plan


def type_of(carrier: Carrier) -> str:
    return carrier.type_name if carrier else "ambulance"


def is_closed(scene: Scene, hospital: str) -> bool:
    """Whether it is closed for good, from the start or from some minute on."""
    return not scene.hospital_history[hospital].states[-1].available


def by_road(board: Board, patient: Patient, carriers: Iterable[Carrier]) -> list[Carrier]:
    """Those fit for this patient, the first at the scene first. A bus takes T3s only, and first."""
    types = {"T1": ("ambulance",), "T2": ("ambulance", "ktw")}.get(
        patient.triage, ("ambulance", "ktw", "bus")
    )

    def turn(carrier: Carrier) -> tuple[bool, float]:
        return type_of(carrier) != "bus", board.fleet.at_station_min(carrier, patient.station, 0.0)

    fit = [one for one in carriers if one is None or one.may_take(patient.triage)]
    return sorted((one for one in fit if type_of(one) in types), key=turn)


def _fill(carriers: Sequence[Carrier], board: Board) -> None:
    scene = board.scene
    board.barred |= {name for name in scene.hospitals if is_closed(scene, name)}
    waiting = sorted(board.request.waiting(), key=lambda one: (urgency(one), one.ready_min))
    while waiting:
        patient, *others = waiting
        choice = _choose(board, patient, others, carriers)
        waiting = others
        if choice:
            board.send(choice.offer, choice.along)
            waiting = [other for other in others if other not in choice.along]


def _choose(
    board: Board, patient: Patient, others: Sequence[Patient], carriers: Sequence[Carrier]
) -> _Choice | None:
    alike = [other for other in others if other.triage == patient.triage]
    drives = (_best_ride(board, patient, alike, one) for one in by_road(board, patient, carriers))
    best = next(filter(None, drives), None)
    if patient.triage != "T1":
        return best
    for helicopter in (one for one in carriers if type_of(one) == "helicopter"):
        flight = _best_ride(board, patient, alike, helicopter)
        if flight and (best is None or flight.minutes < best.minutes):
            best = flight
    return best


def _best_ride(
    board: Board, patient: Patient, alike: Sequence[Patient], carrier: Carrier
) -> _Choice | None:
    """T3s keep away from level 1 and from the T1s and T2s, as long as there is another place."""
    offers: Iterable[Offer] = board.offers(board.fleet.pickup(patient, carrier, 0.0))
    if patient.triage == "T3":
        offers = list(offers)
        offers = [one for one in offers if not _is_for_t1_or_t2(board, one.hospital)] or offers
    if carrier and type_of(carrier) == "bus":
        waiting = 1 + len(alike)
        small_rides = min(_MOST_SMALL_RIDES, math.ceil(waiting / _BUS_LOAD))
        rides = max(small_rides, math.ceil(waiting / carrier.seats))
        alike = alike[: math.ceil(waiting / rides) - 1]
    handicap = 0
    if type_of(carrier) == "helicopter":
        handicap = FLIGHT_GAIN_MIN
        offers = (one for one in offers if board.scene.hospitals[one.hospital].level == 1)

    best = None
    for offer in offers:
        # Offers come nearest first, so no later one can do better.
        if best and offer.arrive_min - offer.hold_min + handicap >= best.minutes:
            break
        along = riders(board, offer, alike) if carrier and carrier.seats > 1 else []
        minutes = offer.arrive_min + handicap + _added_wait(board, offer, along)
        minutes += _SPREAD_MIN.get(patient.triage, 0) * len(board.journeys_to[offer.hospital])
        if best is None or minutes < best.minutes:
            best = _Choice(minutes, offer, along)
    return best


def _is_for_t1_or_t2(board: Board, hospital: str) -> bool:
    if board.scene.hospitals[hospital].level == 1:
        return True
    return any(one.pickup.patient.triage != "T3" for one in board.journeys_to[hospital])


def _added_wait(board: Board, offer: Offer, along: Sequence[Patient]) -> float:
    """The weighted waiting that this ride adds at the door, to anyone, for each of its patients."""
    ward = board.wards[offer.hospital]
    arrive = offer.arrive_min + board.scene.loading_min(offer.pickup.vehicle, len(along))
    riding = [offer.pickup.patient, *along]
    visits = [visit_of(one, arrive, offer.visit.order + seat) for seat, one in enumerate(riding)]
    return (_waiting(ward, [*ward.visits, *visits]) - _waiting(ward, ward.visits)) / len(riding)


def _waiting(ward: Ward, visits: Sequence[Visit]) -> float:
    return sum(
        (start - visit.arrive_min) * _WAIT_WEIGHTS[min(visit.rank, len(_WAIT_WEIGHTS) - 1)]
        for visit, start in care_starts(ward.history, visits)
    )
