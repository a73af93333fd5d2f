"""Many pieces of work, shared out over this computer's cores or a Dask cluster."""

import gc
import multiprocessing
import os
import pickle
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from threading import Event, Thread
from typing import Any, TypeVar

from core.model import InputError
from core.model.errors import quoted
from core.text import msg

Task = TypeVar("Task")
T = TypeVar("T")
# Is told how many of how many are done.
Report = Callable[[tuple[int, int]], None]
CONNECT_SECONDS = 10
MOST_CORES = 32
# Less work than this is done before other processes have started.
WORTH_SHARING_SECONDS = 4.0


def run_all(
    work: Callable[[Task], T],
    tasks: Sequence[Task],
    stop: Event | None = None,
    report: Report | None = None,
    *,
    scheduler: str | None = None,
    cores: int | None = None,
) -> list[T]:
    """The results in the order of the tasks; after `stop`, those of the first ones.

    `work` must pickle, and give the same wherever it runs.
    """
    source = (
        _on_cluster(work, tasks, scheduler) if scheduler else _on_this_computer(work, tasks, cores)
    )
    results = []
    with closing(source):
        for result in source:
            results.append(result)
            if report:
                report((len(results), len(tasks)))
            if stop and stop.is_set():
                break
    return results


_held: list[Callable[[Any], Any]] = []


def _hold(work: Callable[[Any], Any]) -> None:
    """Runs once in each worker, so that the work is sent once and not with every task."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    Thread(target=end_with_parent, daemon=True).start()
    _held.append(work)
    gc.freeze()


def _run_held(task: object) -> Any:
    return _held[0](task)


def _on_this_computer(
    work: Callable[[Task], T], tasks: Sequence[Task], cores: int | None
) -> Generator[T, None, None]:
    """Unless `cores` is given, the first task shows how many the rest are worth."""
    if cores is None and tasks:
        began = time.monotonic()
        yield work(tasks[0])
        tasks = tasks[1:]
        seconds = (time.monotonic() - began) * len(tasks)
        cores = min(os.cpu_count() or 1, 1 + int(seconds / WORTH_SHARING_SECONDS))
    cores = min(cores or 1, MOST_CORES, len(tasks))
    if cores <= 1:
        yield from map(work, tasks)
        return
    pool = ProcessPoolExecutor(cores, multiprocessing.get_context("spawn"), _hold, (work,))
    try:
        yield from pool.map(_run_held, tasks)
    finally:
        pool.shutdown(cancel_futures=True)


def _run_pickled(work: bytes, task: bytes) -> Any:
    return pickle.loads(work)(pickle.loads(task))


def _on_cluster(
    work: Callable[[Task], T], tasks: Sequence[Task], scheduler: str
) -> Generator[T, None, None]:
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
            packed = pickle.dumps(work)
            futures = [client.submit(_run_pickled, packed, pickle.dumps(task)) for task in tasks]
            for future in futures:
                yield future.result()
        except Exception as error:
            raise InputError(
                msg(
                    "the cluster failed ({error}); each worker needs this version of Surgeboard",
                    error=str(error),
                )
            ) from None
