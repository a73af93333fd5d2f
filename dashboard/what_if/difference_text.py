"""A variation's plan against the plan for the incident as it is, in words."""

from dataclasses import dataclass

from core import Result
from core.model import EPSILON
from core.text import joined, msg
from core.what_if.differences import urgent_due
from core.what_if.in_time import Case, share_in_time
from core.what_if.variations import Variation
from dashboard.what_if import case_text
from dashboard.what_if.planning_text import percent


@dataclass(frozen=True)
class Difference:
    variation: Variation
    base: Result
    case: Case

    @property
    def in_shares(self) -> bool:
        """Whether the patients differ, so that a count of those in time would mislead."""
        return urgent_due(self.case.result) != urgent_due(self.base)

    @property
    def _change(self) -> float:
        return share_in_time(self.case.result.outcome.kpis) - share_in_time(self.base.outcome.kpis)

    @property
    def gain(self) -> float:
        """In the share in time, so more is better."""
        return 0.0 if self._is_diluted else self._change

    @property
    def is_unproven(self) -> bool:
        """Whether a better plan for the case that does worse could make up the difference."""
        lower = self.base if self.gain > 0 else self.case.result
        if not self.gain:
            return False
        return lower.gap is None or lower.gap >= abs(self.gain) * urgent_due(lower) - EPSILON

    @property
    def _is_diluted(self) -> bool:
        """More casualties who do well raise a share, and are still no good news."""
        return self._change > EPSILON and urgent_due(self.case.result) > urgent_due(self.base)

    @property
    def harm(self) -> tuple[int, float]:
        """For sorting: more patients left behind, and then the loss in the share in time."""
        return self.more_left, -self.gain

    @property
    def more_left(self) -> int:
        """How many more patients get no care under the variation. It can be negative."""
        return self.case.result.outcome.kpis.unplaced - self.base.outcome.kpis.unplaced

    @property
    def text(self) -> str:
        """A few words for a table's cell, such as "2 fewer in time"."""
        if self._is_diluted:
            return msg("another mix, no gain")
        if not self.gain:
            return msg("none", context="difference")
        if self.in_shares:
            amount = msg("{points:.1f} points", points=100 * abs(self.gain))
            better, worse = (
                msg("{amount} better", amount=amount),
                msg("{amount} worse", amount=amount),
            )
        else:
            count = abs(self.case.result.outcome.kpis.in_time - self.base.outcome.kpis.in_time)
            better = msg("{count:,} more in time", count=count)
            worse = msg("{count:,} fewer in time", count=count)
        return joined(("≈" if self.is_unproven else "", better if self.gain > 0 else worse))

    @property
    def sentence(self) -> str:
        """Both shares of patients in time, each class apart, and what is assumed."""
        shares = msg(
            "{after} of T1 and T2 patients are in care in time, against {before} as it is.",
            after=percent(share_in_time(self.case.result.outcome.kpis)),
            before=percent(share_in_time(self.base.outcome.kpis)),
        )
        sentences: list[str] = [shares]
        if self._is_diluted:
            sentences.append(msg("That is no gain: there are more patients, in another mix."))
        sentences += [
            case_text.classes_text(self.case),
            case_text.late_t1s_text(self.case),
            case_text.assumes_text(self.case.incident),
        ]
        return joined(sentences)
