"""`surgeboard sweep`."""

from typing import Annotated

import typer

from core.formats.samples import sample_text
from core.text import joined, msg
from dashboard.app.terminal.inputs import AsJson, File, Scheduler, load
from dashboard.app.terminal.output import (
    note,
    prepare,
    print_json,
    print_table,
    printable,
    progress,
)


def sweep(
    file: File,
    radius: Annotated[float, typer.Option(help=msg("In km around the scene."))] = 30,
    places: Annotated[int, typer.Option(help=msg("The most places to try."))] = 100,
    scheduler: Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Print each place's share of patients in time, the weakest first."""
    from core.what_if.sweep import sweep as swept
    from dashboard.what_if import planning_text

    incident = load(file)
    prepare("best")
    with progress(msg("Places")) as report:
        found = swept(incident, radius, places, report=report, scheduler=scheduler)
    if as_json:
        spots = [spot._asdict() for spot in found.spots]
        print_json({"here": found.here._asdict(), "places": spots})
    else:
        header, *rows = planning_text.spots_table(found.spots)
        print_table(header, rows)
        print(printable(joined(planning_text.sweep_answer(found))))
    notes = planning_text.move_notes(incident)
    note(joined((sample_text(incident.notes), notes, planning_text.assumed_text(incident))))
