"""MEDTOC (Zubairi and Idwan): a hospital by rank, distance and capacity, then its physician."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from core.algorithms.board import Board, Offer, within_minimums
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.request import Algorithm, Parameter, Proposal, Request
from core.algorithms.rules import choose_nearest
from core.clinical.scores import BEST_RTS, rts_of
from core.clinical.suitability import demands_of
from core.clinical.triage import urgency
from core.model import Hospital, Patient, Trip
from core.referee import Scene
from core.referee.fleet import Pickup
from core.referee.queue import ever_fits
from core.text import msg

REACH_KM = 50
FEWEST_CANDIDATES, MOST_CANDIDATES = 3, 6
LEAST_RTS = 0.01
PATIENTS_PER_PHYSICIAN = 3
# By urgency: T1 needing level 1, T1, T2, T3. Our assumptions, as are the ranks.
RTS_BY_TAG = (3.0, 5.0, 7.0, BEST_RTS)
OUT_OF_TIME = msg(
    "The time limit ran out, so the last patients go where there is a bed.", context="cut short"
)
RANK_BY_LEVEL = {1: 5, 2: 3, 3: 1}


def assumed_rts(patient: Patient) -> float:
    """The Revised Trauma Score from the patient's signs, or else ours for their tag."""
    measured = rts_of(patient)
    return RTS_BY_TAG[urgency(patient)] if measured is None else measured


def physicians_at(hospital: Hospital, scene: Scene) -> int:
    """As given, or else one for every `PATIENTS_PER_PHYSICIAN` that it can take."""
    if hospital.physicians is not None:
        return hospital.physicians
    takes = next(
        n for n in (hospital.beds, hospital.total_per_hour, len(scene.due)) if n is not None
    )
    return max(1, math.ceil(takes / PATIENTS_PER_PHYSICIAN))


def medtoc(request: Request) -> Proposal:
    """Give patients a hospital in the order of their reports, dispatch, and name physicians."""
    patients = sorted(request.waiting(), key=lambda patient: patient.known_min)

    def fill(board: Board) -> None:
        orders = dict(_hospitals(Board(request, frozenset(board.barred)), patients, board.notes))
        dispatch(board, orders, choose_nearest)
        rest = (patient.id for patient in patients if patient.id not in orders)
        dispatch(board, dict.fromkeys(rest, Order()), choose_nearest)

    board = within_minimums(request, fill)
    trips, loads = with_physicians(board.scene, board.trips)
    trips = (*request.fixed, *trips[len(request.fixed) :])
    proposal = board.proposal()
    return replace(
        proposal,
        plan=proposal.plan.model_copy(update={"trips": trips}),
        trace={"physician_loads": loads, "physician_capacity": request.parameters["capacity"]},
    )


def _burden(patient: Patient) -> float:
    """Equations 2 and 3."""
    return BEST_RTS - assumed_rts(patient)


def _rank(hospital: Hospital) -> int:
    return hospital.trauma_rank or RANK_BY_LEVEL[hospital.level]


def _hospitals(
    bookings: Board, patients: list[Patient], notes: list[str]
) -> Iterator[tuple[str, Order]]:
    scene, request = bookings.scene, bookings.request
    spent: dict[str, float] = defaultdict(float)
    for trip in request.fixed:
        spent[trip.hospital] += _burden(scene.patients[trip.patient])

    def priority(patient: Patient, name: str, best_rank: int, longest: float) -> float:
        """Equation 4."""
        hospital = scene.hospitals[name]
        capacity = physicians_at(hospital, scene) * request.parameters["capacity"]
        minutes = scene.travel.minutes(patient.station, name)
        trauma = _rank(hospital) / (best_rank * max(assumed_rts(patient), LEAST_RTS))
        nearness = 1 - minutes / longest if longest else 1
        room = 1 - spent[name] / capacity if capacity else -math.inf
        return trauma + nearness + room

    for patient in patients:
        if not request.seconds_left():
            if OUT_OF_TIME not in notes:
                notes.append(OUT_OF_TIME)
            yield patient.id, Order()
            continue
        candidates, offers = _candidates(
            bookings, bookings.fleet.pickup(patient, None, request.now)
        )
        if offers:
            best_rank = max(_rank(scene.hospitals[name]) for name in candidates)
            longest = scene.travel.minutes(patient.station, candidates[-1])
            chosen = max(offers, key=lambda o: priority(patient, o.hospital, best_rank, longest))
            bookings.book(chosen)
            spent[chosen.hospital] += _burden(patient)
            yield patient.id, Order(chosen.hospital)


def _candidates(bookings: Board, pickup: Pickup) -> tuple[list[str], list[Offer]]:
    """The nearest open hospitals, and the offers of those with a bed. Widened if there is none."""
    patient, travel = pickup.patient, bookings.scene.travel

    def suits(name: str) -> bool:
        state = bookings.wards[name].history.at(pickup.depart_min)
        return state.available and name not in bookings.barred and ever_fits(state, 1, 0)

    def within_reach(names: Iterator[str]) -> list[str]:
        km = travel.km_from(patient.station)
        nearest = enumerate(islice(names, MOST_CANDIDATES))
        return [n for i, n in nearest if i < FEWEST_CANDIDATES or km[travel.index[n]] <= REACH_KM]

    nearest = bookings.nearest_first(patient.station, "ambulance", demands_of(patient))
    names = within_reach(filter(suits, nearest))
    if not any(bookings.offer(pickup, name) for name in names):
        names = within_reach(n for n in nearest if suits(n) and bookings.offer(pickup, n))
    offers = (bookings.offer(pickup, name) for name in names)
    return names, [offer for offer in offers if offer]


def with_physicians(
    scene: Scene, trips: Sequence[Trip]
) -> tuple[tuple[Trip, ...], dict[str, dict[str, float]]]:
    """Each trip without one gets its hospital's least burdened physician, in order of reporting.

    Also gives every physician's load.
    """
    loads = {
        name: {
            f"{name[:190]}-{number + 1}": 0.0
            for number in range(min(sent, physicians_at(scene.hospitals[name], scene)))
        }
        for name, sent in Counter(trip.hospital for trip in trips).items()
    }
    by_patient = {trip.patient: trip for trip in trips}
    for trip in trips:
        if trip.physician in loads[trip.hospital]:
            loads[trip.hospital][trip.physician] += _burden(scene.patients[trip.patient])
    for patient in sorted(scene.due, key=lambda patient: patient.known_min):
        own = by_patient.get(patient.id)
        if own and not own.physician and loads[own.hospital]:
            staff = loads[own.hospital]
            physician = min(staff, key=staff.__getitem__)
            staff[physician] += _burden(patient)
            by_patient[patient.id] = own.model_copy(update={"physician": physician})
    return tuple(by_patient.values()), loads


MEDTOC = Algorithm(
    name="medtoc",
    title=msg("Trauma match (MEDTOC)"),
    group=msg("MEDTOC: down to the physician"),
    summary=msg(
        "Sends the worst injured to the best trauma hospital nearby, and names a physician."
    ),
    run=medtoc,
    parameters=(
        Parameter(
            "capacity",
            msg("Capacity of a physician"),
            20.0,
            0.1,
            1000,
            msg(
                "A patient uses 7.84 minus their RTS, so 20 is about three badly injured patients."
            ),
        ),
    ),
)
