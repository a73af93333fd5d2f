"""Solving a PuLP model with HiGHS inside a time limit."""

from collections.abc import Callable, Mapping
from typing import Literal

import pulp

from core.algorithms.libraries import HIGHS_OPTIONS, require

Status = Literal["optimal", "feasible", "none"]


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    """Reads the time left only after PuLP has copied the model, which takes a while."""

    def __init__(self, seconds_left: Callable[[], float], options: Mapping[str, object]) -> None:
        super().__init__(msg=False, gapRel=0, gapAbs=1e-7, **HIGHS_OPTIONS, **options)
        self._seconds_left = seconds_left

    def callSolver(self, lp: pulp.LpProblem) -> None:  # noqa: N802 - PuLP's name
        highs = lp.solverModel
        highs.setOptionValue("time_limit", max(0.01, self._seconds_left()))
        highs.cbMipInterrupt += lambda event: event.interrupt(not self._seconds_left())
        highs.run()


def solve_model(
    problem: pulp.LpProblem, seconds_left: Callable[[], float], **options: object
) -> Status:
    """Solve to a gap of 0. With status "none" the variables hold values that mean nothing."""
    require("highspy")
    problem.solve(_Highs(seconds_left, options))
    # PuLP's `status` says Optimal even at the time limit, and an interrupt counts as a solution.
    if not problem.solverModel.getSolution().value_valid:
        return "none"
    statuses: dict[int, Status] = {1: "optimal", 2: "feasible"}
    return statuses.get(problem.sol_status, "none")
