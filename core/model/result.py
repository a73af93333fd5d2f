"""A scored plan, with what its maker says about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.model.outcome import Outcome
from core.model.plan import Plan
from core.model.record import Goal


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
