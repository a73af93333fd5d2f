"""`surgeboard read` and `convert`."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from core import InputError
from core.clinical import words
from core.files.incidents import record_json
from core.files.tables.fields import headers_of
from core.files.tables.layout import header_of, kind_of
from core.files.tables.moments import read_start
from core.files.tables.opening import sheets_of
from core.files.tables.reader import read_table
from core.files.tables.reading import Choices, Reading
from core.files.tables.rows import record_of, stored_fields
from core.files.tables.sheet import Sheet
from core.files.tables.values import NO_LIMIT
from core.files.text import read_bytes
from core.files.workbook import front_of, read_front, workbook_bytes
from core.model.errors import quoted
from core.model.record import plain
from dashboard.cli.inputs import File, load, write
from dashboard.cli.printing import note, print_json

Readable = Literal["hospitals", "patients", "stations", "bases", "vehicles", "travel", "plan"]


def read(
    kind: Annotated[Readable, typer.Argument(help="What the table lists.")],
    file: Annotated[Path, typer.Argument(help="CSV, Excel, ODS, GeoJSON or a FüSim export.")],
    sheet: Annotated[str | None, typer.Option(help="Which sheet of a workbook.")] = None,
    start: Annotated[str | None, typer.Option(help="Minute 0, for clock times: 12:49.")] = None,
    column: Annotated[
        list[str] | None, typer.Option(metavar="HEADER=FIELD", help="What a column holds.")
    ] = None,
    word: Annotated[
        list[str] | None, typer.Option(metavar="WORD=TRIAGE", help="What a triage word means.")
    ] = None,
    scheme: Annotated[
        str | None, typer.Option(help=f"Settles doubtful triage words: {', '.join(words.SCHEMES)}.")
    ] = None,
    unit: Annotated[
        Literal["minutes", "seconds"] | None, typer.Option(help="Of travel times.")
    ] = None,
    siren: Annotated[bool, typer.Option(help="Whether travel times are with a siren.")] = True,
    axes: Annotated[
        Literal["check", "swap", "keep"], typer.Option(help="For latitude and longitude.")
    ] = "check",
    encoding: Annotated[str | None, typer.Option(help="Of a text file, such as cp850.")] = None,
) -> None:
    """Print a table's rows as a JSON list, as they are understood."""
    content = read_bytes(file)
    try:
        sheets = sheets_of(content, encoding)
        chosen, front = _sheet(sheets, kind, sheet), front_of(sheets)
        own_start = read_front(front, "").start if front and front is not chosen else None
        choices = Choices(
            columns=_columns(chosen, kind, column or []),
            words=_words(scheme, word or []),
            start=_start(start) if start else own_start,
            in_seconds=None if unit is None else unit == "seconds",
            siren=siren,
            axes=axes,
        )
        reading = read_table(chosen, kind, choices)
        reading.check()
    except InputError as error:
        if "say wh" in str(error):
            note("Triage words can be settled with --word WORD=TRIAGE or --scheme.")
        raise error.within(str(file)) from None
    for text in reading.notes:
        note(text)
    if kind == "patients":
        note("This lists no fleet. In an incident without ambulances, they are unlimited.")
    print_json([_whole(reading, row) for _, row in reading.rows])


def convert(
    file: File, output: Annotated[Path, typer.Argument(help="A .json or .xlsx file to write.")]
) -> None:
    """Write an incident as JSON or as a workbook."""
    if output.suffix.lower() not in (".json", ".xlsx"):
        raise InputError("the name must end in .json or .xlsx", str(output))
    incident, as_json = load(file), output.suffix.lower() == ".json"
    write(output, record_json(incident).encode() if as_json else workbook_bytes(incident))


def _whole(reading: Reading, row: dict[str, object]) -> dict[str, object]:
    """Every field of the record, and what else the row gave."""
    known = stored_fields(reading.kind)
    whole = record_of(reading.kind, row).model_dump(mode="json", by_alias=True)
    if at := reading.places.get(str(row.get("station"))):
        whole |= {"lat": at[0], "lon": at[1]}
    return whole | {k: None if v == NO_LIMIT else v for k, v in row.items() if k not in known}


def _sheet(sheets: list[Sheet], kind: Readable, name: str | None) -> Sheet:
    def known_columns(sheet: Sheet) -> int:
        return sum(column.field is not None for column in header_of(sheet, kind)[1])

    if name is not None:
        for sheet in sheets:
            if plain(sheet.name) == plain(name):
                return sheet
        raise InputError(f"there is no sheet {quoted(name)}: {', '.join(s.name for s in sheets)}")
    chosen = max(sheets, key=lambda sheet: (kind_of(sheet) == kind, known_columns(sheet)))
    if len(sheets) > 1:
        note(f"Read the sheet {quoted(chosen.name)} of {len(sheets)}; --sheet picks another.")
    return chosen


def _pairs(option: str, texts: list[str]) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise InputError(f"{option} takes two words with = between them, not {quoted(text)}")
    return [(text.rpartition("=")[0], text.rpartition("=")[2].strip()) for text in texts]


def _columns(sheet: Sheet, kind: Readable, texts: list[str]) -> dict[int, str | None]:
    headers = [plain(column.header) for column in header_of(sheet, kind)[1]]
    chosen = {}
    for header, name in _pairs("--column", texts):
        if plain(header) not in headers:
            raise InputError(f"there is no column {quoted(header)}")
        if name and plain(name) not in headers_of(kind):
            raise InputError(f"{kind} have no field {quoted(name)}")
        chosen[headers.index(plain(header))] = (
            headers_of(kind)[plain(name)][0].name if name else None
        )
    return chosen


def _words(scheme: str | None, texts: list[str]) -> dict[str, str]:
    if scheme is not None and scheme.lower() not in words.SCHEMES:
        raise InputError(f"there is no scheme {quoted(scheme)}: {', '.join(words.SCHEMES)}")
    chosen = dict(words.SCHEMES.get((scheme or "").lower(), {}))
    for word, triage in _pairs("--word", texts):
        if (meaning := words.meaning(triage)) is None:
            raise InputError(f"{quoted(triage)} is not T1, T2, T3, T4, dead or unknown")
        chosen[words.key_of(word)] = meaning
    return chosen


def _start(text: str) -> datetime:
    try:
        return read_start(text)
    except ValueError as error:
        raise InputError(f"--start {error}, not {quoted(text)}") from None
