"""The arguments that several commands share, and their files."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from core import Incident, InputError
from core.formats.incident_json import exercise_json
from core.formats.incidents import load_exercise
from core.formats.samples import SAMPLES
from core.formats.workbook import workbook_bytes
from core.importing.exercises import Loaded
from core.importing.mapping import Mapping
from core.importing.tables.reading import Choices
from core.model import Goal
from core.model.errors import quoted
from core.model.log import Exercise
from core.model.record import plain
from core.places.positions import find_place
from core.places.regions import region_of
from core.text import joined, msg
from dashboard.app.terminal.output import note, print_remarks
from dashboard.app.text.language import language

File = Annotated[
    str,
    typer.Argument(
        help=msg("An incident, a workbook, a log or a sample: {names}.", names=list(SAMPLES))
    ),
]
Output = Annotated[Path, typer.Argument(help=msg("A .json or .xlsx file to write."))]
AsJson = Annotated[bool, typer.Option("--json", help=msg("Print JSON instead of tables."))]
GoalOption = Annotated[Goal, typer.Option(help=msg("What counts as best."))]
Seconds = Annotated[float, typer.Option(help=msg("The time limit of a method that searches."))]
Seed = Annotated[int, typer.Option(help=msg("Seed for whatever is chosen at random."))]
RegionFile = Annotated[
    Path | None, typer.Option("--region", help=msg("Your region, or an incident in it."))
]
Place = Annotated[
    str, typer.Option("--at", help=msg("A Dutch, Belgian or German town, or coordinates."))
]
Scheduler = Annotated[str | None, typer.Option(help=msg("A Dask scheduler's address."))]


def load(file: str) -> Incident:
    """The incident in a file or a sample, without its logs. The reader's remarks are printed."""
    return load_whole(file).incident


def load_region(file: Path | None) -> Incident | None:
    """The region that `--region` names, if it is given."""
    return None if file is None else region_of(load(str(file)))


def load_whole(
    file: str,
    logs: Sequence[Path] = (),
    choices: Choices | None = None,
    sheet: str | None = None,
    region: Incident | None = None,
    save_mapping: Path | None = None,
) -> Exercise:
    """Of several exercises on one handbook, `sheet` must pick one."""
    loaded = load_exercise(file, logs, choices, region)
    write_mapping(save_mapping, loaded.mapping)
    if sheet is not None:
        loaded = _with_sheet(loaded, sheet)
    elif loaded.others:
        hint = msg("With report or convert, --sheet NAME picks one.")
        raise InputError(joined((loaded.why_apart, hint)), file)
    return checked(loaded, file, logs)


def _with_sheet(loaded: Loaded, sheet: str) -> Loaded:
    for one in loaded.each:
        for log in one.exercise.logs:
            if plain(sheet) in map(plain, {log.name, *(row.sheet or log.name for row in log.rows)}):
                return one
    names = [quoted(log.name) for one in loaded.each for log in one.exercise.logs]
    cause = msg("there is no log {name}", name=quoted(sheet))
    if names:
        raise InputError(joined((cause, joined(names, ", ")), ": "))
    raise InputError(cause)


def checked(loaded: Loaded, file: str, logs: Sequence[Path] = ()) -> Exercise:
    """A doubt ends the command. So does a bad cell, unless there is a log to be debriefed."""
    if loaded.doubts or (loaded.problems and not loaded.exercise.logs):
        raise InputError(
            loaded.doubts + [p for p in loaded.problems if not p.answer],
            ", ".join(map(str, (file, *logs))),
        )
    print_remarks(
        [*(joined((str(problem), "."), "") for problem in loaded.problems), *loaded.warnings],
        loaded.notes,
    )
    return loaded.exercise


def write_exercise(path: Path, exercise: Exercise) -> None:
    """As JSON or as a workbook, by the file's suffix."""
    if path.suffix.lower() == ".json":
        write(path, exercise_json(exercise).encode())
    elif path.suffix.lower() == ".xlsx":
        write(path, workbook_bytes(*exercise, language=language()))
    else:
        raise InputError(msg("the name must end in .json or .xlsx"), str(path))


def write_mapping(path: Path | None, mapping: Mapping | None) -> None:
    """For `--save-mapping`, if it is given."""
    if path and mapping is None:
        raise InputError(msg("--save-mapping needs a table to be read"))
    if path and mapping:
        write(path, json.dumps(mapping.to_dict(), indent=1, ensure_ascii=False).encode())


def write(path: Path, content: bytes) -> None:
    """Replaces an existing file. A failure is an `InputError` that names it."""
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            msg("cannot be written: {cause}", cause=error.strerror), str(path)
        ) from None


def note_which_town(text: str) -> None:
    """Say which town a place option was taken for. Coordinates need no word."""
    if which := find_place(text.strip(), None).which:
        note(which)
