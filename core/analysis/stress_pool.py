"""A stress test's runs, shared out over this computer's cores or a Dask cluster."""

import gc
import multiprocessing
import os
import pickle
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace
from threading import Event, Thread
from typing import Any

import numpy as np

from core.algorithms.legs import Floats
from core.algorithms.registry import find
from core.analysis.stress import Stress, repeatable_plan, run_some, summary
from core.model import InputError
from core.model.errors import quoted
from core.text import msg

RUNS_A_TASK = 10
MOST_RUNS = 100_000
CONNECT_SECONDS = 10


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
    source = _on_cluster(stress, tasks, scheduler) if scheduler else _here(stress, tasks, cores)
    tables, done = [], 0
    with closing(source):
        for table in source:
            tables.append(table)
            done += len(table)
            if report:
                report((done, runs))
            if stop and stop.is_set():
                break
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
    """With the plans of these algorithms, each given with its parameters."""
    for name in methods:
        if prepare := find(name).prepare:
            prepare()
    if report:
        report((0, runs))
    plans = {
        name: repeatable_plan(stress.incident, name, stress.goal, stress.seed, parameters)
        for name, parameters in methods.items()
    }
    return stress_test(replace(stress, plans=plans), runs, stop, report, scheduler=scheduler)


_held: list[Stress] = []


def _hold(stress: Stress) -> None:
    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    Thread(target=end_with_parent, daemon=True).start()
    _held.append(stress)
    gc.freeze()


def _run_held(runs: range) -> Floats:
    return run_some(_held[0], runs)


def _here(stress: Stress, tasks: list[range], cores: int | None) -> Generator[Floats, None, None]:
    cores = min(cores or os.cpu_count() or 1, 32, 1 + len(tasks) // 5)
    if cores == 1:
        yield from (run_some(stress, runs) for runs in tasks)
        return
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("spawn"), _hold, (stress,))
    try:
        yield from pool.map(_run_held, tasks)
    finally:
        pool.shutdown(cancel_futures=True)


def _run_pickled(stress: bytes, runs: range) -> Floats:
    return run_some(pickle.loads(stress), runs)


def _on_cluster(
    stress: Stress, tasks: list[range], scheduler: str
) -> Generator[Floats, None, None]:
    """Each task carries its own input, so the scheduler can rerun what a lost worker held."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(msg('a cluster needs Dask: pip install "surgeboard[cluster]"')) from None
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            msg(
                "the scheduler {address} cannot be reached: {error}",
                address=quoted(scheduler),
                error=str(error),
            )
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=3 * CONNECT_SECONDS)
            packed = pickle.dumps(stress)
            for future in [client.submit(_run_pickled, packed, runs) for runs in tasks]:
                yield future.result()
        except Exception as error:
            raise InputError(
                msg(
                    "the cluster failed ({error}); each worker needs this version of Surgeboard",
                    error=str(error),
                )
            ) from None
