"""A scored plan, with what its maker says about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.model.outcome import Outcome
from core.model.plan import Plan
from core.model.record import Goal

# With a larger share of patients past its tickets, a card's figures are largely those of `soonest`.
MOST_OFF_CARD = 0.2


@dataclass(frozen=True)
class Result:
    """`bound` and `proven` speak of the referee's score on `goal`, over all plans without a breach.

    `model_proven` says only that a method solved its own, simpler model to the optimum.
    `trace` holds a method's inner workings for its own charts; its keys may change.
    """

    algorithm: str
    plan: Plan
    outcome: Outcome
    goal: Goal = "survivors"
    bound: float | None = None
    proven: bool = False
    model_proven: bool | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    trace: Mapping[str, Any] = field(default_factory=dict)

    @property
    def value(self) -> float:
        """The plan's score on the goal."""
        return self.outcome.kpis.on_goal(self.goal)

    @property
    def gap(self) -> float | None:
        """How much better than this plan any other could be."""
        return None if self.bound is None else abs(self.bound - self.value)

    @property
    def off_card(self) -> float:
        """The share of the T1s and T2s for whom a card had no ticket. 0 for any other method."""
        due = sum(self.outcome.kpis.by_class[triage].due for triage in ("T1", "T2"))
        return int(self.trace.get("off_card", 0)) / max(1, due)

    @property
    def is_ranked(self) -> bool:
        """False for a card that places too few of the patients for the figures to be its own."""
        return self.off_card <= MOST_OFF_CARD

    def to_dict(self) -> dict[str, Any]:
        """The JSON that `solve` prints. It leaves out the `trace`."""
        return {
            "algorithm": self.algorithm,
            "goal": self.goal,
            "bound": self.bound,
            "proven": self.proven,
            "model_proven": self.model_proven,
            "seconds": self.seconds,
            "notes": list(self.notes),
            **self.outcome.to_dict(),
        }
