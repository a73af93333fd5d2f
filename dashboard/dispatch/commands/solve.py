"""`surgeboard solve`."""

from pathlib import Path
from typing import Annotated

import typer

import core
from core.algorithms.registry import find
from core.algorithms.solver import SECONDS
from core.formats.plans import read_plan
from core.text import msg
from dashboard.app.terminal.inputs import AsJson, File, GoalOption, Seconds, Seed, load
from dashboard.app.terminal.output import prepare, print_remarks
from dashboard.dispatch.commands.methods import NAMES, Settings, of_sample, parameter, print_result
from dashboard.dispatch.commands.needs import Suggested, Waive, settled


def solve(
    file: File,
    algorithm: Annotated[str, typer.Option(help=msg("One of: {names}.", names=NAMES))],
    goal: GoalOption = "survivors",
    seconds: Seconds = SECONDS.default,
    seed: Seed = 0,
    settings: Settings = None,
    previous: Annotated[
        Path | None, typer.Option(help=msg("A plan whose trips begun before --now are kept."))
    ] = None,
    now: Annotated[float, typer.Option(help=msg("Plan from this minute on."))] = 0,
    waive: Waive = False,
    suggested: Suggested = False,
    as_json: AsJson = False,
) -> None:
    """Print one algorithm's plan. `--set` overrules a sample's own parameters."""
    incident = settled(load(file), waive=waive, suggested=suggested)
    earlier = read_plan(previous, incident) if previous else None
    if earlier:
        print_remarks(earlier.warnings, earlier.notes)
    prepare(algorithm)
    result = core.solve(
        incident,
        algorithm,
        goal=goal,
        seconds=seconds,
        seed=seed,
        parameters=of_sample(file, find(algorithm)) | dict(map(parameter, settings or ())),
        previous=earlier.plan if earlier else None,
        now=now,
    )
    print_result(incident, result, as_json)
