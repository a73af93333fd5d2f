"""What a card loses against hindsight, on incidents that it was not made from."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from threading import Event
from typing import NamedTuple

import numpy as np

from core.algorithms.card.handout import follow
from core.algorithms.counted_runs import counted_best
from core.algorithms.futures import future
from core.algorithms.registry import prepare_methods
from core.algorithms.request import Request
from core.algorithms.rules import nearest, soonest
from core.algorithms.solver import SEED, solve_watched
from core.model import Incident, InputError, Kpis, Result
from core.model.card import Card
from core.referee import scene_of, score
from core.text import msg
from core.what_if import in_time
from core.what_if.card.typed import lost_lines
from core.what_if.runner import Report, run_all
from core.what_if.stress import PLANNING_SECONDS

RUNS, MOST_RUNS = 16, 10_000
STEPS_EACH = 1500
OWN = "own"


class Loss(NamedTuple):
    """Shares of the expected survivors under hindsight: over all runs, and in the worst one.

    `off_card` is the share of T1 and T2 patients for whom a card had no ticket. Whether it is
    `ranked` is settled on the incident itself, as on every other page.
    """

    loss: float
    worst: float
    share_in_time: float
    off_card: float
    ranked: bool = True


@dataclass(frozen=True)
class Trial:
    """`result` is the card on the incident itself, and `own_result` the region's own card.

    `losses` go by `card`, `own`, `soonest`, `nearest` and `best`, and are empty without `runs`.
    """

    card: Card
    result: Result
    own_result: Result | None
    runs: int
    losses: Mapping[str, Loss]


def scored_card(incident: Incident, card: Card) -> Result:
    """The plan that following the card gives. Its notes name the lines that were passed over."""
    proposal = follow(Request(scene_of(incident), seconds=math.inf), card)
    outcome = score(incident, proposal.plan)
    notes = (*lost_lines(incident, card), *proposal.notes)
    return Result("card", proposal.plan, outcome, notes=notes, trace=proposal.trace)


def title_as_followed(card: Card, result: Result) -> str:
    """The card's name. If its `scored_card` is much the work of `soonest`, the title says so."""
    if result.is_ranked:
        return card.name
    return msg("{card} (no ticket for {share:.0%})", card=card.name, share=result.off_card)


def try_card(
    incident: Incident,
    own: Card | None,
    seed: int,
    runs: int,
    stop: Event | None = None,
    report: Report | None = None,
    *,
    scheduler: str | None = None,
) -> Trial:
    """Make the card for this site, and play it beside the region's `own` and the rules of thumb."""
    if not 0 <= runs <= MOST_RUNS:
        raise InputError(msg("the number of runs must be from 0 to {most:,}", most=MOST_RUNS))
    in_time.require_urgent(incident)
    own_result = scored_card(incident, own) if own else None
    prepare_methods("card", "best")
    if report:
        report((0, max(1, runs)))
    options = {"seconds": PLANNING_SECONDS, SEED.name: seed}
    result = solve_watched(incident, "card", "survivors", options, stop)
    card = Card(tickets=result.trace["tickets"])
    cards = {"card": card}
    if own:
        cards[OWN] = own
    tasks = range(0 if stop and stop.is_set() else runs)
    found = run_all(partial(_run, incident, cards, seed), tasks, stop, report, scheduler=scheduler)
    losses = {name: _loss(found, name) for name in found[0]} if found else {}
    for name, followed in (("card", result), (OWN, own_result)):
        if followed and losses:
            losses[name] = losses[name]._replace(ranked=followed.is_ranked)
    return Trial(card, result, own_result, len(found), losses)


# By method: its KPIs, and the number of patients for whom a card had no ticket.
_Run = dict[str, tuple[Kpis, int]]


def unseen(incident: Incident, seed: int, run: int) -> Incident:
    """One that the card was not made from, as those are the draws of `[seed, 0]`."""
    return future(incident, np.random.default_rng([seed, 1, run]))


def _run(incident: Incident, cards: Mapping[str, Card], seed: int, run: int) -> _Run:
    other = unseen(incident, seed, run)
    request = Request(scene_of(other), seconds=math.inf)
    proposals = {name: follow(request, card) for name, card in cards.items()}
    proposals |= {"soonest": soonest(request), "nearest": nearest(request)}
    outcomes = {name: score(other, proposal.plan) for name, proposal in proposals.items()}
    leader = max(outcomes, key=lambda name: outcomes[name].merit("survivors"))
    best = counted_best(other, "survivors", STEPS_EACH, previous=proposals[leader].plan)
    found = {
        name: (outcome.kpis, proposals[name].trace.get("off_card", 0))
        for name, outcome in outcomes.items()
    }
    hindsight = max(best.outcome, outcomes[leader], key=lambda one: one.merit("survivors"))
    return found | {"best": (hindsight.kpis, 0)}


def _loss(runs: list[_Run], name: str) -> Loss:
    own = np.array([run[name][0].expected_survivors for run in runs])
    best = np.array([run["best"][0].expected_survivors for run in runs])
    classes = (run[name][0].by_class[triage] for run in runs for triage in ("T1", "T2"))
    patients = max(1, sum(one.due for one in classes))
    return Loss(
        loss=max(0.0, float((best - own).sum() / (best.sum() or 1))),
        worst=max(0.0, float(((best - own) / np.where(best > 0, best, 1)).max())),
        share_in_time=sum(run[name][0].in_time for run in runs) / patients,
        off_card=sum(run[name][1] for run in runs) / patients,
    )
