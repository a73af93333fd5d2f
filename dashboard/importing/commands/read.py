"""`surgeboard read`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

import typer

from core import InputError
from core.importing.apply.tables import Table
from core.importing.load.files import sheets_of
from core.importing.mapping import Correction, Mapping
from core.importing.own_workbook import is_front, is_own
from core.importing.propose.draft import MOST_ROWS_SHAPED
from core.importing.propose.layout import header_of
from core.importing.reader import Files, as_kind, mapped, read_alone, table_named, with_sources
from core.importing.table_set import read_table_set
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Choices, Reading
from core.importing.tables.rows import record_of, stays, stored_fields
from core.importing.tables.titles import stated_times
from core.importing.tables.values import NO_LIMIT
from core.importing.text import read_bytes
from core.model.errors import quoted
from core.text import joined, msg
from dashboard.app.terminal import options
from dashboard.app.terminal.inputs import write_mapping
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
    mapping: options.MappingFile = None,
    save_mapping: options.SaveMapping = None,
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
            mapping=mapping,
            kind=table_kind,
        )
        files = [(file.name, sheets_of(content, encoding))]
        found, reading = _read(files, table_kind, replace(choices, siren=siren), sheet)
        write_mapping(save_mapping, with_sources(found, files))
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


def _read(files: Files, kind: Kind, choices: Choices, name: str | None) -> tuple[Mapping, Reading]:
    """The table with this name, or else the likeliest. Other tables only tell the start."""
    sheets = files[0][1]
    if len(sheets) == 1 and len(sheets[0].rows) > MOST_ROWS_SHAPED:
        choices = as_kind(kind, choices)
    mapping, tables = mapped(files, choices)
    table = table_named(tables, name) if name else _likeliest(tables, kind)
    if table.kind != kind:
        place = tables.index(table)
        mapping, again = mapped(files, as_kind(kind, choices, table.mapping))
        table = again[min(place, len(again) - 1)]
    for key in choices.columns:
        chosen = Correction(about="column", subject=str(key))
        if not any(chosen.names(one.key, one.header) for one in table.mapping.columns):
            raise InputError(msg("there is no column {name}", name=quoted(key)))
    own = any(map(is_front, sheets)) and is_own(table.sheet, kind)
    reading = read_alone(table, verbatim=own)
    is_timed = any(one.field and one.field.form in ("time", "deadline") for one in reading.columns)
    if is_timed and table.choices.start is None and (len(tables) > 1 or stated_times(table.titles)):
        start = read_table_set(tables).base.start
        if start and start != reading.start:
            reading = read_alone(table, verbatim=own, start=start)
    return mapping, reading


def _likeliest(tables: list[Table], kind: Kind) -> Table:
    def merit(table: Table) -> tuple[bool, bool, int]:
        fields = table.mapping.fields if table.kind == kind else header_of(table.sheet, kind).fields
        return table.kind == kind, not table.sheet.hidden, len(fields)

    if len(tables) == 1:
        return tables[0]
    chosen = max(tables, key=merit)
    sheets = [table.sheet for table in tables]
    hidden = [_("{sheet} is hidden.", sheet=quoted(one.title)) for one in sheets if one.hidden]
    told = _(
        "Read the sheet {sheet} of {count}; --sheet picks another.",
        sheet=quoted(chosen.sheet.title),
        count=len(sheets),
    )
    note(joined((told, *hidden)))
    return chosen
