"""`surgeboard make`."""

import re
from datetime import datetime
from typing import Annotated

import typer

from core.model import InputError
from core.model.errors import quoted
from core.model.log import Exercise
from core.places.regions import km_to
from core.scenarios import Mix, invent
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
    casualties: Annotated[
        int | None, typer.Option(help=msg("How many are hurt, T3s included."))
    ] = None,
    mix: Annotated[
        str | None, typer.Option(help=msg("How many T1s, T2s and T3s, such as 9/15/12."))
    ] = None,
    start: Annotated[
        str | None, typer.Option(help=msg("The date and time, such as 2027-03-01T19:30."))
    ] = None,
    seed: Seed = 0,
    region: RegionFile = None,
) -> None:
    """Write an invented incident. The same arguments and seed give the same casualties."""
    counts = None if mix is None else _mix_in(mix)
    if casualties is None:
        if counts is None:
            raise InputError(msg("give --casualties, or --mix such as 9/15/12"))
        casualties = sum(counts)
    moment = None if start is None else _start_in(start)
    own = load_region(region)
    incident = invent(at, kind, casualties, seed, language(), own, mix=counts, start=moment)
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


def _mix_in(text: str) -> Mix:
    found = re.fullmatch(r"(\d{1,9})/(\d{1,9})/(\d{1,9})", text.replace(" ", ""))
    if not found:
        raise InputError(
            msg("--mix must be three numbers such as 9/15/12, not {text}", text=quoted(text))
        )
    t1s, t2s, t3s = map(int, found.groups())
    return t1s, t2s, t3s


def _start_in(text: str) -> datetime:
    try:
        return datetime.strptime(text.strip().replace(" ", "T"), "%Y-%m-%dT%H:%M")
    except ValueError:
        raise InputError(
            msg("--start must be like 2027-03-01T19:30, not {text}", text=quoted(text))
        ) from None
