"""The methods that the paper compares itself with."""

import math
import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial

from core.algorithms.board import Board, within_minimums
from core.algorithms.dispatch import Order, Turns, dispatch
from core.algorithms.mizumoto.baseline import carry_the_rescuable
from core.algorithms.request import Proposal, Request
from core.algorithms.rules import choose_nearest
from core.clinical.suitability import Demands, demands_of
from core.clinical.survival import is_rescued, survival
from core.model import Patient, Vehicle


def greedy(request: Request) -> Proposal:
    """Algorithm 1 on a list in order of present survival, blind to how fast each one falls."""
    patients = sorted(request.waiting(), key=partial(_present_survival, request))
    return within_minimums(request, lambda board: carry_the_rescuable(board, patients)).proposal()


def _present_survival(request: Request, patient: Patient) -> float:
    chance = survival(patient, request.now, request.scene.settings)
    return math.inf if chance is None else chance


def jotshi_lowest(request: Request) -> Proposal:
    """Jotshi's choice of station, and there the lowest survival that can be rescued."""
    return _run(request, lambda: _by_station(_lowest_survival))


def jotshi_random(request: Request) -> Proposal:
    """Jotshi's choice of station, and there a patient drawn by the request's seed."""

    def make() -> Turns:
        rng = random.Random(request.seed)
        return _by_station(lambda _board, _vehicle, _minute, ready: rng.sample(ready, len(ready)))

    return _run(request, make)


def _run(request: Request, make_turns: Callable[[], Turns]) -> Proposal:
    orders = dict.fromkeys((patient.id for patient in request.waiting()), Order())
    return within_minimums(
        request, lambda board: dispatch(board, orders, choose_nearest, make_turns())
    ).proposal()


def _minutes_to_care(board: Board, vehicle: Vehicle | None, patient: Patient) -> float:
    """Driving to the patient's station, and on to the nearest hospital that has a bed."""
    pickup = board.fleet.pickup(patient, vehicle, 0.0)
    offer = next(board.offers(pickup), None)
    if offer is None:
        return math.inf
    return pickup.at_station_min - pickup.set_off_min + offer.arrive_min - offer.depart_min


def _lowest_survival(
    board: Board, vehicle: Vehicle | None, minute: float, ready: list[Patient]
) -> Iterator[Patient]:
    """Those who can no longer be rescued come after those who can, as constraint 2 asks."""
    settings = board.scene.settings
    drives: dict[tuple[str, Demands], float] = {}
    last = []
    for patient in sorted(ready, key=partial(_present_survival, board.request)):
        if is_rescued(patient, minute, settings):
            key = (patient.station, demands_of(patient))
            if key not in drives:
                drives[key] = board.scene.load_min(vehicle) + _minutes_to_care(
                    board, vehicle, patient
                )
            if is_rescued(patient, minute + drives[key], settings):
                yield patient
                continue
        last.append(patient)
    yield from last


def _by_station(within: Turns) -> Turns:
    """Jotshi et al.: the station with the most patients waiting for each minute of driving."""

    def turns(
        board: Board, vehicle: Vehicle | None, minute: float, ready: list[Patient]
    ) -> Iterator[Patient]:
        stations = defaultdict(list)
        for patient in ready:
            stations[patient.station].append(patient)

        def minutes_each(waiting: list[Patient]) -> float:
            least_demanding = min(waiting, key=lambda patient: len(demands_of(patient)))
            return _minutes_to_care(board, vehicle, least_demanding) / len(waiting)

        for waiting in sorted(stations.values(), key=minutes_each):
            yield from within(board, vehicle, minute, waiting)

    return turns
