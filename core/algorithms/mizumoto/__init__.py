"""Mizumoto et al.: schedule ambulances so that the most patients reach care in time."""

from core.algorithms.libraries import require
from core.algorithms.mizumoto.baseline import baseline
from core.algorithms.mizumoto.rivals import greedy, jotshi_lowest, jotshi_random
from core.algorithms.request import Algorithm, Parameter, Proposal, Request
from core.text import msg

GROUP = msg("Mizumoto: racing against falling survival")


# numba loads only when DkBFS runs.
def _dkbfs(request: Request) -> Proposal:
    from core.algorithms.mizumoto.dkbfs import dkbfs

    return dkbfs(request)


def _compile() -> None:
    require("numba")
    from core.algorithms.mizumoto.dkbfs import compile_patterns

    compile_patterns()


DEPTH = Parameter(
    "k",
    msg("Patients at once (k)"),
    10,
    0,
    20,
    msg("Each one more doubles the work; 0 is Deadline order."),
)
METHODS = (
    Algorithm(
        name="baseline",
        title=msg("Deadline order"),
        group=GROUP,
        summary=msg(
            "Takes first whoever runs out of time first, and leaves those it cannot rescue."
        ),
        run=baseline,
    ),
    Algorithm(
        name="dkbfs",
        title=msg("Look-ahead (DkBFS)"),
        group=GROUP,
        summary=msg("As Deadline order, but passes a patient over where that rescues more others."),
        run=_dkbfs,
        parameters=(DEPTH,),
        timed=True,
        prepare=_compile,
    ),
    Algorithm(
        name="greedy",
        title=msg("Worst first"),
        group=GROUP,
        summary=msg(
            "Takes first whoever has the lowest survival now, however fast the others decline."
        ),
        run=greedy,
    ),
    Algorithm(
        name="jotshi-g",
        title=msg("Busiest station (Jotshi-G)"),
        group=GROUP,
        summary=msg("Each free vehicle goes to a busy station nearby and takes its worst patient."),
        run=jotshi_lowest,
    ),
    Algorithm(
        name="jotshi-r",
        title=msg("Busiest station (Jotshi-R)"),
        group=GROUP,
        summary=msg(
            "Each free vehicle goes to a busy station nearby and takes a patient at random."
        ),
        run=jotshi_random,
        seeded=True,
    ),
)
