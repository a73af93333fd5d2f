"""A hospital that expects a T1 keeps room for them. A plan can say so, and a log cannot."""

from core.model import HOUR, Incident, Outcome, Plan
from core.referee.fleet import Facts
from core.referee.outcomes import group_by_hospital, score_with_facts


def with_room_kept(incident: Incident, outcome: Outcome) -> Outcome:
    """The same rides, with one less urgent patient held back for each T1 who had to queue.

    It is the outcome itself where that would gain nothing.
    """
    holds: dict[str, float] = {}
    for trips in group_by_hospital(outcome.trips).values():
        cared = [trip for trip in trips if trip.care_min is not None]
        others = sorted((t for t in cared if t.triage != "T1"), key=lambda t: -(t.care_min or 0))
        queued = [trip for trip in cared if trip.triage == "T1" and trip.wait_min]
        for t1 in sorted(queued, key=lambda trip: trip.arrive_min):
            for other in others:
                if 0 < t1.arrive_min - (other.care_min or 0) < HOUR:
                    holds[other.patient] = t1.arrive_min
                    others.remove(other)
                    break
    if not holds:
        return outcome
    planned = [
        trip.planned.replace(care_not_before_min=holds[trip.patient])
        if trip.patient in holds
        else trip.planned
        for trip in outcome.trips
    ]
    facts = {trip.patient: Facts(trip.depart_min, trip.arrive_min) for trip in outcome.trips}
    kept = score_with_facts(incident, Plan(trips=tuple(planned)), facts)
    return max(outcome, kept, key=lambda one: one.kpis.expected_survivors)
