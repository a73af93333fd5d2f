"""`surgeboard compare`."""

from typing import Annotated

import typer

import core
from core.algorithms.registry import find
from core.algorithms.solver import SECONDS
from core.formats.samples import SAMPLES, USUAL_COMPARISON
from core.model import Goal
from core.model.errors import quoted
from core.text import msg
from dashboard.app.terminal.inputs import AsJson, File, Seconds, Seed, load
from dashboard.app.terminal.output import prepare, print_json, print_summary
from dashboard.dispatch.commands.methods import NAMES, Settings, of_sample, parameter
from dashboard.dispatch.commands.needs import Suggested, Waive, settled


def compare(
    file: File,
    algorithm: Annotated[
        list[str] | None, typer.Option(help=msg("Give it once for each of: {names}.", names=NAMES))
    ] = None,
    goal: Annotated[Goal | None, typer.Option(help=msg("What counts as best."))] = None,
    seconds: Seconds = SECONDS.default,
    seed: Seed = 0,
    settings: Settings = None,
    waive: Waive = False,
    suggested: Suggested = False,
    as_json: AsJson = False,
) -> None:
    """Solve with each algorithm in turn. A sample brings its own algorithms and goal."""
    incident = settled(load(file), waive=waive, suggested=suggested)
    sample = SAMPLES.get(file)
    if sample:
        names, goal = algorithm or sample.algorithms, goal or sample.goal
    else:
        names, goal = algorithm or USUAL_COMPARISON, goal or "survivors"
    methods = [find(name) for name in dict.fromkeys(names)]
    given = dict(map(parameter, settings or ()))
    unknown = set(given).difference(*(method.own(given) for method in methods))
    if unknown:
        raise core.InputError(
            msg("none of these algorithms has a parameter {name}", name=quoted(min(unknown)))
        )
    prepare(*names)
    results = [
        core.solve(
            incident,
            method.name,
            goal=goal,
            seconds=seconds,
            seed=seed,
            parameters=of_sample(file, method) | method.own(given),
        )
        for method in methods
    ]
    if as_json:
        print_json([result.to_dict() for result in results])
    else:
        print_summary(incident, results)
