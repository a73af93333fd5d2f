"""One slot's patients matched to free places at the least cost, as in algorithm 1."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from core.algorithms.board import Board
from core.algorithms.haep.beds import Need, Seats
from core.clinical.suitability import Demands

CRITICAL_WEIGHT = 3


class Caller(NamedTuple):
    """All that the matching knows of a patient."""

    station: str
    need: Need
    is_t1: bool
    demands: Demands


def nearest_seats(
    board: Board, caller: Caller, seats_at: Callable[[str], list[Seats]], enough: int
) -> list[Seats]:
    """The places that suit a patient, nearest first, until `enough` have no wait."""
    found: list[Seats] = []
    for name in board.nearest_first(caller.station, "ambulance", caller.demands):
        for seats in seats_at(name):
            if seats.suit(caller.need, caller.is_t1):
                found.append(seats)
                enough -= seats.count_free * (seats.bed_min is None)
        if enough <= 0:
            break
    return found


def match(
    board: Board, callers: Sequence[Caller], seats_at: Callable[[str], list[Seats]], minute: float
) -> list[Seats | None]:
    """A place for each, or None for the virtual hospital."""
    options = {c: nearest_seats(board, c, seats_at, len(callers)) for c in dict.fromkeys(callers)}
    if len(callers) == 1 and all(seats.bed_min is None for seats in options[callers[0]]):
        return [next(iter(options[callers[0]]), None)]

    from scipy.optimize import linear_sum_assignment

    wanted: Counter[Seats] = Counter()
    for caller, count in Counter(callers).items():
        wanted.update(dict.fromkeys(options[caller], count))
    column = {seats: i for i, seats in enumerate(wanted)}
    row = {caller: i for i, caller in enumerate(options)}
    costs = np.full((len(row), len(column) + 1), np.inf)
    for caller, suitable in options.items():
        for seats in suitable:
            drive = board.scene.travel.minutes(caller.station, seats.hospital)
            if seats.bed_min is not None:
                drive = max(drive, seats.bed_min - minute) + 1e-6
            # Reserved beds are used first, and free ones before the queue.
            costs[row[caller], column[seats]] = drive + 1e-7 * (seats.only_for is None)
    costs[:, -1] = CRITICAL_WEIGHT * len(callers) * (1 + costs[np.isfinite(costs)].max(initial=0))
    costs[[caller.need is Need.CRITICAL for caller in row]] *= CRITICAL_WEIGHT

    copies = [min(seats.count_free, count) for seats, count in wanted.items()]
    columns = np.repeat(np.arange(len(column) + 1), [*copies, len(callers)])
    _, chosen = linear_sum_assignment(costs[[row[c] for c in callers]][:, columns])
    places = [*wanted, None]
    return [places[columns[index]] for index in chosen]
