"""Long work in a process of its own, so that it cannot slow anyone's page.

`multiprocessing` does not fit: Streamlit makes the page's script `__main__`, which every new
process would run again. So a worker is this module, and speaks pickle over its standard streams.
"""

import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue
from threading import Event, Semaphore, Thread
from typing import IO, Any, TypeVar

from core import InputError

T = TypeVar("T")
# Gets the signal to stop, and a function that reports an interim result. It must pickle.
Work = Callable[[Event, Callable[[Any], None]], T]
MOST_IDLE = 3


def _send(stream: IO[bytes], kind: str, value: object = None) -> None:
    stream.write(pickle.dumps((kind, value)))
    stream.flush()


def _listen(stream: IO[bytes], handle: Callable[[str, Any], None]) -> None:
    def read() -> None:
        try:
            while True:
                handle(*pickle.load(stream))
        except Exception:
            handle("ended", None)

    Thread(target=read, daemon=True).start()


class _Worker:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-m", __name__]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.replies: SimpleQueue[tuple[str, Any]] = SimpleQueue()
        assert self.process.stdout is not None
        _listen(self.process.stdout, lambda *reply: self.replies.put(reply))

    def tell(self, kind: str, value: object = None) -> None:
        assert self.process.stdin is not None
        with suppress(OSError):  # The listener reports a worker that has died.
            _send(self.process.stdin, kind, value)


_idle: SimpleQueue[_Worker] = SimpleQueue()
_turns = Semaphore(min(MOST_IDLE, os.cpu_count() or 1))


def _borrow() -> _Worker:
    with suppress(Empty):
        while True:
            if (worker := _idle.get_nowait()).process.poll() is None:
                return worker
    return _Worker()


def in_worker(work: Work[T], stop: Event, report: Callable[[Any], None]) -> T:
    worker, told = _borrow(), False
    worker.tell("work", work)
    while True:
        if stop.is_set() and not told:
            worker.tell("stop")
            told = True
        try:
            kind, value = worker.replies.get(timeout=0.05)
        except Empty:
            continue
        if kind == "interim":
            report(value)
            continue
        if kind != "ended" and _idle.qsize() < MOST_IDLE:
            _idle.put(worker)
        else:
            worker.process.kill()
            worker.process.wait()
        if kind == "done":
            result: T = value
            return result
        raise value or RuntimeError("The worker process ended")


def _stoppable(call: Callable[..., T], stop: Event, _: Callable[[Any], None]) -> T:
    return call(stop)


def _in_turn(work: Work[T], stop: Event, report: Callable[[Any], None]) -> T:
    with _turns:
        if stop.is_set():
            raise InputError("It was stopped.")
        return in_worker(work, stop, report)


def queued(function: Callable[..., T], *arguments: object) -> Work[T]:
    """Call it in a worker with the signal to stop as its last argument, one to a core at a time."""
    return partial(_in_turn, partial(_stoppable, partial(function, *arguments)))


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a library prints must not mix with the replies.
    if hasattr(os, "nice"):
        os.nice(5)
    queue: SimpleQueue[Work[Any]] = SimpleQueue()
    stop = Event()

    def handle(kind: str, work: Work[Any]) -> None:
        if kind == "ended":  # The server is gone.
            os._exit(0)
        elif kind == "stop":
            stop.set()
        else:
            stop.clear()
            queue.put(work)

    _listen(os.fdopen(os.dup(0), "rb"), handle)
    while True:
        work = queue.get()
        try:
            _send(replies, "done", work(stop, lambda value: _send(replies, "interim", value)))
        except InputError as error:
            _send(replies, "failed", error)
        except Exception:
            _send(replies, "failed", RuntimeError(traceback.format_exc()))


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        _serve()
