"""`best` from start to end: the other methods, annealing on every core, the bound, and dives."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, partial

from core.algorithms.best.bound.column_generation import DIVE_WORK, Diver, for_diving
from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.bound.network import Relaxed, relax, step_for
from core.algorithms.best.incumbent import Keeper
from core.algorithms.best.search.annealing import minute_worth, set_objective
from core.algorithms.best.search.arrays import layout_of
from core.algorithms.best.search.enumeration import MOST_PLANS, best_of_all, plans_in
from core.algorithms.best.searcher import FIRST_RUN, Search
from core.algorithms.best.warm_start import known_plans
from core.algorithms.request import Algorithm, Proposal, Request
from core.algorithms.rules import soonest
from core.model import Hospital, Incident, Patient, Place, Plan, Result, Vehicle
from core.model.record import COUNTING
from core.referee import scene_of, score

MOST_THREADS = 4
# Shares of the time limit, on one of the cores.
RIVALS_SHARE, BOUND_SHARE = 0.5, 0.45
RIVAL_SECONDS = 2.0
MOST_BOUND_TURNS = 4000
# Operations in one pass over the network: for each second of the limit, and at most.
WORK_A_SECOND, MOST_WORK = 70_000, 20_000_000
# Only in a network this small is the gap ever closed to nothing.
MOST_CLOSED = 30_000
MOST_DIVED = 250
ITERATIONS_A_DIVE, ITERATIONS_A_TURN = 500_000, 1000


def plan_best(request: Request, rivals: Sequence[Algorithm], *, tighten: bool = True) -> Proposal:
    """Without `tighten`, a counted run keeps the first loose bound and saves the time."""
    scene, first = request.scene, soonest(request).plan
    quick_seconds = time.monotonic() - request.started
    if not (request.waiting() and scene.hospitals and scene.carriers):
        return _nothing_to_choose(request, first)
    empty = layout_of(request)
    set_objective(empty)
    keeper = Keeper(request, empty, first)
    unit = minute_worth(request, empty)
    search = Search(keeper, request.seed, unit)
    for plan in known_plans(request):
        search.polish(keeper.offer_plan(plan), FIRST_RUN // 5, timed=False)
    if plans_in(empty) <= MOST_PLANS:
        for x in best_of_all(empty, lambda: search.seconds_left() <= request.seconds / 4):
            keeper.offer(x)
            search.polish(x, FIRST_RUN, timed=False)
    if iterations := int(request.parameters["iterations"]):
        _run_rivals(keeper, rivals, quick_seconds)
        search.count_off(iterations // 4)
        if tighten:
            _bound_and_dive(search, iterations)
        search.count_off(iterations - iterations // 4)
    else:
        _on_every_core(search, partial(_run_rivals, keeper, rivals, quick_seconds))
    if request.goal in COUNTING and keeper.is_proven() and search.seconds_left() > 0:
        each = 10 * FIRST_RUN
        each = min(each, 1 + iterations // search.patients) if iterations else each
        search.polish(keeper.start.copy(), each, timed=not iterations)
    return keeper.proposal()


def _on_every_core(search: Search, run_rivals: Callable[[], None]) -> None:
    keeper, request = search.keeper, search.keeper.request
    limited = not request.scene.settings.unlimited_ambulances
    by_district = request.goal == "rescued" and limited and search.patients > MOST_DIVED

    def assist(seed: int) -> None:
        own = Search(keeper, seed, search.minute_worth)
        if by_district:
            own.dive_by_district()
        own.go_on()

    if by_district:  # Districts need a good plan to start from.
        run_rivals()
    helpers = max(1, min(MOST_THREADS, os.cpu_count() or 1) - 1)
    with ThreadPoolExecutor(helpers) as pool:
        running = [pool.submit(assist, search.rng.getrandbits(32)) for _ in range(helpers)]
        try:
            if by_district:
                search.dive_by_district(0.15 * request.seconds)
            else:
                run_rivals()
            _bound_and_dive(search, None)
            search.go_on(20 * FIRST_RUN)
        except BaseException:
            request.stop.set()
            raise
        for helper in running:
            helper.result()


def _nothing_to_choose(request: Request, plan: Plan) -> Proposal:
    outcome = score(request.scene.incident, plan)
    if outcome.breaches:
        return Proposal(plan)
    return Proposal(plan, Result("best", plan, outcome, request.goal).value, proven=True)


def _run_rivals(keeper: Keeper, rivals: Sequence[Algorithm], quick_seconds: float) -> None:
    """Each with its default parameters, those that search last. Time may not allow them all."""
    request = keeper.request
    end = request.started + min(
        RIVALS_SHARE * request.seconds, 2 * RIVAL_SECONDS + request.seconds / 25
    )
    for method in sorted(rivals, key=lambda method: (method.timed, not method.parameters)):
        left = min(end - time.monotonic(), request.seconds_left())
        if left > 3 * quick_seconds:
            own = replace(
                request,
                parameters={parameter.name: parameter.default for parameter in method.parameters},
                report=None,
                started=time.monotonic(),
                seconds=min(left, max(RIVAL_SECONDS, request.seconds / 15)),
            )
            keeper.offer_plan(method.run(own).plan)


def _progress(search: Search, turns: int, seconds: float | None) -> Iterator[float]:
    began = time.monotonic()
    for turn in range(turns):
        done = max(turn / turns, (time.monotonic() - began) / seconds if seconds else 0)
        if done >= 1 or search.is_over():
            return
        yield done


def _network(keeper: Keeper, most_work: float) -> tuple[Relaxed, float, float] | None:
    """The network as far as a good plan can reach in time, with that end and the prize."""
    request, x, outcome = keeper.request, keeper.empty, keeper.outcome
    last = max((trip.care_min or 0 for trip in outcome.trips), default=request.now)
    end, prize = 1.15 * last + 20, 0.0
    if request.goal == "time":
        prize = (end - x.people["injured"].min()) * (3 if outcome.left else 1)
    else:
        end = min(end, max(0, x.people["injured"].max() + request.scene.settings.horizon_min))
    step = step_for(x, end, most_work) or step_for(x, end, MOST_WORK)
    return (relax(request, x, step, end, prize), end, prize) if step else None


def _bound_and_dive(search: Search, iterations: int | None) -> None:
    keeper = search.keeper
    request = keeper.request
    work = 6 * WORK_A_SECOND if iterations else WORK_A_SECOND * max(3, request.seconds)
    if search.is_over() or not (found := _network(keeper, min(MOST_WORK, work))):
        return
    relaxed, end, prize = found
    turns = min(MOST_BOUND_TURNS, 30 + iterations // ITERATIONS_A_TURN) if iterations else 0
    turns = turns or MOST_BOUND_TURNS * max(1, int(request.seconds / 15))
    seconds = (
        None if iterations else min(BOUND_SHARE * request.seconds, 0.7 * search.seconds_left())
    )
    pricer = Pricer(relaxed, search.minute_worth)
    for most in pricer.descend(_progress(search, turns, seconds)):
        keeper.bound.note(prize, most)
        keeper.report()
    target = keeper.bound.worth_of(keeper.outcome.kpis, prize)
    small = relaxed.network.worth.size * len(keeper.empty.wards) < MOST_CLOSED
    for most in pricer.close(
        target, _progress(search, small * turns // 2, seconds and seconds / 6)
    ):
        keeper.bound.note(prize, most)

    x, network = keeper.empty, relaxed.network
    if search.is_over() or x.rules[0]["unlimited"] or search.patients > MOST_DIVED:
        return
    if network.worth.size * len(x.wards) > DIVE_WORK:
        return
    # Rounding up changes the groups' own limits, whose prices the dive works out for itself.
    prices = pricer.prices[network.limits.line >= len(network.worth)]
    diver = Diver(for_diving(request, x, relaxed.step_min, end, prize), prices, request.seed)

    def again(done: int) -> bool:
        if iterations:
            return done < iterations // (
                ITERATIONS_A_DIVE * (1 if request.goal in COUNTING else 20)
            )
        if request.goal in COUNTING:
            return search.seconds_left() > 0.1 * request.seconds
        return not done and search.seconds_left() > 5

    search.dive(diver, again, timed=not iterations)


@cache
def compile_loops() -> None:
    incident = Incident(
        format=1,
        name="",
        stations=(Place(id="S", lat=0, lon=0),),
        hospitals=(Hospital(id="H", lat=0, lon=1),),
        vehicles=(Vehicle(id="A", kind="ambulance"),),
        patients=(Patient(id="P", station="S", triage="T1"),),
    )
    request = Request(scene_of(incident), seconds=3600)
    x = layout_of(request)
    set_objective(x)
    Search(Keeper(request, x, Plan()), 0, 1.0).polish(x.copy(), 1, timed=False)
    relaxed = relax(request, x, 1, 100, 0)
    Diver(relaxed, Pricer(relaxed, 1).prices[1:], 0).dive([], lambda: False)
