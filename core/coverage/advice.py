"""A placement for each period with its simulated figures: the advice, or a model's own answer."""

import time
from dataclasses import dataclass
from itertools import pairwise
from threading import Event
from typing import Any

import numpy as np

from core.algorithms.legs import Ints
from core.algorithms.solver import SECONDS, SEED
from core.coverage.models import ADVICE, BY_SIMULATION, EXTRA
from core.coverage.placements import (
    Clock,
    Cover,
    Move,
    Placed,
    changes_between,
    countdown,
    cover,
    moves_between,
    notes_on,
)
from core.coverage.problem import Coverage
from core.coverage.region import Region
from core.coverage.search import Search
from core.coverage.simulation import Estimate, Simulated, Trial, Use
from core.text import msg

CUT_SHORT = msg("The search was cut short, so another run may give another placement.")
# The rest of the time limit is left for the last simulations.
_SEARCH_SHARE = 0.9


@dataclass(frozen=True)
class Check:
    """One period, on calls that chose nothing. `today` has no ambulances if none is given.

    `gain` is over today, and `changes` are the moves from there.
    """

    proposed: Simulated
    today: Simulated
    gain: Estimate
    changes: list[Move]

    @property
    def has_today(self) -> bool:
        """Whether the user gave a present placement to compare with."""
        return bool(self.today.placement.any())

    @property
    def extra(self) -> dict[int, int]:
        """By the number of a base, the new ambulances there: neither today's, nor moved."""
        added = np.maximum(0, self.proposed.placement - self.today.placement)
        for move in self.changes:
            added[move.destination] -= move.vehicles
        return {int(base): int(added[base]) for base in np.flatnonzero(added)}


@dataclass(frozen=True)
class Answer:
    found: Cover
    checks: list[Check]

    def to_dict(self, problem: Coverage) -> dict[str, Any]:
        """The public JSON: that of `Cover`, with each period's simulated figures."""
        data, ids = self.found.to_dict(problem), [base.id for base in problem.bases]
        for period, check in zip(data["periods"], self.checks, strict=True):
            period["simulated"] = _figures(check.proposed)
            period["today"] = None
            if check.has_today:
                period["today"] = _figures(check.today) | {
                    "gain": check.gain.value,
                    "gain_margin": check.gain.margin,
                    "clear_gain": check.gain.is_clear_gain,
                    "extra": {ids[base]: count for base, count in check.extra.items()},
                    "changes": [
                        {"from": ids[a], "to": ids[b], "vehicles": n, "minutes": minutes}
                        for a, b, n, minutes in check.changes
                    ],
                }
        return data


def _figures(one: Simulated) -> dict[str, Any]:
    share = one.share
    return {
        "coverage": share.value,
        "margin": share.margin,
        "mean_response_min": one.mean_response_min,
    }


def answer(
    problem: Coverage,
    model: str = ADVICE,
    seconds: float = 60,
    seed: int = 0,
    stop: Event | None = None,
) -> Answer:
    """Place the fleet by one of the `CHOICES`, and simulate each period.

    `seconds` limits the search over all periods together. A seed repeats an answer, unless the
    search is cut short.
    """
    seed = int(SEED.checked(seed))
    if model in BY_SIMULATION:
        return _advice(problem, model, SECONDS.checked(seconds), seed, stop)
    found, region = cover(problem, model, seconds, seed, stop), Region(problem)
    checks = [_check(region, i, placed.placement, seed) for i, placed in enumerate(found.periods)]
    return Answer(found, checks)


def _check(region: Region, period: int, placement: Ints, seed: int) -> Check:
    trial, today = Trial(region, period, seed, Use.REPORT), np.array(region.problem.today(period))
    return Check(
        trial.simulated(placement),
        trial.simulated(today),
        trial.gain(today, placement),
        changes_between(region, today, placement),
    )


def _advice(problem: Coverage, model: str, seconds: float, seed: int, stop: Event | None) -> Answer:
    began, left = time.monotonic(), countdown(_SEARCH_SHARE * seconds, stop)
    region, count = Region(problem), len(problem.periods)
    checks: list[Check] = []
    in_time = True
    for period in range(count):
        clock = countdown(left() / (count - period), stop)
        before = checks[-1].proposed.placement if checks else np.zeros_like(region.room)
        if model == EXTRA:
            checks.append(_with_extra(region, period, seed, clock))
        else:
            checks.append(_advised(region, period, before, seed, clock))
        in_time &= clock() > 0
    placements = [check.proposed.placement for check in checks]
    moves = [[], *(moves_between(region, a, b) for a, b in pairwise(placements))]
    periods = [
        Placed(one, checks[i].proposed.share.value, region.mean_response(i, one), moves[i])
        for i, one in enumerate(placements)
    ]
    notes = list(notes_on(region, local=False))
    if model == EXTRA:
        notes += _notes_on_smaller_fleets(problem)
    if not in_time:
        notes.append(CUT_SHORT)
    return Answer(Cover(model, periods, False, None, notes, time.monotonic() - began), checks)


def _advised(region: Region, period: int, before: Ints, seed: int, left: Clock) -> Check:
    """It stays as near as it can to today's placement, or else to that of the period before."""
    today, fleet = np.array(region.problem.today(period)), region.fleet[period]
    present = today if today.any() else before
    may_stay = present.sum() == fleet and (present <= region.room).all()
    search = Search(region, period, fleet, region.room, seed, left)
    best = search.best(present) if may_stay else search.best()
    placement = search.nearest_as_good(best, present)
    if may_stay:
        borne_out = Trial(region, period, seed, Use.REPORT).gain(present, placement).is_clear_gain
        if not borne_out:
            placement = present
    return _check(region, period, placement, seed)


def _with_extra(region: Region, period: int, seed: int, left: Clock) -> Check:
    """Today's ambulances all stay, also where they are more than the fleet or a base's room."""
    today = np.array(region.problem.today(period))
    room = np.maximum(region.room, today)
    fleet = min(region.problem.periods[period].vehicles, int(room.sum()))
    if fleet <= today.sum():
        return _check(region, period, today, seed)
    search = Search(region, period, fleet, room, seed, left, kept=today)
    return _check(region, period, search.best(), seed)


def _notes_on_smaller_fleets(problem: Coverage) -> list[str]:
    return [
        msg(
            "{period}: the planned fleet of {fleet} is smaller than today's, so today's is shown.",
            period=period.label,
            fleet=period.vehicles,
        )
        for position, period in enumerate(problem.periods)
        if period.vehicles < sum(problem.today(position))
    ]
