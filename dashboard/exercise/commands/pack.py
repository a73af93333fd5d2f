"""`surgeboard pack`."""

from pathlib import Path
from typing import Annotated

import typer

from core import InputError, solve
from core.scenarios.quality import CARELESS, GOOD, as_on_the_cards
from core.text import msg
from dashboard.app.terminal.inputs import File, Seconds, load, write
from dashboard.app.terminal.output import note, prepare
from dashboard.exercise.pack import pack_of
from dashboard.exercise.pack.cards import what_cards_lack

SEARCH_SECONDS = 2.0


def pack(
    file: File,
    output: Annotated[Path, typer.Option(help=msg("The folder to write the four files in."))],
    seconds: Seconds = SEARCH_SECONDS,
) -> None:
    """Write an exercise's papers and its scribe's log, and say what the cards lack."""
    incident = load(file)
    if not (incident.patients and incident.hospitals):
        raise InputError(msg("an exercise needs casualties and hospitals"), file)
    try:
        output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = msg("cannot be written: {cause}", cause=error.strerror)
        raise InputError(cause, str(output)) from None
    played = as_on_the_cards(incident)
    prepare(GOOD)
    careless, good = (solve(played, name, seconds=seconds).outcome for name in (CARELESS, GOOD))
    makers = pack_of(incident, (careless, good))
    for name, make in makers.items():
        write(output / name, make())
    note(msg("Written in {folder}: {files}.", folder=str(output), files=list(makers)))
    for sentence in what_cards_lack(played):
        note(sentence)
