"""Tightens the bound in rounds: prices are found in a rough network, and refined in a fine one."""

import math

from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.bound.network import relax
from core.algorithms.best.bound.slots import best_matching
from core.algorithms.best.networks import FIRST_TURNS, Networks
from core.algorithms.best.search.annealing import PRIZE_MIN
from core.algorithms.best.searcher import Search

# The fewest passes in which prices settle in a finer network, and the most in any.
FINE_TURNS, MOST_TURNS = 30, 4000
# Only in a network this small is the gap ever closed to nothing.
MOST_CLOSED = 30_000
# The share of the first round that goes to the rough network.
_ROUGH_SHARE = 0.6


def match(search: Search, seconds: float) -> None:
    """The bound and plan of `slots`, where beds rather than vehicles may hold patients up."""
    keeper, x = search.keeper, search.keeper.empty
    if search.is_over() or not (x.rules[0]["unlimited"] or x.wards["discharges"].any()):
        return
    prize = PRIZE_MIN if keeper.request.goal == "time" else 0.0
    found = best_matching(keeper.request, x, prize, seconds)
    if found:
        keeper.bound.note(prize, found.most)
    if found and found.layout:
        keeper.offer(found.layout)


class Prover:
    def __init__(self, search: Search) -> None:
        self.search, self.keeper = search, search.keeper
        self.networks = Networks(self.keeper, search.is_over)
        self.pricer: Pricer | None = None

    def tighten(self, seconds: float, *, timed: bool) -> None:
        """One round, of the work that usually takes so long. If `timed`, it takes no longer."""
        networks = self.networks
        fine = networks.step_for(FINE_TURNS, seconds / 2) or networks.step_for(1, math.inf)
        if fine is None:
            return
        if self.pricer is None:
            rough = max(1, networks.step_for(FIRST_TURNS, _ROUGH_SHARE * seconds) or fine, fine)
            if rough == fine:
                self._descend(fine, 2 * FIRST_TURNS, seconds, timed)
            else:
                self._descend(rough, FIRST_TURNS, _ROUGH_SHARE * seconds, timed)
                rest = seconds - min(
                    _ROUGH_SHARE * seconds, networks.seconds_for(FIRST_TURNS, rough)
                )
                self._descend(fine, MOST_TURNS, rest, timed)
        else:
            self._descend(min(fine, self.pricer.relaxed.step_min), MOST_TURNS, seconds, timed)
        self._close(seconds / 4, timed)

    def _descend(self, step: float, most_turns: int, seconds: float, timed: bool) -> None:
        if self.search.is_over():
            return
        keeper, networks, earlier = self.keeper, self.networks, self.pricer
        relaxed = relax(keeper.request, keeper.empty, step, networks.end, networks.prize)
        self.pricer = pricer = Pricer(relaxed, self.search.minute_worth)
        turns = min(most_turns, networks.turns_in(seconds, step))
        if earlier is None:
            networks.guess(pricer)
            boldness = 1.0
        else:
            pricer.take_over(earlier)
            boldness = max(0.1, turns / MOST_TURNS)
        for most in networks.descend(pricer, turns, seconds if timed else None, boldness):
            keeper.bound.note(networks.prize, most)
            keeper.report()

    def _close(self, seconds: float, timed: bool) -> None:
        keeper, networks, pricer = self.keeper, self.networks, self.pricer
        if not pricer or pricer.relaxed.network.worth.size * len(keeper.empty.wards) > MOST_CLOSED:
            return
        target = keeper.bound.worth_of(keeper.outcome.kpis, networks.prize)
        turns = min(MOST_TURNS // 2, networks.turns_in(seconds / 4, pricer.relaxed.step_min))
        for most in pricer.close(target, networks.progress(turns, seconds if timed else None)):
            keeper.bound.note(networks.prize, most)
