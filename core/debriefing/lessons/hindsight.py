"""What looks like a slip by the tags and the rides so far, and is none once everything is known."""

from collections import defaultdict
from collections.abc import Collection

from core.debriefing.lessons.conduct import Conduct
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.lessons.replay import AT_ONCE_MIN, Replay, rank
from core.model import Incident, Plan
from core.referee import Scene
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts


def right_by_true_class(
    team: Conduct, truly: Scene, mistagged: Collection[str]
) -> dict[str, set[str]]:
    """By habit, the patients whose slip is none in `truly`, where each has their true class."""
    right: dict[str, set[str]] = defaultdict(set)
    replay = Replay(truly, team.in_use)
    for ride, by_tag in zip(team.rides, team.choices, strict=True):
        if by_tag and any(name in mistagged for name in ride.patients):
            by_truth = replay.choice(ride, ride.vehicle, ride.depart_min, [by_tag.habit])
            if not by_truth or (by_tag.habit == "too_far" and by_truth.better != by_tag.better):
                right[by_tag.habit].update(ride.patients)
        replay.send(ride, ride.vehicle, ride.hospital, ride.depart_min)
    for habit in ("order", "helicopter"):
        for slip in team.slips[habit]:
            pair = (slip.patient, slip.other or "")
            passed, first = (rank(replay.then(name, slip.minute)) for name in pair)
            if first <= passed and any(name in mistagged for name in pair):
                right[habit].add(slip.patient)
    return right


def room_taken(incident: Incident, too_far: Lesson, above: Lesson) -> set[str]:
    """The nearer hospitals of `too_far` that lack the room once `above` is put right as well."""
    named = set(too_far.patients)
    moves = {trip.patient: trip for trip in too_far.corrected.trips if trip.patient in named}
    trips, facts = [], {}
    for trip in above.corrected.trips:
        ride = moves.get(trip.patient, trip)
        arrive_min = trip.depart_min + ride.arrive_min - ride.depart_min
        facts[trip.patient] = Facts(trip.depart_min, arrive_min)
        trips.append(trip.planned.replace(hospital=ride.hospital))
    before = {
        trip.patient: trip
        for trip in above.corrected.trips
        if trip.hospital == moves.get(trip.patient, trip).hospital
    }
    taken = set()
    for trip in score_with_facts(incident, Plan(trips=tuple(trips)), facts).trips:
        waited_min = before[trip.patient].wait_min if trip.patient in before else 0.0
        if waited_min is None:
            continue
        if trip.wait_min is None or trip.wait_min - waited_min >= AT_ONCE_MIN:
            taken.add(trip.hospital)
    return taken & {trip.hospital for trip in moves.values()}
