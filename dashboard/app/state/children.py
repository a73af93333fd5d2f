"""Records that belong to the open incident, such as its logs and variations."""

from typing import Generic, NamedTuple, TypeVar

from core import InputError
from core.model.record import Record
from core.store.workspace import ConflictError
from core.text import joined, msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.saved import as_stored, from_stored

R = TypeVar("R", bound=Record)


_NOT_KEPT = {
    "log": msg("The log cannot be kept."),
    "copy": msg("The copy cannot be kept."),
    "card": msg("The card cannot be kept."),
    "variation": msg("The variation cannot be kept."),
}


class Child(NamedTuple, Generic[R]):
    number: int
    revision: int
    value: R


class Children(Generic[R]):
    """Each has a `name`, which no other of its kind has in the same incident."""

    def __init__(self, kind: str, record: type[R]) -> None:
        self.kind, self._record = kind, record

    def of(self, opened: OpenIncident) -> list[Child[R]]:
        """Oldest first."""
        return self._under(opened.document) if opened.document else []

    def values_under(self, incident: int) -> tuple[R, ...]:
        return tuple(child.value for child in self._under(incident))

    def _under(self, incident: int) -> list[Child[R]]:
        entries = LAUNCH.workspace.listed(self.kind, incident)
        found = (LAUNCH.workspace.read(entry.id, self.kind) for entry in sorted(entries))
        return [
            Child(one.id, one.revision, from_stored(self._record, one.body, self.kind))
            for one in found
            if one
        ]

    def add(self, opened: OpenIncident, value: R) -> Child[R]:
        if opened.document is None:
            raise InputError(joined((_NOT_KEPT[self.kind], opened.problem or "")))
        wanted, taken = (
            dict(value)["name"],
            {e.name for e in LAUNCH.workspace.listed(self.kind, opened.document)},
        )
        names = (wanted if n == 1 else joined((wanted, f"({n})")) for n in range(1, len(taken) + 2))
        name = next(name for name in names if name not in taken)
        value = value.replace(name=name)
        return Child(
            LAUNCH.workspace.create(self.kind, name, as_stored(value), opened.document), 1, value
        )

    def change(self, opened: OpenIncident, child: Child[R], value: R) -> None:
        """If another tab changed it first, both versions are kept."""
        try:
            LAUNCH.workspace.save(
                child.number, child.revision, dict(value)["name"], as_stored(value)
            )
        except ConflictError:
            self.add(opened, value)

    def delete(self, child: Child[R]) -> None:
        LAUNCH.workspace.set_deleted(child.number, True)

    def last_deleted(self, opened: OpenIncident) -> tuple[int, str] | None:
        entries = LAUNCH.workspace.listed(self.kind, opened.document, deleted=True)
        if not entries or not opened.document:
            return None
        # The list holds names as plain text; the record's own can be said in any language.
        stored = LAUNCH.workspace.read(entries[0].id, self.kind, deleted=True)
        if stored is None:
            return None
        return stored.id, dict(from_stored(self._record, stored.body, self.kind))["name"]
