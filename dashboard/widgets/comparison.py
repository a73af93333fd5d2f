"""The picked algorithms' plans for the open incident, solved in the background."""

import hashlib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from core import Incident, Plan, Result
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm
from core.algorithms.solver import SECONDS, solve_watched
from core.editing.call_actions import call_of
from core.model.scored_plan import ScoredPlan
from core.text import msg
from dashboard.app.background.jobs import JOBS, Job, wait_for
from dashboard.app.background.workers import Work, in_worker
from dashboard.app.state.open_incident import OpenIncident
from dashboard.widgets.progress import Running

PATIENCE_SECONDS = 0.6
# Patients times hospitals. Beyond it only the first method shares the page's process.
MOST_PAIRS_ON_A_THREAD = 50_000
STILL_SEARCHING = msg("The search had not ended; this is its best plan so far.")


@dataclass(frozen=True)
class PickedPlan:
    """A picked algorithm, whose plan may not be there yet."""

    method: Algorithm
    colour: str
    seconds: float
    job: Job[Result]
    running: bool
    scored: ScoredPlan | None


@dataclass
class _Latest:
    """Each method's last plan, from which a search starts after an edit."""

    plans: dict[str, Plan] = field(default_factory=dict)


def still_running(compared: Sequence[PickedPlan]) -> list[Running]:
    """Only a method that pursues the goal has better plans to report on its way."""
    return [
        Running(e.method.title, e.job, e.seconds, e.method.uses_goal) for e in compared if e.running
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
    opened: OpenIncident,
    watcher: str,
    picks: Mapping[str, str] | None = None,
    incident: Incident | None = None,
) -> list[PickedPlan]:
    """`picks` maps algorithms to colours; it and `incident` default to those of `opened`.

    Those who are ticked off in a call stay put in every plan.
    """
    picks, incident = picks or opened.picks, incident or opened.incident
    call = call_of(opened.work)
    departed = call.fixed_in(incident) if call else ()
    content = (fingerprint(incident), departed)
    is_large = len(incident.patients) * len(incident.hospitals) > MOST_PAIRS_ON_A_THREAD
    keys, latest = {}, opened.kept(_Latest).plans
    wanted: dict[Hashable, Work[Result]] = {}
    for name in sorted(picks, key=list(ALGORITHMS).index):
        method, options = ALGORITHMS[name], opened.options.get(name, {})
        goal = opened.goal if method.uses_goal else "survivors"
        keys[name] = (content, name, goal, tuple(sorted(options.items())))
        hint = latest.get(name) if method.timed else None
        work = partial(
            solve_watched, incident, name, goal, dict(options), hint=hint, fixed=departed
        )
        if method.timed or (is_large and wanted):
            seconds = options.get("seconds", SECONDS.default)
            wanted[keys[name]] = partial(in_worker, work, seconds=seconds, method=name)
        else:
            wanted[keys[name]] = work
    jobs = JOBS.watch(watcher, wanted)
    quick = [jobs[key] for name, key in keys.items() if not ALGORITHMS[name].timed]
    wait_for(quick[:1] if is_large else quick, PATIENCE_SECONDS)
    compared = []
    for name, key in keys.items():
        method, colour, job = ALGORITHMS[name], picks[name], jobs[key]
        running = not job.done.is_set()
        result = job.interim if running else job.result
        seconds = opened.options.get(name, {}).get("seconds", SECONDS.default)
        scored = None
        if result and running:
            result = replace(result, notes=(*result.notes, STILL_SEARCHING))
        if result:
            scored = ScoredPlan.from_result(method.title, result, colour)
            latest[name] = result.plan
        compared.append(PickedPlan(method, colour, seconds, job, running, scored))
    return compared
