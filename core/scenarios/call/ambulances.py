"""How many ambulances to call, and which."""

from bisect import bisect_left

from core.model import EPSILON, Incident, Outcome, Vehicle
from core.model.call import Call
from core.referee import scene_of, score
from core.scenarios.call.planner import plan_call

# More ambulances are not called for a smaller share of the expected survivors than this.
SMALLEST_GAIN = 0.01


def is_ambulance(vehicle: Vehicle) -> bool:
    """In service, and no bus or helicopter. A KTW counts."""
    return vehicle.available and vehicle.type_name in ("ambulance", "ktw")


def with_enough_called(incident: Incident, call: Call) -> tuple[Incident, Call]:
    """The incident with the nearest ambulances that do as well as all, and the rest in reserve.

    `does_as_well` says what that means. A bus or helicopter is called only if the plan uses it.
    """
    whole = _with_reserve(incident, call)
    scene, fixed = scene_of(whole), call.fixed_in(whole)
    if whole.settings.unlimited_ambulances or not whole.stations:
        return incident, call

    def there_min(vehicle: Vehicle) -> float:
        station = whole.stations[0].id
        return vehicle.ready_min + scene.travel.minutes(
            vehicle.base or station, station, "ambulance"
        )

    tied = {trip.vehicle for trip in fixed} | {event.vehicle for event in whole.events}
    optional = [v for v in scene.carriers if v and v.available and v.id not in tied]
    ambulances = sorted(filter(is_ambulance, optional), key=lambda v: (there_min(v), v.id))
    others = [one for one in scene.carriers if one not in ambulances]

    def outcome_with(count: int) -> Outcome:
        return score(whole, plan_call(scene, fixed, [*others, *ambulances[:count]]))

    with_all = outcome_with(len(ambulances))
    fewest = bisect_left(
        range(len(ambulances)), True, key=lambda count: does_as_well(outcome_with(count), with_all)
    )
    used = {trip.vehicle for trip in outcome_with(fewest).trips}
    if not any(v.id in used and is_ambulance(v) for v in scene.ambulances):
        # One stands by even if nobody is to be driven.
        used |= {vehicle.id for vehicle in ambulances[:1]}
    spare = [vehicle for vehicle in optional if vehicle.id not in used]
    called = [vehicle for vehicle in whole.vehicles if vehicle not in spare]
    return incident.replace(vehicles=called), call.replace(reserve=spare)


def more_would_help(incident: Incident, call: Call, outcome: Outcome) -> bool:
    """Whether the reserve would now be called, as after an edit."""
    whole = _with_reserve(incident, call)
    plan = plan_call(scene_of(whole), call.fixed_in(whole), scene_of(whole).carriers)
    return not does_as_well(outcome, score(whole, plan))


def does_as_well(fewer: Outcome, more: Outcome) -> bool:
    """No T1 leaves later, as many are placed and in time, and nearly as many survive."""
    return (
        fewer.kpis.placed >= more.kpis.placed
        and fewer.kpis.in_time >= more.kpis.in_time
        and _t1_minutes_at_scene(fewer) <= _t1_minutes_at_scene(more) + EPSILON
        and fewer.kpis.expected_survivors * (1 + SMALLEST_GAIN) >= more.kpis.expected_survivors
    )


def _t1_minutes_at_scene(outcome: Outcome) -> float:
    return sum(trip.depart_min for trip in outcome.trips if trip.triage == "T1")


def _with_reserve(incident: Incident, call: Call) -> Incident:
    """Less those whose post or hospital was deleted, or whose name was given to another."""
    places = {None, *(place.id for place in incident.places)}
    taken = {vehicle.id for vehicle in incident.vehicles}
    usable = [
        vehicle
        for vehicle in call.reserve
        if vehicle.id not in taken
        and places.issuperset((vehicle.base, vehicle.home_hospital, *vehicle.only_to))
    ]
    return incident.replace(vehicles=[*incident.vehicles, *usable])
