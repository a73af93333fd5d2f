"""A variation's plan against the plan for the incident as it is, in words."""

from dataclasses import dataclass

from core import Result
from core.model import EPSILON, Goal
from core.text import joined, msg
from core.what_if import differences
from core.what_if.in_time import share_in_time
from core.what_if.variations import Variation
from dashboard.app.text import wording
from dashboard.app.text.language import number
from dashboard.what_if.planning_text import SHARE_IN_TIME, percent

# On a large incident the bound can be so loose that every difference lies within its gap.
MOST_CLOSE = 0.05
_SHARES: dict[Goal, str] = {
    "survivors": wording.AVOIDABLE_LOSS.label,
    "time": wording.AVOIDABLE_LOSS.label,
    "in_time": SHARE_IN_TIME,
    "rescued": msg("Share rescued"),
}


def measure_of(goal: Goal, in_shares: bool) -> str:
    """The label of the figure by which plans are compared for this goal."""
    return _SHARES[goal] if in_shares else wording.GOAL_MEASURES[goal].label


def amount_text(value: float, goal: Goal, in_shares: bool) -> str:
    """A difference as text. With `in_shares`, `value` is a share, shown as percentage points."""
    if in_shares:
        return msg("{points:.1f} points", points=100 * value)
    return number(value, ",.2f" if goal == "survivors" else ",.0f")


@dataclass(frozen=True)
class Difference:
    """`in_shares` compares shares, as a sum over other patients would mislead."""

    variation: Variation
    base: Result
    result: Result
    in_shares: bool

    @property
    def _change(self) -> differences.ShareChange:
        if self.in_shares:
            return differences.share_change(self.base, self.result)
        gain = self.result.value - self.base.value
        if self.base.goal == "time":  # Fewer minutes are better.
            gain = -gain
        ours, theirs = self.base.gap, self.result.gap
        if ours is None or theirs is None:
            return differences.ShareChange(gain, None)
        return differences.ShareChange(gain, max(ours, theirs))

    @property
    def doubt(self) -> float | None:
        """What the solver cannot rule out, in the unit of `gain`."""
        return self._change.doubt

    @property
    def gain(self) -> float:
        """More is better. It is 0 unless the difference is a finding."""
        gain, doubt = self._change
        whole = 1.0 if self.in_shares else abs(self.base.value)
        if abs(gain) <= min(doubt or 0.0, MOST_CLOSE * whole) + 1e-6 or self._is_diluted:
            return 0.0
        return gain

    @property
    def is_unproven(self) -> bool:
        """Whether the gain is reported although the solver's gap could explain it."""
        return bool(self.gain) and (self.doubt is None or abs(self.gain) <= self.doubt)

    @property
    def _is_diluted(self) -> bool:
        """More casualties who do well raise a share, and are still no good news."""
        return self._change.gain > EPSILON and self.more_due > 0

    @property
    def harm(self) -> tuple[int, float]:
        """For sorting: more patients left behind, and then the loss on the goal."""
        return self.more_left, -self.gain

    @property
    def more_left(self) -> int:
        """How many more patients get no care under the variation. It can be negative."""
        return self.result.outcome.kpis.unplaced - self.base.outcome.kpis.unplaced

    @property
    def more_due(self) -> int:
        """How many more patients need transport under the variation. It can be negative."""
        return self.more_left + self.result.outcome.kpis.placed - self.base.outcome.kpis.placed

    @property
    def text(self) -> str:
        """A few words for a table's cell, such as "1.20 worse"."""
        if self._is_diluted:
            return msg("another mix, no gain")
        if not self.gain and self.base.proven and self.result.proven:
            return msg("none", context="difference")
        if not self.gain:
            return msg("too close to call")
        amount = amount_text(abs(self.gain), self.base.goal, self.in_shares)
        if self.is_unproven:
            amount = joined(("≈", amount))
        if self.gain > 0:
            return msg("{amount} better", amount=amount)
        return msg("{amount} worse", amount=amount)

    @property
    def sentence(self) -> str:
        """The difference on the goal, and both shares of patients in time."""
        before, after = self.base.outcome.kpis, self.result.outcome.kpis
        return msg(
            "{measure}: {difference}. {after} of T1 and T2 patients are in care in time, against "
            "{before} as it is.",
            measure=measure_of(self.base.goal, self.in_shares),
            difference=self.text,
            after=percent(share_in_time(after)),
            before=percent(share_in_time(before)),
        )
