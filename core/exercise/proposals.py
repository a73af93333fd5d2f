"""A live exercise's proposals: the algorithm picks hospitals, and the dispatch rule vehicles.

A hospital once proposed stays, so that an answer can be relied on, until something is revised:
a patient's condition, a hospital's capacity, or a dispatcher's override.
"""

from core.algorithms.board import Board
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.medtoc import with_physicians
from core.algorithms.registry import find
from core.algorithms.request import Request
from core.algorithms.riders import riders
from core.algorithms.rules import choose_nearest
from core.exercise.state import State, Step
from core.model import EPSILON, InputError, ScoredTrip, Trip
from core.referee import Scene, scene_of
from core.text import msg

# Nobody leaves sooner after their report, so that the dispatcher can step in.
DECISION_MINUTES = 2.0
SEARCH_SECONDS = 0.3


def proposed(
    state: State, before: tuple[ScoredTrip, ...], algorithm: str, *, revise: bool
) -> tuple[Trip, ...]:
    """The whole plan. `before` is the timeline as it stood before the latest news."""
    scene, now = scene_of(state.known), state.now
    due = {patient.id for patient in scene.due}
    gone = tuple(trip.planned for trip in before if trip.depart_min <= now + EPSILON)
    staying = [t for t in before if t.depart_min > now + EPSILON and t.patient in due]
    kept = {t.patient: t.planned for t in staying if not revise}
    if revise:
        kept = _overrides(scene, state, gone)

    method = find(algorithm)
    parameters = {parameter.name: parameter.default for parameter in method.parameters}
    fixed = (*gone, *kept.values())
    seconds = SEARCH_SECONDS if method.timed else 60
    trips = method.run(
        Request(scene, seconds=seconds, parameters=parameters, fixed=fixed, now=now)
    ).plan.trips
    if not scene.settings.unlimited_ambulances:
        trips = _with_vehicles(scene, now, gone, staying, trips[len(gone) :])

    earlier = {trip.patient: trip for trip in staying}
    final = list(gone)
    for trip in trips[len(gone) :]:
        was = earlier.get(trip.patient)
        if was is None or trip is not was.planned:
            least = scene.patients[trip.patient].known_min + DECISION_MINUTES
            changes: dict[str, object] = {
                "depart_min": max(least, trip.depart_min or 0),
                "physician": was.planned.physician
                if was and was.hospital == trip.hospital
                else None,
            }
            if was and was.vehicle == trip.vehicle and was.set_off_min < now:
                changes["dispatch_min"] = was.planned.dispatch_min
                changes["depart_min"] = max(least, trip.depart_min or 0, was.depart_min)
            trip = trip.model_copy(update=changes)
        final.append(trip)
    return with_physicians(scene, final)[0]


def _overrides(scene: Scene, state: State, gone: tuple[Trip, ...]) -> dict[str, Trip]:
    """The dispatcher's choices that can still be kept. They get their beds before all others."""
    board = Board(Request(scene, fixed=gone, now=state.now))
    for patient in board.request.waiting():
        if hospital := state.pinned.get(patient.id):
            pickups = (board.fleet.pickup(patient, v, state.now) for v in scene.carriers)
            offers = filter(None, (board.offer(pickup, hospital) for pickup in pickups))
            if offer := min(offers, key=lambda one: one.arrive_min, default=None):
                board.send(offer)
    return {trip.patient: trip for trip in board.trips[len(gone) :]}


def _with_vehicles(
    scene: Scene,
    now: float,
    gone: tuple[Trip, ...],
    staying: list[ScoredTrip],
    chosen: tuple[Trip, ...],
) -> tuple[Trip, ...]:
    """A vehicle that has set off keeps its patients; the others go by urgency, and fill seats."""
    hospitals = {trip.patient: trip.hospital for trip in chosen}
    board, begun = Board(Request(scene, seconds=60, fixed=gone, now=now)), set[str]()
    for trip in staying:
        ride = trip.planned.ride
        fellows = [one.patient for one in staying if ride and one.planned.ride == ride]
        if not begun.isdisjoint(fellows):
            continue
        if trip.set_off_min < now - EPSILON and trip.patient in hospitals and trip.vehicle:
            vehicle = scene.vehicles[trip.vehicle]
            pickup = board.fleet.pickup(scene.patients[trip.patient], vehicle, trip.set_off_min)
            if offer := board.offer(pickup, hospitals[trip.patient]):
                same_way = (
                    scene.patients[name]
                    for name in fellows
                    if name != trip.patient and hospitals.get(name) == offer.hospital
                )
                along = riders(board, offer, same_way)
                board.send(offer, along)
                begun |= {trip.patient, *(patient.id for patient in along)}
    orders = {
        name: Order(hospital, shares=True)
        for name, hospital in hospitals.items()
        if name not in begun
    }
    dispatch(board, orders, choose_nearest)
    return tuple(board.trips)


def override(state: State, patient: str, hospital: str) -> Step:
    """The dispatcher's own choice, which other proposals then make way for."""
    scene = scene_of(state.known)
    gone = tuple(t.planned for t in state.outcome.trips if t.depart_min <= state.now + EPSILON)
    if any(trip.patient == patient for trip in gone):
        raise InputError(msg("Patient {patient} has already left.", patient=patient))
    step = Step(at_min=state.now, pinned={patient: hospital})
    kept, pinned = _overrides(scene, state.after(step), gone), _overrides(scene, state, gone)
    if {*kept} != {*pinned, patient}:
        raise InputError(
            msg(
                "{hospital} cannot take {patient}: it is closed, lacks the level or a specialty, "
                "or its beds have gone to patients who have left or whom you sent there.",
                hospital=scene.label(hospital),
                patient=patient,
            )
        )
    return step
