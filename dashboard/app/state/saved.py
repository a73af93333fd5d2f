"""Stored work as one tab sees it. It changes only through `do`, and each change can be undone."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, ClassVar, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar
from uuid import uuid4

from core import InputError
from core.editing.work import Done, State, name_of
from core.model.record import Record
from core.store.history import PARENT, Changed, History, Part, Parts, Step, create_family
from core.store.schema import WorkspaceError
from core.store.workspace import ConflictError
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.stored import as_stored, from_stored

P = ParamSpec("P")
S = TypeVar("S")
DELETED = msg("Another tab deleted this. If you go on working on it here, it is kept after all.")
CHANGED = msg("Another tab changed this, and you now see its version.")
# In place of a step's id, for a change that the workspace could not take yet.
UNSAVED = -1
_is_drawing: ContextVar[bool] = ContextVar("is_drawing", default=False)


@contextmanager
def only_looking() -> Iterator[None]:
    """The shell draws each page in this, so that a page that would change stored work fails."""
    token = _is_drawing.set(True)
    try:
        yield
    finally:
        _is_drawing.reset(token)


class Undoable(NamedTuple):
    """What Undo would take back. It is another tab's step if that stands in the way of ours."""

    step: int
    description: str
    is_own: bool = True


class _Unsaved(NamedTuple, Generic[State]):
    action: Callable[[State], Done[State]]
    before: State
    done: Done[State]


class Saved(ABC, Generic[State]):
    """One document of `KIND` and its children, as a `state` that is never changed in place.

    `document` is None while the workspace cannot take it. `problem` says why something is not
    saved, and `news` what another tab did.
    """

    KIND: ClassVar[str]
    # The record of each kind of document, the parent's included.
    RECORDS: ClassVar[Mapping[str, type[Record]]]

    def __init__(self, state: State) -> None:
        self.state = state
        self.document: int | None = None
        self.revision = 0
        self.problem: str | None = None
        self.news: str | None = None
        self._as_opened = state
        self._parts: Parts = {}
        self._parsed: dict[int, Record] = {}
        self._unsaved: list[_Unsaved[State]] = []
        # This tab's steps, and those from before it opened the document.
        self._own_steps: set[int] = set()
        self._kept: dict[type, Any] = {}
        self._token = uuid4().hex[:8]

    @staticmethod
    @abstractmethod
    def records_of(state: State) -> Mapping[int, Record]:
        """The state as documents: the parent under `PARENT`, and the children by id."""

    @staticmethod
    @abstractmethod
    def state_of(records: Mapping[int, Record], next_id: int) -> State:
        """The reverse of `records_of`."""

    def kept(self, kind: type[S]) -> S:
        """What a feature keeps in this tab, as a dataclass of its own. It ends with the record."""
        found: S = self._kept.setdefault(kind, kind())
        return found

    def key(self, name: str) -> str:
        """A widget key of this record alone."""
        return f"{name}-{self._token}"

    def do(
        self,
        action: Callable[Concatenate[State, P], Done[State]],
        *arguments: P.args,
        **named: P.kwargs,
    ) -> None:
        """Apply an action to the state as it is stored now, and save the result as one step.

        Raises the action's `InputError`, and then nothing has changed.
        """
        if _is_drawing.get():
            raise RuntimeError("Drawing a page must not change stored work. Use a callback.")

        def bound(state: State) -> Done[State]:
            return action(state, *arguments, **named)

        self.catch_up(thorough=True)
        done = bound(self.state)
        if done.state != self.state:
            self._unsaved.append(_Unsaved(bound, self.state, done))
            self.state, self.news = done.state, None
            self.catch_up()

    def undoable(self) -> Undoable | None:
        """This tab's last step, if there is one."""
        if self._unsaved:
            return Undoable(UNSAVED, self._unsaved[-1].done.description)
        try:
            steps = self._history().steps()
            own = [step for step in steps if step.id in self._own_steps]
            if not own:
                return None
            if self._can_take_back(own[-1], steps):
                return Undoable(own[-1].id, own[-1].description)
        except WorkspaceError:
            return None
        return Undoable(steps[-1].id, steps[-1].description, is_own=False)

    def undo(self, step: int) -> None:
        """Take back the step that `undoable` named. Raises `InputError` if it is no longer that."""
        if step == UNSAVED and self._unsaved:
            self.state = self._unsaved.pop().before
            return
        self.catch_up(thorough=True)
        offered = self.undoable()
        changed = self._without(step) if offered and offered.step == step else None
        if changed is None:
            raise InputError(msg("Nothing was undone, as another tab changed this meanwhile."))
        self._history().take_back(self.revision, step, changed)
        self._read()
        self.news = None

    def as_opened(self) -> State:
        """The state when the user last opened this. A reload is no opening."""
        return self._as_opened

    def reset(self) -> None:
        """Go back to `as_opened`, as a step that Undo can take back."""
        self.do(partial(_back_to, self._as_opened))

    def attach_earlier(self, *, resume: bool = False) -> bool:
        """Show the latest document that began as the present state, if there is one.

        Unless to `resume` the work on it, it must still be as it began, so that opening the same
        thing twice saves it once.
        """
        parts = self._parts_of(self.state)
        for number in LAUNCH.workspace.made_from(self.KIND, parts[PARENT].body):
            family = self._history(number).family()
            if family and (resume or list(family.parts.values()) == list(parts.values())):
                self.attach(number)
                return True
        return False

    def attach(self, document: int, *, is_reload: bool = False) -> None:
        """Show a stored document. Raises `InputError` if it cannot be read."""
        self._read(document)
        self.document = document
        self._own_steps = {step.id for step in self._history().steps()}
        self._as_opened = self.state
        earlier = self._history().as_opened()
        if is_reload and earlier:
            self._as_opened = self.state_of(self._records_in(earlier), 0)
        elif earlier != self._parts:
            try:
                self._history().mark_opened()
            except WorkspaceError as error:
                self.problem = str(error)

    def catch_up(self, *, thorough: bool = False) -> None:
        """Save what is not saved yet, or else take over what another tab saved.

        Only a `thorough` look reads the documents when the revision is the same.
        """
        try:
            if self.document is None:
                self._create()
            elif self._unsaved:
                self._save()
            else:
                self._follow_other_tabs(thorough)
            self.problem = None
        except InputError as error:
            self.problem = str(error)

    def _history(self, document: int | None = None) -> History:
        return History(LAUNCH.workspace, document or self.document or 0, self.RECORDS)

    def _create(self) -> None:
        document = create_family(LAUNCH.workspace, self._parts_of(self.state))
        self._unsaved = []
        self.attach(document)

    def _follow_other_tabs(self, thorough: bool) -> None:
        known, stored = self.revision, LAUNCH.workspace.revision(self.document or 0)
        if thorough or stored not in (known, None):
            self._read()
        if stored is None:
            self.news = DELETED
        elif self.revision != known:
            self.news = CHANGED
        elif self.news == DELETED:
            self.news = None

    def _save(self) -> None:
        """An action is applied again if the stored state is no longer the one that it saw."""
        shown, is_stale = self.state, self.problem is not None
        try:
            while self._unsaved:
                try:
                    self._save_first(is_stale)
                except ConflictError:
                    is_stale = True
                else:
                    del self._unsaved[0]
        except WorkspaceError:
            self.state = shown
            raise
        self._read()

    def _save_first(self, is_stale: bool) -> None:
        done = self._unsaved[0].done
        if is_stale:
            self._read()
            try:
                done = self._unsaved[0].action(self.state)
            except InputError as error:
                self.news = msg(
                    "A change was not saved ({change}): {cause}",
                    change=done.description,
                    cause=str(error),
                )
                return
        records = self.records_of(done.state)
        changed: dict[int, Part | None] = {key: None for key in self._parsed if key not in records}
        for key, record in records.items():
            if record != self._parsed.get(key):
                changed[key] = self._part_of(record)
        if not changed:
            return
        step = self._history().record(
            self.revision, changed, done.description, stands_alone=done.stands_alone
        )
        self._own_steps.add(step)
        self.revision += 1
        self._parts, self._parsed = _applied(self._parts, changed), dict(records)

    def _read(self, document: int | None = None) -> None:
        family = self._history(document).family()
        if family is None:
            raise WorkspaceError(msg("It is no longer in the workspace"))
        records = self._records_in(family.parts)
        self.state = self.state_of(records, family.next_id)
        self.revision, self._parts, self._parsed = family.revision, family.parts, records

    def _records_in(self, parts: Parts) -> dict[int, Record]:
        """A document that is as it was last read is not parsed again."""
        records = {}
        for key, part in parts.items():
            if part == self._parts.get(key):
                records[key] = self._parsed[key]
            else:
                records[key] = from_stored(self.RECORDS[part.kind], part.body, part.kind)
        return records

    def _parts_of(self, state: State) -> Parts:
        records = sorted(self.records_of(state).items())
        return {key: self._part_of(record) for key, record in records}

    def _part_of(self, record: Record) -> Part:
        kind = next(kind for kind, known in self.RECORDS.items() if isinstance(record, known))
        return Part(kind, name_of(record), as_stored(record))

    def _can_take_back(self, step: Step, steps: list[Step]) -> bool:
        since = steps[steps.index(step) :]
        if len(since) == 1:
            return True
        return not any(one.stands_alone for one in since) and self._without(step.id) is not None

    def _without(self, step: int) -> Changed | None:
        """None too if what is left would be no valid record, such as a patient without a scene."""
        changed = self._history().without(step, self._parts)
        if changed is None:
            return None
        try:
            records = self._records_in(_applied(self._parts, changed))
        except InputError:
            return None
        return {key: part and self._part_of(records[key]) for key, part in changed.items()}


def _applied(parts: Parts, changed: Changed) -> Parts:
    return {key: part for key, part in {**parts, **changed}.items() if part}


def _back_to(as_opened: State, _present: State) -> Done[State]:
    return Done(as_opened, msg("going back to how it was opened"), stands_alone=True)
