"""`surgeboard report` and `stress`."""

import sys
import time
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import Progress

import core
from core.algorithms.registry import ALGORITHMS, find
from core.algorithms.solving import SECONDS, SEED
from core.files.plans import is_json, read_plan_table
from core.files.text import read_bytes
from dashboard import wording
from dashboard.cli.inputs import AsJson, File, GoalOption, Seconds, Seed, load, write
from dashboard.cli.printing import note, prepare, print_json, print_table
from sample_data import SAMPLES

STRESSED = ("soonest", "ilp", "best")


def report(
    file: File,
    output: Annotated[Path, typer.Option(help="The HTML file to write.")],
    plans: Annotated[
        list[Path] | None, typer.Argument(help="Teams' logs, or plans.", metavar="[PLAN]...")
    ] = None,
    goal: GoalOption = "survivors",
    seconds: Seconds = SECONDS.default,
) -> None:
    """Write a debrief as one HTML file. With no plan: the sample's log, or two rules of thumb."""
    from core.analysis.debrief import mistriage, review
    from core.analysis.logs import log_of, log_of_plan
    from dashboard.comparison import Shown
    from dashboard.debriefing import team_of
    from dashboard.logs import example_log
    from dashboard.report import report_html
    from dashboard.style import PLAN_COLOURS

    incident, logs = load(file), []
    for path in plans or ():
        content = read_bytes(path)
        try:
            if is_json(content):
                logs.append(log_of_plan(path.stem, core.load_plan(path).trips))
            else:
                logs.append(log_of(path.stem, read_plan_table(content, incident), incident))
        except core.InputError as error:
            raise error.within(str(path)) from None
    logs = logs or list(filter(None, [example_log(file, incident)]))
    reviewed = bool(logs)
    for name in () if logs else ("nearest", "soonest"):
        logs.append(log_of_plan(find(name).title, core.solve(incident, name).plan.trips))
    teams = [team_of(incident, log, number, goal) for number, log in enumerate(logs)]
    for team in teams:
        for line in team.logged.set_aside:
            note(f"{team.shown.title}, set aside. {line}")
    prepare("best")
    result = core.solve(incident, "best", goal=goal, seconds=seconds)
    reviews = [review(incident, team.logged.plan, goal) if reviewed else None for team in teams]
    best = Shown(find("best").title, PLAN_COLOURS[-1], result)
    html = report_html(incident, list(zip(teams, reviews, strict=True)), best, mistriage(incident))
    write(output, html.encode())
    note(f"Wrote {output}")


def stress(
    file: File,
    runs: Annotated[int, typer.Option(min=1, max=100_000, help="How many runs.")] = 1000,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(
            help=f"Once for each of: {', '.join(ALGORITHMS)}. Default: {', '.join(STRESSED)}."
        ),
    ] = None,
    goal: GoalOption = "survivors",
    seed: Seed = 0,
    travel_spread: Annotated[float, typer.Option(help="Of road times, as a share.")] = 0.2,
    capacity_spread: Annotated[float, typer.Option(help="Of capacities, as a share.")] = 0.25,
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    as_json: AsJson = False,
) -> None:
    """Score plans over many runs with uncertain travel times and capacities."""
    from core.analysis.spreading import plan_and_stress
    from core.analysis.stress import Stress

    incident, names = load(file), list(dict.fromkeys(algorithm or STRESSED))
    SEED.checked(seed)
    if not all(0 <= spread <= 1 for spread in (travel_spread, capacity_spread)):
        raise core.InputError("a spread must be from 0 to 1")
    prepare(*names)
    began, parameters = time.monotonic(), SAMPLES[file].parameters if file in SAMPLES else {}
    test = Stress(incident, {}, goal, seed, travel_spread, capacity_spread)
    with Progress(console=Console(stderr=True), disable=not sys.stderr.isatty()) as bar:
        task = bar.add_task("Runs", total=runs)
        found = plan_and_stress(
            test,
            dict.fromkeys(names, parameters),
            runs,
            report=lambda done: bar.update(task, completed=done[0]),
            scheduler=scheduler,
        )
    if as_json:
        print_json(found | {"seconds": time.monotonic() - began})
    else:
        header, *rows = wording.stress_table(found, {})
        print_table(header, rows)
        note(" ".join(filter(None, (incident.notes, wording.ESTIMATE_NOTE))))
