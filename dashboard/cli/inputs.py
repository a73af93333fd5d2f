"""The arguments that several commands share, and their files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from core import Incident, InputError
from core.files.incidents import load_exercise
from core.files.tables.reading import Choices
from core.model import Goal
from core.model.log import Exercise
from dashboard.cli.terminal import print_remarks
from sample_data import SAMPLES

File = Annotated[
    str, typer.Argument(help=f"An incident, a workbook, a log or a sample: {', '.join(SAMPLES)}.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of tables.")]
GoalOption = Annotated[Goal, typer.Option(help="What counts as best.")]
Seconds = Annotated[float, typer.Option(help="The time limit of a method that searches.")]
Seed = Annotated[int, typer.Option(help="Seed for whatever is chosen at random.")]


def load(file: str) -> Incident:
    return load_whole(file).incident


def load_whole(file: str, logs: Sequence[Path] = (), choices: Choices | None = None) -> Exercise:
    """A doubt ends the command. So does a bad cell, unless there is a log to be debriefed."""
    loaded = load_exercise(file, logs, choices)
    if loaded.doubts or (loaded.problems and not loaded.exercise.logs):
        raise InputError(
            loaded.doubts + [p for p in loaded.problems if not p.answer],
            ", ".join(map(str, (file, *logs))),
        )
    print_remarks([*(f"{problem}." for problem in loaded.problems), *loaded.warnings], loaded.notes)
    return loaded.exercise


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(path)) from None
