"""`ilp`: Draijer's integer program picks the hospitals, and the dispatch rule runs the result."""

from dataclasses import replace

from core.algorithms.board import Board, within_minimums
from core.algorithms.dispatch import Order, dispatch
from core.algorithms.ilp.choices import choices, squadrons
from core.algorithms.libraries import require
from core.algorithms.request import Algorithm, Proposal, Request
from core.algorithms.rules import choose_soonest, soonest
from core.referee import score
from core.text import msg

# Beyond about this many binaries, building the model alone would outlast a usual time limit.
MOST_CHOICES = 16_000
# HiGHS looks at its clock only between steps, so it is told to stop this much early.
OVERRUN_SHARE = 0.15
NO_ANSWER = msg(
    "The time limit ran out before the model had a good answer: this is Soonest care.",
    context="cut short",
)


def ilp(request: Request) -> Proposal:
    """Solve the model with the departures of `soonest`, and dispatch to the hospitals it picks.

    Without a good answer in time, the plan is that of `soonest`, with a note.
    """
    # PuLP and HiGHS load only when this method runs.
    from core.algorithms.highs import solve_model
    from core.algorithms.ilp.model import build

    board, waiting = Board(request), request.waiting()
    first = soonest(request)
    reserve = request.seconds - request.seconds_left()  # Running the result takes as long again.
    started_from = score(request.scene.incident, first.plan)
    trips = {trip.patient: trip for trip in started_from.trips}
    departures = {}
    for patient in waiting:
        if request.scene.settings.unlimited_ambulances or patient.id not in trips:
            departures[patient.id] = board.fleet.pickup(patient, None, request.now).depart_min
        else:
            departures[patient.id] = trips[patient.id].depart_min

    reach = max(1, MOST_CHOICES // max(1, len(waiting) * (1 + len(squadrons(board)))))
    known = {name: trip.hospital for name, trip in trips.items()}
    options, whole = choices(board, departures, known, reach)
    if not options:
        return first

    def seconds_left() -> float:
        return max(0.0, request.seconds_left() - reserve - OVERRUN_SHARE * request.seconds)

    status = "none"
    if seconds_left():
        model = build(board, options)
        if seconds_left():
            # Neither step gains anything on this model, and together they triple its time.
            status = solve_model(
                model.problem,
                seconds_left,
                presolve="off",
                mip_heuristic_run_feasibility_jump=False,
            )
    if status == "none":
        return replace(first, model_proven=False, notes=(NO_ANSWER,))

    chosen = {c.patient.id: Order(c.hospital, c.kind) for c in model.chosen()}
    orders = {patient.id: chosen.get(patient.id, Order()) for patient in waiting}
    result = within_minimums(request, lambda board: dispatch(board, orders, choose_soonest))
    if status != "optimal":  # An early answer can be far worse than where it started.
        ours = score(request.scene.incident, result.proposal().plan)
        if ours.merit("time") < started_from.merit("time"):
            return replace(first, model_proven=False, notes=(NO_ANSWER,))
    proven = whole and status == "optimal"
    notes = [_claim(whole, status == "optimal", reach)]
    over = len(waiting) - len(chosen)
    if over:
        notes.append(
            msg(
                "The model has no room for {count}; they go where care comes soonest, if anywhere.",
                count=over,
            )
        )
    return replace(result.proposal(), model_proven=proven, notes=(*notes, *result.notes))


def _claim(whole: bool, optimal: bool, reach: int) -> str:
    if not optimal:
        return msg(
            "The time limit ran out; this is the best answer to Draijer's model found by then.",
            context="cut short",
        )
    if not whole:
        return msg(
            "The incident is large, so the model weighs only {count} near hospitals a patient.",
            count=reach,
        )
    return msg("Optimal in Draijer's model, in which the departure times are fixed beforehand.")


def _load_solver() -> None:
    require("highspy")
    import core.algorithms.ilp.model  # noqa: F401


ILP = Algorithm(
    name="ilp",
    title=msg("Least time (Draijer)"),
    group=msg("Draijer: the whole incident at once"),
    summary=msg(
        "Picks all hospitals together, so that nobody queues and T1s above all arrive early."
    ),
    run=ilp,
    timed=True,
    prepare=_load_solver,
)
