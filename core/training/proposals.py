"""A live session's proposals: the algorithm picks hospitals, and the dispatch rule vehicles.

A hospital once proposed stays, so that an answer can be relied on, until something is revised:
a patient's condition, a hospital's capacity, or a dispatcher's override.
"""

from collections.abc import Collection

from core.algorithms.board import Board, Offer
from core.algorithms.medtoc import with_physicians
from core.algorithms.registry import find
from core.algorithms.request import Request
from core.algorithms.rules import SOONEST, choose_soonest
from core.model import EPSILON, InputError, ScoredTrip, Trip
from core.referee import Scene, scene_of
from core.referee.fleet import Fleet
from core.referee.queue import visit_of
from core.text import msg
from core.training.crews import being_loaded, with_vehicles
from core.training.state import State, Step

# Nobody leaves sooner after their report, so that the dispatcher can step in.
DECISION_MINUTES = 2.0
SEARCH_SECONDS = 0.3
# Ample for a method that ends by itself.
RULE_SECONDS = 60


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

    method, held = find(algorithm), _with_time_to_decide(scene, gone)
    parameters = {parameter.name: parameter.default for parameter in method.parameters}
    fixed = (*gone, *kept.values())
    seconds = SEARCH_SECONDS if method.timed else RULE_SECONDS
    request = Request(held, seconds=seconds, parameters=parameters, fixed=fixed, now=now)
    trips = method.run(request).plan.trips
    if not scene.settings.unlimited_ambulances:
        hospitals = {trip.patient: trip.hospital for trip in trips[len(gone) :]}
        trips = with_vehicles(scene, now, gone, staying, hospitals)
        if method is SOONEST and kept and not revise:
            sooner = _soonest_in_turn(held, trips, hospitals.keys() - kept.keys())
            if not sooner.items() <= hospitals.items():
                trips = with_vehicles(scene, now, gone, staying, hospitals | sooner)

    earlier = {trip.patient: trip for trip in staying}
    loading = {trip.patient for ride in being_loaded(scene, now, staying) for trip in ride}
    following = (
        _following(scene, now, trip, earlier.get(trip.patient), trip.patient in loading)
        for trip in trips[len(gone) :]
    )
    return with_physicians(scene, (*gone, *following))[0]


def _with_time_to_decide(scene: Scene, gone: tuple[Trip, ...]) -> Scene:
    """Where loading is quicker than deciding, a method would see a new patient jump each queue."""
    lead = DECISION_MINUTES - scene.settings.load_min
    if lead <= 0:
        return scene
    left, patients = {trip.patient for trip in gone}, []
    for patient in scene.incident.patients:
        ready = patient.known_min + lead
        if patient.id not in left and ready > patient.ready_min:
            times = {"ready_min": ready, "reported_min": patient.known_min}
            patient = patient.model_copy(update=times)
        patients.append(patient)
    return scene_of(scene.incident.model_copy(update={"patients": tuple(patients)}))


def _following(
    scene: Scene, now: float, trip: Trip, was: ScoredTrip | None, is_loading: bool
) -> Trip:
    """The trip with time to decide, and with what still holds of the patient's earlier one."""
    if was and trip is was.planned:
        return trip
    least = max(scene.patients[trip.patient].known_min + DECISION_MINUTES, trip.depart_min or 0)
    changes: dict[str, object] = {"physician": None}
    if was and was.hospital == trip.hospital:
        changes["physician"] = was.planned.physician
    if was and was.vehicle == trip.vehicle and was.set_off_min < now:
        if is_loading:
            changes["dispatch_min"] = was.planned.dispatch_min
            least = max(least, was.depart_min)
        elif scene.settings.unlimited_ambulances:  # A helicopter flies on.
            changes["dispatch_min"] = was.planned.dispatch_min
            least = max(least, now + scene.load_min(trip.vehicle))
    return trip.model_copy(update=changes | {"depart_min": least})


def _overrides(scene: Scene, state: State, gone: tuple[Trip, ...]) -> dict[str, Trip]:
    """The dispatcher's choices that can still be kept. They get their beds before all others."""
    board = Board(Request(scene, fixed=gone, now=state.now))
    for patient in board.request.waiting():
        hospital = state.pinned.get(patient.id)
        if not hospital:
            continue
        pickups = (board.fleet.pickup(patient, v, state.now) for v in scene.carriers)
        offers = list(filter(None, (board.offer(pickup, hospital) for pickup in pickups)))
        if offers:
            board.send(min(offers, key=lambda offer: offer.arrive_min))
    return {trip.patient: trip for trip in board.trips[len(gone) :]}


def _soonest_in_turn(scene: Scene, trips: tuple[Trip, ...], new: Collection[str]) -> dict[str, str]:
    """The `new` patients' hospitals by the queues at their real turn.

    The method saw them behind all earlier proposals, which a T1 has since passed.
    """
    board, fleet = Board(Request(scene, seconds=RULE_SECONDS)), Fleet(scene, trips)
    free, chosen = [], {}
    for order, (trip, pickup, depart, arrive, *_) in enumerate(map(fleet.drive, trips)):
        visit = visit_of(pickup.patient, arrive, order)
        offer = Offer(pickup, trip.hospital, depart, arrive, visit)
        if trip.patient in new and not trip.ride and not _has_minimum(scene, trip.hospital):
            free.append(pickup)
        else:
            board.book(offer)
    for pickup in free:
        offers = (o for o in board.offers(pickup) if not _has_minimum(scene, o.hospital))
        best = choose_soonest(board, offers)
        if best is None:
            return {}
        board.book(best)
        chosen[pickup.patient.id] = best.hospital
    return chosen


def _has_minimum(scene: Scene, hospital: str) -> bool:
    return (scene.hospitals[hospital].min_patients or 0) > 1


def override(state: State, patient: str, hospital: str) -> Step:
    """The dispatcher's own choice, which other proposals then make way for."""
    scene = scene_of(state.known)
    gone = tuple(t.planned for t in state.outcome.trips if t.depart_min <= state.now + EPSILON)
    if any(trip.patient == patient for trip in gone):
        raise InputError(msg("Patient {patient} has already left.", patient=patient))
    step = Step(at_min=state.now, pinned={patient: hospital})
    kept, pinned = _overrides(scene, state.after(step), gone), _overrides(scene, state, gone)
    # The new choice must fit, and push out none of the earlier ones.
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
