"""Placing a fleet by one of the models, with the moves between its periods."""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from threading import Event
from typing import Any, NamedTuple

import numpy as np

from core.algorithms.legs import Floats, Ints
from core.algorithms.solver import SECONDS, SEED
from core.coverage import cover_models, median
from core.coverage.cover_models import Gains, Solved
from core.coverage.models import BY_DRIVE, CHOICES, MODELS, is_local
from core.coverage.problem import Coverage
from core.coverage.region import Region
from core.model import InputError
from core.model.errors import quoted
from core.text import msg

Clock = Callable[[], float]
# The rest of the time limit is left for working out the figures.
_SOLVING_SHARE = 0.95
_ALMOST_ALWAYS_BUSY = 0.99
_MOST_NAMED = 6


class Move(NamedTuple):
    """Between bases by number."""

    origin: int
    destination: int
    vehicles: int
    minutes: float


@dataclass(frozen=True)
class Placed:
    """One period. `moves` lead into it from the one before."""

    placement: Ints
    coverage: float
    mean_response_min: float | None
    moves: list[Move]


@dataclass(frozen=True)
class Cover:
    """`gap` is the share by which the model's objective could still be better, where known."""

    model: str
    periods: list[Placed]
    proven: bool
    gap: float | None
    notes: list[str]
    seconds: float

    def to_dict(self, problem: Coverage) -> dict[str, Any]:
        """The public JSON, with bases by id. A base without ambulances is left out."""
        ids = [base.id for base in problem.bases]
        pairs = list(zip(problem.periods, self.periods, strict=True))
        periods = [
            {
                "name": period.name,
                "placement": {
                    ids[j]: int(placed.placement[j]) for j in np.flatnonzero(placed.placement)
                },
                "expected_coverage": placed.coverage,
                "mean_response_min": placed.mean_response_min,
            }
            for period, placed in pairs
        ]
        moves = [
            {"period": period.name, "from": ids[a], "to": ids[b], "vehicles": n, "minutes": minutes}
            for period, placed in pairs
            for a, b, n, minutes in placed.moves
        ]
        own = {name: getattr(self, name) for name in ("model", "proven", "gap", "notes", "seconds")}
        return own | {"periods": periods, "moves": moves}


def countdown(seconds: float, stop: Event | None = None) -> Clock:
    """A clock that starts now and gives the seconds left: 0 at the end, or after `stop`."""
    end = time.monotonic() + seconds

    def seconds_left() -> float:
        if stop and stop.is_set():
            return 0.0
        return max(0.0, end - time.monotonic())

    return seconds_left


def cover(
    problem: Coverage, model: str, seconds: float = 60, seed: int = 0, stop: Event | None = None
) -> Cover:
    """Place the fleet by one of the `MODELS`, in `seconds` for all periods together.

    The figures come from the model's formulas. `advice.answer` adds simulated ones.
    """
    if model not in MODELS:
        raise InputError(
            msg(
                "there is no model {name}; choose from {known}",
                name=quoted(model),
                known=list(CHOICES),
            )
        )
    began, left = time.monotonic(), countdown(_SOLVING_SHARE * SECONDS.checked(seconds), stop)
    region, local, seed = Region(problem), is_local(model), int(SEED.checked(seed))
    notes, count = list(notes_on(region, local=local)), len(problem.periods)
    if model == "hybrid" and problem.move_cost:
        whole = cover_models.Model(region)
        for period, fleet in enumerate(region.fleet):
            whole.add_period(period_gains(region, period, fleet, local=True), fleet, count)
        whole.charge_moves()
        parts = [whole.solve(left)]
    else:
        parts = []
        for period in range(count):
            own_time = countdown(left() / (count - period), stop)
            parts.append(_one_period(region, model, period, own_time, seed, notes))
    placements = [placement for part in parts for placement in part.placements]
    moves = [[], *(moves_between(region, a, b) for a, b in pairwise(placements))]
    periods = [
        Placed(one, region.coverage(i, one, local=local), region.mean_response(i, one), moves[i])
        for i, one in enumerate(placements)
    ]
    proven, gap = all(part.proven for part in parts), None
    if proven:
        gap = 0.0
    elif all(part.bound for part in parts) and (model != "mexclp" or count == 1):
        value = sum(
            placed.coverage * calls.sum()
            for placed, calls in zip(periods, region.calls, strict=True)
        )
        if model == "hybrid":
            moving_min = sum(move.vehicles * move.minutes for some in moves for move in some)
            value -= problem.move_cost * moving_min
        gap = max(0.0, float(1 - value / sum(part.bound or 0 for part in parts)))
    return Cover(model, periods, proven, gap, notes, time.monotonic() - began)


def period_gains(
    region: Region, period: int, fleet: int, *, local: bool, room: Ints | None = None
) -> Gains:
    """The gains for one period, by each place's own busyness if `local`, or else the region's."""
    calls = region.calls[period]
    if room is None:
        room = region.room
    if not local and region.busy(period, fleet) == 1:
        # Every placement then covers nothing, so take the one that is best just short of that.
        return flat_gains(region, calls, _ALMOST_ALWAYS_BUSY, fleet, room)
    chances = partial(region.chances, period, vehicles=fleet, local=local)
    return cover_models.gains_of(region, calls, chances, fleet, room)


def flat_gains(region: Region, calls: Floats, busy: float, fleet: int, room: Ints) -> Gains:
    """The gains if every ambulance is busy for this share of the time, as in MEXCLP."""
    return cover_models.gains_of(region, calls, partial(_flat, busy), fleet, room)


def _flat(busy: float, within: Ints) -> Any:
    return 1 - busy**within


def _one_period(
    region: Region, model: str, period: int, left: Clock, seed: int, notes: list[str]
) -> Solved:
    fleet, problem = region.fleet[period], region.problem
    if not fleet:
        return Solved([np.zeros(len(region.room), np.int64)], True, 0)
    gains = period_gains(region, period, fleet, local=is_local(model))
    if model in BY_DRIVE:
        return _by_response_time(region, model, period, gains, left, seed, notes)
    if model == "mexclp" and len(problem.periods) > 1:
        busy = problem.busy
        if busy is None:
            on_duty = sum(p.minutes * n for p, n in zip(problem.periods, region.fleet, strict=True))
            busy = min(_ALMOST_ALWAYS_BUSY, region.calls.sum() * problem.service_min / on_duty)
        gains = flat_gains(region, region.calls.sum(axis=0), busy, fleet, region.room)
    program = cover_models.Model(region)
    program.add_period(gains, fleet)
    return program.solve(left)


def _by_response_time(
    region: Region, model: str, period: int, gains: Gains, left: Clock, seed: int, notes: list[str]
) -> Solved:
    """One ambulance at each chosen base; any more go where they add most coverage."""
    usable, calls = np.flatnonzero(region.room), region.calls[period]
    drive, count = region.drive[usable], min(len(usable), region.fleet[period])
    found = None
    if model == "sos":
        half = countdown(left() / 2)
        found = median.symbiotic_search(drive, calls, count, seed, lambda: left() and half())
    chosen, proven = median.p_median(drive, calls, count, left)
    if found is not None and calls.any():
        ours, exact = (
            median.total_minutes(drive, calls, some) / calls.sum() for some in (found, chosen)
        )
        if proven:
            note = msg(
                "{period}: the search's mean response is {ours:.3f} min, "
                "against {exact:.3f} for the exact p-median."
            )
        else:
            note = msg(
                "{period}: the search's mean response is {ours:.3f} min, "
                "against {exact:.3f} for the unproven p-median."
            )
        notes.append(note.fill(period=region.problem.periods[period].label, ours=ours, exact=exact))
        chosen, proven = found, proven and ours <= exact + 1e-9
    start = np.zeros(len(region.room), np.int64)
    start[usable[chosen]] = 1
    return Solved(
        [cover_models.greedy(gains, region.room, region.fleet[period], start)], proven, None
    )


def moves_between(region: Region, before: Ints, after: Ints) -> list[Move]:
    """The fewest minutes of driving. Starting or ending a shift is no move."""
    from scipy.optimize import linear_sum_assignment

    origins, targets = (np.repeat(np.arange(len(some)), some) for some in (before, after))
    minutes = region.between_bases
    rows, columns = linear_sum_assignment(cover_models.staying_first(minutes)[origins][:, targets])
    counts = Counter(zip(origins[rows].tolist(), targets[columns].tolist(), strict=True))
    return [Move(a, b, n, float(minutes[a, b])) for (a, b), n in sorted(counts.items()) if a != b]


def changes_between(region: Region, before: Ints, after: Ints) -> list[Move]:
    """As `moves_between`, with the fewest ambulances moved."""
    return moves_between(region, np.maximum(0, before - after), np.maximum(0, after - before))


def notes_on(region: Region, *, local: bool) -> Iterator[str]:
    """Warnings about the problem itself: no calls, too few ambulances, places out of reach."""
    problem = region.problem
    for number, (period, fleet) in enumerate(zip(problem.periods, region.fleet, strict=True)):
        if not region.calls[number].any():
            yield msg(
                "{period} has no calls, so none is missed wherever the ambulances stand.",
                period=period.label,
            )
        elif not fleet:
            yield msg("{period} has no ambulances, so no call is covered.", period=period.label)
        elif region.work(number) >= fleet and (local or problem.busy is None):
            yield msg(
                "{period} has more work than the fleet can do: its calls keep "
                "{work:,.1f} ambulances busy, and there are {fleet}.",
                period=period.label,
                work=region.work(number),
                fleet=fleet,
            )
        if fleet < period.vehicles:
            yield msg(
                "{period}: the bases hold only {fleet} of the {vehicles} ambulances.",
                period=period.label,
                fleet=fleet,
                vehicles=period.vehicles,
            )
    unreached = np.flatnonzero(~region.reaches[region.room > 0].any(axis=0))
    if len(unreached):
        names = [problem.demand[i].label for i in unreached[:_MOST_NAMED]]
        more = len(unreached) - _MOST_NAMED
        if more > 0:
            yield msg("No base reaches {names} and {more:,} more in time.", names=names, more=more)
        else:
            yield msg("No base reaches {names} in time.", names=names)
