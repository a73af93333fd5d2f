"""The one-by-one adviser of Draijer's section 6.4. It knows no more than the trainee.

It scales up by the latest report, and phones round. Then it plans those who are waiting together
with a guess at those to come, and gives the moves that can be made now.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from threading import Event

from core.algorithms.board import Board, Offer
from core.algorithms.counted_runs import counted_best
from core.algorithms.division import meant_for
from core.algorithms.request import Request
from core.clinical.needs import named
from core.clinical.suitability import demands_of
from core.clinical.triage import triage_name, urgency
from core.model import EPSILON, Hospital, Outcome, Patient, ScoredTrip, Vehicle
from core.model.edits import fresh_ids
from core.referee import scene_of
from core.referee.rides import Ride, rides_of
from core.referee.whereabouts import minutes_from_call
from core.text import joined, msg, plural_msg
from core.training import drill
from core.training.state import State, Step
from core.training.whereabouts import whereabouts

# The guess: the reports of the last so many minutes come once more.
ECHO_MINUTES = 15
MOST_GUESSED = 40
STEPS_EACH = 1500
# Ambulances for each T1 and each T2. A rule of thumb of our own.
FOR_A_T1, FOR_A_T2 = 1.0, 0.6
# In phoning round, a level 1 hospital counts as this many times nearer.
LEVEL1_NEARER = 2
# With nothing else ahead, a helipad is the longest wait: an hour.
LONGEST_IDLE_MIN = 65
_WAIT = msg("Wait.")


@dataclass(frozen=True)
class Hint:
    """`step` makes the move; None means wait."""

    move: str
    reason: str
    step: Step | None = None


# Gives the moves of this minute. Each is made before the next is asked for.
Policy = Callable[[State], Iterator[Hint]]


def hint(state: State, stop: Event | None = None) -> Hint:
    """It takes a moment only, so it does not look at `stop`."""
    found = next(advice(state), None)
    if found:
        return found
    if not drill.ready(state):
        return Hint(_WAIT, msg("Nobody is ready to leave."))
    if not drill.can_decide(state):
        return Hint(_WAIT, msg("No vehicle is free."))
    return Hint(
        _WAIT, msg("A better placed vehicle, or room at a hospital, is about to come free.")
    )


def advice(state: State) -> Iterator[Hint]:
    """The moves of this minute: one correction, call or round of phoning, or else dispatches."""
    found = correction(state) or scaling_up(state) or phoning_round(state)
    if found:
        yield found
    elif drill.ready(state) and (drill.can_decide(state) or state.known.stations[1:]):
        yield from _dispatches(state)


def correction(state: State) -> Hint | None:
    """Take back the first trip that can no longer be made, if there is one."""
    for trip in drill.misdirected(state):
        return Hint(
            msg("Take {patient} back.", patient=trip.patient),
            msg("The hospital or the vehicle can no longer take this patient."),
            drill.take_back(state, trip.patient),
        )
    return None


def _believed(state: State, *, has_bus: bool = False) -> tuple[int, int]:
    """How many T1s and T2s there are, by the latest report or else by the tags so far.

    Without a bus, a T3 who is to be carried counts as a T2.
    """
    tags = [patient.triage for patient in scene_of(state.known).due]
    if has_bus:
        tags = [tag for tag in tags if tag != "T3"]
    t1, others = tags.count("T1"), len(tags) - tags.count("T1")
    for report in reversed(state.script.reports if state.script else ()):
        if report.at_min <= state.now + EPSILON:
            return max(t1, report.t1), max(others, report.t2)
    return t1, others


def minutes_to_come(state: State, vehicle: Vehicle, station: str) -> float:
    """For a vehicle of the reserve, if it is called now."""
    return minutes_from_call(scene_of(state.incident), vehicle, station)


def scaling_up(state: State) -> Hint | None:
    """Call the nearest of the reserve, if the vehicles fall short of the patients believed."""
    station = next((p.station for p in drill.waiting(state)), state.known.stations[0].id)
    history = scene_of(state.incident).vehicle_history
    reserve = [v for v in state.reserve if history[v.id].at(state.now).available]
    reserve.sort(key=lambda vehicle: minutes_to_come(state, vehicle, station))
    present = [one.vehicle for one in whereabouts(state) if one.available]
    have = [v for v in present if v.kind == "ambulance" and v.role != "command"]
    by_road = [vehicle for vehicle in reserve if vehicle.kind == "ambulance"]
    t1, t2 = _believed(state, has_bus=any(meant_for(v) == "T3" for v in (*have, *by_road)))
    t3 = sum(patient.triage == "T3" for patient in drill.waiting(state))

    called = _ambulances_to_call(have, by_road, t1, t2)
    called += [v for v in reserve if v.kind == "helicopter" and t1 and v.may_take("T1")]
    reason = msg(
        "There seem to be {t1} T1 and {t2} T2: one ambulance for each T1, and a little over "
        "one for two T2s.",
        t1=t1,
        t2=t2,
    )
    if not called:
        called = _buses_to_call(have, by_road, t3)
        reason = msg("The T3s can go together, which keeps the ambulances free.")
    if not called:
        return None
    return Hint(
        plural_msg("Call {count} more vehicle.", "Call {count} more vehicles.", len(called)),
        reason,
        drill.send_ahead(state, [vehicle.id for vehicle in called], station),
    )


def _ambulances_to_call(
    have: list[Vehicle], reserve: list[Vehicle], t1: int, t2: int
) -> list[Vehicle]:
    """First for the T1s, and then for all. A KTW counts only for the T2s, and a bus for neither."""
    called: list[Vehicle] = []
    for classes, wanted in (
        (("T1",), FOR_A_T1 * t1),
        (("T1", "T2"), FOR_A_T1 * t1 + FOR_A_T2 * t2),
    ):
        short = math.ceil(wanted) - sum(meant_for(v) in classes for v in (*have, *called))
        fit = [v for v in reserve if meant_for(v) in classes and v not in called]
        called += fit[: max(0, short)]
    return called


def _buses_to_call(have: list[Vehicle], reserve: list[Vehicle], t3: int) -> list[Vehicle]:
    """Until there is a seat for each waiting T3."""
    seats = sum(vehicle.seats for vehicle in have if meant_for(vehicle) == "T3")
    called = []
    for vehicle in reserve:
        if seats < t3 and meant_for(vehicle) == "T3":
            called.append(vehicle)
            seats += vehicle.seats
    return called


def phoning_round(state: State) -> Hint | None:
    """Ask each hospital that has not been asked, near ones and those of level 1 first."""
    travel, station = scene_of(state.known).travel, state.known.stations[0].id
    unasked = [h for h in state.known.hospitals if h.id not in state.answers]
    if not (state.script and unasked):
        return None

    def distance(hospital: Hospital) -> float:
        minutes = travel.minutes(station, hospital.id)
        return minutes / LEVEL1_NEARER if hospital.level == 1 else minutes

    unasked.sort(key=distance)
    return Hint(
        msg("Ask the hospitals for their real capacity."),
        msg("The handbook's figure may not hold today, and an answer takes a few minutes."),
        drill.ask(state, [hospital.id for hospital in unasked]),
    )


def _expected(state: State) -> list[Patient]:
    """Those present at minute 0 say nothing about a rate, so they are not repeated."""
    scene = scene_of(state.known)
    recent = [p for p in scene.due if p.known_min > max(0, state.now - ECHO_MINUTES)]
    most = MOST_GUESSED
    if state.script:
        most = min(most, sum(_believed(state)) - len(scene.due))
    names = fresh_ids("patients", scene.patients)
    return [
        p.replace(id=next(names), ready_min=max(p.ready_min, p.known_min) + ECHO_MINUTES)
        for p in sorted(recent, key=lambda patient: -patient.known_min)[:most]
    ]


def _plan(state: State) -> Outcome:
    """Vehicles head for the scene as soon as they are free, but nobody is loaded in the past."""
    sent = {trip.patient for trip in state.trips}
    patients = [
        p if p.id in sent else p.model_copy(update={"ready_min": max(p.ready_min, state.now)})
        for p in state.known.patients
    ]
    foreseen = state.known.model_copy(update={"patients": (*patients, *_expected(state))})
    return counted_best(foreseen, "survivors", STEPS_EACH, fixed=state.trips).outcome


def _dispatches(state: State) -> Iterator[Hint]:
    """Each vehicle's first ride in the plan, the most urgent first, if it can start now."""
    first_rides = []
    taken: set[str | None] = set()
    for ride in rides_of(_plan(state).trips[len(state.trips) :]):
        if ride[0].vehicle is None or ride[0].vehicle not in taken:
            first_rides.append(ride)
            taken.add(ride[0].vehicle)
    ready = {patient.id: patient for patient in drill.ready(state)}
    startable = [ride for ride in first_rides if all(trip.patient in ready for trip in ride)]
    for ride in sorted(startable, key=lambda ride: urgency(ready[ride[0].patient])):
        found = _sending(state, ride) or _moving(state, ride[0])
        if found:
            yield found
            state = state.after(found.step or Step(at_min=state.now))


def _sending(state: State, ride: Ride[ScoredTrip]) -> Hint | None:
    first, scene = ride[0], scene_of(state.known)
    vehicle = scene.vehicle_of(first)
    if vehicle not in drill.at_hand(state, first.station):
        return None
    board = Board(Request(scene, seconds=60, fixed=state.trips))
    pickup = board.fleet.pickup(scene.patients[first.patient], vehicle, 0)
    leaves = state.now + scene.loading_min(vehicle, len(ride))
    offer = board.offer(pickup._replace(depart_min=leaves), first.hospital)
    if offer is None or offer.hold_min > EPSILON:
        return None
    names, where = [trip.patient for trip in ride], scene.label(first.hospital)
    move = msg("Send {patient} with an ambulance to {hospital}.", patient=names, hospital=where)
    if vehicle:
        move = msg(
            "Send {patient} with {vehicle} to {hospital}.",
            patient=names,
            vehicle=vehicle.id,
            hospital=where,
        )
    step = drill.send(state, names, first.vehicle, first.hospital)
    return Hint(move, _reason(board, offer), step)


def _moving(state: State, trip: ScoredTrip) -> Hint | None:
    for one in whereabouts(state):
        elsewhere = one.station not in (None, trip.station) and one.left_min <= state.now
        if one.vehicle.id == trip.vehicle and elsewhere:
            station = scene_of(state.known).label(trip.station)
            return Hint(
                msg("Send {vehicle} ahead to {station}.", vehicle=trip.vehicle, station=station),
                msg("Patient {patient} waits there.", patient=trip.patient),
                drill.send_ahead(state, [one.vehicle.id], trip.station),
            )
    return None


def _reason(board: Board, offer: Offer) -> str:
    scene, patient, care = board.scene, offer.pickup.patient, board.care_min(offer)
    demands = demands_of(patient)
    sentence = msg("This {triage} is in care there at {time}.")
    if demands:
        sentence = msg("This {triage} who needs {needs} is in care there at {time}.")
    in_care = sentence.fill(
        triage=triage_name(patient.triage), needs=named(demands), time=scene.incident.clock(care)
    )
    nearest = next(board.offers(offer.pickup), offer)
    if nearest.hospital == offer.hospital:
        return joined([in_care, msg("No suitable hospital is nearer.")])
    later = board.care_min(nearest) - care
    if later >= 1:
        why = msg("{hospital} is nearer, but its queue makes care {minutes:.0f} min later.")
    else:
        why = msg("{hospital} is nearer, but its room does more for others, waiting or expected.")
    return joined([in_care, why.fill(hospital=scene.label(nearest.hospital), minutes=later)])


def played_out(state: State, policy: Policy = advice, stop: Event | None = None) -> State:
    """The drill from here to its end, with every move the policy's."""
    idle = 0
    while idle * drill.WAIT_MINUTES <= LONGEST_IDLE_MIN and not (stop and stop.is_set()):
        steps = [one.step for one in policy(state) if one.step]
        if steps:
            state = state.after(*steps)
        sent = any(step.trips and step.keep is None for step in steps)
        if steps and not sent:
            continue
        if drill.is_over(state) and not _can_still_go_wrong(state):
            break
        idle = 0 if steps or drill.next_change(state) else idle + 1
        state = state.at(drill.wait(state).at_min)
    return replace(state, ended=True)


def _can_still_go_wrong(state: State) -> bool:
    last = max((trip.depart_min for trip in drill.loading(state)), default=0)
    return any(state.now < event.at_min <= last for event in state.incident.events)
