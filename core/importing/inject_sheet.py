"""An incident's injects on one sheet of Surgeboard's own workbook."""

from collections.abc import Sequence
from functools import cache

from core.importing.load.sheet import Sheet, text_of
from core.importing.tables import values
from core.model import Incident, Inject, InputError, Problem
from core.model.edits import fresh_ids
from core.model.errors import instead, quoted
from core.text import joined, msg
from core.text.catalogue import in_every_language

NAME = msg("Injects", context="sheet")
_COLUMNS = {
    "id": msg("Code", context="column"),
    "at_min": joined((msg("Time", context="column"), "(min)")),
    "text": msg("What the team is told", context="column"),
    "response": msg("Expected response", context="column"),
    "hospital": msg("Hospital"),
    "vehicle": msg("Vehicle"),
    "patient": msg("Patient"),
}


def inject_rows(injects: Sequence[Inject]) -> list[list[object]]:
    rows = [[getattr(inject, field) for field in _COLUMNS] for inject in injects]
    return [[*_COLUMNS.values()], *rows]


@cache
def _fields() -> dict[str, str]:
    return {text: field for field, title in _COLUMNS.items() for text in in_every_language(title)}


def _header(sheet: Sheet) -> list[str | None]:
    return [_fields().get(text_of(cell)) for cell in sheet.rows[0]]


def is_inject_sheet(sheet: Sheet) -> bool:
    return {"at_min", "text"} <= {*_header(sheet)}


def read_injects(sheet: Sheet) -> list[Inject]:
    """A row that was added without a code gets one."""
    header, place = _header(sheet), msg("sheet {name}", name=sheet.name)
    rows = {
        number: {f: cell for f, cell in zip(header, line, strict=False) if f and text_of(cell)}
        for number, line in enumerate(sheet.rows[1:], 2)
    }
    fresh = fresh_ids("injects", {text_of(cells.get("id")) for cells in rows.values()})
    injects = []
    for number, cells in rows.items():
        if not cells:
            continue
        row = {f: cell if isinstance(cell, str) else text_of(cell) for f, cell in cells.items()}
        try:
            minute = values.number(cells.get("at_min"))
        except ValueError as error:
            cause = instead(str(error), text_of(cells.get("at_min")))
            raise InputError([Problem(cause, place, number, field="at_min")]) from None
        try:
            name = row.get("id") or next(fresh)
            injects.append(Inject.from_dict({**row, "id": name, "at_min": minute}))
        except InputError as error:
            problems = [Problem(p.cause, place, number, field=p.field) for p in error.problems]
            raise InputError(problems) from None
    return injects


def with_injects(incident: Incident, read: Sequence[Inject]) -> tuple[Incident, list[str]]:
    """They replace those with the same code. The warnings name those whose event is not there."""
    if not read:
        return incident, []
    codes = {inject.id for inject in read}
    injects = [inject for inject in incident.injects if inject.id not in codes]
    warnings: list[str] = []
    for inject in read:
        if inject.lacks_event(incident.events):
            text = msg(
                "The inject {text} was left out, as its event is missing or has another time.",
                text=quoted(inject.text),
            )
            warnings.append(text)
        else:
            injects.append(inject)
    return incident.replace(injects=injects), warnings
