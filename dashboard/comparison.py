"""The picked algorithms' plans for the open incident, solved in the background."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from core import Incident, Outcome, Result
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm
from core.algorithms.solving import SECONDS, solve_watched
from dashboard.components.progress import Running
from dashboard.desk import Desk
from dashboard.jobs import JOBS, Job, wait_for
from dashboard.workers import in_worker

PATIENCE_SECONDS = 0.15


@dataclass(frozen=True)
class Shown:
    """A scored plan as the pages show it: one title and one colour everywhere.

    `estimates` are those of a log's departures and arrivals that it does not state.
    """

    title: str
    colour: str
    result: Result
    estimates: frozenset[float] = frozenset()

    @property
    def outcome(self) -> Outcome:
        return self.result.outcome


@dataclass(frozen=True)
class Entry:
    """A picked algorithm, whose plan may not be there yet."""

    method: Algorithm
    colour: str
    seconds: float
    job: Job[Result]
    running: bool
    shown: Shown | None


def still_running(entries: Sequence[Entry]) -> list[Running]:
    """Only a method that pursues the goal has better plans to report on its way."""
    return [
        Running(e.method.title, e.job, e.seconds, e.method.uses_goal) for e in entries if e.running
    ]


def fingerprint(incident: Incident) -> str:
    """The same for incidents that differ only in names, notes and the time of day."""
    unnamed = {"__all__": {"name"}}
    text = incident.model_dump_json(
        exclude={
            "name": True,
            "notes": True,
            "start": True,
            "stations": unnamed,
            "bases": unnamed,
            "hospitals": unnamed,
            "patients": {"__all__": {"notes"}},
        }
    )
    return hashlib.sha256(text.encode()).hexdigest()


def compare(
    desk: Desk,
    watcher: str,
    picks: Mapping[str, str] | None = None,
    incident: Incident | None = None,
) -> list[Entry]:
    """`picks` maps algorithms to colours; by default they and the incident are the desk's own."""
    picks, incident = picks or desk.picks, incident or desk.incident
    content = fingerprint(incident)
    keys, wanted = {}, {}
    for name in sorted(picks, key=list(ALGORITHMS).index):
        method, options = ALGORITHMS[name], desk.options.get(name, {})
        goal = desk.goal if method.uses_goal else "survivors"
        keys[name] = (content, name, goal, tuple(sorted(options.items())))
        work = partial(solve_watched, incident, name, goal, dict(options))
        wanted[keys[name]] = (
            partial(in_worker, work, seconds=options.get("seconds", SECONDS.default))
            if method.timed
            else work
        )
    jobs = JOBS.watch(watcher, wanted)
    wait_for(jobs.values(), PATIENCE_SECONDS)
    entries = []
    for name, key in keys.items():
        method, colour, job = ALGORITHMS[name], picks[name], jobs[key]
        running = not job.done.is_set()
        result = job.interim if running else job.result
        seconds = desk.options.get(name, {}).get("seconds", SECONDS.default)
        shown = Shown(method.title, colour, result) if result else None
        entries.append(Entry(method, colour, seconds, job, running, shown))
    return entries
