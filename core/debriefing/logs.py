"""A team's log, scored. What it says is kept; what it lacks is worked out, and marked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

from core.debriefing.lessons.variants import by_given_limits
from core.importing.logs import LoggedTrip, Remark, ResolvedLog, resolve_log
from core.model import Incident, Outcome, Plan, Trip
from core.model.log import Log
from core.model.scored_plan import LOGGED_TIMES, ScoredPlan
from core.referee import scene_of, score
from core.referee.fleet import Facts
from core.text import msg

# Logs are kept to the minute, so less than this is no contradiction.
SLACK_MIN = 1.0
# A log is still in time order if no ride leaves more than this before the one above it.
_ORDER_SLACK_MIN = 5
# A drive is doubted below half the usual time less the first, or above double plus the second.
_FAST_SLACK_MIN, _SLOW_SLACK_MIN = 5, 15


@dataclass(frozen=True)
class TeamLog:
    """A log, its scored plan, and what there is to say of its rows.

    `incident` is the team's own, on which it was scored. `facts` are the logged times, by
    patient id. `questions` name the rows that count but cannot be right.
    """

    log: Log
    incident: Incident
    scored: ScoredPlan
    facts: dict[str, Facts]
    stayed: list[str]
    set_aside: list[Remark]
    questions: list[Remark]
    remarks: list[Remark]

    @property
    def outcome(self) -> Outcome:
        """The referee's score, with the logged times kept as they were written."""
        return self.scored.outcome

    def in_colour(self, colour: str) -> Self:
        """A copy whose plan the pages draw in this colour."""
        return replace(self, scored=self.scored.in_colour(colour))

    def unlogged_times(self, patient: str) -> list[str]:
        """Which of this trip's two times the log does not state."""
        return _unlogged_times(self.facts, patient)


def _unlogged_times(facts: dict[str, Facts], patient: str) -> list[str]:
    own = facts.get(patient, Facts())
    return [time for time in LOGGED_TIMES if getattr(own, time) is None]


def score_log(incident: Incident, log: Log) -> TeamLog:
    """Call `assemble_debrief` instead: it first makes the incident the team's own."""
    found = resolve_log(incident, log)
    if not incident.settings.unlimited_ambulances and not scene_of(incident).ambulances:
        cause = msg("it names no vehicle, and the incident has no ambulance")
        found.set_aside += [Remark(one.row, cause) for one in found.trips if not one.vehicle]
        found.trips = [one for one in found.trips if one.vehicle]
    trips, facts = _as_planned(incident, found) if log.in_order else _as_logged(incident, found)
    reasons = dict.fromkeys(found.stayed, msg("The log says that they stayed at the scene"))
    patients = scene_of(incident).patients
    reasons |= {
        remark.row.patient: msg("Row {row} of the log is set aside", row=remark.row.line)
        for remark in found.set_aside
        if remark.row.patient in patients
    }
    plan = Plan(trips=tuple(trips), reasons=reasons)
    outcome = score(incident, plan) if log.in_order else by_given_limits(incident, plan, facts)
    entries = {one.patient.id: one for one in found.trips}
    questions = list(found.questions)
    if not log.in_order:
        questions += _contradictions(incident, outcome, entries)
    carried = {*entries, *(remark.row.patient for remark in found.set_aside)}
    due = {patient.id for patient in scene_of(incident).due}
    stayed = [
        name for name in patients if name not in carried and (name in reasons or name not in due)
    ]
    questions.sort(key=lambda remark: remark.row.line)
    estimated = frozenset(
        (trip.patient, time)
        for trip in outcome.trips
        for time in _unlogged_times(facts, trip.patient)
        if not log.in_order
    )
    scored = ScoredPlan(log.name, plan, outcome, estimated=estimated)
    return TeamLog(log, incident, scored, facts, stayed, found.set_aside, questions, found.remarks)


def _trip(one: LoggedTrip, **more: object) -> Trip:
    holds = {name: one.times.get(name) for name in ("dispatch_min", "care_not_before_min")}
    own = {"patient": one.patient.id, "hospital": one.hospital, "vehicle": one.vehicle}
    return Trip.from_dict({**own, "physician": one.row.physician[:200] or None, **holds, **more})


def _as_planned(incident: Incident, found: ResolvedLog) -> tuple[list[Trip], dict[str, Facts]]:
    vehicles = scene_of(incident).vehicles
    shared = {one.patient.id for ride in found.rides() if len(ride) > 1 for one in ride}
    trips = []
    for one in found.trips:
        vehicle = one.vehicle if one.vehicle in vehicles else None
        ride = one.row.ride if one.row.ride and one.patient.id in shared else None
        trips.append(_trip(one, vehicle=vehicle, depart_min=one.depart_min, ride=ride))
    return trips, {}


def _as_logged(incident: Incident, found: ResolvedLog) -> tuple[list[Trip], dict[str, Facts]]:
    """Rides go in order of departure. One without any time stays behind the row above it."""
    scene, rides = scene_of(incident), found.rides()

    def leaves(ride: list[LoggedTrip]) -> float | None:
        one = next((one for one in ride if one.depart_min is not None), ride[0])
        if one.depart_min is not None or one.arrive_min is None:
            return one.depart_min
        kind = scene.vehicles[one.vehicle].kind if one.vehicle else "ambulance"
        return one.arrive_min - scene.travel.minutes(one.patient.station, one.hospital, kind)

    departures = [leaves(ride) for ride in rides]
    known = [minute for minute in departures if minute is not None]
    in_time_order = len(known) > 1 and all(a <= b + _ORDER_SLACK_MIN for a, b in pairwise(known))
    last_departure: dict[str | None, float] = {}
    for ride, own in zip(rides, departures, strict=True):
        if own is not None:
            last_departure[ride[0].vehicle] = max(own, last_departure.get(ride[0].vehicle, 0))
    placed = []
    minute = 0.0
    for number, (ride, own) in enumerate(zip(rides, departures, strict=True), 1):
        behind, hold = minute, None
        if own is not None:
            behind = minute = max(0.0, own)
        elif in_time_order:
            hold = minute
        elif ride[0].vehicle:
            # In a log that is not in time order, it follows its vehicle's logged rides.
            behind = last_departure.get(ride[0].vehicle, 0)
        name = f"ride {number}" if len(ride) > 1 else None
        placed += [(behind, own is None, _trip(one, ride=name, depart_min=hold)) for one in ride]
    facts = {
        one.patient.id: Facts(one.depart_min, one.arrive_min)
        for one in found.trips
        if one.depart_min is not None or one.arrive_min is not None
    }
    return [trip for *_, trip in sorted(placed, key=lambda one: one[:2])], facts


def _contradictions(
    incident: Incident, outcome: Outcome, entries: dict[str, LoggedTrip]
) -> Iterator[Remark]:
    """Only between what the log and the handbook say; an estimate of ours contradicts nothing."""
    scene, clock = scene_of(incident), incident.clock
    previous_trip: dict[str, LoggedTrip] = {}
    for trip in outcome.trips:
        one = entries[trip.patient]
        earlier = previous_trip.get(one.vehicle or "")
        if one.vehicle and not trip.rides_along:
            previous_trip[one.vehicle] = one
        if max(one.times.values(), default=0) > incident.settings.horizon_min:
            late = max(one.times.values())
            yield Remark(
                one.row,
                msg(
                    "{time} is {hours:.0f} hours after the start", time=clock(late), hours=late / 60
                ),
            )
        if one.depart_min is None:
            continue
        left = clock(one.depart_min)
        if one.patient.ready_min > one.depart_min:
            yield Remark(
                one.row,
                msg(
                    "it leaves at {left}, but is ready only at {ready}",
                    left=left,
                    ready=clock(one.patient.ready_min),
                ),
            )
        if one.arrive_min is not None:
            usual = scene.travel.minutes(trip.station, trip.hospital, trip.kind)
            took = one.arrive_min - one.depart_min
            if not usual / 2 - _FAST_SLACK_MIN <= took <= 2 * usual + _SLOW_SLACK_MIN:
                yield Remark(
                    one.row,
                    msg(
                        "the trip takes {took:.0f} minutes, where {usual:.0f} is usual",
                        took=took,
                        usual=usual,
                    ),
                )
        if not one.vehicle or trip.rides_along:
            continue
        vehicle = scene.vehicles[one.vehicle]
        if earlier is None:
            if vehicle.ready_min > one.depart_min:
                yield Remark(
                    one.row,
                    msg(
                        "{vehicle} leaves at {left}, but is there only from {ready}",
                        vehicle=vehicle.id,
                        left=left,
                        ready=clock(vehicle.ready_min),
                    ),
                )
        elif earlier.times.keys() & {"depart_min", "arrive_min"}:
            way = scene.travel.minutes(earlier.hospital, trip.station, trip.kind)
            at_hospital = earlier.arrive_min or (earlier.depart_min or 0) + way
            back = at_hospital + way
            if back > one.depart_min + SLACK_MIN:
                yield Remark(
                    one.row,
                    msg(
                        "{vehicle} leaves at {left}, but cannot be back from {hospital} (row "
                        "{row}) before about {back}",
                        vehicle=vehicle.id,
                        left=left,
                        hospital=scene.label(earlier.hospital),
                        row=earlier.row.line,
                        back=clock(back),
                    ),
                )
