"""`surgeboard read`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from core import InputError
from core.importing.own_workbook import is_front, is_own
from core.importing.table_set import stated_start
from core.importing.tables.fields import Kind
from core.importing.tables.file_sheets import sheet_named, sheets_of
from core.importing.tables.layout import header_of, kind_of
from core.importing.tables.reader import read_table
from core.importing.tables.reading import Reading
from core.importing.tables.rows import record_of, stays, stored_fields
from core.importing.tables.sheet import Sheet
from core.importing.tables.values import NO_LIMIT
from core.importing.text import read_bytes
from core.model.errors import quoted
from core.model.record import plain
from core.text import joined, msg
from dashboard.app.terminal import options
from dashboard.app.terminal.output import note, print_json, print_remarks
from dashboard.app.text.language import _

Readable = Literal["hospitals", "patients", "stations", "bases", "vehicles", "travel", "plan"]


def read(
    kind: Annotated[Readable, typer.Argument(help=msg("What the table lists."))],
    file: Annotated[Path, typer.Argument(help=msg("CSV, Excel, ODS, GeoJSON or a FüSim export."))],
    sheet: options.SheetName = None,
    start: options.Start = None,
    column: options.Columns = None,
    word: options.Words = None,
    scheme: options.Scheme = None,
    times: options.Times = None,
    unit: options.Unit = None,
    siren: Annotated[bool, typer.Option(help=msg("Whether travel times are with a siren."))] = True,
    axes: options.Axes = "check",
    accept: options.Accept = False,
    encoding: Annotated[
        str | None, typer.Option(help=msg("Of a text file, such as cp850."))
    ] = None,
) -> None:
    table_kind: Kind = "log" if kind == "plan" else kind
    content = read_bytes(file)
    try:
        choices = options.choices_of(
            start=start,
            column=column,
            word=word,
            scheme=scheme,
            times=times,
            unit=unit,
            axes=axes,
            accept=accept,
            kind=table_kind,
        )
        sheets = sheets_of(content, encoding)
        chosen = sheet_named(sheets, sheet) if sheet else _likeliest(sheets, table_kind)
        own = any(map(is_front, sheets)) and is_own(chosen, table_kind)
        choices = replace(choices, siren=siren, verbatim=own)
        reading = read_table(chosen, table_kind, choices)
        if choices.start is None and (found := stated_start(sheets, file.name, reading)):
            reading = read_table(chosen, table_kind, replace(choices, start=found))
        for header in {*choices.columns} - {plain(column.header) for column in reading.columns}:
            raise InputError(msg("there is no column {name}", name=quoted(header)))
        reading.check()
    except InputError as error:
        raise error.within(str(file)) from None
    for line, row in reading.written if table_kind == "log" else ():
        if stays(row) or not {"patient", "hospital"} <= {*row}:
            reading.leave_out(
                msg("it is no trip of a patient to a hospital"), line, row.get("patient")
            )
    print_remarks(reading.warnings, reading.notes)
    if table_kind == "patients":
        note(_("This lists no fleet. In an incident without ambulances, they are unlimited."))
    print_json(
        [
            _whole(reading, row)
            for _line, row in reading.rows
            if table_kind != "log" or not stays(row)
        ]
    )


def _whole(reading: Reading, row: dict[str, object]) -> dict[str, object]:
    """Every field of the record, and what else the row gave."""
    known = stored_fields(reading.kind)
    whole = record_of(reading.kind, row).model_dump(mode="json", by_alias=True)
    if at := reading.places.get(str(row.get("station"))):
        whole |= {"lat": at[0], "lon": at[1]}
    if whole.get("injury") and not reading.has("notes"):
        whole["notes"] = whole["injury"]  # Programs written against 0.1 find the injury there.
    return whole | {k: None if v == NO_LIMIT else v for k, v in row.items() if k not in known}


def _likeliest(sheets: list[Sheet], kind: Kind) -> Sheet:
    def merit(sheet: Sheet) -> tuple[bool, bool, int]:
        return kind_of(sheet) == kind, not sheet.hidden, len(header_of(sheet, kind).fields)

    if len(sheets) == 1:
        return sheets[0]
    chosen = max(sheets, key=merit)
    hidden = [_("{sheet} is hidden.", sheet=quoted(one.title)) for one in sheets if one.hidden]
    told = _(
        "Read the sheet {sheet} of {count}; --sheet picks another.",
        sheet=quoted(chosen.title),
        count=len(sheets),
    )
    note(joined((told, *hidden)))
    return chosen
