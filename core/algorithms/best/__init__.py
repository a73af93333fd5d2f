"""`best`: order, vehicle and hospital chosen together, with a bound. See docs/best.md."""

from collections.abc import Sequence

from core.algorithms.request import Algorithm, Parameter, Proposal, Request

ITERATIONS = Parameter(
    "iterations",
    "Stop after steps",
    0,
    0,
    10**10,
    "With a count of steps a seed repeats exactly, if time allows. 0 uses the whole time limit.",
)


def best_of(rivals: Sequence[Algorithm]) -> Algorithm:
    """The planner, which also tries each of the `rivals` so as never to do worse."""

    # numba and HiGHS load only when it runs.
    def run(request: Request) -> Proposal:
        from core.algorithms.best.planner import plan_best

        return plan_best(request, rivals)

    def prepare() -> None:
        from core.algorithms.best.planner import compile_loops

        compile_loops()
        for method in rivals:
            if method.prepare:
                method.prepare()

    return Algorithm(
        name="best",
        title="Best in hindsight",
        group="The yardstick",
        summary="Knows the whole incident in advance, and shows how far from perfect it can be.",
        run=run,
        parameters=(ITERATIONS,),
        timed=True,
        seeded=True,
        uses_goal=True,
        prepare=prepare,
    )
