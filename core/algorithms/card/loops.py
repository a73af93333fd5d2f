"""A quick copy of following a card, and a search with it. The referee has the last word.

It leaves out minimums, exclusions, T3s, and events other than a hospital's opening or closing.
"""

from typing import NamedTuple

import numpy as np

from core.algorithms.compiled import compiled
from core.algorithms.legs import Flags, Floats, Ints

NEVER = 1e18
# The columns of `people`, `fleet` and `wards`.
READY, INJURED, START, DECLINE, HALF, STEEPNESS, UNCARED = range(7)
FLIES, SEATS, LOAD, HANDOVER, FRESH = range(5)
HOURLY, T1_HOURLY, BEDS, T1_BEDS, DISCHARGES, OPENS, FROM, UNTIL, LANDINGS = range(9)
T2 = 2
# Where survival does not tell two cards apart, care for more, and sooner, does.
PLACED_WORTH, MINUTE_WORTH = 1e-3, 1e-7


class Futures(NamedTuple):
    """In future f, line k holds `people[f, starts[f, k] : starts[f, k + 1]]`, first ready first.

    `first_there` goes by future, vehicle and station; `carry` and `back` by future, whether the
    vehicle flies, station and hospital. Lines come most urgent first. `may_take` goes by vehicle
    and line.
    """

    weights: Floats
    starts: Ints
    people: Floats
    station: Ints
    column: Ints
    suits: Flags
    fleet: Floats
    may_go: Flags
    may_take: Flags
    wards: Floats
    first_there: Floats
    carry: Floats
    back: Floats
    horizon: float


@compiled
def _worth(people: Floats, p: int, care: float, horizon: float) -> float:
    minutes = min(horizon, max(0.0, care - people[p, INJURED]))
    if people[p, DECLINE] >= 0:
        chance = max(0.0, people[p, START] - people[p, DECLINE] * minutes)
    else:
        chance = people[p, START] / (1 + (minutes / people[p, HALF]) ** people[p, STEEPNESS])
    return float(chance - people[p, UNCARED] + PLACED_WORTH - MINUTE_WORTH * min(care, 5000.0))


@compiled
def _cared(x: Futures, f: int, queues: Ints, sent: Ints, arrive: Floats) -> float:
    """Each hospital's two queues, T1s and others, are in order of arrival."""
    people, wards, total = x.people[f], x.wards, 0.0
    starts, t1_starts = np.empty(len(arrive)), np.empty(len(arrive))
    for h in range(len(wards)):
        t1s, others, room = 0, 0, wards[h, OPENS]
        while t1s < sent[h, 0] or others < sent[h, 1]:
            done = t1s + others
            if done >= wards[h, HOURLY]:
                room = max(room, starts[done - int(wards[h, HOURLY])] + 60)
            if done >= wards[h, BEDS]:
                room = max(room, (done + 1 - wards[h, BEDS]) * 60 / wards[h, DISCHARGES])
            t1_min, other_min = NEVER, NEVER
            if t1s < sent[h, 0]:
                t1_min = max(room, arrive[queues[h, 0, t1s]])
                if t1s >= wards[h, T1_HOURLY]:
                    t1_min = max(t1_min, t1_starts[t1s - int(wards[h, T1_HOURLY])] + 60)
            if others < sent[h, 1]:
                other_min = max(room, arrive[queues[h, 1, others]])
            if t1_min <= other_min:
                p, room = queues[h, 0, t1s], t1_min
                t1_starts[t1s] = room
                t1s += 1
            else:
                p, room = queues[h, 1, others], other_min
                others += 1
            starts[done] = room
            total += _worth(people, p, room, x.horizon)
    return total


@compiled
def played(x: Futures, f: int, tickets: Ints, queues: Ints) -> float:
    """What care adds to the expected survivors of future f. `queues` is room to work in."""
    people, fleet, wards, carry, back = x.people[f], x.fleet, x.wards, x.carry[f], x.back[f]
    station, column, suits, may_go, may_take = x.station, x.column, x.suits, x.may_go, x.may_take
    hospitals, length = len(wards), tickets.shape[1]
    head, end = x.starts[f, :-1].copy(), x.starts[f, 1:]
    there = x.first_there[f].copy()
    first = np.empty(len(fleet))
    for v in range(len(fleet)):
        first[v] = there[v].min()
    used, top = np.zeros((3, length + 1), np.bool_), np.zeros(3, np.int64)
    sent, arrive = np.zeros((hospitals, 2), np.int64), np.empty(len(people))
    landed = np.full(hospitals, -NEVER)
    while True:
        v, minute = 0, NEVER
        for other in range(len(fleet)):
            if first[other] < minute:
                v, minute = other, first[other]
        ready = NEVER
        for k in range(len(head)):
            if head[k] < end[k]:
                ready = min(ready, people[head[k], READY])
        minute = max(minute, ready)
        if minute >= NEVER:
            break

        line, start, next_ready = -1, NEVER, NEVER
        for k in range(len(head)):
            if line >= 0 and column[k] > column[line]:
                break
            if head[k] == end[k] or not may_take[v, k]:
                continue
            own = max(minute, there[v, station[k]])
            next_ready = min(next_ready, people[head[k], READY])
            if people[head[k], READY] <= own and own < start:
                line, start = k, own
        if line < 0:  # Nobody whom this vehicle may carry is ready.
            first[v] = next_ready if next_ready > minute else NEVER
            continue
        c, s, flies = column[line], station[line], int(fleet[v, FLIES])
        depart, queue = start + fleet[v, LOAD], int(c == T2)

        # The first ticket that fits. Past the card's end, the nearest hospital that does.
        h = -1
        for n in range(top[c], length + hospitals):
            if n < length and used[c, n]:
                continue
            to = tickets[c, n] if n < length else n - length
            if (
                suits[line, to]
                and may_go[v, to]
                and wards[to, FROM] <= depart < wards[to, UNTIL]
                and (sent[to, 0] + sent[to, 1] < wards[to, BEDS] or wards[to, DISCHARGES] > 0)
                and (c == T2 or sent[to, 0] < wards[to, T1_BEDS])
                and (not flies or depart + carry[1, s, to] >= landed[to] + wards[to, LANDINGS])
            ):
                h = to
                used[c, min(n, length)] = True
                break
        if h < 0:
            if flies or not may_go[v].all():
                first[v] = minute + 10 if minute < x.horizon else NEVER
            else:
                head[line] += 1
            continue

        aboard = 1
        for n in range(top[c], length if c == T2 and fleet[v, SEATS] > 1 else 0):
            p = head[line] + aboard
            full = sent[h, 0] + sent[h, 1] + aboard >= wards[h, BEDS] and not wards[h, DISCHARGES]
            if aboard >= fleet[v, SEATS] or p >= end[line] or people[p, READY] > start or full:
                break
            if tickets[c, n] == h and not used[c, n]:
                used[c, n] = True
                aboard += 1
        while top[c] < length and used[c, top[c]]:
            top[c] += 1

        comes = start + aboard * fleet[v, LOAD] + carry[flies, s, h]
        for _ in range(aboard):
            arrive[head[line]] = comes
            at = sent[h, queue]
            while at > 0 and arrive[queues[h, queue, at - 1]] > comes:
                queues[h, queue, at] = queues[h, queue, at - 1]
                at -= 1
            queues[h, queue, at] = head[line]
            sent[h, queue] += 1
            head[line] += 1
        if flies:
            landed[h] = comes
        if not fleet[v, FRESH]:
            first[v] = NEVER
            for s in range(there.shape[1]):
                there[v, s] = comes + fleet[v, HANDOVER] + back[flies, s, h]
                first[v] = min(first[v], there[v, s])
    return _cared(x, f, queues, sent, arrive)


@compiled
def _change(row: Ints, length: int, choices: Ints, dice: Floats) -> None:
    """Replace, insert, remove, swap or shift one of the first `length` tickets."""
    kind, at = int(6 * dice[0]), int(length * dice[1])
    # Nearer hospitals are tried more often, and so are shorter shifts.
    hospital = choices[int(len(choices) * dice[2] ** 2)]
    to = min(len(row) - 1, max(0, at + int((2 * dice[3] - 1) ** 3 * length / 2)))
    if to == at:
        to = min(len(row) - 1, at + 1)
    if kind <= 1:
        row[at] = hospital
    elif kind == 4:
        row[at], row[to] = row[to], row[at]
    else:
        if kind == 2:
            at, to = len(row) - 1, at
            row[at] = hospital
        elif kind == 3:
            to = len(row) - 1
        moving, step = row[at], 1 if to > at else -1
        for n in range(at, to, step):
            row[n] = row[n + step]
        row[to] = moving


@compiled
def improve(
    x: Futures,
    tickets: Ints,
    worths: Floats,
    column: int,
    length: int,
    choices: Ints,
    dice: Floats,
    queues: Ints,
) -> None:
    """One change to a column for each row of `dice`, kept unless it loses more than its last die.

    `worths` holds what `played` gives for each future, and is kept up to date.
    """
    count = len(worths)
    tried, before = np.empty(count), tickets[column].copy()
    for roll in dice:
        _change(tickets[column], length, choices, roll)
        same = True
        for n in range(len(before)):
            same = same and before[n] == tickets[column, n]
        if same:
            continue
        gain, squares, kept = 0.0, 0.0, True
        for done in range(1, count + 1):
            f = (int(count * roll[4]) + done) % count
            tried[f] = played(x, f, tickets, queues)
            own = (tried[f] - worths[f]) * x.weights[f]
            gain, squares = gain + own + roll[5], squares + own * own
            # Most changes are plainly bad after a few futures.
            if gain < 0 and (done == count or (done >= 3 and gain * gain > 2 * squares)):
                kept = False
                break
        for n in range(len(before)):
            if kept:
                before[n] = tickets[column, n]
            else:
                tickets[column, n] = before[n]
        for f in range(count if kept else 0):
            worths[f] = tried[f]
