"""What people jot in a cell beside its value, or in its place."""

import re
from collections.abc import Callable

from core.importing.load.sheet import Cell
from core.importing.tables.fields import Column
from core.importing.tables.reading import Reading
from core.importing.tables.values import NO_CARRIER, vehicle_kind
from core.model.record import plain
from core.text import msg

ARROW = re.compile(r"\s*(?:[-=]*>|→)\s*")
DITTO = ('"', "''", "〃", "„", "”", '-"-', "idem", "dito", "ditto", "dto.", "id.", "s.o.")
_HEDGED = re.compile(
    r"(?:ca|circa|ong|ongeveer|rond|etwa|gegen|about|approx|±|\+/?-|~)\.? ?(\d.*)"
    r"|(\d[\d:.]*) ?(?:\?|\*+|\(?(?:\?|ca\.?|geschat|ongeveer|geschätzt|estimated)\)?)",
    re.IGNORECASE,
)
_REASON = re.compile(r" \(?(?:i\.?v\.?m\.?|vanwege|wegens?|wg\.|because|due to) .*", re.IGNORECASE)
_WITH = re.compile(r" ?(?:[+&,]| (?:mit|met|with) ) ?")
_OWN_MEANS = re.compile(
    r"eigen(vervoer|gelegenheid|auto|erpkw|standig)|zelfverw|selbst(einw|vorst|standig)|^privat"
    r"|own(car|transport|means)|self(present|refer)"
)


def tidy(reading: Reading, column: Column, cells: list[Cell], numbers: list[int]) -> None:
    """Changes `cells`, and warns of each change that is more than a ditto mark."""
    assert column.field
    step: Callable[[str, str], tuple[str, str] | None] | None = None
    if column.field.form == "duration":
        step = _middle
    elif column.field.form in ("time", "limit"):
        step = _without_hedge
    elif reading.kind == "log":
        step = {"hospital": _destination, "vehicle": _carrier}.get(column.field.name)
    texts = [cell for cell in set(cells) if type(cell) is str and len(cell) < 200]
    dittos = {text for text in texts if text.strip().lower() in DITTO}
    changes = {text: step(text.strip(), column.header) for text in texts} if step else {}
    if not dittos and not any(changes.values()):
        return
    for i, cell in enumerate(cells):
        if i and cell in dittos:
            cells[i] = cells[i - 1]
        elif isinstance(cell, str) and (found := changes.get(cell)):
            cells[i] = found[0]
            reading.warn(found[1], numbers[i], cell)


def _without_hedge(text: str, header: str) -> tuple[str, str] | None:
    """Such as "ca. 18:45": the writer's own best figure, which beats any estimate of ours."""
    if found := _HEDGED.fullmatch(text):
        warning = msg("{header} is only roughly given, and counts as exact", header=header)
        return found[1] or found[2], warning
    return None


def _middle(text: str, header: str) -> tuple[str, str] | None:
    """Of a duration such as "15-20 min"."""
    rough = _without_hedge(text, header)
    if span := re.fullmatch(
        r"(\d{1,3}) ?(?:[-–]|bis|tot|à|to) ?(\d{1,3})( ?min\w*\.?)?", rough[0] if rough else text
    ):
        middle = f"{(int(span[1]) + int(span[2])) / 2:g}{span[3] or ''}"
        return middle, msg("{header} is a range, and its middle counts", header=header)
    return rough


def _destination(text: str, _: str) -> tuple[str, str] | None:
    """Such as "North -> South" or "South because of burns"."""
    last = _REASON.sub("", ARROW.split(text)[-1])
    if last and last != text:
        return last, msg("Only the hospital that is named last counts, without any remark")
    return None


def _carrier(text: str, _: str) -> tuple[str, str] | None:
    """Neither a doctor's car that goes along nor a patient's own joins the fleet."""
    if _OWN_MEANS.search(plain(text)):
        return "", msg("Came by their own means, which counts as a trip without a known vehicle")
    vehicles = _WITH.split(text)
    carriers = [one for one in vehicles if vehicle_kind(one) != NO_CARRIER]
    if len(vehicles) > len(carriers) == 1:
        return carriers[0], msg("Only the vehicle that carries the patient counts")
    return None
