"""A problem as arrays, and the formulas that judge a placement."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from core.algorithms.legs import Floats, Ints
from core.coverage.problem import Coverage
from core.model import EPSILON, Place
from core.places.times import distance_km

ROWS_AT_ONCE = 500


class Region:
    """`drive` and `reaches` are by base and place of demand; `calls` by period and place."""

    def __init__(self, problem: Coverage) -> None:
        self.problem = problem
        given = {(a.origin, a.destination): a.ambulance_min for a in problem.travel}
        given = {pair: minutes for pair, minutes in given.items() if minutes is not None}
        self._given = {(b, a): minutes for (a, b), minutes in given.items()} | given
        self.calls = np.array([place.calls for place in problem.demand], float).T
        limits = (place.limit_min for place in problem.demand)
        self.limits = np.array([problem.limit_min if limit is None else limit for limit in limits])
        self.drive = self.minutes(problem.bases, problem.demand)
        self.reaches = self.drive <= self.limits + EPSILON
        largest = max(period.vehicles for period in problem.periods)
        rooms = (base.max_vehicles for base in problem.bases)
        self.room = np.array([largest if room is None else room for room in rooms], np.int64)
        self.fleet = [min(period.vehicles, int(self.room.sum())) for period in problem.periods]

    def minutes(self, origins: Sequence[Place], targets: Sequence[Place]) -> Floats:
        """Drives by origin and target: as given, 0 to the same id, and otherwise estimated."""
        start, end = (np.array([(p.lat, p.lon) for p in some]).T for some in (origins, targets))
        km = distance_km(start[0, :, None], start[1, :, None], end[0], end[1])
        minutes = self.problem.ambulance_start_min + self.problem.ambulance_min_per_km * km
        rows, columns = ({p.id: i for i, p in enumerate(some)} for some in (origins, targets))
        for name in rows.keys() & columns.keys():
            minutes[rows[name], columns[name]] = 0
        for (a, b), given in self._given.items():
            if a in rows and b in columns:
                minutes[rows[a], columns[b]] = given
        return minutes

    @cached_property
    def between_bases(self) -> Floats:
        """Minutes from each base to each other, in the order of the problem's bases."""
        minutes = self.minutes(self.problem.bases, self.problem.bases)
        np.fill_diagonal(minutes, 0)
        return minutes

    @cached_property
    def groups(self) -> tuple[Ints, Ints]:
        """For each set of bases that reaches some place, those bases; and each place's set."""
        return np.unique(self.reaches.T, axis=0, return_inverse=True)

    @cached_property
    def nearest_bases(self) -> Ints:
        """By place, the bases from the nearest to the farthest."""
        return np.ascontiguousarray(np.argsort(self.drive, axis=0, kind="stable").T, np.int16)

    @cached_property
    def _calls_around(self) -> Floats:
        demand, parts = self.problem.demand, []
        for low in range(0, len(demand), ROWS_AT_ONCE):
            own = slice(low, low + ROWS_AT_ONCE)
            near = self.minutes(demand[own], demand) <= self.limits[own, None] + EPSILON
            np.fill_diagonal(near[:, own], True)
            parts.append(self.calls @ near.T)
        return np.hstack(parts)

    def work(self, period: int) -> float:
        """How many ambulances the period's calls keep busy all the time."""
        return float(self.calls[period].sum() * self._share_of_period(period))

    def load(self, period: int) -> float:
        """As `work`, unless a busy share is given: the calls are then only weights.

        The share is that of today's fleet, where there is one, as more ambulances bring no calls.
        """
        if self.problem.busy is None:
            return self.work(period)
        return self.problem.busy * (sum(self.problem.today(period)) or self.fleet[period])

    def _share_of_period(self, period: int) -> float:
        return self.problem.service_min / self.problem.periods[period].minutes

    def busy(self, period: int, vehicles: int) -> float:
        """The share of time that an ambulance is busy: as given, or the work shared out."""
        if self.problem.busy is not None:
            return self.problem.busy
        return min(1.0, self.work(period) / vehicles) if vehicles else 1.0

    def chances(self, period: int, within: Ints, vehicles: int, *, local: bool) -> Floats:
        """1 - b^k, where `within` holds k for each place, along its last axis."""
        busy: Floats | float = self.busy(period, vehicles)
        if local:
            work = self._calls_around[period] * self._share_of_period(period)
            busy = np.minimum(1, work / np.maximum(1, within))
        return np.asarray(1 - np.power(busy, within), float)

    def coverage(self, period: int, placement: Ints, *, local: bool) -> float:
        """The share of calls reached in time. With no calls none is missed, so it is 1."""
        calls = self.calls[period]
        chances = self.chances(period, placement @ self.reaches, int(placement.sum()), local=local)
        return float(calls @ chances / calls.sum()) if calls.any() else 1.0

    def mean_response(self, period: int, placement: Ints) -> float | None:
        """From the nearest base that has an ambulance, as if it were always free."""
        calls = self.calls[period]
        if not (placement.any() and calls.any()):
            return None
        return float(calls @ self.drive[placement > 0].min(axis=0) / calls.sum())
