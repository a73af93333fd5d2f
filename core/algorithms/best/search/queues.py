"""The search's own copy of rules 4 and 5: one hospital's queue, and what its care is worth.

It is a copy for speed, survival included.
tests/core/algorithms/test_best.py ties it to the referee.
"""

import numpy as np

from core.algorithms.best.search.arrays import IN_TIME, NOBODY, PLACING, RESCUED, TIME, Layout
from core.algorithms.best.search.routes import QUEUE, STARTS, T1_STARTS, drive_route, relist
from core.algorithms.compiled import helper, lean
from core.model import EPSILON, HOUR


@helper
def value_at(x: Layout, p: int, care: float) -> float:
    """The goal, and then by `tie` what breaks its ties."""
    person, rules = x.people[p], x.rules[0]
    if care == np.inf:
        return 0.0 if person.may_miss or person.hospital == NOBODY else -float(rules.penalty)
    minutes = max(0.0, care + person.transfer - person.injured)
    if rules.goal == TIME:
        return float(person.weight * (rules.prize_min - minutes))
    capped = min(minutes, rules.horizon_min)
    if person.decline >= 0:
        chance = max(0.0, person.start - person.decline * capped)
    else:
        chance = person.start / (1 + (capped / person.half_min) ** person.steepness)
    if rules.goal == RESCUED:
        in_time = person.scored * (chance >= rules.threshold - EPSILON)
        return float(in_time * (1 + rules.tie * chance))
    soon = PLACING * (person.weight > 0) * (1 + HOUR / (HOUR + minutes))
    gain = chance - person.uncared
    if rules.goal == IN_TIME:
        gain = (minutes <= person.deadline + EPSILON) + rules.tie * gain
        soon *= rules.tie
    return float(person.scored * gain + soon)


@helper
def _line_up(x: Layout, h: int) -> None:
    """Sort by arrival. The list keeps that order, which makes the next sort quick."""
    people, queue = x.people, x.work[QUEUE]
    p, count = x.wards[h].head, 0
    while p != NOBODY:
        i, minute = count, people[p].arrive
        while i and (
            people[queue[i - 1]].arrive > minute + EPSILON
            or (people[queue[i - 1]].arrive >= minute - EPSILON and queue[i - 1] > p)
        ):
            queue[i] = queue[i - 1]
            i -= 1
        queue[i], people[p].care = p, np.inf
        p, count = people[p].next_here, count + 1
    x.wards[h].head = queue[0]
    for i in range(count):
        people[queue[i]].previous_here = queue[i - 1] if i else NOBODY
        people[queue[i]].next_here = queue[i + 1] if i + 1 < count else NOBODY


@helper
def _hourly_room(x: Layout, row: int, started: int, limit: int) -> float:
    """When the next care may start: an hour after the start that lies `limit` back."""
    if started < limit:
        return -np.inf
    return float(x.times[row, started - limit]) + HOUR if limit else np.inf


@helper
def _play_queue(x: Layout, h: int) -> None:
    """Give `care` to those in QUEUE, as `_line_up` left it. Who never fits keeps infinity.

    All before `first` have care, and STARTS and T1_STARTS hold the starts so far in order. Each
    turn starts one patient, or moves `minute` on to the next moment at which anything changes.
    """
    people, queue, ward = x.people, x.work[QUEUE], x.wards[h]
    first, started, t1s, state = 0, 0, 0, ward.state
    minute = max(people[queue[0]].arrive, ward.opens)
    while first < ward.count and minute < np.inf:
        while state + 1 < ward.end_state and x.states[state + 1].from_min <= minute + EPSILON:
            state += 1
        limits = x.states[state]
        coming = x.states[state + 1].from_min if state + 1 < ward.end_state else np.inf
        room = _hourly_room(x, STARTS, started, limits.total_per_hour)
        if started >= limits.beds:
            room = max(room, (started + 1 - limits.beds) * HOUR / ward.discharges)
        if room > minute + EPSILON:
            minute = min(room, coming)
            continue
        t1_room = np.inf
        if t1s < limits.t1_beds:
            t1_room = _hourly_room(x, T1_STARTS, t1s, limits.t1_per_hour)
        chosen = NOBODY
        for i in range(first, ward.count):
            person = people[queue[i]]
            if person.care < np.inf:
                continue
            if person.arrive > minute + EPSILON:
                coming = min(coming, person.arrive)
                break
            allowed = person.hold if person.rank else max(person.hold, t1_room)
            if allowed > minute + EPSILON:
                coming = min(coming, allowed)
                continue
            if person.after != NOBODY:
                ahead = people[person.after]
                if ahead.listed == h and ahead.care == np.inf:
                    continue
            if chosen == NOBODY or person.rank < people[chosen].rank:
                chosen = queue[i]
                if not person.rank:
                    break
        if chosen == NOBODY:
            minute = coming
            continue
        people[chosen].care = x.times[STARTS, started] = minute
        started += 1
        if not people[chosen].rank:
            x.times[T1_STARTS, t1s] = minute
            t1s += 1
        while first < ward.count and people[queue[first]].care < np.inf:
            first += 1


@helper
def ward_loss(x: Layout, h: int) -> float:
    """What queueing here costs, against each patient's `ideal` of care on arrival."""
    ward = x.wards[h]
    if not ward.count:
        return 0.0
    loss: float = x.rules[0].penalty * max(0, ward.minimum - ward.count)
    if ward.count > ward.no_queue:  # So few reach none of its limits, whenever they come.
        _line_up(x, h)
        _play_queue(x, h)
        for i in range(ward.count):
            person = x.people[x.work[QUEUE, i]]
            if person.care > max(person.arrive, person.hold):
                loss += person.ideal - value_at(x, x.work[QUEUE, i], person.care)
    return loss


@helper
def rivalry(x: Layout) -> float:
    """What it costs that hospitals which exclude each other are both in use."""
    cost = 0.0
    for i in range(len(x.rivals)):
        cost += x.rules[0].penalty * min(
            x.wards[x.rivals[i, 0]].count, x.wards[x.rivals[i, 1]].count
        )
    return cost


@lean
def evaluate(x: Layout) -> float:
    """Work out the whole plan afresh."""
    rules = x.rules[0]
    rules.stamp, rules.moved, rules.touched = rules.stamp + 1, 0, 0
    for p in range(len(x.people)):
        relist(x, p)
    for v in range(max(0, rules.helicopters - 1), len(x.fleet)):
        drive_route(x, v)
    total = -rivalry(x)
    for p in range(len(x.people)):
        person = x.people[p]
        person.care = max(person.arrive, person.hold)
        person.ideal = value_at(x, p, person.care)
        total += person.ideal
    for h in range(len(x.wards)):
        x.wards[h].loss = ward_loss(x, h)
        total -= x.wards[h].loss
    return total
