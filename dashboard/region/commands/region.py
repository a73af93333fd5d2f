"""`surgeboard region`."""

from typing import Annotated

import typer

from core.model.log import Exercise
from core.places.regions import make_region
from core.text import msg
from dashboard.app.terminal.inputs import Output, Place, note_which_town, write_exercise
from dashboard.app.terminal.output import note
from dashboard.app.text.language import language

_RADIUS_HELP = msg("In km. Without it, the region is large enough for a major incident.")


def region(
    output: Output,
    at: Place,
    radius: Annotated[float | None, typer.Option(help=_RADIUS_HELP)] = None,
) -> None:
    """Write a region to be corrected, for `--region` and the Region page."""
    made = make_region(at, radius, language())
    note_which_town(at)
    write_exercise(output, Exercise(made))
    note(
        msg(
            "{name}. Hospitals: {hospitals}, bases: {bases}, vehicles: {vehicles}. {notes}",
            name=made.name,
            hospitals=len(made.hospitals),
            bases=len(made.bases),
            vehicles=len(made.vehicles),
            notes=made.notes,
        )
    )
