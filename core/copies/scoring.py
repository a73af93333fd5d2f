"""A copy of a plan or a log, scored, and what it gains or loses against its original.

In a copy of a log, a ride keeps its logged times unless its vehicle can no longer be there by
then. It then leaves as soon as it can. A ride that took longer or shorter than the handbook says
keeps that difference wherever it goes, so that a move is not credited with faster driving.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from core.debriefing.logs import TeamLog
from core.model import EPSILON, Breach, Incident, Outcome, Plan, ScoredTrip, Trip
from core.model.plan_copy import LoggedTimes, PlanCopy, Version
from core.model.scored_plan import LOGGED_TIMES, ScoredPlan
from core.referee import Scene, scene_of
from core.referee.fleet import Facts, extra_travel_min, kind_of
from core.referee.outcomes import score_with_facts
from core.referee.rides import Ride, rides_of
from core.referee.transport import Transport
from core.text import msg

LEFT_BY_HAND = msg("Left at the scene in this copy")


@dataclass(frozen=True)
class Effect:
    """`minutes` to care are summed over those who reach care in both, so leaving one is no gain."""

    in_time: int
    survivors: float
    minutes: float
    without_care: int
    broken: tuple[Breach, ...]


def as_driven(outcome: Outcome) -> tuple[Trip, ...]:
    """Each with the vehicle that the referee gave it, so that a move changes no other's."""
    trips = (trip.planned.replace(vehicle=trip.vehicle) for trip in outcome.trips)
    return tuple(trip for ride in rides_of(trips) for trip in ride)


def copy_of_plan(name: str, source: ScoredPlan) -> PlanCopy:
    """A copy in which nobody has been moved yet."""
    first = Version(trips=as_driven(source.outcome))
    return PlanCopy(name=name, source=source.title, versions=(first,), reasons=source.plan.reasons)


def copy_of_log(name: str, team: TeamLog) -> PlanCopy:
    """As `copy_of_plan`, with the times that the team logged."""
    times = {
        patient: LoggedTimes(depart_min=facts.depart_min, arrive_min=facts.arrive_min)
        for patient, facts in team.facts.items()
    }
    copy = copy_of_plan(name, team.scored)
    return copy.replace(times=None if team.log.in_order else times, with_logs=True)


def _logged_facts(copy: PlanCopy) -> dict[str, Facts]:
    return {
        patient: Facts(times.depart_min, times.arrive_min)
        for patient, times in (copy.times or {}).items()
    }


def score_original(incident: Incident, copy: PlanCopy) -> Outcome:
    """The outcome of the plan that was copied, on the incident as it is now."""
    trips = _still_possible(scene_of(incident), copy.versions[0].trips)
    plan = Plan(trips=trips, reasons=copy.reasons)
    return score_with_facts(incident, plan, _logged_facts(copy))


def dropped_patients(incident: Incident, copy: PlanCopy) -> tuple[str, ...]:
    """Those whose trip names a patient, hospital or vehicle that the incident no longer has."""
    trips = copy.present.trips
    kept = {trip.patient for trip in _still_possible(scene_of(incident), trips)}
    return tuple(sorted({trip.patient for trip in trips} - kept))


def score_copy(incident: Incident, copy: PlanCopy) -> ScoredPlan:
    """The copy's present version, without the trips of `dropped_patients`."""
    scene, version = scene_of(incident), copy.present
    logged, original = _logged_facts(copy), score_original(incident, copy)
    trips = _still_possible(scene, version.trips)
    carried = {trip.patient for trip in version.trips}
    reasons = {} if version.replanned else dict(copy.reasons)
    reasons |= {patient: LEFT_BY_HAND for patient in version.pinned if patient not in carried}
    facts: dict[str, Facts] = {}
    if logged and not version.replanned:
        facts = _times_that_hold(scene, original, logged, trips, set(version.retimed))
    plan = Plan(trips=trips, reasons=reasons)
    outcome = score_with_facts(incident, plan, facts)
    estimated: frozenset[tuple[str, str]] = frozenset()
    if copy.times is not None and not version.replanned:
        estimated = _not_as_logged(outcome, original, logged)
    return ScoredPlan(copy.name, plan, outcome, estimated=estimated)


def _still_possible(scene: Scene, trips: Sequence[Trip]) -> tuple[Trip, ...]:
    return tuple(
        trip
        for trip in trips
        if trip.patient in scene.patients
        and trip.hospital in scene.hospitals
        and (trip.vehicle is None or trip.vehicle in scene.vehicles)
    )


def _not_as_logged(
    outcome: Outcome, original: Outcome, logged: Mapping[str, Facts]
) -> frozenset[tuple[str, str]]:
    went_to = {trip.patient: trip.hospital for trip in original.trips}
    return frozenset(
        (trip.patient, time)
        for trip in outcome.trips
        for time in LOGGED_TIMES
        if getattr(logged.get(trip.patient, Facts()), time) != getattr(trip, time)
        or (time == "arrive_min" and went_to.get(trip.patient) != trip.hospital)
    )


def _there_min(transport: Transport, trip: Trip) -> float:
    """When the trip's vehicle can be at the station, if this is its next."""
    scene = transport.scene
    station = scene.patients[trip.patient].station
    return transport.fleet.at_station_min(scene.vehicle_of(trip), station, 0.0)


def _time_in_hand(scene: Scene, original: Outcome, logged: Mapping[str, Facts]) -> dict[str, float]:
    """For those on a ride with a logged time: how long its vehicle could be there before it left.

    It is negative where the log is quicker than the handbook allows.
    """
    transport = Transport(scene)
    in_hand: dict[str, float] = {}
    for ride in rides_of(trip.planned for trip in original.trips):
        there = _there_min(transport, ride[0])
        transport.drive(ride, logged)
        left = transport.journeys[-1].depart_min
        if any(trip.patient in logged for trip in ride):
            in_hand |= {trip.patient: left - there for trip in ride}
    return in_hand


def _times_that_hold(
    scene: Scene,
    original: Outcome,
    logged: Mapping[str, Facts],
    trips: Sequence[Trip],
    retimed: set[str],
) -> dict[str, Facts]:
    """The facts with which to score the copy's trips, by the rules at the top of this file."""
    before = {trip.patient: trip for trip in original.trips}
    in_hand = _time_in_hand(scene, original, logged)
    transport = Transport(scene)

    def settled(ride: Ride[Trip]) -> dict[str, Facts]:
        names, lead = [trip.patient for trip in ride], ride[0]
        stayers = [name for name in names if name in in_hand and name not in retimed]
        if not stayers:
            return {lead.patient: Facts(delay_min=_delay(scene, before.get(lead.patient), lead))}
        was = before[stayers[0]]
        loading = min(scene.loading_min(lead.vehicle, len(ride)), in_hand[was.patient])
        leaves = _there_min(transport, lead) + loading
        for newcomer in retimed.intersection(names):
            leaves = max(leaves, scene.patients[newcomer].ready_min + scene.load_min(lead.vehicle))
        if leaves <= was.depart_min + EPSILON and lead.hospital == was.hospital:
            return {name: Facts(was.depart_min, before[name].arrive_min) for name in stayers}
        return {lead.patient: Facts(max(leaves, was.depart_min), None, _delay(scene, was, lead))}

    # Each ride is settled just before it leaves, as it depends on its vehicle's earlier ones.
    for ride in rides_of(trips):
        transport.drive(ride, {trip.patient: Facts() for trip in ride} | settled(ride))
    return transport.fleet.facts


def _delay(scene: Scene, was: ScoredTrip | None, trip: Trip) -> float:
    """How much longer than by the handbook it took. A slow drive says nothing of a flight."""
    if was is None or was.kind != kind_of(scene.vehicle_of(trip)):
        return 0.0
    return extra_travel_min(scene, was, was.arrive_min)


def effect(before: Outcome, after: Outcome) -> Effect:
    """After less before. `broken` holds only the breaches that are new."""
    cared = {trip.patient: trip.care_min for trip in before.trips}
    minutes = 0.0
    for trip in after.trips:
        earlier = cared.get(trip.patient)
        if earlier is not None and trip.care_min is not None:
            minutes += trip.care_min - earlier
    known, broken = Counter(map(_timeless, before.breaches)), []
    for breach in after.breaches:
        known[_timeless(breach)] -= 1
        if known[_timeless(breach)] < 0:
            broken.append(breach)
    return Effect(
        in_time=after.kpis.in_time - before.kpis.in_time,
        survivors=after.kpis.expected_survivors - before.kpis.expected_survivors,
        minutes=minutes,
        without_care=after.kpis.unplaced - before.kpis.unplaced,
        broken=tuple(broken),
    )


def _timeless(breach: Breach) -> tuple[str, ...]:
    """A rule that was broken already, and now at another minute, is no news."""
    values = getattr(breach.message, "values", {})
    return breach.rule, *(str(value) for name, value in values.items() if name != "when")
