"""`card`: the order in which to hand out hospitals, made for many futures. See docs/what-if.md."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.algorithms.card.handout import follow
from core.algorithms.card.spares import with_spares
from core.algorithms.futures import future
from core.algorithms.libraries import why_not
from core.algorithms.request import Algorithm, Proposal, Request
from core.algorithms.rules import GROUP, soonest
from core.model import Plan
from core.model.card import COLUMNS, TRIAGE_OF, Card, Column, column_of
from core.referee import Scene, score
from core.referee.queue import ever_fits
from core.text import msg

FUTURES, FUTURES_JUDGED = 40, 5
MOST_SETTLING_ROUNDS = 4
NOT_IMPROVED = msg("The card only follows soonest care, as {cause}.", context="cut short")
OUT_OF_TIME = msg("The time limit ran out before the card was finished.", context="cut short")


def make_card(request: Request) -> Proposal:
    """`trace["tickets"]` is the card. In the plan, the nth of a class to leave has its nth ticket.

    The card is for the whole incident, whatever is under way.
    """
    rng = np.random.default_rng([request.seed, 0])
    incident, notes = request.scene.incident, []
    scenes = [request.scene, *(Scene(future(incident, rng)) for _ in range(FUTURES))]
    whole = replace(request, fixed=(), previous=None, now=0.0)
    card = _as_handed_out(request.scene, soonest(whole).plan, Card(tickets={}))
    if cause := why_not("numba"):
        notes.append(NOT_IMPROVED.fill(cause=cause))
    else:
        from core.algorithms.card.search import improved

        def over() -> bool:
            return request.seconds_left() <= request.seconds / 10

        better = improved(scenes, card, request.seed, over)
        if over():
            notes.append(OUT_OF_TIME)
        judged = scenes[:1] if over() else scenes[:FUTURES_JUDGED]
        card = max(better, card, key=lambda one: _worth(whole, judged, one))
    for _ in range(MOST_SETTLING_ROUNDS):
        proposal = follow(whole, card)
        followed, card = card, _as_handed_out(request.scene, proposal.plan, card)
        if card == followed or not request.seconds_left():
            break
    card = with_spares(replace(whole, fixed=proposal.plan.trips, seconds=math.inf), card)
    if request.fixed or request.now:
        proposal = follow(request, card)
    tickets = {column: list(card.column(column)) for column in COLUMNS}
    return Proposal(proposal.plan, notes=tuple(notes), trace={"tickets": tickets})


def _worth(request: Request, scenes: Sequence[Scene], card: Card) -> float:
    plans = (follow(replace(request, scene=scene), card).plan for scene in scenes)
    pairs = zip(scenes, plans, strict=True)
    return sum(score(scene.incident, plan).kpis.expected_survivors for scene, plan in pairs)


def _as_handed_out(scene: Scene, plan: Plan, card: Card) -> Card:
    """The plan's hospitals in order of leaving, and then the spare tickets that have a bed."""
    tickets: dict[Column, list[str]] = {column: [] for column in COLUMNS}
    trips = sorted(score(scene.incident, plan).trips, key=lambda trip: trip.depart_min)
    for trip in trips:
        if column := column_of(scene.patients[trip.patient]):
            tickets[column].append(trip.hospital)
    total = Counter(name for names in tickets.values() for name in names)
    t1s = Counter(tickets["T1 level 1"] + tickets["T1"])
    for column in COLUMNS:
        used, is_t1 = Counter(tickets[column]), TRIAGE_OF[column] == "T1"
        for name in card.column(column):
            hospital = scene.hospital_history[name].states[-1]
            if used[name]:
                used[name] -= 1
            elif scene.rivals[name].isdisjoint(total) and ever_fits(
                hospital, total[name] + 1, t1s[name] + is_t1
            ):
                tickets[column].append(name)
                total[name] += 1
                t1s[name] += is_t1
    return Card(tickets={column: tuple(names) for column, names in tickets.items()})


def _prepare() -> None:
    if not why_not("numba"):
        from core.algorithms.card.search import compile_loops

        compile_loops()


CARD = Algorithm(
    name="card",
    title=msg("Distribution card"),
    group=GROUP,
    summary=msg(
        "Hands out hospitals in a fixed order for each class, worked out beforehand for this site."
    ),
    run=make_card,
    timed=True,
    seeded=True,
    prepare=_prepare,
)
