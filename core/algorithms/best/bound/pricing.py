"""The network's best use at given prices on its limits: a longest path for each vehicle."""

from typing import NamedTuple

import numpy as np

from core.algorithms.best.bound.network import LANDINGS, STARTS, T1_STARTS, Network
from core.algorithms.compiled import helper, lean
from core.algorithms.legs import Floats, Ints

WAIT = NO_ONE = -1
SHUT = -1e30


class Sheets(NamedTuple):
    """Working space. `price` and `used` are by line and step; the others end in the step.

    `cared` is the best worth, net of prices, of a group's arrival at a hospital. `gain` is the
    most that a type of vehicle can still earn from a station, by going to `target` with
    `taken`; `free` is the same from a hospital.
    """

    price: Floats
    used: Floats
    cared: Floats
    trip: Floats
    taken: Ints
    gain: Floats
    target: Ints
    free: Floats
    route: Ints


def sheets_for(n: Network) -> Sheets:
    (groups, steps), (makes, stations, hospitals), types = (
        n.worth.shape,
        n.to_free.shape,
        len(n.make),
    )
    lines = (groups + 3 * hospitals, steps + 1)
    return Sheets(
        price=np.zeros(lines),
        used=np.zeros(lines),
        cared=np.zeros((groups, hospitals, steps)),
        trip=np.zeros((makes, steps, stations, hospitals)),
        taken=np.zeros((makes, steps, stations, hospitals), np.int64),
        gain=np.zeros((types, stations, steps)),
        target=np.zeros((types, stations, steps), np.int64),
        free=np.zeros((hospitals, steps)),
        route=np.zeros((steps, 5), np.int64),
    )


@helper
def _net(n: Network, w: Sheets, g: int, h: int, step: int) -> float:
    """The worth of care that starts in this step, less the hospital's prices."""
    line = len(n.worth) + 3 * h
    if not n.takes[h, int(n.is_t1[g]), step]:
        return SHUT
    price = w.price[line + STARTS, step] + n.is_t1[g] * w.price[line + T1_STARTS, step]
    return float(n.worth[g, step] - price)


@helper
def _care_step(n: Network, w: Sheets, g: int, h: int, step: int) -> int:
    while step + 1 < n.worth.shape[1] and _net(n, w, g, h, step) < w.cared[g, h, step]:
        step += 1
    return step


@helper
def _use(n: Network, w: Sheets, g: int, load: int, h: int, care: int, count: float) -> None:
    line = len(n.worth) + 3 * h
    w.used[g, load + 1] += count
    w.used[line + STARTS, care + 1] += count
    w.used[line + T1_STARTS, care + 1] += count * n.is_t1[g]


@helper
def _trips(n: Network, w: Sheets, make: int) -> None:
    """For each step, station and hospital: whom best to take, and what that earns."""
    groups, steps = n.worth.shape
    last, trip, taken = steps - 1, w.trip[make], w.taken[make]
    for t in range(last):
        for s in range(trip.shape[1]):
            for h in range(trip.shape[2]):
                # A patient who is not due adds nothing, but may be the excuse for a short cut.
                trip[t, s, h], taken[t, s, h] = 0.0 if n.detours[s] else SHUT, NO_ONE
    for g in range(groups):
        s = n.station[g]
        for h in range(trip.shape[2]):
            if n.suits[g, h] and (n.takes_t1[make] or not n.is_t1[g]):
                for t in range(n.ready[g], n.until[g]):
                    arrive = min(last, t + n.to_arrive[make, s, h])
                    value = w.cared[g, h, arrive] - w.price[g, t]
                    value -= n.flies[make] * w.price[groups + 3 * h + LANDINGS, arrive]
                    if value > trip[t, s, h]:
                        trip[t, s, h], taken[t, s, h] = value, g


@helper
def _paths(n: Network, w: Sheets, v: int) -> None:
    make, last, gain = n.make[v], n.worth.shape[1] - 1, w.gain[v]
    _, stations, hospitals = n.to_free.shape
    for t in range(last - 1, -1, -1):
        for s in range(stations):
            best, target = gain[s, t + 1], WAIT
            for h in range(hospitals * n.works[v, t]):
                value = w.trip[make, t, s, h] + w.free[h, min(last, t + n.to_free[make, s, h])]
                if value > best and n.may_go[v, h] and n.is_open[h, t]:
                    best, target = value, h
            gain[s, t], w.target[v, s, t] = best, target
        for h in range(hospitals):
            best = 0.0
            for s in range(stations):
                best = max(best, gain[s, min(last, t + n.to_fetch[make, s, h])])
            w.free[h, t] = best


@lean
def follow(n: Network, w: Sheets, v: int, s: int, t: int) -> int:
    """Write a best path into `route` as group, load step, hospital, arrival and care; count it."""
    make, last, count = n.make[v], n.worth.shape[1] - 1, 0
    while w.gain[v, s, t] > 0:
        h = w.target[v, s, t]
        if h == WAIT:
            t += 1
            continue
        g, arrive = w.taken[make, t, s, h], min(last, t + n.to_arrive[make, s, h])
        if g != NO_ONE:
            row = w.route[count]
            row[0], row[1], row[2], row[3], row[4] = g, t, h, arrive, _care_step(n, w, g, h, arrive)
            count += 1
        free, best = min(last, t + n.to_free[make, s, h]), -1.0
        for other in range(n.to_free.shape[1]):
            there = min(last, free + n.to_fetch[make, other, h])
            if w.gain[v, other, there] > best:
                best, s, t = w.gain[v, other, there], other, there
    return count


@helper
def _without_vehicles(n: Network, w: Sheets) -> float:
    last, total = n.worth.shape[1] - 1, 0.0
    i, best, load, target, t = len(n.solo) - 1, 0.0, 0, 0, last
    while i >= 0:  # A group's rows are in order of time, so one sweep backwards serves them all.
        g, first, count = n.solo[i, 0], n.solo[i, 1], n.solo[i, 2]
        if i + 1 == len(n.solo) or n.solo[i + 1, 0] != g:
            best, t = 0.0, last
        while t >= first:
            for h in range(n.to_free.shape[2]):
                arrive = min(last, t + n.to_arrive[0, n.station[g], h])
                value = w.cared[g, h, arrive] - w.price[g, t]
                if value > best and n.suits[g, h] and n.is_open[h, t]:
                    best, load, target = value, t, h
            t -= 1
        if best > 0:
            arrive = min(last, load + n.to_arrive[0, n.station[g], target])
            _use(n, w, g, load, target, _care_step(n, w, g, target, arrive), float(count))
            total += count * best
        i -= 1
    for i in range(len(n.fixed)):
        g, h, arrive = n.fixed[i, 0], n.fixed[i, 1], n.fixed[i, 2]
        if w.cared[g, h, arrive] > w.price[g, last]:
            _use(n, w, g, last, h, _care_step(n, w, g, h, arrive), 1.0)
            total += w.cared[g, h, arrive] - w.price[g, last]
    return total


@lean
def price_out(n: Network, w: Sheets, prices: Floats, excess: Floats) -> float:
    """A bound on every plan, for any prices of 0 or more. Fills in how far each limit is passed."""
    (groups, steps), limits, total = n.worth.shape, n.limits, 0.0
    for line in range(len(w.price)):
        for t in range(steps + 1):
            w.price[line, t] = w.used[line, t] = 0.0
    for i in range(len(prices)):
        w.price[limits.line[i], limits.first[i]] += prices[i]
        w.price[limits.line[i], limits.end[i]] -= prices[i]
        total += prices[i] * limits.most[i]
    for line in range(len(w.price)):
        for t in range(steps):
            w.price[line, t + 1] += w.price[line, t]
    for g in range(groups):
        for h in range(w.cared.shape[1]):
            best = SHUT
            for t in range(steps - 1, -1, -1):
                best = w.cared[g, h, t] = max(best, _net(n, w, g, h, t))

    total += _without_vehicles(n, w)
    for make in range(len(n.flies)):
        priced = False
        for v in range(len(n.make)):
            if n.make[v] == make:
                if not priced:
                    _trips(n, w, make)
                    priced = True
                _paths(n, w, v)
    for i in range(len(n.starts)):
        v, count, first = n.starts[i, 0], n.starts[i, 1], 0
        for s in range(n.start_steps.shape[1]):
            if w.gain[v, s, n.start_steps[i, s]] > w.gain[v, first, n.start_steps[i, first]]:
                first = s
        total += count * w.gain[v, first, n.start_steps[i, first]]
        for stop in range(follow(n, w, v, first, n.start_steps[i, first])):
            row = w.route[stop]
            _use(n, w, row[0], row[1], row[2], row[4], float(count))
            w.used[groups + 3 * row[2] + LANDINGS, row[3] + 1] += count * n.flies[n.make[v]]

    for line in range(len(w.used)):
        for t in range(steps):
            w.used[line, t + 1] += w.used[line, t]
    for i in range(len(prices)):
        line = limits.line[i]
        excess[i] = w.used[line, limits.end[i]] - w.used[line, limits.first[i]] - limits.most[i]
    return total
