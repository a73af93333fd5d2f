"""`surgeboard solve`, `compare` and `score`."""

from pathlib import Path
from typing import Annotated

import typer

import core
from core.algorithms.registry import ALGORITHMS, find
from core.algorithms.request import Algorithm
from core.algorithms.solving import SECONDS
from core.files.plans import moved_times, read_plan
from core.model import Goal
from core.model.errors import quoted
from dashboard.cli import options
from dashboard.cli.inputs import AsJson, File, GoalOption, Seconds, Seed, load
from dashboard.cli.printing import prepare, print_json, print_remarks, print_summary, print_trips
from sample_data import SAMPLES, USUAL_COMPARISON

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=NUMBER", help="A parameter of the algorithm."),
]
NAMES = ", ".join(ALGORITHMS)


def solve(
    file: File,
    algorithm: Annotated[str, typer.Option(help=f"One of: {NAMES}.")],
    goal: GoalOption = "survivors",
    seconds: Seconds = SECONDS.default,
    seed: Seed = 0,
    settings: Settings = None,
    previous: Annotated[
        Path | None, typer.Option(help="A plan whose trips begun before --now are kept.")
    ] = None,
    now: Annotated[float, typer.Option(help="Plan from this minute on.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Plan an incident with one algorithm."""
    incident = load(file)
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
        parameters=_of_sample(file, find(algorithm)) | dict(map(_parameter, settings or ())),
        previous=earlier.plan if earlier else None,
        now=now,
    )
    _show(incident, result, as_json)


def compare(
    file: File,
    algorithm: Annotated[
        list[str] | None, typer.Option(help=f"Give it once for each of: {NAMES}.")
    ] = None,
    goal: Annotated[Goal | None, typer.Option(help="What counts as best.")] = None,
    seconds: Seconds = SECONDS.default,
    seed: Seed = 0,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Set the plans of several algorithms side by side."""
    incident, sample = load(file), SAMPLES.get(file)
    names = algorithm or (sample.algorithms if sample else USUAL_COMPARISON)
    goal = goal or (sample.goal if sample else "survivors")
    methods = [find(name) for name in dict.fromkeys(names)]
    given = dict(map(_parameter, settings or ()))
    if unknown := set(given).difference(*(method.own(given) for method in methods)):
        raise core.InputError(f"none of these algorithms has a parameter {quoted(min(unknown))}")
    prepare(*names)
    results = [
        core.solve(
            incident,
            method.name,
            goal=goal,
            seconds=seconds,
            seed=seed,
            parameters=_of_sample(file, method) | method.own(given),
        )
        for method in methods
    ]
    if as_json:
        print_json([result.to_dict() for result in results])
    else:
        print_summary(incident, results)


def score(
    file: File,
    plan: Annotated[Path, typer.Argument(help="A table of trips, or the JSON of `solve`.")],
    as_json: AsJson = False,
    sheet: options.SheetName = None,
    column: options.Columns = None,
    times: options.Times = None,
    accept: options.Accept = False,
) -> None:
    """Have the referee score a plan."""
    incident = load(file)
    choices = options.choices_of(column=column, times=times, accept=accept, kind="plan")
    read = read_plan(plan, incident, choices, sheet)
    try:
        outcome = core.score(incident, read.plan)
    except core.InputError as error:
        raise error.within(str(plan)) from None
    if moved := list(moved_times(incident, read, outcome)):
        moved.append(
            "`score` treats a plan's times as holds. `report` keeps a log's times as facts."
        )
    print_remarks([*read.warnings, *moved], read.notes)
    _show(incident, core.Result(algorithm="plan", plan=read.plan, outcome=outcome), as_json)


def _show(incident: core.Incident, result: core.Result, as_json: bool) -> None:
    if as_json:
        print_json(result.to_dict())
    else:
        print_trips(incident, result)
        print_summary(incident, [result])


def _of_sample(file: str, method: Algorithm) -> dict[str, float]:
    return method.own(SAMPLES[file].parameters) if file in SAMPLES else {}


def _parameter(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise core.InputError(f"--set takes NAME=NUMBER, not {quoted(text)}") from None
