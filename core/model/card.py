"""A distribution card: for each class of patient, the order in which to hand out hospitals."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from core.model.parts import Patient
from core.model.record import Id, Record, Said
from core.text import msg

Column = Literal["T1 level 1", "T1", "T2"]
COLUMNS: tuple[Column, ...] = get_args(Column)
MOST_TICKETS = 20_000
COLUMN_NAMES: dict[Column, str] = {
    "T1 level 1": msg("T1 needing level 1"),
    "T1": msg("Other T1"),
    "T2": msg("T2"),
}


class Card(Record):
    """A ticket is a hospital's id, and is good for one patient."""

    name: Said = ""
    tickets: dict[Column, Annotated[tuple[Id, ...], Field(max_length=MOST_TICKETS)]]

    def column(self, column: Column) -> tuple[str, ...]:
        """Its hospital ids in the order of handing out; empty if the card lacks it."""
        return self.tickets.get(column, ())


def column_of(patient: Patient) -> Column | None:
    """None for anyone but T1 and T2."""
    if patient.triage == "T1":
        return "T1 level 1" if patient.needs_level1 else "T1"
    return "T2" if patient.triage == "T2" else None
