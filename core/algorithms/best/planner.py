"""`best` from start to end: annealing on every core, the bound, dives, and the other methods."""

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

from core.algorithms.best.bound.dive import Dive, for_diving
from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.incumbent import Keeper
from core.algorithms.best.prover import Prover, match
from core.algorithms.best.search.annealing import minute_worth, set_objective
from core.algorithms.best.search.arrays import layout_of
from core.algorithms.best.search.enumeration import MOST_PLANS, best_of_all, plans_in
from core.algorithms.best.searcher import DIVE_SECONDS, QUICK_RUN, SHORT_RUN, Search
from core.algorithms.best.warm_start import known_plans
from core.algorithms.request import Algorithm, Proposal, Request
from core.algorithms.rules import soonest
from core.model import Hospital, Incident, Patient, Place, Plan, Result, Vehicle
from core.referee import scene_of, score

MOST_THREADS = 4
# Shares of the time that is left, on one of the cores.
RIVALS_SHARE, FIRST_BOUND_SHARE, BOUND_SHARE = 0.5, 0.8, 0.3
RIVAL_SECONDS = 2.0
# With fewer patients the other methods are quick, and one may well find the best plan.
FEW_FOR_RIVALS = 40
# The first round of the bound: at least, and for each patient.
FIRST_BOUND_SECONDS, BOUND_SECONDS_EACH = 0.35, 0.003
ITERATIONS_A_DIVE, ITERATIONS_A_BOUND_SECOND = 500_000, 1_000_000


def plan_best(request: Request, rivals: Sequence[Algorithm], *, tighten: bool = True) -> Proposal:
    """Without `tighten`, a counted run keeps the first loose bound and saves the time."""
    scene, first = request.scene, soonest(request).plan
    if not (request.waiting() and scene.hospitals and scene.carriers):
        return _nothing_to_choose(request, first)
    empty = layout_of(request)
    set_objective(empty)
    keeper = Keeper(request, empty, first)
    search = Search(keeper, request.seed, minute_worth(request, empty))
    for plan in known_plans(request):
        search.polish(keeper.offer_plan(plan), QUICK_RUN, timed=False)
    if plans_in(empty) <= MOST_PLANS:
        for x in best_of_all(empty, lambda: search.seconds_left() <= request.seconds / 4):
            keeper.offer(x)
            search.polish(x, SHORT_RUN, timed=False)
    iterations = int(request.parameters["iterations"])
    if iterations:
        _counted(search, rivals, iterations, tighten)
    else:
        _on_every_core(search, rivals)
    return keeper.proposal()


def _counted(search: Search, rivals: Sequence[Algorithm], iterations: int, tighten: bool) -> None:
    keeper = search.keeper
    _run_rivals(keeper, rivals)
    search.count_off(iterations // 4)
    if tighten and not search.is_over():
        match(search, RIVAL_SECONDS)
        Prover(search).tighten(min(10, 0.02 + iterations / ITERATIONS_A_BOUND_SECOND), timed=False)
        for _ in range(iterations // ITERATIONS_A_DIVE):
            if search.is_over():
                break
            x = search.dive(DIVE_SECONDS, timed=False)
            if x is None:
                break
            search.polish(x, SHORT_RUN, timed=False)
    search.count_off(iterations - iterations // 4)
    # A count may be settled, but not what breaks its ties.
    if search.counting and keeper.is_proven():
        each = min(10 * SHORT_RUN, 1 + iterations // search.patients)
        search.polish(keeper.start.copy(), each, timed=False)


def _on_every_core(search: Search, rivals: Sequence[Algorithm]) -> None:
    keeper = search.keeper

    def assist(seed: int) -> None:
        own = Search(keeper, seed, search.minute_worth)
        own.rough_out()
        own.open(diving=True)
        own.go_on(diving=True)
        own.break_ties()

    helpers = max(1, min(MOST_THREADS, os.cpu_count() or 1) - 1)
    with ThreadPoolExecutor(helpers) as pool:
        running = [pool.submit(assist, search.rng.getrandbits(32)) for _ in range(helpers)]
        try:
            _lead(search, rivals)
        except BaseException:
            keeper.request.stop.set()
            raise
        for helper in running:
            helper.result()


def _lead(search: Search, rivals: Sequence[Algorithm]) -> None:
    """What is done on one core only, the likeliest to settle the answer first."""
    keeper = search.keeper
    if search.patients < FEW_FOR_RIVALS:
        _run_rivals(keeper, rivals)
        rivals = ()
    match(search, search.seconds_left() / 2)
    search.rough_out()
    prover = Prover(search)
    first_round = max(FIRST_BOUND_SECONDS, BOUND_SECONDS_EACH * search.patients)
    prover.tighten(min(first_round, FIRST_BOUND_SHARE * search.seconds_left()), timed=True)
    search.open(diving=search.counting)
    if not search.is_over():
        prover.tighten(min(first_round, BOUND_SHARE * search.seconds_left()), timed=True)
    _run_rivals(keeper, rivals, keeper.is_out_of_reach)
    if not search.is_over():
        prover.tighten(BOUND_SHARE * search.seconds_left(), timed=True)
    search.go_on(diving=search.counting)


def _nothing_to_choose(request: Request, plan: Plan) -> Proposal:
    outcome = score(request.scene.incident, plan)
    if outcome.breaches:
        return Proposal(plan)
    return Proposal(plan, Result("best", plan, outcome, request.goal).value, proven=True)


def _run_rivals(
    keeper: Keeper, rivals: Sequence[Algorithm], needless: Callable[[], bool] = lambda: False
) -> None:
    """Each with its default parameters, those that search last. Time may not allow them all."""
    request = keeper.request
    seconds = min(RIVALS_SHARE * request.seconds_left(), 2 * RIVAL_SECONDS + request.seconds / 25)
    end = time.monotonic() + seconds
    for method in sorted(rivals, key=lambda method: (method.timed, not method.parameters)):
        left = min(end - time.monotonic(), request.seconds_left())
        if left > 3 * keeper.first_seconds and not needless():
            own = replace(
                request,
                parameters={parameter.name: parameter.default for parameter in method.parameters},
                report=None,
                started=time.monotonic(),
                seconds=min(left, max(RIVAL_SECONDS, request.seconds / 15)),
            )
            keeper.offer_plan(method.run(own).plan)


@cache
def compile_loops() -> None:
    """Run each compiled loop once on a tiny incident, so that no time limit pays for it."""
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
    pricer = Pricer(for_diving(request, x, 1, 200, 0), 1)
    list(pricer.close(0, iter([0.0])))
    Dive(pricer, x, 0).run(10, lambda: 0.0)
