"""`surgeboard make`."""

from typing import Annotated

import typer

from core.model.log import Exercise
from core.places.regions import km_to
from core.scenarios import invent
from core.scenarios.kinds import KINDS
from core.text import msg
from dashboard.app.terminal.inputs import (
    Output,
    Place,
    RegionFile,
    Seed,
    load_region,
    note_which_town,
    write_exercise,
)
from dashboard.app.terminal.output import note
from dashboard.app.text.language import language


def make(
    output: Output,
    at: Place,
    kind: Annotated[str, typer.Option(help=msg("One of {names}.", names=list(KINDS)))],
    casualties: Annotated[int, typer.Option(help=msg("How many are hurt, T3s included."))],
    seed: Seed = 0,
    region: RegionFile = None,
) -> None:
    """Write an invented incident. The same arguments and seed give the same casualties."""
    incident = invent(at, kind.strip().lower(), casualties, seed, language(), load_region(region))
    note_which_town(at)
    scene = incident.stations[0].position
    assert scene
    nearest = min(incident.hospitals, key=lambda hospital: km_to(scene, hospital))
    write_exercise(output, Exercise(incident))
    note(
        msg(
            "{name}, with {hospital} the nearest hospital. {notes}",
            name=incident.name,
            hospital=nearest.label,
            notes=incident.notes,
        )
    )
