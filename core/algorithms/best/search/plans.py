"""Between the search's arrays and a `Plan`."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from core.algorithms.best.search.arrays import NOBODY, Layout, fleet_of, people_of
from core.algorithms.best.search.queues import evaluate
from core.algorithms.request import Request
from core.model import EPSILON, Outcome, Plan, Trip
from core.model.plan import ride_names
from core.model.record import MOST_MINUTES
from core.referee.fleet import Fleet
from core.referee.queue import Visit, care_starts, visit_of
from core.referee.scene import Scene

# A vehicle, a patient and a hospital, by number.
Stop = tuple[int, int, int]
MOST_HOLDS_ONE_BY_ONE = 20


def with_routes(empty: Layout, stops: Iterable[Stop], joining: Iterable[int] = ()) -> Layout:
    """A copy of `empty` in which each vehicle makes its stops in the order given.

    The patients in `joining` ride with the one before them.
    """
    x, last = empty.copy(), dict[int, int]()
    x.people["joins"][list(joining)] = True
    vehicle, hospital, following = (x.people[name] for name in ("vehicle", "hospital", "next"))
    for v, p, h in stops:
        vehicle[p], hospital[p] = v, h
        if v in last:
            following[last[v]] = p
        else:
            x.fleet["first"][v] = p
        last[v] = p
    return x


def routes_of(x: Layout) -> Iterator[Stop]:
    """The stops, a vehicle at a time and in the order of driving."""
    following, hospital = x.people["next"].tolist(), x.people["hospital"].tolist()
    for v, p in enumerate(x.fleet["first"].tolist()):
        while p != NOBODY:
            yield v, p, hospital[p]
            p = following[p]


def layout_with(request: Request, empty: Layout, outcome: Outcome) -> Layout:
    """With the trips that are not fixed, and their rides, but without their holds."""
    people = {patient.id: p for p, patient in enumerate(people_of(request))}
    hospitals = {name: h for h, name in enumerate(request.scene.hospitals)}
    fleet = fleet_of(request)
    vehicles = {vehicle.id: v for v, vehicle in enumerate(fleet) if vehicle}
    fresh = [v for v, vehicle in enumerate(fleet) if not vehicle]
    trips = [
        trip
        for trip in outcome.trips[len(request.fixed) :]
        if trip.patient in people and (fresh or trip.vehicle in vehicles)
    ]
    stops = []
    for i, trip in enumerate(trips):
        # Trips without a listed vehicle take the fresh ambulances in turn.
        v = vehicles[trip.vehicle] if trip.vehicle in vehicles else fresh[i % len(fresh)]
        stops.append((v, people[trip.patient], hospitals[trip.hospital]))
    return with_routes(empty, stops, (people[trip.patient] for trip in trips if trip.rides_along))


def plan_of(request: Request, x: Layout) -> Plan:
    """The plan that the referee plays out as the search does, with only the holds that needs."""
    evaluate(x)
    scene, now = request.scene, request.now
    patients, hospitals = people_of(request), list(scene.hospitals)
    care, depart, hospital = (x.people[name].tolist() for name in ("care", "depart", "hospital"))
    vehicles = fleet_of(request)
    rides: list[tuple[int, list[int]]] = []
    for v, p, _ in routes_of(x):
        if not x.people["seat"][p]:
            rides.append((v, []))
        if care[p] <= MOST_MINUTES:
            rides[-1][1].append(p)
    rides = sorted((ride for ride in rides if ride[1]), key=lambda ride: depart[ride[1][0]])

    fleet, names = Fleet(scene, request.fixed), ride_names(request.fixed)
    journeys = [fleet.drive(trip) for trip in request.fixed]
    wanted: dict[int, float] = {}
    for v, riders in rides:
        vehicle = vehicles[v]
        ride = next(names) if len(riders) > 1 else None
        free = fleet.free_min[vehicle.id] if vehicle else 0.0
        could = max(fleet.pickup(patients[p], vehicle, now).depart_min for p in riders)
        could += (len(riders) - 1) * scene.load_min(vehicle)
        together = [
            Trip(
                patient=patients[p].id,
                hospital=hospitals[hospital[p]],
                vehicle=vehicle.id if vehicle else None,
                dispatch_min=now if now > free else None,
                depart_min=depart[p] if depart[p] > could + EPSILON / 2 else None,
                ride=ride,
            )
            for p in riders
        ]
        fleet.expect(together)
        wanted |= {order: care[p] for order, p in enumerate(riders, len(journeys))}
        journeys += [fleet.drive(trip) for trip in together]

    visits = defaultdict(list)
    for order, (trip, pickup, _, arrive, *_) in enumerate(journeys):
        visit = visit_of(pickup.patient, arrive, order, trip.care_not_before_min)
        visits[trip.hospital].append(visit)
    trips = [journey.trip for journey in journeys]
    for name, queue in visits.items():
        for order in _held(scene, name, queue, wanted):
            trips[order] = trips[order].model_copy(update={"care_not_before_min": wanted[order]})
    return Plan(trips=tuple(trips))


def _held(
    scene: Scene, hospital: str, visits: Sequence[Visit], wanted: Mapping[int, float]
) -> set[int]:
    """Hold whoever would start too early, the first one first, until nobody does."""
    held: set[int] = set()
    while True:
        queue = (v._replace(from_min=wanted[v.order]) if v.order in held else v for v in visits)
        early = [
            visit.order
            for visit, minute in care_starts(scene.hospital_history[hospital], queue)
            if minute < wanted.get(visit.order, 0) - 2 * EPSILON
        ]
        if not early:
            return held
        if len(held) >= MOST_HOLDS_ONE_BY_ONE:
            return {v.order for v in visits if wanted.get(v.order, 0) > v.from_min + EPSILON}
        held.add(early[0])
