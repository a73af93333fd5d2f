"""The arguments that several commands share, and their files."""

from pathlib import Path
from typing import Annotated

import typer

from core import Incident, InputError
from core.files.incidents import load_with_notes
from core.model import Goal
from dashboard.cli.printing import note
from sample_data import SAMPLES

File = Annotated[str, typer.Argument(help=f"An incident file, or a sample: {', '.join(SAMPLES)}.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]
GoalOption = Annotated[Goal, typer.Option(help="What counts as best.")]
Seconds = Annotated[float, typer.Option(help="The time limit of a method that searches.")]
Seed = Annotated[int, typer.Option(help="Seed for whatever is chosen at random.")]


def load(file: str) -> Incident:
    incident, notes = load_with_notes(file)
    for text in notes:
        note(text)
    return incident


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(path)) from None
