"""Which vehicle takes whom in a live exercise, given each patient's hospital."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from core.algorithms.board import Board
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.request import Request
from core.algorithms.riders import riders
from core.algorithms.rules import choose_nearest
from core.model import EPSILON, ScoredTrip, Trip
from core.referee import Scene
from core.referee.fleet import Journey


def being_loaded(scene: Scene, now: float, staying: Sequence[ScoredTrip]) -> list[list[ScoredTrip]]:
    """The rides, of one patient or more, whose loading has begun."""
    rides: dict[tuple[str | None, str], list[ScoredTrip]] = defaultdict(list)
    for trip in staying:
        rides[trip.planned.ride, "" if trip.planned.ride else trip.patient].append(trip)
    return [
        ride
        for ride in rides.values()
        if ride[0].depart_min - len(ride) * scene.load_min(ride[0].vehicle) < now - EPSILON
        and all(scene.patients[trip.patient].ready_min <= now for trip in ride)
    ]


def with_vehicles(
    scene: Scene,
    now: float,
    gone: tuple[Trip, ...],
    staying: Sequence[ScoredTrip],
    hospitals: Mapping[str, str],
) -> tuple[Trip, ...]:
    """The whole plan. Loading goes on; else the first vehicle there takes the most urgent.

    `staying` are the trips that had not left, and tell where each vehicle is by now.
    """
    board = Board(Request(scene, seconds=60, fixed=gone, now=now))
    for ride in being_loaded(scene, now, staying):
        _go_on_loading(board, [trip for trip in ride if trip.patient in hospitals], hospitals)
    busy = {trip.vehicle for trip in board.trips[len(gone) :]}
    origins = {}
    for trip in staying:
        has_driven = trip.set_off_min < min(now, trip.at_station_min) - EPSILON
        if trip.vehicle and trip.vehicle not in busy and has_driven:
            busy.add(trip.vehicle)
            origins[trip.vehicle] = trip.origin
            board.fleet.place[trip.vehicle] = trip.station
            board.fleet.free_min[trip.vehicle] = trip.at_station_min

    sent = {trip.patient for trip in board.trips}
    orders = {
        name: Order(hospital, shares=True)
        for name, hospital in hospitals.items()
        if name not in sent
    }
    dispatch(board, orders, choose_nearest, by_arrival=True)
    return (*gone, *_from_origins(board, len(gone), origins))


def _go_on_loading(board: Board, ride: list[ScoredTrip], hospitals: Mapping[str, str]) -> None:
    if not ride or not ride[0].vehicle:
        return
    scene, first = board.scene, ride[0]
    patient, vehicle = scene.patients[first.patient], scene.vehicles[ride[0].vehicle]
    pickup = board.fleet.pickup(patient, vehicle, first.set_off_min)
    if offer := board.offer(pickup, hospitals[first.patient]):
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
            pickup = first.pickup
            drive = board.scene.travel.minutes(origins[vehicle], pickup.patient.station, pickup.kind)
            trip = trip.model_copy(update={"dispatch_min": max(0.0, pickup.at_station_min - drive)})
        trips.append(trip)
    return trips
