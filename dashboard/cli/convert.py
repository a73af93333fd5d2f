"""`surgeboard convert`."""

from pathlib import Path
from typing import Annotated

import typer

from core import InputError
from core.files.incidents import exercise_json
from core.files.workbook import workbook_bytes
from core.text import msg
from dashboard.cli import options
from dashboard.cli.inputs import File, load_whole, write
from dashboard.text.language import language


def convert(
    file: File,
    output: Annotated[Path, typer.Argument(help=msg("A .json or .xlsx file to write."))],
    start: options.Start = None,
    column: options.Columns = None,
    word: options.Words = None,
    scheme: options.Scheme = None,
    times: options.Times = None,
    unit: options.Unit = None,
    axes: options.Axes = "check",
    accept: options.Accept = False,
) -> None:
    if output.suffix.lower() not in (".json", ".xlsx"):
        raise InputError(msg("the name must end in .json or .xlsx"), str(output))
    choices = options.choices_of(
        start=start,
        column=column,
        word=word,
        scheme=scheme,
        times=times,
        unit=unit,
        axes=axes,
        accept=accept,
    )
    exercise, as_json = load_whole(file, choices=choices), output.suffix.lower() == ".json"
    write(
        output,
        exercise_json(exercise).encode()
        if as_json
        else workbook_bytes(*exercise, language=language()),
    )
