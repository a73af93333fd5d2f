"""Which vehicle takes whom in a live session, given each patient's hospital.

Loading that has begun goes on. All others are shared out anew: the most urgent patient who is
ready gets the vehicle that can be there first, wherever it was bound.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from core.algorithms.board import Board, Offer
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.request import Request
from core.algorithms.riders import riders
from core.algorithms.rules import choose_nearest
from core.clinical.triage import urgency
from core.model import EPSILON, Patient, ScoredTrip, Trip, Vehicle
from core.referee import Scene
from core.referee.fleet import Journey, loading_starts_min, set_off_in_time
from core.referee.rides import Ride, rides_of


def being_loaded(scene: Scene, now: float, staying: Sequence[ScoredTrip]) -> list[Ride[ScoredTrip]]:
    """The rides, of one patient or more, whose loading has begun."""
    return [
        ride
        for ride in rides_of(staying)
        if loading_starts_min(scene, ride) < now - EPSILON
        and all(scene.patients[trip.patient].ready_min <= now for trip in ride)
    ]


def with_vehicles(
    scene: Scene,
    now: float,
    gone: tuple[Trip, ...],
    staying: Sequence[ScoredTrip],
    hospitals: Mapping[str, str],
) -> tuple[Trip, ...]:
    """The whole plan. `staying` are the trips that had not left, and tell where each vehicle is."""
    board = Board(Request(scene, seconds=60, fixed=gone, now=now))
    for ride in being_loaded(scene, now, staying):
        _go_on_loading(board, [trip for trip in ride if trip.patient in hospitals], hospitals)
    busy = {trip.vehicle for trip in board.trips[len(gone) :]}
    origins = {}
    for trip in staying:
        has_driven = trip.set_off_min < min(now, trip.at_station_min) - EPSILON
        if trip.vehicle and trip.vehicle not in busy and has_driven:
            origins[trip.vehicle] = trip.origin
            board.fleet.finish_approach(trip)
        busy.add(trip.vehicle)

    _Turns(board, hospitals).share_out()
    # Their hospital has no bed at the new time, or no vehicle that may go there.
    stranded = {p.id: Order() for p in _unsent(board, hospitals)}
    dispatch(board, stranded, choose_nearest)
    return (*gone, *_from_origins(board, len(gone), origins))


def _unsent(board: Board, hospitals: Mapping[str, str]) -> list[Patient]:
    sent = {trip.patient for trip in board.trips}
    return [p for p in board.scene.due if p.id in hospitals and p.id not in sent]


class _Turns:
    """`lines` holds the patients by station and urgency, the longest waiting first.

    `arrivals` gives for each station the minute at which each vehicle could be there.
    """

    def __init__(self, board: Board, hospitals: Mapping[str, str]) -> None:
        self.board, self.hospitals = board, hospitals
        self.lines: dict[tuple[str, int], list[Patient]] = defaultdict(list)
        for patient in sorted(_unsent(board, hospitals), key=lambda patient: patient.ready_min):
            self.lines[patient.station, urgency(patient)].append(patient)
        self.arrivals: dict[str, dict[str, float]] = {station: {} for station, _ in self.lines}
        for vehicle in filter(None, board.scene.carriers):
            if board.scene.vehicle_history[vehicle.id].at(board.request.now).available:
                self._locate(vehicle)

    def share_out(self) -> None:
        while self.lines and any(self.arrivals.values()):
            line = min(map(self._turn, self.lines))[-1]
            offer = self._first_to_leave(self.lines[line].pop(0))
            if offer and offer.pickup.vehicle:
                self.board.send(offer, self._take_riders(offer, offer.pickup.vehicle))
                self._locate(offer.pickup.vehicle)
            self.lines = {line: patients for line, patients in self.lines.items() if patients}

    def _locate(self, vehicle: Vehicle) -> None:
        fleet, now = self.board.fleet, self.board.request.now
        for station, times in self.arrivals.items():
            times[vehicle.id] = fleet.at_station_min(vehicle, station, now)

    def _arrivals_for(self, patient: Patient) -> dict[str, float]:
        """Those of the vehicles that may take the patient's class."""
        vehicles, times = self.board.scene.vehicles, self.arrivals[patient.station]
        return {name: at for name, at in times.items() if vehicles[name].may_take(patient.triage)}

    def _turn(self, line: tuple[str, int]) -> tuple[float, int, float, float, tuple[str, int]]:
        """Lowest first. Whoever would keep the vehicle waiting comes after all who are ready."""
        first = self.lines[line][0]
        ready, there_min = (
            first.ready_min,
            min(self._arrivals_for(first).values(), default=math.inf),
        )
        not_ready = ready if ready > there_min + EPSILON else -1.0
        return not_ready, line[1], there_min, ready, line

    def _first_to_leave(self, patient: Patient) -> Offer | None:
        board, times, best = self.board, self._arrivals_for(patient), None
        for name in sorted(times, key=times.__getitem__):
            pickup = board.fleet.pickup(patient, board.scene.vehicles[name], board.request.now)
            if best and pickup.at_station_min >= best.depart_min:
                break
            offer = board.offer(pickup, self.hospitals[patient.id])
            if offer and (best is None or offer.depart_min < best.depart_min):
                best = offer
            if best and not best.hold_min:  # Only a busy helipad makes a later vehicle sooner.
                break
        return best

    def _take_riders(self, offer: Offer, vehicle: Vehicle) -> list[Patient]:
        if vehicle.seats == 1:
            return []
        here = sorted(line for line in self.lines if line[0] == offer.pickup.patient.station)
        waiting = (patient for line in here for patient in self.lines[line])
        same_way = (patient for patient in waiting if self.hospitals[patient.id] == offer.hospital)
        taken = riders(self.board, offer, same_way)
        for patient in taken:
            self.lines[patient.station, urgency(patient)].remove(patient)
        return taken


def _go_on_loading(board: Board, ride: Ride[ScoredTrip], hospitals: Mapping[str, str]) -> None:
    if not ride or not ride[0].vehicle:
        return
    scene, first = board.scene, ride[0]
    patient, vehicle = scene.patients[first.patient], scene.vehicles[ride[0].vehicle]
    pickup = board.fleet.pickup(patient, vehicle, first.set_off_min)
    offer = board.offer(pickup, hospitals[first.patient])
    if offer:
        same_way = (trip for trip in ride[1:] if hospitals[trip.patient] == offer.hospital)
        board.send(offer, riders(board, offer, (scene.patients[t.patient] for t in same_way)))


def _from_origins(board: Board, skipped: int, origins: dict[str, str]) -> list[Trip]:
    """The referee drives a vehicle from its origin, so it must set off in time to be as early."""
    trips, firsts = [], dict[str, Journey]()
    for journey in board.journeys[skipped:]:
        trip, vehicle = journey.trip, journey.trip.vehicle or ""
        first = firsts.setdefault(vehicle, journey)
        is_first = first is journey or (trip.ride and trip.ride == first.trip.ride)
        if vehicle in origins and is_first:
            set_off = set_off_in_time(board.scene, origins[vehicle], first.pickup)
            trip = trip.model_copy(update={"dispatch_min": set_off})
        trips.append(trip)
    return trips
