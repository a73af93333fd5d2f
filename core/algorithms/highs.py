"""Solving a PuLP model with HiGHS inside a time limit."""

from collections.abc import Callable, Mapping
from typing import Literal

import numpy as np
import pulp

Status = Literal["optimal", "feasible", "none"]


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    """PuLP ignores a warm start for HiGHS, and starts the clock only after copying the model."""

    def __init__(
        self, seconds_left: Callable[[], float], start: Mapping[pulp.LpVariable, float], gap: float
    ) -> None:
        super().__init__(msg=False, gapRel=gap, gapAbs=1e-7)
        self._seconds_left, self._start = seconds_left, start

    def callSolver(self, lp: pulp.LpProblem) -> None:  # noqa: N802 - PuLP's name
        highs = lp.solverModel
        if self._start:
            columns = np.array([variable.index for variable in self._start], dtype=np.int32)
            highs.setSolution(len(columns), columns, np.array(list(self._start.values()), float))
        highs.setOptionValue("time_limit", max(0.01, self._seconds_left()))
        highs.cbMipInterrupt += lambda event: event.interrupt(not self._seconds_left())
        highs.run()


def solve_model(
    problem: pulp.LpProblem,
    seconds_left: Callable[[], float],
    start: Mapping[pulp.LpVariable, float] | None = None,
    gap: float = 0.0,
) -> Status:
    """With status "none" the variables hold values that mean nothing."""
    problem.solve(_Highs(seconds_left, start or {}, gap))
    # PuLP's `status` says Optimal even at the time limit, and an interrupt counts as a solution.
    if not problem.solverModel.getSolution().value_valid:
        return "none"
    statuses: dict[int, Status] = {1: "optimal", 2: "feasible"}
    return statuses.get(problem.sol_status, "none")
