"""The options that answer a reader's doubts, and the hint that names them."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

import typer

from core import InputError
from core.clinical import words
from core.importing.mapping import EVENT, NO_HOSPITAL, TEAM, TIME, Mapping
from core.importing.propose.columns import claims_of
from core.importing.tables.fields import KINDS, Kind, headers_of
from core.importing.tables.moments import read_start
from core.importing.tables.reading import Choices
from core.importing.text import decode, parse_json, read_bytes
from core.model.errors import instead, quoted
from core.model.record import plain
from core.text import joined, msg

_PANEL = msg("Answers about tables")


def _option(text: str, *names: str, metavar: str | None = None) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        *names, help=text, metavar=metavar, rich_help_panel=_PANEL
    )
    return option


Start = Annotated[str | None, _option(msg("Minute 0, for clock times: 12:49."))]
Columns = Annotated[list[str] | None, _option(msg("What a column holds."), metavar="HEADER=FIELD")]
Words = Annotated[
    list[str] | None, _option(msg("What a triage word means."), metavar="WORD=TRIAGE")
]
Scheme = Annotated[
    str | None, _option(msg("Settles triage words: {names}.", names=list(words.SCHEMES)))
]
Times = Annotated[
    Literal["clock", "minutes", "stopwatch"] | None, _option(msg("What a time such as 14.1 is."))
]
Unit = Annotated[Literal["minutes", "seconds"] | None, _option(msg("Of travel times."))]
Axes = Annotated[Literal["check", "swap", "keep"], _option(msg("For latitude and longitude."))]
Accept = Annotated[
    bool, _option(msg("Take doubtful readings and unlikely values as they are."), "--accept")
]
MappingFile = Annotated[
    Path | None, _option(msg("Read the tables as this file says."), "--mapping")
]
SaveMapping = Annotated[
    Path | None, _option(msg("Write how the tables are read to this JSON file."), "--save-mapping")
]
SheetName = Annotated[str | None, _option(msg("Which sheet, or which of several plans."))]

_HINTS = {
    "words": msg("Triage words can be settled with --word WORD=TRIAGE or --scheme."),
    "columns": msg("--column HEADER=FIELD says what a column holds."),
    "times": msg("--times clock or --times minutes says which."),
    "in_seconds": msg(
        "--unit seconds or --unit minutes gives the unit; --accept takes it as written."
    ),
    "axes": msg("--axes swap turns them round, and --axes keep takes them as they are."),
    "stopwatch": msg("--times stopwatch reads minutes and seconds; --accept takes it as written."),
    "proposal": msg(
        "The option in brackets gives that answer; --accept takes the tables as they are read."
    ),
    "accept": msg("--accept takes it as written."),
}


def hints(error: InputError) -> list[str]:
    answers = dict.fromkeys(problem.answer for problem in error.problems)
    return [_HINTS[answer] for answer in answers if answer in _HINTS]


def choices_of(
    *,
    start: str | None = None,
    column: list[str] | None = None,
    word: list[str] | None = None,
    scheme: str | None = None,
    times: Times = None,
    unit: Unit = None,
    axes: Axes = "check",
    accept: bool = False,
    kind: Kind | None = None,
    mapping: Path | None = None,
) -> Choices:
    return Choices(
        mapping=_mapping(mapping) if mapping else None,
        columns=_columns(column or [], kind),
        words=_words(scheme, word or []),
        start=_start(start) if start else None,
        times=times,
        in_seconds=None if unit is None else unit == "seconds",
        axes=axes,
        accept=accept,
    )


def _mapping(path: Path) -> Mapping:
    content = read_bytes(path)
    try:
        return Mapping.from_dict(parse_json(decode(content)))
    except InputError as error:
        raise error.within(str(path)) from None


def _pairs(option: str, texts: list[str]) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise InputError(
                msg(
                    "{option} takes two words with = between them, not {found}",
                    option=option,
                    found=quoted(text),
                )
            )
    return [(text.rpartition("=")[0], text.rpartition("=")[2].strip()) for text in texts]


def _columns(texts: list[str], kind: Kind | None) -> dict[int | str, str | None]:
    chosen: dict[int | str, str | None] = {}
    kinds: list[Kind] = [kind] if kind else ["log", *KINDS]
    for header, name in _pairs("--column", texts):
        fields = [
            headers_of(one)[plain(name)][0] for one in kinds if plain(name) in headers_of(one)
        ]
        fields += [claim.field for one in kinds for claim in claims_of(name, one)]
        if name in (TEAM, EVENT) or (name == TIME and not kind):
            chosen[header] = name
            continue
        if name and not fields:
            raise InputError(msg("there is no field {name}", name=quoted(name)))
        chosen[header] = fields[0].name if name else None
    return chosen


def _words(scheme: str | None, texts: list[str]) -> dict[str, str]:
    if scheme is not None and scheme.lower() not in words.SCHEMES:
        raise InputError(
            msg(
                "there is no scheme {name}: {known}", name=quoted(scheme), known=list(words.SCHEMES)
            )
        )
    chosen = dict(words.SCHEMES.get((scheme or "").lower(), {}))
    for word, triage in _pairs("--word", texts):
        if triage in ("hospital", NO_HOSPITAL):
            chosen[word] = triage
            continue
        if (meaning := words.meaning(triage)) is None:
            raise InputError(
                msg("{found} is not T1, T2, T3, T4, dead or unknown", found=quoted(triage))
            )
        chosen[words.key_of(word)] = meaning
    return chosen


def _start(text: str) -> datetime:
    try:
        return read_start(text)
    except ValueError as error:
        raise InputError(joined(("--start", instead(str(error), text)))) from None
