"""From a plan to its outcome."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from core.clinical.survival import survival
from core.model import Incident, InputError, Outcome, Plan, Problem, ScoredTrip, Trip
from core.model.errors import no_such, quoted
from core.referee.breaches import breaches, is_closed, is_unsuited
from core.referee.fleet import Facts, Fleet, Journey
from core.referee.kpis import kpis
from core.referee.left import left_behind
from core.referee.loads import Arrivals
from core.referee.queue import Visit, care_starts, visit_of
from core.referee.scene import Scene, scene_of
from core.text import msg


def score(incident: Incident, plan: Plan) -> Outcome:
    """Play a plan out and count its KPIs.

    A plan that breaks a rule is scored, with each breach listed. An unknown id, or a patient
    carried twice, raises `InputError`.
    """
    return score_with_facts(incident, plan, {})


def score_with_facts(incident: Incident, plan: Plan, facts: Mapping[str, Facts]) -> Outcome:
    """`score` for a log. Its times come beside the plan, so that no algorithm can claim them."""
    scene = scene_of(incident)
    if problems := list(plan_problems(scene, plan.trips)):
        raise InputError(problems)
    fleet = Fleet(scene, plan.trips, facts)
    trips = timeline(scene, [fleet.drive(trip) for trip in plan.trips])
    by_hospital = group_by_hospital(trips)
    loads = {
        name: Arrivals(scene.hospital_history[name], arrivals).summary()
        for name, arrivals in by_hospital.items()
    }
    return Outcome(
        trips=trips,
        left=tuple(left_behind(scene, plan, by_hospital)),
        breaches=tuple(breaches(scene, trips, by_hospital)),
        kpis=kpis(scene, trips, loads),
        loads=loads,
    )


def group_by_hospital(trips: Sequence[ScoredTrip]) -> dict[str, list[ScoredTrip]]:
    """By the id of each hospital in use, with the trips in their given order."""
    groups: dict[str, list[ScoredTrip]] = {}
    for trip in trips:
        groups.setdefault(trip.hospital, []).append(trip)
    return groups


def plan_problems(scene: Scene, trips: Sequence[Trip]) -> Iterator[Problem]:
    """What keeps a plan from being scored at all, by row. A broken rule is no such problem."""
    first: dict[str, int] = {}
    rides: dict[str, tuple[int, dict[str, str | None]]] = {}
    for row, trip in enumerate(trips, 1):
        for field, name, known in (
            ("patient", trip.patient, scene.patients),
            ("hospital", trip.hospital, scene.hospitals),
            ("vehicle", trip.vehicle, scene.vehicles),
        ):
            if name is not None and name not in known:
                cause = no_such(field, name)
                yield Problem(cause, "trips", row, trip.patient, field)
        if first.setdefault(trip.patient, row) != row:
            cause = msg("{who} is carried twice", who=quoted(trip.patient))
            yield Problem(cause, "trips", row, trip.patient, "patient")
        if trip.ride and trip.patient in scene.patients:
            station = scene.patients[trip.patient].station
            own = {"vehicle": trip.vehicle, "station": station, "hospital": trip.hospital}
            earlier, shared = rides.setdefault(trip.ride, (row, own))
            if own != shared:
                cause = msg(
                    "ride {ride} has another vehicle, station or hospital in row {row}",
                    ride=quoted(trip.ride),
                    row=earlier,
                )
                yield Problem(cause, "trips", row, trip.patient, "ride")


def timeline(scene: Scene, journeys: Sequence[Journey]) -> tuple[ScoredTrip, ...]:
    """The journeys in their order, each with its start of care after the hospital's queue."""
    visits: dict[str, list[Visit]] = defaultdict(list)
    # A ride stands in the plan where its first trip does.
    first: dict[str | int, int] = {}
    places = [first.setdefault(one.trip.ride or i, i) for i, one in enumerate(journeys)]
    in_order = sorted(range(len(journeys)), key=places.__getitem__)
    for order, index in enumerate(in_order):
        trip, pickup, _, arrive, *_ = journeys[index]
        visit = visit_of(pickup.patient, arrive, order, trip.care_not_before_min)
        visits[trip.hospital].append(visit)
    starts = {
        in_order[visit.order]: minute
        for hospital, queue in visits.items()
        for visit, minute in care_starts(scene.hospital_history[hospital], queue)
    }
    return tuple(_scored(scene, journey, starts.get(i)) for i, journey in enumerate(journeys))


def _scored(scene: Scene, journey: Journey, care: float | None) -> ScoredTrip:
    trip, pickup, depart, arrive, free, rides_along = journey
    if care is not None and (
        is_unsuited(scene, trip.patient, trip.hospital) or is_closed(scene, trip.hospital, depart)
    ):
        care += scene.settings.transfer_min
    return ScoredTrip(
        planned=trip,
        patient=trip.patient,
        triage=pickup.patient.triage,
        station=pickup.patient.station,
        hospital=trip.hospital,
        vehicle=pickup.vehicle.id if pickup.vehicle else None,
        kind=pickup.kind,
        origin=pickup.origin,
        set_off_min=pickup.set_off_min,
        at_station_min=pickup.at_station_min,
        depart_min=depart,
        arrive_min=arrive,
        free_min=free,
        care_min=care,
        survival=survival(pickup.patient, care, scene.settings),
        rides_along=rides_along,
    )
