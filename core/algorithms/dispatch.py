"""The dispatch rule that every hospital-picking method shares.

The first free vehicle takes the most urgent patient who is ready by the time it gets there
(then the nearest, then the longest waiting), or else the next to be ready. With unlimited
ambulances patients leave as they become ready, by helicopter where that is quicker.
A method that shares rides also keeps to the crews' division of the work.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from itertools import chain, groupby
from operator import attrgetter
from typing import NamedTuple

from core.algorithms.board import Board, Offer
from core.algorithms.division import Division
from core.algorithms.riders import riders
from core.clinical.suitability import Demands, demands_of
from core.clinical.triage import urgency
from core.model import EPSILON, Kind, Patient, Vehicle
from core.referee.fleet import Pickup
from core.referee.scene import next_available
from core.text import msg

Chooser = Callable[[Board, Iterable[Offer]], Offer | None]
# A method's own order among the patients who are ready for a vehicle that is free at a minute.
Turns = Callable[[Board, Vehicle | None, float, list[Patient]], Iterable[Patient]]
OUT_OF_TIME = msg(
    "The time limit ran out, so the last patients go in order of urgency.", context="cut short"
)
# A rule is also the fallback of methods that search until their limit, so it gets a little more.
GRACE_SECONDS = 0.5


@dataclass(frozen=True)
class Order:
    """A method's decision on one patient, of which no vehicle hears before `release_min`.

    With no `hospital`, or one that turns out closed or full, the method's chooser picks.
    A patient who `shares` may ride with others who do, in a vehicle that is meant for them.
    """

    hospital: str | None = None
    kind: Kind | None = None
    release_min: float = 0.0
    care_not_before_min: float | None = None
    shares: bool = False


def dispatch(
    board: Board, orders: Mapping[str, Order], choose: Chooser, turns: Turns | None = None
) -> None:
    """Carry the patients named in `orders`, as far as the rules allow."""
    run = _fresh_ambulances if board.scene.settings.unlimited_ambulances else _listed_fleet
    if _is_divided(board, orders):
        # The T3s get the vehicles and beds that the others leave over.
        t3s = {name for name in orders if board.scene.patients[name].triage == "T3"}
        run(board, {name: one for name, one in orders.items() if name not in t3s}, choose, turns)
        run(board, {name: one for name, one in orders.items() if name in t3s}, choose, turns)
    else:
        run(board, orders, choose, turns)
    sent = {trip.patient for trip in board.trips}
    stranded = {
        name: Order(release_min=order.release_min)
        for name, order in orders.items()
        if name not in sent and (order.hospital or order.kind)
    }
    if stranded:
        run(board, stranded, choose, turns)


def _is_divided(board: Board, orders: Mapping[str, Order]) -> bool:
    """Whether the crews divide the work: rides are shared, and a vehicle says whom it carries."""
    limited = any(vehicle and vehicle.carries for vehicle in board.scene.carriers)
    return limited and all(order.shares for order in orders.values())


def _offers(board: Board, pickup: Pickup, order: Order) -> Iterator[Offer]:
    """The ordered hospital while it can take the patient by some vehicle, or else all others."""
    if order.hospital is not None and not board.owed(pickup):
        hold = order.care_not_before_min
        offer = board.offer(pickup, order.hospital, hold)
        if offer:
            return iter([offer])
        if pickup.vehicle and board.offer(pickup._replace(vehicle=None), order.hospital, hold):
            return iter([])
    return board.offers(pickup)


def _choose_unheld(
    board: Board, offers: Iterator[Offer], choose: Chooser
) -> tuple[Offer | None, list[Offer]]:
    """The choice among trips that can leave at once; if there is none, those that must wait."""
    held: list[Offer] = []

    def unheld() -> Iterator[Offer]:
        for offer in offers:
            if offer.hold_min > 0:
                held.append(offer)
            else:
                yield offer

    return choose(board, unheld()), held


def _fresh_ambulances(
    board: Board, orders: Mapping[str, Order], choose: Chooser, turns: Turns | None
) -> None:
    """Patient by patient, as no ambulance is ever waited for."""

    def turn(patient: Patient) -> tuple[float, int]:
        decided = orders[patient.id].release_min or patient.ready_min
        return max(board.request.now, decided), urgency(patient)

    patients = sorted((board.scene.patients[name] for name in orders), key=turn)
    if turns is not None:
        together = groupby(patients, key=lambda patient: turn(patient)[0])
        patients = [p for minute, some in together for p in turns(board, None, minute, list(some))]
    for patient in patients:
        order = orders[patient.id]
        release = max(board.request.now, order.release_min)
        helicopters = [] if order.kind == "ambulance" else board.scene.helicopters
        pickups = [board.fleet.pickup(patient, one, release) for one in (None, *helicopters)]
        hospital, hold = order.hospital, order.care_not_before_min
        order_holds = hospital and any(board.offer(pickup, hospital, hold) for pickup in pickups)
        if board.owed(pickups[0]) or not order_holds:
            choices = (_choose_now_or_later(board, pickup, choose) for pickup in pickups)
            hospital, hold = next((offer.hospital for offer in choices if offer), None), None
        if hospital is not None:
            offers = filter(None, (board.offer(pickup, hospital, hold) for pickup in pickups))
            board.send(min(offers, key=attrgetter("arrive_min")))


def _choose_now_or_later(board: Board, pickup: Pickup, choose: Chooser) -> Offer | None:
    offer, held = _choose_unheld(board, board.offers(pickup), choose)
    return offer or choose(board, held)


class _Waiting(NamedTuple):
    """A patient in a line. The first ready sorts first, and then the first in the incident."""

    ready_min: float
    position: int
    patient: str


class _Line(NamedTuple):
    """Patients in one line differ only in when they are ready."""

    station: str
    urgency: int
    triage: str
    demands: Demands
    hospital: str | None
    kind: Kind | None
    # Under a method's own turns each patient is a line.
    alone: str | None


def _joined(
    lines: Mapping[_Line, list[_Waiting]],
) -> dict[_Line, list[_Waiting]]:
    """The lines of single patients merged, once a method's own turns no longer count."""
    joined: dict[_Line, list[_Waiting]] = defaultdict(list)
    for key, patients in sorted(lines.items(), key=lambda line: line[1]):
        joined[key._replace(alone=None)] += patients
    return joined


def _listed_fleet(
    board: Board, orders: Mapping[str, Order], choose: Chooser, turns: Turns | None
) -> None:
    """Vehicle by vehicle, in the order in which they come free."""
    scene, fleet = board.scene, board.fleet
    position = {name: i for i, name in enumerate(scene.patients)}
    unreleased = sorted(orders, key=lambda name: orders[name].release_min, reverse=True)
    lines: dict[_Line, list[_Waiting]] = defaultdict(list)
    # A vehicle and a line for which there is no trip, now or later.
    hopeless: set[tuple[str, _Line]] = set()
    vehicles = [vehicle for vehicle in scene.carriers if vehicle]
    division = Division(board, vehicles) if _is_divided(board, orders) else None
    free = [(max(fleet.free_min[v.id], board.request.now), i) for i, v in enumerate(vehicles)]
    heapify(free)

    while free and (lines or unreleased):
        minute, index = heappop(free)
        vehicle = vehicles[index]
        if turns and not board.request.seconds_left():  # A line for each patient is slow.
            board.notes.append(OUT_OF_TIME)
            turns, lines = None, _joined(lines)
        while unreleased and orders[unreleased[-1]].release_min <= minute + EPSILON:
            patient = scene.patients[unreleased.pop()]
            order = orders[patient.id]
            key = _Line(
                patient.station,
                urgency(patient),
                patient.triage,
                demands_of(patient),
                order.hospital,
                order.kind,
                patient.id if turns else None,
            )
            heappush(lines[key], _Waiting(patient.ready_min, position[patient.id], patient.id))

        # The minute at which this vehicle has its next turn.
        back_min = max(minute, fleet.free_min[vehicle.id])  # Another may have left it a ride.
        again = next_available(scene.vehicle_history[vehicle.id], back_min)
        if again == minute:
            again = orders[unreleased[-1]].release_min if unreleased else math.inf
            own = _own_turns(board, vehicle, minute, lines, turns) if turns else ()
            for key in chain(own, _in_turn(board, vehicle, minute, lines)):
                if (vehicle.id, key) in hopeless:
                    continue
                name = lines[key][0].patient
                pickup = fleet.pickup(scene.patients[name], vehicle, minute)
                pickups = [pickup]
                if division:
                    pickups = _as_crews_would(division, pickup, minute, lines[key])
                offer, held = _first_choice(board, pickups, orders[name], choose)
                if offer is not None:
                    heappop(lines[key])
                    board.send(offer, _take_riders(board, offer, lines, orders))
                    if key in lines and not lines[key]:
                        del lines[key]
                    again = max(minute, fleet.free_min[vehicle.id])
                    break
                if held:  # The vehicle stands by until a hospital opens or a helipad clears.
                    leave = min(one.depart_min for one in held)
                    lead = pickup.at_station_min - minute + scene.load_min(vehicle)
                    again = min(again, max(leave - lead, minute + EPSILON))
                else:
                    hopeless.add((vehicle.id, key))
        if again < math.inf:
            heappush(free, (again, index))


def _as_crews_would(
    division: Division, pickup: Pickup, minute: float, line: list[_Waiting]
) -> list[Pickup]:
    """The ways to fetch the first of this line, in order of preference. The last is `pickup`."""
    ways = [*division.rather(pickup, minute), pickup]
    filled = [division.filled(way, (waiting.ready_min for waiting in line)) for way in ways]
    if filled[-1] is not pickup:
        filled.append(pickup)
    return filled


def _first_choice(
    board: Board, pickups: list[Pickup], order: Order, choose: Chooser
) -> tuple[Offer | None, list[Offer]]:
    """For the first pickup that can leave at once; if none can, the last one's trips that wait."""
    held: list[Offer] = []
    for pickup in pickups:
        offer, held = _choose_unheld(board, _offers(board, pickup, order), choose)
        if offer is not None:
            return offer, []
    return None, held


def _take_riders(
    board: Board,
    offer: Offer,
    lines: dict[_Line, list[_Waiting]],
    orders: Mapping[str, Order],
) -> list[Patient]:
    """The most urgent first, and then the longest waiting. They leave their lines."""
    leader, vehicle = offer.pickup.patient, offer.pickup.vehicle
    if vehicle is None or vehicle.seats == 1 or not orders[leader.id].shares:
        return []
    here = [key for key in lines if key.station == leader.station]
    waiting = sorted((key.urgency, *entry) for key in here for entry in lines[key])
    patients = (
        board.scene.patients[name]
        for *_, name in waiting
        if orders[name].shares and orders[name].hospital in (None, offer.hospital)
    )
    taken = riders(board, offer, patients)
    names = {patient.id for patient in taken}
    for key in here:
        lines[key] = sorted(entry for entry in lines[key] if entry.patient not in names)
        if not lines[key]:
            del lines[key]
    return taken


def _own_turns(
    board: Board, vehicle: Vehicle, minute: float, lines: Iterable[_Line], turns: Turns
) -> Iterator[_Line]:
    """The lines of those who are ready when the vehicle can be there, in the method's order."""
    scene, place = board.scene, board.fleet.place[vehicle.id]
    keys = {key.alone: key for key in lines if key.alone and vehicle.may_take(key.triage)}
    ready = [
        patient
        for patient in map(scene.patients.__getitem__, keys)
        if patient.ready_min <= minute
        or patient.ready_min - minute - EPSILON
        <= scene.travel.minutes(place or patient.station, patient.station, vehicle.kind)
    ]
    for patient in turns(board, vehicle, minute, ready):
        yield keys[patient.id]


def _in_turn(
    board: Board,
    vehicle: Vehicle,
    minute: float,
    lines: Mapping[_Line, list[_Waiting]],
) -> Iterator[_Line]:
    """The lines that this vehicle may serve, in the order of the dispatch rule."""
    travel, place = board.scene.travel, board.fleet.place[vehicle.id]
    drives: dict[str, float] = {}
    turns = []
    for key, line in lines.items():
        if key.kind in (None, vehicle.kind) and vehicle.may_take(key.triage):
            if key.station not in drives:
                origin = place or key.station
                drives[key.station] = travel.minutes(origin, key.station, vehicle.kind)
            drive, (ready, position, _) = drives[key.station], line[0]
            not_ready = ready if ready > minute + drive + EPSILON else -1.0
            turns.append((not_ready, key.urgency, drive, ready, position, key))
    heapify(turns)
    while turns:
        yield heappop(turns)[-1]
