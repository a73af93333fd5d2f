"""The search's own copy of rules 1 to 3: when each trip of a route departs and arrives.

It is a copy for speed, the helipad rule included. tests/core/algorithms/test_best.py ties it to the
referee.
"""

import numpy as np

from core.algorithms.best.search.arrays import NOBODY, Layout, Rows
from core.algorithms.compiled import helper
from core.model import EPSILON, HOUR

# Rows of `Layout.work` and `Layout.times`.
MOVED, TOUCHED, QUEUE = 0, 1, 2
STARTS, T1_STARTS, LANDED_MIN = 0, 1, 2


@helper
def touch(x: Layout, h: int) -> None:
    """Note that this hospital's queue must be played again."""
    rules = x.rules[0]
    if h != NOBODY and x.wards[h].stamp != rules.stamp:
        x.wards[h].stamp = rules.stamp
        x.work[TOUCHED, rules.touched] = h
        rules.touched += 1


@helper
def relist(x: Layout, p: int) -> None:
    """Move a patient to the list of the hospital that they now go to."""
    person = x.people[p]
    if person.listed == person.hospital:
        return
    if person.listed != NOBODY:
        x.wards[person.listed].count -= 1
        if person.previous_here == NOBODY:
            x.wards[person.listed].head = person.next_here
        else:
            x.people[person.previous_here].next_here = person.next_here
        if person.next_here != NOBODY:
            x.people[person.next_here].previous_here = person.previous_here
    person.listed = person.hospital
    if person.listed != NOBODY:
        ward = x.wards[person.listed]
        person.previous_here, person.next_here = NOBODY, ward.head
        if ward.head != NOBODY:
            x.people[ward.head].previous_here = p
        ward.head = p
        ward.count += 1


@helper
def arrives(x: Layout, p: int, minute: float) -> None:
    """Record an arrival, so that it can be taken back: a step keeps only the first old value."""
    person, rules = x.people[p], x.rules[0]
    if person.arrive == minute and person.listed == person.hospital:
        return
    if person.stamp != rules.stamp:
        person.stamp, person.old_arrive = rules.stamp, person.arrive
        x.work[MOVED, rules.moved] = p
        rules.moved += 1
    person.arrive = minute
    touch(x, person.listed)
    touch(x, person.hospital)
    relist(x, p)


@helper
def _available(states: Rows, state: int, end: int, minute: float) -> float:
    """The first moment from `minute` on in this history, or infinity."""
    while state + 1 < end and states[state + 1].from_min <= minute + EPSILON:
        state += 1
    while state < end and not states[state].available:
        state += 1
    return max(minute, states[state].from_min) if state < end else np.inf


@helper
def _may_ride(x: Layout, p: int) -> bool:
    """Whether the patient's vehicle may take them, and their hospital suits them."""
    person = x.people[p]
    taken = (x.fleet[person.vehicle].carries >> person.rank) & 1
    return bool(taken and x.suits[person.need, person.hospital])


@helper
def rides_along(x: Layout, p: int, q: int) -> bool:
    """Whether `q`, next on the route, shares the ride of `p` if there is a seat."""
    if q == NOBODY:
        return False
    a, b = x.people[p], x.people[q]
    together = a.station == b.station and a.hospital == b.hospital
    return bool(b.joins and together and a.rank and b.rank and _may_ride(x, q))


@helper
def _departure(x: Layout, v: int, earliest: float) -> float:
    """Of the vehicle's next ride, with the vehicle available and the hospital open."""
    vehicle = x.fleet[v]
    person = x.people[vehicle.p]
    ward = x.wards[person.hospital]
    vehicle.riders, ready, last = 1, person.ready, vehicle.p
    while vehicle.riders < vehicle.seats and rides_along(x, last, x.people[last].next):
        last = x.people[last].next
        vehicle.riders, ready = vehicle.riders + 1, max(ready, x.people[last].ready)
    if not x.may_go[vehicle.rule, person.hospital] or (vehicle.kind and not ward.landings):
        return np.inf
    if not _may_ride(x, vehicle.p):
        return np.inf
    there = vehicle.at_min + x.fetch[vehicle.kind, person.station, vehicle.at]
    depart: float = max(earliest, max(there, ready) + vehicle.riders * vehicle.load_min)
    # Each turn moves on to a later state of one of the two histories, so this ends.
    while depart < np.inf:
        opens = _available(x.states, ward.state, ward.end_state, depart)
        depart = _available(x.states, vehicle.state, vehicle.end_state, opens)
        if depart == opens:
            break
    return depart


@helper
def _drive(x: Layout, v: int, depart: float) -> None:
    """The ride that `_departure` has last counted for this vehicle."""
    vehicle, rules = x.fleet[v], x.rules[0]
    person = x.people[vehicle.p]
    arrive = depart + x.carry[vehicle.kind, person.station, person.hospital]
    for seat in range(vehicle.riders):
        rider = x.people[vehicle.p]
        rider.depart, rider.seat = depart, seat
        arrives(x, vehicle.p, arrive)
        vehicle.p = rider.next
    if not vehicle.fresh:
        vehicle.at = rules.first_hospital + person.hospital
        vehicle.at_min = arrive + vehicle.handover_min


@helper
def drive_route(x: Layout, v: int) -> None:
    """Helicopters share helipads, so a change to one of their routes replays them all."""
    helicopters = x.rules[0].helicopters
    for one in range(0 if v < helicopters else v, max(helicopters, v + 1)):
        vehicle = x.fleet[one]
        vehicle.p, vehicle.at, vehicle.at_min = vehicle.first, vehicle.place, vehicle.free_min
    if v >= helicopters:
        while x.fleet[v].p != NOBODY:
            _drive(x, v, _departure(x, v, 0.0))
        return
    # The first `landed` entries of QUEUE and LANDED_MIN are the landings so far. The helicopter
    # that could land first goes next, so a landing never delays one that is already counted.
    landed = 0
    for p in range(x.rules[0].fixed):
        if x.people[p].landing:
            x.work[QUEUE, landed], x.times[LANDED_MIN, landed] = (
                x.people[p].hospital,
                x.people[p].arrive,
            )
            landed += 1
    while True:
        v, depart, arrive = NOBODY, np.inf, np.inf
        for one in range(helicopters):
            if x.fleet[one].p != NOBODY:
                person, leaves = x.people[x.fleet[one].p], _departure(x, one, 0.0)
                lands = leaves + x.carry[1, person.station, person.hospital]
                if v == NOBODY or lands < arrive:
                    v, depart, arrive = one, leaves, lands
        if v == NOBODY:
            return
        person = x.people[x.fleet[v].p]
        flight = x.carry[1, person.station, person.hospital]
        while depart < np.inf:
            recent, oldest = 0, np.inf
            for i in range(landed):
                minute = x.times[LANDED_MIN, i]
                if (
                    x.work[QUEUE, i] == person.hospital
                    and minute > depart + flight - HOUR + EPSILON
                ):
                    recent, oldest = recent + 1, min(oldest, minute)
            if recent < x.wards[person.hospital].landings:
                break
            depart = _departure(x, v, oldest + HOUR - flight)
        x.work[QUEUE, landed], x.times[LANDED_MIN, landed] = person.hospital, depart + flight
        landed += 1
        _drive(x, v, depart)
