"""The header row of a card that was pasted from a spreadsheet."""

import re
from collections.abc import Sequence

from core.importing.names import Names
from core.model.card import Column
from core.model.record import plain

# These are matched against a whole cell in its `plain` form.
_COUNT = (
    r"(count|number(of)?|patients|tickets?|beds|places|capacity|max"
    r"|aantal|patienten|slachtoffers|bedden|plekken|plaatsen|capaciteit"
    r"|anzahl|betten|platze|kapazitat)"
)
_HOSPITAL = re.compile(
    r"(hospitals?|destination|name|ziekenhuis|ziekenhuizen|bestemming|naam"
    r"|krankenhaus|klinik|kliniken|ziel|zielklinik)+"
)
_T1 = r"(t1|ski|sk1|red|rood|rot)"
_CLASSES: dict[Column, str] = {
    "T1 level 1": rf"({_T1}[a-z]*)?level1(nodigheeft)?",
    "T1": rf"(other|overige|ubrige)?{_T1}",
    "T2": r"(t2|skii|sk2|yellow|geel|gelb)",
    "T3": r"(t3|skiii|sk3|green|groen|grun)",
}
_TOTAL = re.compile(r"total|totaal|gesamt|summe")


def class_in(cell: str) -> Column | None:
    """The class that a header's cell names, as "T1", "Aantal T2" or "SK III" do."""
    for column, pattern in _CLASSES.items():
        if re.fullmatch(f"{_COUNT}*{pattern}{_COUNT}*", plain(cell)):
            return column
    return None


def heads_hospitals(cell: str) -> bool:
    """Whether a header's cell stands over the hospitals' names."""
    return bool(_HOSPITAL.fullmatch(plain(cell)))


def is_total(cell: str) -> bool:
    """Whether this cell starts a row of sums."""
    return bool(_TOTAL.fullmatch(plain(cell)))


def is_header(cells: Sequence[str], names: Names) -> bool:
    """Whether some cell is a heading that we know, and none is a number or a hospital."""
    if any(names.is_exact(cell, name) for cell in cells for name in names.candidates(cell)):
        return False
    others = [cell for cell in cells if not _is_heading(cell)]
    if len(others) == len(cells):
        return False
    return not any(cell.isdecimal() or names.candidates(cell) for cell in others)


def _is_heading(cell: str) -> bool:
    both = f"({_HOSPITAL.pattern})?{_COUNT}+({_HOSPITAL.pattern})?"
    return bool(class_in(cell) or heads_hospitals(cell) or re.fullmatch(both, plain(cell)))
