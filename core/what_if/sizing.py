"""The fewest ambulances, or the most casualties, with which a target share is in time."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from threading import Event
from typing import Literal, NamedTuple

from core.algorithms.registry import prepare_methods
from core.model import EPSILON, Incident, InputError, Kpis, Result
from core.model.errors import instead
from core.referee import scene_of
from core.text import msg
from core.what_if import in_time
from core.what_if.casualties import resized, urgent
from core.what_if.fleet import in_service, with_more
from core.what_if.in_time import Case, Shortage, share_in_time
from core.what_if.runner import Report

Question = Literal["ambulances", "casualties"]
MOST_CASUALTIES = 2000
CURVE_POINTS = 6
MOST_SECOND_LOOKS = 2
# Among so few patients one more can raise the share, so the next counts are tried as well.
FEW, LOOK_AHEAD = 40, 10
USUAL_PLANS = 16
# The next size to try lies between these parts of the way from a good size to a bad one.
_LEAST_PART, _MOST_PART = 0.15, 0.85
# Casualties grow by the first factor once the share is close to the target.
_SMALL_GROWTH, _LARGE_GROWTH = 1.15, 2


class Point(NamedTuple):
    """The share in time under the best plan found, by class too, and under the rule `soonest`."""

    size: int
    share: float
    t1_in_time: int
    t1_due: int
    by_rule: float
    t2_in_time: int = 0
    t2_due: int = 0


@dataclass(frozen=True)
class Sizing:
    """`today` is None where ambulances are unlimited. There is no `answer` once `stopped`.

    `at_least` says that the most casualties tried still reach the target. `shortages` explain the
    size `short_at`: the first past the answer or, without an answer, the most favourable.
    `answer` counts T1s and T2s together, and `for_each_class` is the size at which each of them
    reaches the target. `case` is the incident at the size `shown`, and `as_it_is` today's plan.
    """

    find: Question
    target: float
    today: int | None
    curve: tuple[Point, ...]
    answer: int | None = None
    at_least: bool = False
    shortages: tuple[Shortage, ...] = ()
    short_at: int | None = None
    stopped: bool = False
    case: Case | None = None
    as_it_is: Result | None = None
    for_each_class: int | None = None

    @property
    def shown(self) -> int | None:
        """The size to lead with. The T2s' longer deadline can carry `answer` while T1s are late."""
        return self.answer if self.for_each_class is None else self.for_each_class

    def at(self, size: int | None) -> Point:
        """The point for a size that was tried, such as `answer` or `today`."""
        return next(point for point in self.curve if point.size == size)


def _serves_each_class(kpis: Kpis, target: float) -> bool:
    classes = kpis.by_class["T1"], kpis.by_class["T2"]
    return all(one.in_time >= target * one.due - EPSILON for one in classes)


class _StoppedError(Exception):
    pass


def find_size(
    incident: Incident,
    find: Question,
    target: float,
    stop: Event | None = None,
    report: Report | None = None,
    *,
    base: Result | None = None,
) -> Sizing:
    """Plan at several sizes, and narrow down to the last that reaches `target`.

    The target is a share of the T1 and T2 patients, above 0 and up to 1. The answer rests on the
    best plans found, and is no proof. `base` is that of `plan_as_it_is`, if it is at hand.
    """
    if not 0 < target <= 1:
        expected = msg("the target must be a share above 0 and up to 1, such as 0.9")
        raise InputError(instead(expected, target))
    in_time.require_urgent(incident)
    prepare_methods("best")
    today: int | None
    if find == "casualties":
        today, vary = len(urgent(incident)), partial(resized, incident)
    else:
        listed = incident.replace(settings=incident.settings.replace(unlimited_ambulances=False))
        today, vary = len(in_service(listed, "ambulance")), partial(_with_fleet, listed)
        if incident.settings.unlimited_ambulances:
            today = None
    trials = _Trials(vary, target, stop or Event(), report)
    try:
        if today is not None:
            trials.start_from(today, base or in_time.plan_as_it_is(incident, stop))
        if find == "casualties":
            answer, short_at = _most_casualties(trials, len(urgent(incident)))
        else:
            fleet, due = len(in_service(incident, "ambulance")), len(scene_of(incident).due)
            answer, short_at = _fewest_ambulances(trials, fleet, due)
        short = trials.shortages(short_at) if short_at is not None else ()
    except _StoppedError:
        return Sizing(find, target, today, trials.curve(), stopped=True)
    at_least = find == "casualties" and short_at is None
    sizing = Sizing(find, target, today, trials.curve(), answer, at_least, short, short_at)
    furthest = max if find == "casualties" else min
    sizing = replace(sizing, for_each_class=furthest(trials.serving_each_class(), default=None))
    if sizing.shown is not None:
        sizing = replace(sizing, case=trials.case(sizing.shown))
    if today is not None:
        sizing = replace(sizing, as_it_is=trials.case(today).result)
    return sizing


def _with_fleet(incident: Incident, count: int) -> Incident:
    return with_more(incident, "ambulance", count - len(in_service(incident, "ambulance")))


class _Trials:
    """The best plan found for each size. A plan for one size is tried at every other too."""

    def __init__(
        self, vary: Callable[[int], Incident], target: float, stop: Event, report: Report | None
    ) -> None:
        self._vary, self._target, self._stop, self._report = vary, target, stop, report
        self._incidents: dict[int, Incident] = {}
        self._results: dict[int, Result] = {}
        self._looked_again: set[int] = set()
        self._done = 0

    def start_from(self, size: int, result: Result) -> None:
        if self._stop.is_set():
            raise _StoppedError
        self._incidents[size], self._results[size] = self._vary(size), result
        self._done += 1

    def case(self, size: int) -> Case:
        return Case(self._incidents[size], self._results[size])

    def plan(self, size: int, steps_each: int = in_time.QUICK) -> None:
        if size in self._results and steps_each == in_time.QUICK:
            return
        if self._report:
            self._report((self._done, max(USUAL_PLANS, self._done + 2)))
        if size not in self._incidents:
            self._incidents[size] = self._vary(size)
        around = {size, self.next_to(size, -1), self.next_to(size, 1)}
        starts = [result for n, result in self._results.items() if n in around]
        found = in_time.most_in_time(self._incidents[size], steps_each, starts, self._stop)
        if self._stop.is_set():
            raise _StoppedError
        self._results[size] = found
        self._done += 1
        for other, known in self._results.items():
            if other != size:
                self._results[other] = in_time.with_best_of(self._incidents[other], known, found)

    def look_again(self, size: int) -> bool:
        """Search harder where the target was just missed. False if there is no point in that."""
        if size in self._looked_again or len(self._looked_again) >= MOST_SECOND_LOOKS:
            return False
        if self._results[size].proven:
            return False
        self._looked_again.add(size)
        self.plan(size, in_time.THOROUGH)
        return True

    def reaching(self) -> list[int]:
        shares = ((size, share_in_time(one.outcome.kpis)) for size, one in self._results.items())
        return sorted(size for size, share in shares if share >= self._target - EPSILON)

    def serving_each_class(self) -> list[int]:
        kpis = {size: result.outcome.kpis for size, result in self._results.items()}
        return [size for size in kpis if _serves_each_class(kpis[size], self._target)]

    def is_close(self, size: int) -> bool:
        """Whether its share is nearer to the target than to everyone."""
        return share_in_time(self._results[size].outcome.kpis) < (1 + self._target) / 2

    def next_to(self, size: int, direction: int) -> int | None:
        beyond = (other for other in self._results if (other - size) * direction > 0)
        return min(beyond, key=lambda other: abs(other - size), default=None)

    def narrow(self, direction: int, further: Callable[[int], int]) -> int:
        """The last size in this direction that reaches the target.

        Past the sizes tried, `further` gives the next to try; at the end, the size itself.
        """
        while True:
            good = max(self.reaching(), key=lambda size: size * direction)
            bad = self.next_to(good, direction)
            if bad is None:
                if further(good) == good:
                    return good
                self.plan(further(good))
            elif abs(bad - good) > 1:
                self.plan(self._between(good, bad))
            elif not self.look_again(bad):
                return good

    def narrow_for_each_class(self, direction: int, easier: Iterable[int]) -> None:
        """Halve the gap past the last size at which T1s and T2s each reach the target.

        The `easier` sizes are tried in turn for as long as there is none.
        """
        for size in easier:
            if not self.serving_each_class():
                self.plan(size)
        while serving := self.serving_each_class():
            good = max(serving, key=lambda size: size * direction)
            bad = self.next_to(good, direction)
            if bad is None or abs(bad - good) == 1:
                return
            self.plan((good + bad) // 2)

    def _between(self, good: int, bad: int) -> int:
        """Where a straight line meets the target, but never close to either end."""
        above, below = (share_in_time(self._results[size].outcome.kpis) for size in (good, bad))
        part = min(_MOST_PART, max(_LEAST_PART, (above - self._target) / (above - below)))
        low, high = sorted((good, bad))
        return min(high - 1, max(low + 1, round(good + part * (bad - good))))

    def shortages(self, size: int) -> tuple[Shortage, ...]:
        found = in_time.shortages(self._incidents[size], self._results[size], self._stop)
        if self._stop.is_set():
            raise _StoppedError
        return tuple(found)

    def curve(self) -> tuple[Point, ...]:
        points = []
        for size, result in sorted(self._results.items()):
            kpis, ruled = result.outcome.kpis, in_time.by_rule(self._incidents[size]).outcome.kpis
            t1, t2 = kpis.by_class["T1"], kpis.by_class["T2"]
            share, by_rule = share_in_time(kpis), share_in_time(ruled)
            points.append(Point(size, share, t1.in_time, t1.due, by_rule, t2.in_time, t2.due))
        return tuple(points)


def _fewest_ambulances(trials: _Trials, today: int, due: int) -> tuple[int | None, int | None]:
    """With a new ambulance for each patient, more cannot help."""
    most = today + due
    top = min(most, max(CURVE_POINTS, math.ceil(1.5 * today) or due // 2))
    trials.plan(today)
    for point in range(1, CURVE_POINTS + 1):
        trials.plan(round(top * point / CURVE_POINTS))
    while not trials.reaching() and top < most:
        top = min(most, 2 * top)
        trials.plan(top)
    if not trials.reaching():
        trials.look_again(most)
    if not trials.reaching():
        return None, most

    def smaller(size: int) -> int:
        return size // 2

    trials.narrow(-1, smaller)
    trials.narrow_for_each_class(-1, [most])
    # The plans made for each class may have helped a smaller fleet too.
    return trials.narrow(-1, smaller), None


def _most_casualties(trials: _Trials, today: int) -> tuple[int | None, int | None]:
    most = max(MOST_CASUALTIES, today)
    for part in (0.25, 0.5, 0.75, 1.25, 1.5):
        trials.plan(min(most, math.ceil(part * today)))
    if not trials.reaching():
        smallest = range(1, LOOK_AHEAD + 1)
        small = range(2 * LOOK_AHEAD, today // 4, LOOK_AHEAD)[:5]
        for size in (*smallest, *small):
            trials.plan(size)
    if not trials.reaching():
        return None, today

    def larger(size: int) -> int:
        growth = _SMALL_GROWTH if trials.is_close(size) else _LARGE_GROWTH
        return min(most, math.ceil(size * growth))

    trials.narrow(1, larger)
    trials.narrow_for_each_class(1, [math.ceil(today / 10), 1])
    answer = 0
    while answer != trials.reaching()[-1]:
        answer = trials.narrow(1, larger)
        for size in range(answer + 1, min(answer + LOOK_AHEAD, FEW) + 1):
            trials.plan(size)
    short_at = answer + 1 if answer < most else None
    return answer, short_at
