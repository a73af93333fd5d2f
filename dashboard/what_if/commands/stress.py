"""`surgeboard stress`."""

import time
from typing import Annotated

import typer

import core
from core.algorithms.registry import ALGORITHMS
from core.algorithms.solver import SEED
from core.formats.samples import SAMPLES, sample_text
from core.text import joined, msg
from dashboard.app.terminal.inputs import AsJson, File, GoalOption, Scheduler, Seed, load
from dashboard.app.terminal.output import note, prepare, print_json, print_table, progress
from dashboard.app.text import wording

STRESSED = ("soonest", "ilp", "best")


def stress(
    file: File,
    runs: Annotated[int, typer.Option(min=1, max=100_000, help=msg("How many runs."))] = 1000,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(
            help=msg(
                "Once for each of: {names}. Default: {usual}.",
                names=list(ALGORITHMS),
                usual=STRESSED,
            )
        ),
    ] = None,
    goal: GoalOption = "survivors",
    seed: Seed = 0,
    travel_spread: Annotated[float, typer.Option(help=msg("Of road times, as a share."))] = 0.2,
    capacity_spread: Annotated[float, typer.Option(help=msg("Of capacities, as a share."))] = 0.25,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Plan once with each algorithm, and score those plans in every run."""
    from core.what_if.stress import Stress
    from core.what_if.stress_pool import plan_and_stress

    incident, names = load(file), list(dict.fromkeys(algorithm or STRESSED))
    SEED.checked(seed)
    if not all(0 <= spread <= 1 for spread in (travel_spread, capacity_spread)):
        raise core.InputError(msg("a spread must be from 0 to 1"))
    prepare(*names)
    began = time.monotonic()
    parameters = SAMPLES[file].parameters if file in SAMPLES else {}
    test = Stress(incident, {}, goal, seed, travel_spread, capacity_spread)
    with progress(msg("Runs")) as report:
        methods = dict.fromkeys(names, parameters)
        found = plan_and_stress(test, methods, runs, report=report, scheduler=scheduler)
    if as_json:
        print_json(found | {"seconds": time.monotonic() - began})
    else:
        header, *rows = wording.stress_table(found, {})
        print_table(header, rows)
        note(joined((sample_text(incident.notes), wording.ESTIMATE_NOTE)))
