"""Run an algorithm and have the referee score its plan."""

import time
from collections.abc import Mapping

from core.algorithms.registry import find
from core.algorithms.request import Algorithm, Parameter, Proposal, Request
from core.model import GOALS, Goal, Incident, InputError, Plan, Result
from core.model.errors import quoted
from core.model.record import MOST_MINUTES
from core.referee import scene_of, score

SECONDS = Parameter("seconds", "Time limit (s)", 5.0, 0.01, 86_400, "The longest it may search.")
SEED = Parameter("seed", "Seed", 0, 0, 2**31 - 1, "The same seed makes the same random choices.")
NOW = Parameter("now", "Present minute", 0.0, 0, MOST_MINUTES, "No vehicle sets off earlier.")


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
    method = find(algorithm)
    request = make_request(
        incident,
        method,
        goal=goal,
        seconds=seconds,
        seed=seed,
        parameters=parameters,
        previous=previous,
        now=now,
    )
    return judged(method, request, method.run(request))


def make_request(
    incident: Incident,
    method: Algorithm,
    *,
    goal: Goal = "survivors",
    seconds: float = SECONDS.default,
    seed: int = 0,
    parameters: Mapping[str, float] | None = None,
    previous: Plan | None = None,
    now: float = 0.0,
) -> Request:
    """Check the options, fill in defaults and start the clock."""
    started = time.monotonic()
    if goal not in GOALS:
        raise InputError(f"there is no goal {quoted(goal)}; choose from {', '.join(GOALS)}")
    given, known = parameters or {}, {one.name: one for one in method.parameters}
    for name in given:
        if name not in known:
            offer = f"it has {', '.join(known)}" if known else "it has none"
            raise InputError(f"{method.name} has no parameter {quoted(name)}; {offer}")
    now = NOW.checked(now)
    return Request(
        scene=scene_of(incident),
        goal=goal,
        seconds=SECONDS.checked(seconds),
        seed=int(SEED.checked(seed)),
        parameters={name: one.checked(given.get(name, one.default)) for name, one in known.items()},
        fixed=under_way(incident, previous, now).trips if previous else (),
        now=now,
        started=started,
    )


def under_way(incident: Incident, plan: Plan, now: float) -> Plan:
    """The trips begun before `now`, each naming the vehicle that the referee gave it."""
    begun = []
    for trip in score(incident, plan).trips:
        # An ambulance that only stands at the station is not yet tied to its patient.
        driving = trip.origin != trip.station
        begins = trip.set_off_min if driving else trip.depart_min - incident.settings.load_min
        if begins < now:
            begun.append(trip.planned.replace(vehicle=trip.vehicle))
    return Plan(trips=tuple(begun))


def judged(method: Algorithm, request: Request, proposal: Proposal) -> Result:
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
        notes=proposal.notes,
    )
