"""`surgeboard convert`."""

from dashboard.app.terminal import options
from dashboard.app.terminal.inputs import File, Output, load_whole, write_exercise


def convert(
    file: File,
    output: Output,
    sheet: options.SheetName = None,
    start: options.Start = None,
    column: options.Columns = None,
    word: options.Words = None,
    scheme: options.Scheme = None,
    times: options.Times = None,
    unit: options.Unit = None,
    axes: options.Axes = "check",
    accept: options.Accept = False,
) -> None:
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
    write_exercise(output, load_whole(file, choices=choices, sheet=sheet))
