"""The picked algorithms' plans for the open incident, solved in the background."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from core import Incident, Outcome, Result
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm
from core.algorithms.solving import SECONDS, judged, make_request
from core.model import Goal
from dashboard.desk import Desk
from dashboard.jobs import JOBS, Job, wait_for

PATIENCE_SECONDS = 0.15


@dataclass(frozen=True)
class Shown:
    """A scored plan as the pages show it: one title and one colour everywhere."""

    title: str
    colour: str
    result: Result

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


def compare(desk: Desk, watcher: str) -> list[Entry]:
    content = fingerprint(desk.incident)
    keys, wanted = {}, {}
    for name in sorted(desk.picks, key=list(ALGORITHMS).index):
        method, options = ALGORITHMS[name], desk.options.get(name, {})
        goal = desk.goal if method.uses_goal else "survivors"
        keys[name] = (content, name, goal, tuple(sorted(options.items())))
        wanted[keys[name]] = partial(_solve, desk.incident, method, goal, dict(options))
    jobs = JOBS.watch(watcher, wanted)
    wait_for(jobs.values(), PATIENCE_SECONDS)
    entries = []
    for name, key in keys.items():
        method, colour, job = ALGORITHMS[name], desk.picks[name], jobs[key]
        running = not job.done.is_set()
        result = job.interim if running else job.result
        seconds = desk.options.get(name, {}).get("seconds", SECONDS.default)
        shown = Shown(method.title, colour, result) if result else None
        entries.append(Entry(method, colour, seconds, job, running, shown))
    return entries


def _solve(
    incident: Incident,
    method: Algorithm,
    goal: Goal,
    options: Mapping[str, float],
    job: Job[Result],
) -> Result:
    parameters = dict(options)
    request = make_request(
        incident,
        method,
        goal=goal,
        seconds=parameters.pop("seconds", SECONDS.default),
        seed=int(parameters.pop("seed", 0)),
        parameters=parameters,
    )
    request = replace(request, stop=job.stop)
    return judged(method, request, method.run(request))
