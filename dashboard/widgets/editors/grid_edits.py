"""From what a table reports to changes by id, of which the bad ones are refused and no other.

Streamlit reports all edits since the table was first drawn, by position. A `Ledger` knows which of
them are saved already, and which row stands at each position.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple

from core import InputError
from core.editing.work import Done, State

Cells = dict[str, Any]


class Edit(NamedTuple):
    """`action` is "cell", "add" or "delete". Added rows are numbered on from the last."""

    action: str
    row: int
    column: str = ""


Edits = Mapping[Edit, Any]


class Changes(NamedTuple):
    """Cells as they were typed: by the id of their row, and those of new rows."""

    changed: dict[Any, Cells]
    added: list[Cells]
    deleted: list[Any]


class Ledger:
    """A row keeps its number, also when one that was added before it is deleted."""

    def __init__(self, ids: Sequence[Hashable], first_cell: Callable[[int, str], Any]) -> None:
        self._ids = dict(enumerate(ids))
        self._first_cell = first_cell
        self._first_rows = self._next_row = len(ids)
        self._added: dict[int, Cells] = {}
        self._saved: dict[int, Cells] = defaultdict(dict)

    def unsaved(self, report: Mapping[str, Any]) -> dict[Edit, Any]:
        """The edits in the state of a `st.data_editor` that are new, or were refused before."""
        self._number_added(report["added_rows"])
        typed = {int(row): cells for row, cells in report["edited_rows"].items()} | self._added
        shown = {*range(self._first_rows), *self._added} - set(report["deleted_rows"])
        edits: dict[Edit, Any] = {Edit("delete", row): True for row in self._ids.keys() - shown}
        for row in sorted(shown & {*typed, *self._saved}):
            cells = typed.get(row, {})
            if row in self._ids:
                edits |= self._unsaved_cells(row, cells)
            elif row in self._added and any(cell not in (None, "") for cell in cells.values()):
                edits[Edit("add", row)] = cells
        return edits

    def id_at(self, row: int) -> Hashable:
        """The present id of the row with this number. None if it is deleted or not saved."""
        return self._ids.get(row)

    def changes(self, edits: Edits) -> Changes:
        """The same edits, by id."""
        changes = Changes({}, [], [])
        for edit in sorted(edits):
            if edit.action == "cell":
                changes.changed.setdefault(self._ids[edit.row], {})[edit.column] = edits[edit]
            elif edit.action == "add":
                changes.added.append(edits[edit])
            else:
                changes.deleted.append(self._ids[edit.row])
        return changes

    def note_saved(
        self, edits: Edits, before: Sequence[Hashable], after: Sequence[Hashable]
    ) -> None:
        """`before` and `after` are the ids of all rows. Those that stay keep their order."""
        added = []
        for edit in sorted(edits):
            if edit.action == "cell":
                self._saved[edit.row][edit.column] = edits[edit]
            elif edit.action == "add":
                self._saved[edit.row] = dict(edits[edit])
                added.append(edit.row)
            else:
                del self._ids[edit.row]
        row_of = {name: row for row, name in self._ids.items()}
        rows = [row_of[name] for name in before if name in row_of] + added
        self._ids = dict(zip(rows, after, strict=True))

    def _unsaved_cells(self, row: int, cells: Cells) -> dict[Edit, Any]:
        """A cell that is no longer reported is as it was at first."""
        saved, edits = self._saved[row], {}
        for column in {**saved, **cells}:
            if column in cells:
                cell = cells[column]
            else:
                cell = self._first_cell(row, column) if row < self._first_rows else None
            if column not in saved or saved[column] != cell:
                edits[Edit("cell", row, column)] = cell
        return edits

    def _number_added(self, reported: Sequence[Cells]) -> None:
        """If fewer are reported than before, those that no longer match are the deleted ones."""
        gone = len(self._added) - len(reported)
        rows: list[int] = []
        for row, cells in self._added.items():
            if gone > 0 and (len(rows) == len(reported) or reported[len(rows)] != cells):
                gone -= 1
            else:
                rows.append(row)
        while len(rows) < len(reported):
            rows.append(self._next_row)
            self._next_row += 1
        self._added = {row: dict(cells) for row, cells in zip(rows, reported, strict=True)}


@dataclass
class Settled(Generic[State]):
    """What the `accepted` edits give together, if there are any, and why the rest was refused."""

    done: Done[State] | None = None
    accepted: dict[Edit, Any] = field(default_factory=dict)
    refused: dict[Edit, InputError] = field(default_factory=dict)


def settle(attempt: Callable[[Edits], Done[State]], edits: Edits) -> Settled[State]:
    """All edits are tried at once. A batch that fails is split until the bad ones stand alone."""
    settled: Settled[State] = Settled()
    batches = [sorted(edits, key=lambda edit: edit.row)] if edits else []
    while batches:
        batch = batches.pop()
        trial = settled.accepted | {edit: edits[edit] for edit in batch}
        try:
            settled.done, settled.accepted = attempt(trial), trial
        except InputError as error:
            if len(batch) == 1:
                settled.refused[batch[0]] = error
            else:
                batches += reversed(_split(batch, error))
    return settled


def _split(batch: list[Edit], error: InputError) -> tuple[list[Edit], list[Edit]]:
    """A row's cells stay together for as long as they can, as a latitude needs its longitude."""
    rows = sorted({edit.row for edit in batch})
    blamed = {problem.field for problem in error.problems}
    if len(rows) > 1:
        first = [edit for edit in batch if edit.row < rows[len(rows) // 2]]
        return first, batch[len(first) :]
    innocent = [edit for edit in batch if edit.column not in blamed]
    if 0 < len(innocent) < len(batch):
        return innocent, [edit for edit in batch if edit.column in blamed]
    return batch[: len(batch) // 2], batch[len(batch) // 2 :]
