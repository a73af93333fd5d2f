"""`surgeboard make`."""

from typing import Annotated

import typer

from core.model.log import Exercise
from core.scenarios import NOTES, invent
from core.scenarios.kinds import KINDS
from core.text import msg
from dashboard.app.terminal.inputs import Output, Seed, write_exercise
from dashboard.app.terminal.output import note
from dashboard.app.text.language import language


def make(
    output: Output,
    at: Annotated[str, typer.Option(help=msg("A Dutch or German town, or coordinates."))],
    kind: Annotated[str, typer.Option(help=msg("One of {names}.", names=list(KINDS)))],
    casualties: Annotated[int, typer.Option(help=msg("How many are hurt, T3s included."))],
    seed: Seed = 0,
) -> None:
    """Write an invented incident. The same arguments and seed give the same casualties."""
    incident = invent(at, kind.strip().lower(), casualties, seed, language())
    write_exercise(output, Exercise(incident))
    note(
        msg(
            "{name}, with {hospital} the nearest hospital. {notes}",
            name=incident.name,
            hospital=incident.hospitals[0].label,
            notes=NOTES,
        )
    )
