"""Plans that the caller already has, made fit to start the search from."""

from core.algorithms.request import Request
from core.model import Plan, Trip


def known_plans(request: Request) -> list[Plan]:
    """What still applies of the previous plan and the hint. The referee can score each."""
    given = (request.previous, request.hint)
    return [_still_possible(request, plan) for plan in given if plan is not None]


def _still_possible(request: Request, plan: Plan) -> Plan:
    """It may break a rule or leave someone out, which the search then mends."""
    scene = request.scene
    waiting = {patient.id: patient for patient in request.waiting()}
    rides_under_way = {trip.ride for trip in request.fixed}
    usable = {vehicle.id: vehicle for vehicle in (*scene.ambulances, *scene.helicopters)}
    ways: dict[str, tuple[str | None, str, str]] = {}
    trips: list[Trip] = []
    for trip in plan.trips:
        if trip.patient not in waiting or trip.hospital not in scene.hospitals:
            continue
        vehicle, ride = trip.vehicle, trip.ride
        if vehicle not in usable or not usable[vehicle].may_take(waiting[trip.patient].triage):
            vehicle = None
        if not (vehicle or scene.ambulances or scene.settings.unlimited_ambulances):
            continue
        way = (vehicle, waiting.pop(trip.patient).station, trip.hospital)
        if ride and (ride in rides_under_way or ways.setdefault(ride, way) != way):
            ride = None
        # No vehicle sets off in the past.
        dispatch_min = max(request.now, trip.dispatch_min or 0) or None
        changes = {"vehicle": vehicle, "ride": ride, "dispatch_min": dispatch_min}
        trips.append(trip.model_copy(update=changes))
    return Plan(trips=(*request.fixed, *trips))
