"""`best`: order, vehicle and hospital chosen together, with a bound. See docs/best.md."""

from collections.abc import Sequence
from dataclasses import replace

from core.algorithms.libraries import why_not
from core.algorithms.request import Algorithm, Parameter, Proposal, Request
from core.algorithms.rules import soonest
from core.referee import score
from core.text import msg

NO_PLANNER = msg("This is only the best of the simpler methods, as {cause}.", context="cut short")
ITERATIONS = Parameter(
    "iterations",
    msg("Stop after steps"),
    0,
    0,
    10**10,
    msg(
        "With a count of steps a seed repeats exactly, if time allows. 0 uses the whole time limit."
    ),
)


def why_no_planner() -> str | None:
    """The cause if numba or HiGHS does not load here; None if the planner can run."""
    return why_not("numba", "highspy")


def stand_in(request: Request, rivals: Sequence[Algorithm]) -> Proposal:
    """Where the planner does not load: the best of the methods that need no compiled library."""
    plans = [soonest(request).plan]
    for method in (method for method in rivals if not method.prepare):
        if request.seconds_left():
            defaults = {parameter.name: parameter.default for parameter in method.parameters}
            plans.append(method.run(replace(request, parameters=defaults, report=None)).plan)
    plan = max(plans, key=lambda plan: score(request.scene.incident, plan).merit(request.goal))
    return Proposal(plan, notes=(NO_PLANNER.fill(cause=why_no_planner()),))


def best_of(rivals: Sequence[Algorithm]) -> Algorithm:
    """The planner, which also tries each of the `rivals` so as never to do worse."""

    # numba and HiGHS load only when it runs.
    def run(request: Request) -> Proposal:
        if why_no_planner():
            return stand_in(request, rivals)
        from core.algorithms.best.planner import plan_best

        return plan_best(request, rivals)

    def prepare() -> None:
        if why_no_planner():
            return
        from core.algorithms.best.planner import compile_loops

        compile_loops()
        for method in rivals:
            if method.prepare:
                method.prepare()

    return Algorithm(
        name="best",
        title=msg("Best in hindsight"),
        group=msg("The yardstick"),
        summary=msg(
            "Knows the whole incident in advance, and shows how far from perfect it can be."
        ),
        run=run,
        parameters=(ITERATIONS,),
        timed=True,
        seeded=True,
        uses_goal=True,
        prepare=prepare,
    )
