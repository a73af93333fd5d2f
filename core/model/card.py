"""A distribution card: for each class of patient, the order in which to hand out hospitals."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from core.model.parts import Patient
from core.model.record import Id, Record, Said, Triage
from core.text import msg

Column = Literal["T1 level 1", "T1", "T2", "T3"]
COLUMNS: tuple[Column, ...] = get_args(Column)
# The classes whose survival a card is made for, and judged by.
URGENT_COLUMNS: tuple[Column, ...] = ("T1 level 1", "T1", "T2")
TRIAGE_OF: dict[Column, Triage] = {"T1 level 1": "T1", "T1": "T1", "T2": "T2", "T3": "T3"}
MOST_TICKETS = 20_000
COLUMN_NAMES: dict[Column, str] = {
    "T1 level 1": msg("T1 needing level 1"),
    "T1": msg("Other T1"),
    "T2": msg("T2"),
    "T3": msg("T3"),
}


class Card(Record):
    """A ticket is a hospital's id, and is good for one patient.

    `lost_names` holds the name of each hospital that was deleted since, by its id.
    """

    name: Said = ""
    tickets: dict[Column, Annotated[tuple[Id, ...], Field(max_length=MOST_TICKETS)]]
    lost_names: dict[Id, str] = Field(default_factory=dict)

    def column(self, column: Column) -> tuple[str, ...]:
        """Its hospital ids in the order of handing out; empty if the card lacks it."""
        return self.tickets.get(column, ())


def column_of(patient: Patient) -> Column | None:
    """None for anyone but T1, T2 and T3."""
    if patient.triage == "T1":
        return "T1 level 1" if patient.needs_level1 else "T1"
    if patient.triage == "T2":
        return "T2"
    return "T3" if patient.triage == "T3" else None
