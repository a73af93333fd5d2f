"""`surgeboard score`."""

from pathlib import Path
from typing import Annotated

import typer

import core
from core.formats.plans import moved_times, read_plan
from core.text import msg
from dashboard.app.terminal import options
from dashboard.app.terminal.inputs import AsJson, File, load
from dashboard.app.terminal.output import print_remarks
from dashboard.app.text.language import _
from dashboard.dispatch.commands.methods import print_result
from dashboard.dispatch.commands.needs import Suggested, Waive, settled


def score(
    file: File,
    plan: Annotated[Path, typer.Argument(help=msg("A table of trips, or the JSON of `solve`."))],
    waive: Waive = False,
    suggested: Suggested = False,
    as_json: AsJson = False,
    sheet: options.SheetName = None,
    column: options.Columns = None,
    times: options.Times = None,
    accept: options.Accept = False,
) -> None:
    """Print the referee's outcome, and warn of each time that differs from the plan's own."""
    incident = settled(load(file), waive=waive, suggested=suggested)
    choices = options.choices_of(column=column, times=times, accept=accept, kind="log")
    read = read_plan(plan, incident, choices, sheet)
    try:
        outcome = core.score(incident, read.plan)
    except core.InputError as error:
        raise error.within(str(plan)) from None
    moved = list(moved_times(incident, read, outcome))
    if moved:
        moved.append(
            _("`score` treats a plan's times as holds. `report` keeps a log's times as facts.")
        )
    print_remarks([*read.warnings, *moved], read.notes)
    print_result(incident, core.Result(algorithm="plan", plan=read.plan, outcome=outcome), as_json)
