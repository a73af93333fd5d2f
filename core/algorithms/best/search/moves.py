"""Simulated annealing's steps. Each is a few edits to the plan, tried and perhaps taken back.

Between steps the layout is as `evaluate` would leave it in all that a step reads: each patient is
on one route and one hospital's list or on neither, `ideal` is the worth of care on arrival, and
`loss` is what a hospital's queue takes from that. The plan is worth all `ideal`, less all `loss`
and the rivalry. `depart`, `seat` and `care` may be stale, so call `evaluate` before reading them.

A move changes the plan only through `_edit`, which logs the old value, and names each route that
it changes. No move checks a rule: an impossible trip never arrives, and pays the penalty.
"""

import math

from core.algorithms.best.search.arrays import NOBODY, Layout
from core.algorithms.best.search.queues import rivalry, value_at, ward_loss
from core.algorithms.best.search.routes import (
    MOVED,
    TOUCHED,
    arrives,
    drive_route,
    relist,
    rides_along,
    touch,
)
from core.algorithms.compiled import helper, lean

# Rows of `Layout.work`: the edits of one step, each as what, whose and the old value; and the
# vehicles whose route changed. Entry 0 of WHAT and of ROUTES is their number.
WHAT, WHOSE, OLD, ROUTES = 3, 4, 5, 6
VEHICLE, NEXT, HOSPITAL, AFTER, FIRST, JOINS = 0.0, 1.0, 2.0, 3.0, 4.0, 5.0
MOST_TOGETHER = 30
JOINED = 1


@helper
def _chance(x: Layout) -> float:
    """A linear congruential generator; its state is the layout's, so that each thread has one."""
    rules = x.rules[0]
    rules.random = rules.random * 6364136223846793005 + 1442695040888963407
    return float((rules.random >> 16) & (2**47 - 1)) / 2**47


@helper
def _early(x: Layout, count: int) -> int:
    """A place in a list of `count`, the first few far likelier than the last."""
    return min(count - 1, int(3 * ((count / 3 + 1) ** _chance(x) - 1)))


@helper
def _write(x: Layout, what: float, whose: int, value: int) -> int:
    """Returns the old value. `what` is a float, as numba compiles a copy for each whole literal."""
    if what == FIRST:
        old, x.fleet[whose].first = x.fleet[whose].first, value
        return int(old)
    person = x.people[whose]
    if what == VEHICLE:
        old, person.vehicle = person.vehicle, value
    elif what == NEXT:
        old, person.next = person.next, value
    elif what == HOSPITAL:
        old, person.hospital = person.hospital, value
    elif what == JOINS:
        old, person.joins = person.joins, value
    else:
        old, person.after = person.after, value
    return int(old)


@helper
def _edit(x: Layout, what: float, whose: int, value: int) -> None:
    """The log has room for one edit a patient and MOST_EDITS more. Nothing checks its end."""
    x.work[WHAT, 0] += 1
    at = x.work[WHAT, 0]
    x.work[WHAT, at], x.work[WHOSE, at], x.work[OLD, at] = (
        what,
        whose,
        _write(x, what, whose, value),
    )


@helper
def _changed(x: Layout, v: int) -> None:
    count = x.work[ROUTES, 0]
    if v != NOBODY and (not count or v != x.work[ROUTES, count]):
        x.work[ROUTES, 0], x.work[ROUTES, count + 1] = count + 1, v


@helper
def _before(x: Layout, p: int) -> int:
    """The patient must be on their vehicle's route, or this would not end."""
    previous, one = NOBODY, x.fleet[x.people[p].vehicle].first
    while one != p:
        previous, one = one, x.people[one].next
    return previous


@helper
def _following(x: Layout, v: int, previous: int) -> int:
    return int(x.fleet[v].first if previous == NOBODY else x.people[previous].next)


@helper
def _link(x: Layout, v: int, previous: int, p: int) -> None:
    _edit(x, FIRST if previous == NOBODY else NEXT, v if previous == NOBODY else previous, p)
    _changed(x, v)


@helper
def _send(x: Layout, p: int, h: int) -> None:
    person = x.people[p]
    if h != NOBODY and not x.suits[person.need, h]:
        h = _some_hospital(x, p)
    if h != person.hospital:
        _edit(x, HOSPITAL, p, h)
        if person.after != NOBODY:
            _edit(x, AFTER, p, int(NOBODY))
        _changed(x, person.vehicle)


@helper
def _some_hospital(x: Layout, p: int) -> int:
    person, rank = x.people[p], _early(x, len(x.wards)) * (_chance(x) < 0.8)
    while rank and not x.suits[person.need, x.near_hospitals[person.need, person.station, rank]]:
        rank //= 4
    return int(x.near_hospitals[person.need, person.station, rank])


@helper
def _place(x: Layout, p: int, v: int, previous: int, h: int) -> None:
    """Put a patient who is on no route behind `previous`, or with no vehicle leave them off."""
    _edit(x, VEHICLE, p, v)
    if v != NOBODY:
        _edit(x, NEXT, p, _following(x, v, previous))
        _link(x, v, previous, p)
    _send(x, p, h if v != NOBODY else v)
    if v == NOBODY:
        arrives(x, p, math.inf)


@helper
def _take_off(x: Layout, p: int) -> None:
    """They keep their `vehicle`, so `_place` must follow in the same step."""
    if x.people[p].vehicle != NOBODY:
        _link(x, x.people[p].vehicle, _before(x, p), x.people[p].next)


@helper
def _swap(x: Layout, p: int, q: int) -> None:
    """Each takes the other's turn, and with it perhaps the other's hospital and ride."""
    a, b = x.people[p], x.people[q]
    if b.vehicle != NOBODY and b.next == p:  # Of two neighbours, p is the first.
        p, q, a, b = q, p, b, a
    v, w, to_a, to_b = a.vehicle, b.vehicle, a.hospital, b.hospital
    if _chance(x) < (0.7 if a.station == b.station else 0.2):
        to_a, to_b = to_b, to_a
        if a.joins != b.joins:
            _edit(x, JOINS, p, b.joins)
            _edit(x, JOINS, q, 1 - b.joins)
    if to_a == NOBODY or _chance(x) < 0.1:
        to_a = _some_hospital(x, p)
    if to_b == NOBODY or _chance(x) < 0.1:
        to_b = _some_hospital(x, q)
    before_p = _before(x, p) if v != NOBODY else v
    before_q = _before(x, q) if w != NOBODY else w
    _take_off(x, p)
    _take_off(x, q)
    _place(x, q, v, before_p, to_b)
    _place(x, p, w, q if before_q == p else before_q, to_a)


@helper
def _relocate(x: Layout, p: int, q: int) -> None:
    """Next to another patient, or anywhere on some vehicle."""
    person, v, previous = x.people[p], x.people[q].vehicle, q
    _take_off(x, p)
    if v == NOBODY or p == q or _chance(x) < 0.4:
        helicopters = x.rules[0].helicopters
        v = int(_chance(x) * (helicopters if helicopters and _chance(x) < 0.3 else len(x.fleet)))
        previous = NOBODY
        while _following(x, v, previous) != NOBODY and _chance(x) < 0.7:
            previous = _following(x, v, previous)
    elif _chance(x) < 0.5:
        previous = _before(x, q)
    anew = person.hospital == NOBODY or _chance(x) < 0.3
    _place(x, p, v, previous, _some_hospital(x, p) if anew else person.hospital)


@helper
def _cross(x: Layout, p: int, q: int) -> None:
    """Two vehicles exchange the rest of their routes, from about the same moment on."""
    v, w = x.people[p].vehicle, x.people[q].vehicle
    before_p, before_q = _before(x, p), NOBODY
    moment = x.people[p].arrive if before_p != NOBODY or _chance(x) < 0.5 else 0.0
    q = x.fleet[w].first
    while q != NOBODY and x.people[q].arrive < moment * (0.7 + 0.4 * _chance(x)):
        before_q, q = q, x.people[q].next
    _link(x, v, before_p, q)
    _link(x, w, before_q, p)
    for one, owner in ((p, w), (q, v)):
        while one != NOBODY:
            _edit(x, VEHICLE, one, owner)
            one = x.people[one].next


@helper
def _redirect(x: Layout, p: int) -> None:
    """Empty this patient's hospital into others, or open one with enough for its minimum."""
    rules, source, target = x.rules[0], x.people[p].hospital, _some_hospital(x, p)
    if _chance(x) < 0.5:
        together = _chance(x) < 0.5
        one = x.wards[source].head if x.wards[source].count <= MOST_TOGETHER else NOBODY
        while one != NOBODY:
            if one >= rules.fixed:
                _send(x, one, target if together else _some_hospital(x, one))
            one = x.people[one].next_here
        return
    for _ in range(min(MOST_TOGETHER, max(2, x.wards[target].minimum - x.wards[target].count))):
        if x.people[p].vehicle == NOBODY:
            _relocate(x, p, p)
        _send(x, p, target)
        p = rules.fixed + int(_chance(x) * (len(x.people) - rules.fixed))


@helper
def _hold(x: Layout, p: int) -> None:
    """Let a later arrival go first, or no longer."""
    person, ahead = x.people[p], NOBODY
    if person.after == NOBODY or _chance(x) < 0.3:
        ahead = person.next_here
        while ahead != NOBODY and x.people[ahead].next_here != NOBODY and _chance(x) < 0.6:
            ahead = x.people[ahead].next_here
    if ahead != person.after:
        _edit(x, AFTER, p, ahead)
        touch(x, person.hospital)


@helper
def _share(x: Layout, p: int, q: int) -> None:
    """Join a ride or leave it, or move a whole ride to another hospital or vehicle."""
    person, other, kind = x.people[p], x.people[q], _chance(x)
    if p != q and other.vehicle != NOBODY and kind < 0.55:
        if x.fleet[other.vehicle].seats > 1 and other.rank and other.station == person.station:
            _take_off(x, p)
            _place(x, p, other.vehicle, q, other.hospital)
            _edit(x, JOINS, p, int(JOINED))
    elif person.vehicle != NOBODY and kind < 0.7:
        _edit(x, JOINS, p, 1 - person.joins)
        _changed(x, person.vehicle)
    elif person.vehicle != NOBODY:
        first = one = x.fleet[person.vehicle].first
        while one != p:
            if not rides_along(x, one, x.people[one].next):
                first = x.people[one].next
            one = x.people[one].next
        h, v, previous = _some_hospital(x, p), int(_chance(x) * len(x.fleet)), int(NOBODY)
        moves = kind > 0.9 and v != person.vehicle
        while moves and _following(x, v, previous) != NOBODY and _chance(x) < 0.7:
            previous = _following(x, v, previous)
        for _ in range(MOST_TOGETHER):
            following = x.people[first].next
            goes_on = rides_along(x, first, following)
            if moves:
                _take_off(x, first)
                _place(x, first, v, previous, x.people[first].hospital)
            else:
                _send(x, first, h)
            if not goes_on:
                break
            previous, first = first, following


@helper
def _propose(x: Layout) -> bool:
    """Make the edits of one step. True if it adds a hold, which must then make a difference."""
    rules, people = x.rules[0], x.people
    waiting = len(people) - rules.fixed
    p = rules.fixed + int(_chance(x) * waiting)
    q = rules.fixed + int(_chance(x) * waiting)
    if x.near_people.shape[0] > 1 and _chance(x) < 0.8:
        reach = x.near_people.shape[1]
        q = x.near_people[
            people[p].station, int(_chance(x) * min(reach, 20 + 8 * _early(x, reach)))
        ]
    a, b, kind = people[p], people[q], _chance(x)
    if rules.unlimited and _chance(x) < 0.6:
        kind *= 0.36
    if rules.shares and a.rank and _chance(x) < 0.35:
        _share(x, p, q)
    elif a.vehicle == NOBODY:
        if kind < 0.6 and b.vehicle != NOBODY:
            _swap(x, p, q)
        else:
            _relocate(x, p, q)
    elif kind < 0.2 or p == q:
        _send(x, p, _some_hospital(x, p))
    elif kind < 0.3 and b.vehicle != NOBODY:
        to_a, to_b = a.hospital, b.hospital
        _send(x, p, to_b)
        _send(x, q, to_a if _chance(x) < 0.6 else _some_hospital(x, q))
    elif kind < 0.34:
        _hold(x, p)
        return bool(a.after != NOBODY)
    elif kind < 0.345:
        _redirect(x, p)
    elif kind < 0.36:
        _take_off(x, p)
        _place(x, p, int(NOBODY), p, p)
    elif kind < 0.7:
        _swap(x, p, q)
    elif kind < 0.85 or b.vehicle in (NOBODY, a.vehicle):
        _relocate(x, p, q)
    else:
        _cross(x, p, q)
    return False


@lean
def anneal(x: Layout, steps: int, temperature: float) -> None:
    """The layout must have been evaluated. A step that loses d stays with chance exp(-d / T)."""
    rules, work = x.rules[0], x.work
    for _ in range(steps):
        # A new stamp unmarks every patient and hospital at once.
        rules.stamp, rules.moved, rules.touched = rules.stamp + 1, 0, 0
        work[WHAT, 0] = work[ROUTES, 0] = 0
        gain = rivalry(x)
        must_matter = _propose(x)
        for i in range(work[ROUTES, 0]):
            drive_route(x, work[ROUTES, i + 1])
        gain -= rivalry(x)
        for i in range(rules.moved):
            person = x.people[work[MOVED, i]]
            person.old_ideal = person.ideal
            person.ideal = value_at(x, work[MOVED, i], person.arrive)
            gain += person.ideal - person.old_ideal
        for i in range(rules.touched):
            gain += x.wards[work[TOUCHED, i]].loss
        # Queues only take away from that gain, so most steps fail before any is played.
        enough = temperature * math.log(1 - _chance(x))
        for i in range(rules.touched):
            if gain >= enough:
                ward = x.wards[work[TOUCHED, i]]
                ward.new_loss = ward_loss(x, work[TOUCHED, i])
                gain -= ward.new_loss
        if gain >= enough and not (must_matter and abs(gain) < 1e-12):
            for i in range(rules.touched):
                x.wards[work[TOUCHED, i]].loss = x.wards[work[TOUCHED, i]].new_loss
            continue
        # Newest first, as a field may have been edited twice. No `loss` has changed yet.
        for i in range(work[WHAT, 0], 0, -1):
            _write(x, float(work[WHAT, i]), work[WHOSE, i], work[OLD, i])
        for i in range(rules.moved):
            person = x.people[work[MOVED, i]]
            person.arrive, person.ideal = person.old_arrive, person.old_ideal
            relist(x, work[MOVED, i])
