"""Long work in a process of its own, so that it cannot slow anyone's page, and can be ended.

Workers are spawned, as on Windows, on every system. Each imports the main script again, so that
script must do nothing unless it is `__main__`.
"""

import atexit
import multiprocessing
import os
import signal
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from threading import Event, Lock, Semaphore, Thread
from typing import Any, TypeVar

from core import InputError
from core.text import msg

T = TypeVar("T")
# Gets the signal to stop, and a function that reports an interim result. It must pickle.
Work = Callable[[Event, Callable[[Any], None]], T]
MOST_IDLE = 3
# How long work may go on past its limit, or after it was told to stop, before it is ended.
GRACE_SECONDS = 20.0
# For work without a limit of its own, and for compiling before a limit's clock starts.
LONGEST_SILENCE_SECONDS = 600.0


class WorkerEndedError(RuntimeError):
    """The process died, perhaps for lack of memory."""


class CutOffError(InputError):
    """The work was ended from outside, so unlike bad input it may succeed another time."""


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        # No daemon, as a stress test starts processes of its own.
        self.process = context.Process(target=_serve, args=(theirs,))
        self.process.start()
        theirs.close()
        self.loaded: set[str] = set()

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


_idle: list[_Worker] = []
_borrowing = Lock()
_turns = Semaphore(min(MOST_IDLE, os.cpu_count() or 1))
_ending = Event()


def _end_all() -> None:
    _ending.set()
    for process in multiprocessing.active_children():
        process.kill()


def _borrow(method: str) -> _Worker:
    """One that has loaded this method if there is any, or else the one that has loaded least."""
    with _borrowing:
        _idle[:] = [worker for worker in _idle if worker.process.is_alive()]
        if _idle:
            worker = min(_idle, key=lambda one: (method not in one.loaded, len(one.loaded)))
            _idle.remove(worker)
            return worker
    return _new_worker()


def _give_back(worker: _Worker, method: str) -> None:
    worker.loaded.add(method)
    with _borrowing:
        if len(_idle) < MOST_IDLE:
            _idle.append(worker)
            return
    worker.end()


def warm_up(method: str, load: Callable[[], None]) -> None:
    """Start a worker for a method before it is asked for. This does not wait."""
    worker = _new_worker()
    worker.pipe.send(("load", load))
    _give_back(worker, method)


def _new_worker() -> _Worker:
    if _ending.is_set():
        raise InputError(msg("Surgeboard is stopping."))
    worker = _Worker()
    # Registered after multiprocessing's own wait for its children, so that this runs before it.
    atexit.unregister(_end_all)
    atexit.register(_end_all)
    return worker


def in_worker(
    work: Work[T],
    stop: Event,
    report: Callable[[Any], None],
    *,
    seconds: float | None = None,
    method: str = "best",
) -> T:
    """The clock of a limit of `seconds` starts at the first report.

    `method` is the one whose code the work needs.
    """
    worker = _borrow(method)
    try:
        worker.pipe.send(("work", work))
        kind, value = _answer(worker, stop, report, seconds)
    except BaseException as error:
        worker.end()
        if isinstance(error, EOFError | OSError):
            raise WorkerEndedError from None
        raise
    _give_back(worker, method)
    if kind == "failed":
        raise value
    result: T = value
    return result


def _answer(
    worker: _Worker, stop: Event, report: Callable[[Any], None], seconds: float | None
) -> tuple[str, Any]:
    silence = time.monotonic() + LONGEST_SILENCE_SECONDS + (seconds or 0)
    limit, told = float("inf"), False
    while time.monotonic() < min(silence, limit):
        now = time.monotonic()
        if stop.is_set() and not told:
            worker.pipe.send(("stop", None))
            limit, told = min(limit, now + GRACE_SECONDS), True
        if not worker.pipe.poll(0.05):
            if not worker.process.is_alive():
                raise WorkerEndedError
            continue
        kind, value = worker.pipe.recv()
        if kind != "interim":
            return kind, value
        report(value)
        silence = max(silence, now + LONGEST_SILENCE_SECONDS)
        if seconds is not None:
            limit = min(limit, now + seconds + GRACE_SECONDS)
    raise CutOffError(msg("It ran past its time limit, and was ended."))


def _stoppable(call: Callable[..., T], stop: Event, _: Callable[[Any], None]) -> T:
    return call(stop)


def _in_turn(work: Work[T], stop: Event, report: Callable[[Any], None]) -> T:
    with _turns:
        if stop.is_set():
            raise CutOffError(msg("It was stopped."))
        return in_worker(work, stop, report)


def queued(function: Callable[..., T], *arguments: object) -> Work[T]:
    """Call it in a worker with the signal to stop as its last argument, one to a core at a time."""
    return partial(_in_turn, partial(_stoppable, partial(function, *arguments)))


def _serve(pipe: Any) -> None:
    # Ctrl+C is for the server, which ends its workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)
    stop, sending, queue = Event(), Lock(), SimpleQueue[tuple[str, Any]]()

    def send(kind: str, value: object) -> None:
        with sending:
            pipe.send((kind, value))

    def listen() -> None:
        try:
            while True:
                kind, work = pipe.recv()
                if kind == "stop":
                    stop.set()
                else:
                    stop.clear()
                    queue.put((kind, work))
        finally:  # The server is gone.
            os._exit(0)

    Thread(target=listen, daemon=True).start()
    while True:
        kind, work = queue.get()
        if kind == "load":
            with suppress(Exception):  # The work itself will meet the fault, and report it.
                work()
            continue
        try:
            send("done", work(stop, partial(send, "interim")))
        except InputError as error:
            send("failed", error)
        except Exception:
            send("failed", RuntimeError(traceback.format_exc()))
