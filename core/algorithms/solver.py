"""Run an algorithm and have the referee score its plan."""

import time
from collections.abc import Callable, Mapping
from threading import Event

from core.algorithms.registry import find
from core.algorithms.request import Algorithm, Parameter, Proposal, Request
from core.clinical.needs import unmet
from core.model import GOALS, Goal, Incident, InputError, Plan, Result, Trip
from core.model.errors import quoted
from core.model.record import MOST_MINUTES
from core.referee import scene_of, score
from core.text import msg

SECONDS = Parameter(
    "seconds", msg("Time limit (s)"), 5.0, 0.01, 86_400, msg("The longest it may search.")
)
SEED = Parameter(
    "seed", msg("Seed"), 0, 0, 2**31 - 1, msg("The same seed makes the same random choices.")
)
NOW = Parameter(
    "now", msg("Present minute"), 0.0, 0, MOST_MINUTES, msg("No vehicle sets off earlier.")
)


def solve(
    incident: Incident,
    algorithm: str,
    *,
    goal: Goal = "survivors",
    seconds: float = SECONDS.default,
    seed: int = 0,
    parameters: Mapping[str, float] | None = None,
    previous: Plan | None = None,
    now: float = 0.0,
) -> Result:
    """Plan an incident with the named algorithm, and score the plan.

    To re-plan, give the `previous` plan and the present minute: trips whose vehicle set off
    before `now` are kept, and no other vehicle sets off earlier.
    """
    options = {**(parameters or {}), "seconds": seconds, "seed": seed}
    return solve_watched(incident, algorithm, goal, options, previous=previous, now=now)


def solve_watched(
    incident: Incident,
    algorithm: str,
    goal: Goal,
    options: Mapping[str, float],
    stop: Event | None = None,
    report: Callable[[Result], None] | None = None,
    *,
    previous: Plan | None = None,
    now: float = 0.0,
    hint: Plan | None = None,
    fixed: tuple[Trip, ...] = (),
) -> Result:
    """`solve` for a caller that may `stop` the search, and wants each better plan reported.

    `options` holds the time limit, the seed and the method's own parameters. A `hint` is a plan
    from before an edit, which `best` starts from as far as it still applies. Without a
    `previous` plan, the `fixed` trips are those that are under way.
    """
    method = find(algorithm)
    if goal not in GOALS:
        raise InputError(
            msg("there is no goal {name}; choose from {known}", name=quoted(goal), known=GOALS)
        )
    own = [parameter.name for parameter in method.parameters]
    for name in options:
        if name not in (*own, SECONDS.name, SEED.name):
            if own:
                cause = msg("{method} has no parameter {name}; it has {known}")
            else:
                cause = msg("{method} has no parameter {name}; it has none")
            raise InputError(cause.fill(method=method.name, name=quoted(name), known=own))
    values = {
        parameter.name: parameter.checked(options.get(parameter.name, parameter.default))
        for parameter in (SECONDS, SEED, *method.parameters)
    }
    now = NOW.checked(now)
    if method.prepare:
        method.prepare()
    request = Request(
        started=time.monotonic(),
        scene=scene_of(incident),
        goal=goal,
        seconds=values.pop(SECONDS.name),
        seed=int(values.pop(SEED.name)),
        parameters=values,
        previous=previous,
        fixed=under_way(incident, previous, now).trips if previous else fixed,
        now=now,
        hint=hint,
        stop=stop or Event(),
        report=(lambda proposal: report(_judged(method, request, proposal))) if report else None,
    )
    return _judged(method, request, method.run(request))


def under_way(incident: Incident, plan: Plan, now: float) -> Plan:
    """The trips begun before `now`, each naming the vehicle that the referee gave it."""
    begun = []
    for trip in score(incident, plan).trips:
        # An ambulance that only stands at the station is not yet tied to its patient.
        if trip.origin == trip.station:
            begins = trip.depart_min - scene_of(incident).load_min(trip.vehicle)
        else:
            begins = trip.set_off_min
        if begins < now:
            begun.append(trip.planned.replace(vehicle=trip.vehicle))
    return Plan(trips=tuple(begun))


def _judged(method: Algorithm, request: Request, proposal: Proposal) -> Result:
    outcome = score(request.scene.incident, proposal.plan)
    return Result(
        algorithm=method.name,
        plan=proposal.plan,
        outcome=outcome,
        goal=request.goal,
        bound=proposal.bound,
        proven=proposal.proven,
        model_proven=proposal.model_proven,
        seconds=time.monotonic() - request.started,
        notes=(*proposal.notes, *(need.text for need in unmet(request.scene.incident))),
        trace=proposal.trace,
    )
