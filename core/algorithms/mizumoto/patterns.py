"""DkBFS's inner loop, compiled: play each keep-or-skip pattern out with the baseline.

It is a quick model of the referee. It knows vehicles, levels, beds and hourly limits as they
stand when the block begins, and serves each queue in the order of sending. Its copy of the
survival formula is there for speed; tests/core/algorithms/test_mizumoto.py ties it to the referee.
"""

from typing import NamedTuple

import numpy as np

from core.algorithms.compiled import compiled
from core.algorithms.legs import Flags, Floats, Ints, Legs
from core.model import EPSILON, HOUR

NO_LIMIT = 1 << 40


class Casualties(NamedTuple):
    """The list PL. A row of `curve` is as `core.clinical.survival.curve_terms` gives it."""

    station: Ints
    ready_min: Floats
    is_t1: Flags
    need: Ints
    curve: Floats


class Means(NamedTuple):
    """Vehicles and hospitals. In the hospitals' pairs, 0 counts all patients and 1 the T1s.

    `may_carry` is by class (0 for a T2, 1 for a T1), hospital and vehicle.
    """

    kind: Ints
    returns: Flags
    place: Ints
    free_min: Floats
    load_min: Floats
    handover_min: Floats
    opens_min: Floats
    may_carry: Flags
    nearest: Ints
    suits: Flags
    beds_left: Ints
    per_hour: Ints
    started: Ints
    starts: Floats


@compiled
def best_pattern(
    legs: Legs,
    people: Casualties,
    means: Means,
    rules: tuple[float, float],
    block: tuple[int, int],
    patterns: tuple[int, int],
    so_far: tuple[int, float],
) -> tuple[int, float, int, int]:
    """The best of a range of patterns: rescued, their mean survival, minus wasted trips, itself.

    `block` is its first patient and size; a pattern's highest bit keeps that first patient.
    """
    horizon_min, threshold = rules
    first, size = block
    best = (-1, 0.0, 0, 0)
    for pattern in range(*patterns):
        place, free_min = means.place.copy(), means.free_min.copy()
        beds_left, started = means.beds_left.copy(), means.started.copy()
        (rescued, total), wasted = so_far, 0
        for p in range(first, len(people.station)):
            kept = p < first + size
            if kept and not pattern >> (first + size - 1 - p) & 1:
                continue
            s, limits = people.station[p], 1 + people.is_t1[p]
            vehicle, h, arrive = -1, -1, np.inf
            for h in means.nearest[s]:
                if not means.suits[people.need[p], h]:
                    continue
                if beds_left[h, 0] <= 0 or beds_left[h, limits - 1] <= 0:
                    continue
                for v in range(len(place)):
                    there = free_min[v] + legs.fetch[means.kind[v], s, place[v]]
                    at = max(there, people.ready_min[p]) + legs.carry[means.kind[v], s, h]
                    at += means.load_min[v]
                    if at < arrive and means.may_carry[limits - 1, h, v]:
                        vehicle, arrive = v, at
                if vehicle >= 0:
                    break
            if vehicle < 0:
                continue
            care = max(arrive, means.opens_min[h])
            for c in range(limits):
                if started[h, c] >= means.per_hour[h, c]:
                    care = max(
                        care, means.starts[h, c, started[h, c] - means.per_hour[h, c]] + HOUR
                    )
            minutes = min(horizon_min, max(0.0, care - people.curve[p, 0]))
            if people.curve[p, 2] >= 0:
                chance = max(0.0, people.curve[p, 1] - people.curve[p, 2] * minutes)
            else:
                fall = (minutes / people.curve[p, 3]) ** people.curve[p, 4]
                chance = people.curve[p, 1] / (1 + fall)
            if chance >= threshold - EPSILON:
                rescued, total = rescued + 1, total + chance
            elif kept:
                wasted += 1
            else:
                continue
            if means.returns[vehicle]:
                place[vehicle] = legs.first_hospital + h
                free_min[vehicle] = arrive + means.handover_min[vehicle]
            for c in range(limits):
                beds_left[h, c] -= 1
                if means.per_hour[h, c] < NO_LIMIT:
                    means.starts[h, c, started[h, c]] = care
                    started[h, c] += 1
        found = (rescued, np.rint(1e9 * total / max(1, rescued)), -wasted, pattern)
        if found > best:
            best = found
    return best
