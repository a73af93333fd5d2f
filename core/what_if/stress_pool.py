"""A stress test's runs, shared out by the runner."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from core.algorithms.registry import prepare_methods
from core.model import InputError
from core.text import msg
from core.what_if.runner import run_all
from core.what_if.stress import Stress, repeatable_plan, run_some, summary

RUNS_A_TASK = 10
MOST_RUNS = 100_000


def stress_test(
    stress: Stress,
    runs: int,
    stop: Event | None = None,
    report: Callable[[tuple[int, int]], None] | None = None,
    *,
    scheduler: str | None = None,
    cores: int | None = None,
) -> dict[str, Any]:
    """Reports the runs done and asked for. After `stop` it sums up those done so far."""
    if not 1 <= runs <= MOST_RUNS:
        raise InputError(
            msg(
                "the number of runs must be from 1 to {most:,}, not {runs}",
                most=MOST_RUNS,
                runs=runs,
            )
        )
    tasks = [range(low, min(runs, low + RUNS_A_TASK)) for low in range(0, runs, RUNS_A_TASK)]

    def count_runs(done: tuple[int, int]) -> None:
        if report:
            report((tasks[done[0] - 1].stop, runs))

    work = partial(run_some, stress)
    tables = run_all(work, tasks, stop, count_runs, scheduler=scheduler, cores=cores)
    return summary(stress, np.concatenate(tables))


def plan_and_stress(
    stress: Stress,
    methods: Mapping[str, Mapping[str, float]],
    runs: int,
    stop: Event | None = None,
    report: Callable[[tuple[int, int]], None] | None = None,
    *,
    scheduler: str | None = None,
) -> dict[str, Any]:
    """With a plan for each algorithm that `stress` has none for, made with these parameters."""
    prepare_methods(*methods)
    if report:
        report((0, runs))
    plans = {
        name: repeatable_plan(stress.incident, name, stress.goal, stress.seed, parameters)
        for name, parameters in methods.items()
        if name not in stress.plans
    }
    together = replace(stress, plans={**plans, **stress.plans})
    return stress_test(together, runs, stop, report, scheduler=scheduler)
