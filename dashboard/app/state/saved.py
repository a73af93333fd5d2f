"""A record that saves itself at each change, with undo, and never overwrites another tab."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar
from uuid import uuid4

from core import InputError
from core.formats.samples import sample_text
from core.importing.text import parse_json
from core.model.record import Record
from core.store.schema import WorkspaceError
from core.store.workspace import ConflictError
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.text.language import _, say

R = TypeVar("R", bound=Record)
S = TypeVar("S")
MOST_UNDO_STEPS = 100
DELETED = msg("Another tab deleted this. If you go on working on it here, it is kept after all.")


_UNREADABLE = {
    "incident": msg("The saved incident cannot be opened"),
    "log": msg("The saved log cannot be opened"),
    "variation": msg("The saved variation cannot be opened"),
    "attempt": msg("The saved attempt cannot be opened"),
    "coverage": msg("The saved coverage cannot be opened"),
}


def as_stored(record: Record) -> str:
    return record.model_dump_json(by_alias=True, exclude_defaults=True)


def from_stored(kind: type[R], text: str, name: str) -> R:
    try:
        return kind.from_dict(parse_json(text))
    except InputError as error:
        raise error.within(_UNREADABLE.get(name, msg("The saved work cannot be opened"))) from None


@dataclass
class Saved(Generic[R]):
    """`value` has a `name`. `problem` says why it is not saved; `news`, what another tab did."""

    KIND: ClassVar[str]
    value: R
    original: R
    document: int | None = None
    revision: int = 1
    history: list[R] = field(default_factory=list)
    problem: str | None = None
    news: str | None = None
    # Components keep their own state here, so that it ends when another record opens.
    _kept: dict[type, Any] = field(default_factory=dict)
    token: str = field(default_factory=lambda: uuid4().hex[:8])

    def kept(self, kind: type[S]) -> S:
        """What a feature keeps in this tab, as a dataclass of its own. It ends with the record."""
        found: S = self._kept.setdefault(kind, kind())
        return found

    def key(self, name: str) -> str:
        """A widget key of this record alone."""
        return f"{name}-{self.token}"

    def change(self, value: R) -> None:
        if value != self.value:
            self.history = [*self.history, self.value][-MOST_UNDO_STEPS:]
            self.value, self.news = value, None
            self.save()

    def undo(self) -> None:
        if self.history:
            self.value = self.history.pop()
            self.save()

    def reset(self) -> None:
        self.change(self.original)

    def save(self) -> None:
        workspace, name = LAUNCH.workspace, dict(self.value)["name"]
        try:
            if self.document is None:
                body, original = as_stored(self.value), as_stored(self.original)
                self.document = workspace.create(self.KIND, name, body, original=original)
                self.revision = 1
            else:
                self.revision = workspace.save(
                    self.document, self.revision, name, as_stored(self.value)
                )
            self.problem = None
        except ConflictError:
            name = _("{name} (my copy)", name=say(sample_text(name))[:200])
            self.value, self.document = self.value.replace(name=name), None
            self.news = msg(
                "Another tab changed or deleted this meanwhile, so your version is now a copy."
            )
            self.save()
        except WorkspaceError as error:
            self.problem = str(error)

    def catch_up(self) -> None:
        """Try again what could not be saved, or take over what another tab saved."""
        if self.problem or self.document is None:
            return self.save()
        try:
            revision = LAUNCH.workspace.revision(self.document)
            if revision is None or self.news == DELETED:
                self.news = DELETED if revision is None else None
            if revision in (self.revision, None):
                return None
            if stored := LAUNCH.workspace.read(self.document, self.KIND):
                newer = from_stored(type(self.value), stored.body, self.KIND)
                self.history.append(self.value)
                self.value, self.revision = newer, stored.revision
                self.news = msg("Another tab changed this, and you now see its version.")
        except InputError as error:
            self.problem = str(error)
        return None
