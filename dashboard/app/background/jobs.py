"""Work that runs beside the page. Finished work is kept, and shared by all who ask for the same."""

import logging
import math
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Mapping
from threading import Event, Lock, Thread
from typing import Any, Generic, TypeVar

from core import InputError
from core.text import msg
from dashboard.app.background.workers import CutOffError, Work, WorkerEndedError
from dashboard.app.text.error_words import in_users_words

T = TypeVar("T")
MOST_KEPT = 64


class Job(Generic[T]):
    """`interim` is the last result that the work reported on its way.

    It `is_refused` if its `error` is one of bad input, which trying again cannot mend.
    """

    def __init__(self, work: Work[T], *, beside: bool = True) -> None:
        self.stop = Event()
        self.done = Event()
        self.result: T | None = None
        self.interim: Any = None
        self.first_report: float | None = None
        self.error: str | None = None
        self.is_refused = False
        self.watchers: set[str] = set()
        self.started = time.monotonic()
        self._ended = math.inf
        if beside:
            Thread(target=self._run, args=(work,), daemon=True).start()
        else:
            self._run(work)

    @classmethod
    def at_once(cls, quick: Callable[[], T]) -> "Job[T]":
        """Done in the caller's thread, and failing in the same way as other work."""
        return cls(lambda _stop, _report: quick(), beside=False)

    def _report(self, value: object) -> None:
        self.first_report = self.first_report or time.monotonic()
        self.interim = value

    def _run(self, work: Work[T]) -> None:
        try:
            try:
                self.result = work(self.stop, self._report)
            except WorkerEndedError:
                self.result = work(self.stop, self._report)
        except WorkerEndedError:
            self.error = msg("Its process ended twice, perhaps for lack of memory.")
        except InputError as error:
            self.is_refused = not isinstance(error, CutOffError)
            self.error = in_users_words(error)
        except Exception as error:
            logging.getLogger(__name__).exception("Background work failed")
            self.error = msg(
                "Something went wrong ({error}); the terminal has details.",
                error=type(error).__name__,
            )
        finally:
            self.done.set()
            self._ended = time.monotonic()

    def was_done_before(self, moment: float) -> bool:
        """Whether `done` was already set at this moment of `time.monotonic`."""
        return self._ended < moment


class Jobs:
    def __init__(self) -> None:
        self._jobs: OrderedDict[Hashable, Job[Any]] = OrderedDict()
        self._lock = Lock()

    def watch(self, watcher: str, wanted: Mapping[Any, Work[T]]) -> dict[Any, Job[T]]:
        """Start what is new. What this watcher alone still had running, and left, is stopped.

        Work that failed is tried again for a watcher who has not seen it fail.
        """
        with self._lock:
            for key, job in list(self._jobs.items()):
                if key not in wanted and watcher in job.watchers:
                    job.watchers.remove(watcher)
                    if not job.watchers and not job.done.is_set():
                        job.stop.set()
                        del self._jobs[key]
            for key, work in wanted.items():
                known = self._jobs.get(key)
                if known is None or (known.error and watcher not in known.watchers):
                    self._jobs[key] = Job(work)
                self._jobs[key].watchers.add(watcher)
                self._jobs.move_to_end(key)
            finished = [k for k, job in self._jobs.items() if job.done.is_set() and k not in wanted]
            for key in finished[:-MOST_KEPT]:
                del self._jobs[key]
            return {key: self._jobs[key] for key in wanted}

    def failed(self, watcher: str) -> list[Hashable]:
        """The keys of this watcher's work that failed, and is worth trying again."""
        with self._lock:
            jobs = ((key, job) for key, job in self._jobs.items() if watcher in job.watchers)
            return [key for key, job in jobs if job.error and not job.is_refused]

    def forget(self, keys: Iterable[Hashable]) -> None:
        """Drop this work, so that the next `watch` for it starts it afresh."""
        with self._lock:
            for key in keys:
                self._jobs.pop(key, None)


def wait_for(jobs: Iterable[Job[Any]], seconds: float) -> None:
    """Give quick work until `seconds` after its start, so that the page draws once, complete."""
    for job in jobs:
        job.done.wait(max(0.0, job.started + seconds - time.monotonic()))


JOBS = Jobs()
