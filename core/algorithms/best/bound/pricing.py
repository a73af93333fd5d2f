"""The network's best use at given prices on its limits: a longest path for each vehicle.

Time is the last axis of every sheet, and the inner loops run along it without a branch, so that
the processor does several steps at once. They keep only values. `_follow` finds the choices again
for the few paths that are driven, and must therefore add up the same terms in the same order.
"""

from typing import NamedTuple

import numpy as np

from core.algorithms.best.bound.network import LANDINGS, STARTS, T1_STARTS, Network
from core.algorithms.compiled import helper, lean
from core.algorithms.legs import Floats, Ints

NO_ONE = -1
# The worth of what is not allowed. It is finite, so that sums of it stay comparable.
SHUT = -1e30
REMEMBERED = 40
# A trip of a path is its group, load step, hospital, arrival, care and make.
TRIP_FIELDS = 6


class Sheets(NamedTuple):
    """Working space, each by step.

    `price` and `used` go by line. `charge` is a hospital's price on care, for others and for T1s.
    `cared` is the best worth, net of that, of a group's arrival at a hospital, and `trip` that of
    loading anyone at a station for a hospital. `gain` is the most that a type of vehicle can still
    earn from a station, and `free` from a hospital. Those two never rise with time, and are 0 from
    the last step on for as long again, so that no trip can end outside them. `firsts` keeps each
    start's first trip, as a row of `route`, from the last passes. `wave` is scratch space.
    """

    price: Floats
    used: Floats
    charge: Floats
    cared: Floats
    trip: Floats
    wave: Floats
    gain: Floats
    free: Floats
    route: Ints
    firsts: Ints


def sheets_for(n: Network) -> Sheets:
    groups, steps = n.worth.shape
    makes, stations, hospitals = n.to_free.shape
    lines = (groups + 3 * hospitals, steps + 1)
    return Sheets(
        price=np.zeros(lines),
        used=np.zeros(lines),
        charge=np.zeros((hospitals, 2, steps)),
        cared=np.zeros((groups, hospitals, steps)),
        trip=np.zeros((makes, stations, hospitals, steps)),
        wave=np.zeros(steps),
        gain=np.zeros((len(n.make), stations, 2 * steps)),
        free=np.zeros((len(n.make), hospitals, 2 * steps)),
        route=np.zeros((steps, TRIP_FIELDS), np.int64),
        firsts=np.full((len(n.starts), REMEMBERED, TRIP_FIELDS), NO_ONE),
    )


@helper
def _higher(a: float, b: float) -> float:
    """Unlike `max`, this compiles to one instruction."""
    return a if a > b else b


@helper
def _spread_prices(n: Network, w: Sheets, prices: Floats) -> float:
    """Give each step the sum of the prices of the limits that span it. Returns their income."""
    (groups, steps), limits, income = n.worth.shape, n.limits, 0.0
    w.price[:] = 0.0
    for i in range(len(prices)):
        if prices[i] > 0:
            w.price[limits.line[i], limits.first[i]] += prices[i]
            w.price[limits.line[i], limits.end[i]] -= prices[i]
            income += prices[i] * limits.most[i]
    _add_up(n, w.price)
    for h in range(len(w.charge)):
        for t in range(steps):
            anyone = w.price[groups + 3 * h + STARTS, t]
            t1 = anyone + w.price[groups + 3 * h + T1_STARTS, t]
            w.charge[h, 0, t] = anyone if n.takes[h, 0, t] else -SHUT
            w.charge[h, 1, t] = t1 if n.takes[h, 1, t] else -SHUT
    return income


@helper
def _add_up(n: Network, sheet: Floats) -> None:
    """Running sums along the lines that have a limit. No other line is read as a sum."""
    for line in range(len(sheet)):
        if n.line_from[line] == n.line_from[line + 1]:
            continue
        total = 0.0
        for t in range(sheet.shape[1]):
            total += sheet[line, t]
            sheet[line, t] = total


@helper
def _care(n: Network, w: Sheets) -> None:
    """Care may be held, so an arrival is worth the best start from then on.

    Only the steps from `soonest` up to `lost` are filled in, and only those may be read.
    """
    for g in range(len(n.worth)):
        end = n.lost[g]
        for h in range(w.cared.shape[1]):
            first, best = n.soonest[g, h], SHUT
            worth, cared = n.worth[g, first:end], w.cared[g, h, first:end]
            charge = w.charge[h, int(n.is_t1[g]), first:end]
            for back in range(len(cared)):
                t = np.uint64(len(cared) - 1 - back)
                best = _higher(worth[t] - charge[t], best)
                cared[t] = best


@helper
def _care_step(n: Network, w: Sheets, g: int, h: int, step: int) -> int:
    """The step at which care starts, for an arrival that is worth `cared`."""
    while n.worth[g, step] - w.charge[h, int(n.is_t1[g]), step] < w.cared[g, h, step]:
        if step + 1 == n.lost[g]:
            break
        step += 1
    return step


@helper
def _use(n: Network, w: Sheets, g: int, load: int, h: int, care: int, count: float) -> None:
    """One step late, so that the running sum at a step counts what came before it."""
    line = len(n.worth) + 3 * h
    w.used[g, load + 1] += count
    w.used[line + STARTS, care + 1] += count
    w.used[line + T1_STARTS, care + 1] += count * n.is_t1[g]


@helper
def _may_carry(n: Network, make: int, g: int, h: int) -> bool:
    return bool(n.suits[g, h] and n.carries[make, g])


@helper
def _loads(n: Network, w: Sheets, make: int, s: int, h: int, drive: int, best: Floats) -> None:
    """Fill in by step of loading what the best patient earns who arrives `drive` steps later."""
    steps = n.worth.shape[1]
    last = steps - 1
    for t in range(steps):
        best[t] = SHUT
    for g in n.by_station[n.station_from[s] : n.station_from[s + 1]]:
        if not _may_carry(n, make, g, h):
            continue
        first = n.ready[g]
        end = max(first, n.lost[g] - drive)
        some, price = best[first:end], w.price[g, first:end]
        cared = w.cared[g, h, first + drive : end + drive]
        for t in range(len(some)):
            some[t] = _higher(cared[t] - price[t], some[t])
        if n.lost[g] == steps:  # Later arrivals all fall in the last step.
            some, price = best[end:last], w.price[g, end:last]
            at_last = w.cared[g, h, last]
            for t in range(len(some)):
                some[t] = _higher(at_last - price[t], some[t])


@helper
def _add_riders(n: Network, w: Sheets, make: int, s: int, h: int) -> None:
    """From what one patient earns to what the ride does. A later wave may stay behind."""
    trip, waves = w.trip[make, s, h], n.waves[make, h]
    for t in range(len(trip)):
        trip[t] *= waves[0]
    for wave in range(1, len(waves)):
        if waves[wave]:
            _loads(n, w, make, s, h, n.to_arrive[make, s, h] + wave * n.hour, w.wave)
            for t in range(len(trip)):
                trip[t] += waves[wave] * _higher(w.wave[t], 0.0)


@helper
def _trips(n: Network, w: Sheets, make: int) -> None:
    """What the best load earns, for each station, hospital and step of loading."""
    groups, steps = n.worth.shape
    last = steps - 1
    for s in range(w.trip.shape[1]):
        # A patient who adds nothing may be the excuse for a short cut.
        empty = 0.0 if n.detours[s] else SHUT
        for h in range(w.trip.shape[2]):
            trip, drive = w.trip[make, s, h], n.to_arrive[make, s, h]
            _loads(n, w, make, s, h, drive, trip)
            if n.riders[make] > 1:
                _add_riders(n, w, make, s, h)
            if n.flies[make]:
                for t in range(last):
                    trip[t] -= w.price[groups + 3 * h + LANDINGS, min(last, t + drive)]
            is_open = n.is_open[h]
            for t in range(steps):
                trip[t] = _higher(trip[t], empty) if is_open[t] else SHUT


@helper
def _paths(n: Network, w: Sheets, v: int) -> None:
    """Backwards in blocks no longer than the shortest trip, so that each needs only later ones."""
    make, end = n.make[v], n.worth.shape[1] - 1
    _, stations, hospitals = n.to_free.shape
    gain, free = w.gain[v], w.free[v]
    while end > 0:
        first = max(0, end - n.shortest[make])
        start, size = np.uint64(first), np.uint64(end - first)  # Unsigned indices need no check.
        for s in range(stations):
            for t in range(size):
                gain[s, start + t] = SHUT
            for ride in range(len(n.riders)):
                if not n.drives[v, ride]:
                    continue
                trip = w.trip[ride]
                for h in range(hospitals):
                    if n.may_go[v, h]:
                        done = np.uint64(first + n.to_free[ride, s, h])
                        for t in range(size):
                            value = trip[s, h, start + t] + free[h, done + t]
                            gain[s, start + t] = _higher(value, gain[s, start + t])
            best = gain[s, end]
            for step in range(end - 1, first - 1, -1):  # A vehicle may wait.
                if n.works[v, step]:
                    best = _higher(gain[s, step], best)
                gain[s, step] = best
        for h in range(hospitals):
            for t in range(size):
                free[h, start + t] = 0.0
            for s in range(stations):
                there = np.uint64(first + n.to_fetch[make, s, h])
                for t in range(size):
                    free[h, start + t] = _higher(gain[s, there + t], free[h, start + t])
        end = first


@helper
def _best_trip(n: Network, w: Sheets, v: int, s: int, t: int) -> tuple[int, int]:
    """Its make and its hospital."""
    best, chosen, target = SHUT, n.make[v], 0
    for make in range(len(n.riders)):
        if not n.drives[v, make]:
            continue
        for h in range(n.to_free.shape[2]):
            value = w.trip[make, s, h, t] + w.free[v, h, t + n.to_free[make, s, h]]
            if value > best and n.may_go[v, h]:
                best, chosen, target = value, make, h
    return chosen, target


@helper
def _best_load(n: Network, w: Sheets, make: int, s: int, h: int, t: int, arrive: int) -> int:
    if n.detours[s] and w.trip[make, s, h, t] <= 0:
        return NO_ONE
    best, taken = SHUT, NO_ONE
    for g in n.by_station[n.station_from[s] : n.station_from[s + 1]]:
        if _may_carry(n, make, g, h) and n.ready[g] <= t and arrive < n.lost[g]:
            value = w.cared[g, h, arrive] - w.price[g, t]
            if value > best:
                best, taken = value, g
    return taken


@helper
def _follow(n: Network, w: Sheets, v: int, s: int, t: int) -> int:
    """Write a best path into `route`, and count its trips.

    Every trip takes at least one step, so the path ends and fits.
    """
    last, count = n.worth.shape[1] - 1, 0
    while w.gain[v, s, t] > 0:
        if w.gain[v, s, t] == w.gain[v, s, t + 1]:
            t += 1
            continue
        make, h = _best_trip(n, w, v, s, t)
        arrive = min(last, t + n.to_arrive[make, s, h])
        g = _best_load(n, w, make, s, h, t, arrive)
        if g != NO_ONE:
            row = w.route[count]
            row[0], row[1], row[2], row[3], row[4] = g, t, h, arrive, _care_step(n, w, g, h, arrive)
            row[5] = make
            count += 1
        free, best = min(last, t + n.to_free[make, s, h]), -1.0
        for other in range(n.to_free.shape[1]):
            there = min(last, free + n.to_fetch[make, other, h])
            if w.gain[v, other, there] > best:
                best, s, t = w.gain[v, other, there], other, there
    return count


@helper
def _use_ride(n: Network, w: Sheets, trip: Ints, count: int) -> None:
    """Count a trip of `route` for so many vehicles, with each wave that earns something."""
    g, load, h, arrive, care, make = trip[0], trip[1], trip[2], trip[3], trip[4], trip[5]
    waves, last = n.waves[make, h], n.worth.shape[1] - 1
    _use(n, w, g, load, h, care, float(count * waves[0]))
    w.used[len(n.worth) + 3 * h + LANDINGS, arrive + 1] += count * n.flies[make]
    for wave in range(1, len(waves)):
        if not waves[wave]:
            return
        later = min(last, arrive + wave * n.hour)
        g = _best_load(n, w, make, n.station[g], h, load, later)
        if g == NO_ONE or w.cared[g, h, later] <= w.price[g, load]:
            return
        _use(n, w, g, load, h, _care_step(n, w, g, h, later), float(count * waves[wave]))


@helper
def _without_vehicles(n: Network, w: Sheets) -> float:
    """The trips of fresh ambulances and those under way, each at its best."""
    last, total = n.worth.shape[1] - 1, 0.0
    best, load, target, t = 0.0, 0, 0, last
    # A group's rows are in order of time, so one sweep backwards serves them all.
    for i in range(len(n.solo) - 1, -1, -1):
        g, first, count = n.solo[i, 0], n.solo[i, 1], n.solo[i, 2]
        if i + 1 == len(n.solo) or n.solo[i + 1, 0] != g:
            best, t = 0.0, n.lost[g] - 1
        while t >= first:
            for h in range(n.to_free.shape[2]):
                arrive = min(last, t + n.to_arrive[0, n.station[g], h])
                if arrive < n.lost[g] and n.suits[g, h] and n.is_open[h, t]:
                    value = w.cared[g, h, arrive] - w.price[g, t]
                    if value > best:
                        best, load, target = value, t, h
            t -= 1
        if best > 0:
            arrive = min(last, load + n.to_arrive[0, n.station[g], target])
            _use(n, w, g, load, target, _care_step(n, w, g, target, arrive), float(count))
            total += count * best
    for i in range(len(n.fixed)):
        g, h, arrive = n.fixed[i, 0], n.fixed[i, 1], n.fixed[i, 2]
        if arrive < n.lost[g] and w.cared[g, h, arrive] > w.price[g, last]:
            _use(n, w, g, last, h, _care_step(n, w, g, h, arrive), 1.0)
            total += w.cared[g, h, arrive] - w.price[g, last]
    return total


@helper
def _all_paths(n: Network, w: Sheets) -> None:
    for make in range(len(n.flies)):
        for v in range(len(n.make)):
            if n.drives[v, make]:
                _trips(n, w, make)
                break
    for v in range(len(n.make)):
        _paths(n, w, v)


@lean
def price_out(n: Network, w: Sheets, prices: Floats, excess: Floats, turn: int) -> float:
    """A bound on every plan, for any prices of 0 or more. Fills in how far each limit is passed.

    A plan within the limits pays no more than their income, and no vehicle of it nets more than
    its best path. So the income and the best paths together are at least its worth.
    """
    limits = n.limits
    w.used[:] = 0.0
    total = _spread_prices(n, w, prices)
    _care(n, w)
    _all_paths(n, w)
    total += _without_vehicles(n, w)
    for i in range(len(n.starts)):
        v, count, first = n.starts[i, 0], n.starts[i, 1], 0
        for s in range(n.start_steps.shape[1]):
            if w.gain[v, s, n.start_steps[i, s]] > w.gain[v, first, n.start_steps[i, first]]:
                first = s
        total += count * w.gain[v, first, n.start_steps[i, first]]
        stops = _follow(n, w, v, first, n.start_steps[i, first])
        for field in range(w.route.shape[1]):
            w.firsts[i, turn % REMEMBERED, field] = w.route[0, field] if stops else NO_ONE
        for stop in range(stops):
            _use_ride(n, w, w.route[stop], count)
    _add_up(n, w.used)
    for i in range(len(prices)):
        line = np.uint64(limits.line[i])
        within = w.used[line, np.uint64(limits.end[i])] - w.used[line, np.uint64(limits.first[i])]
        excess[i] = within - limits.most[i]
    return total
