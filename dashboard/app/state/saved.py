"""Stored work as one tab sees it. It changes only through `do`, and each change can be undone."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, ClassVar, Concatenate, Generic, NamedTuple, ParamSpec, TypeVar
from uuid import uuid4

from core import InputError
from core.editing.work import Done, State, name_of
from core.model.record import Record
from core.store.history import (
    PARENT,
    Change,
    Changed,
    History,
    Part,
    Parts,
    Reversal,
    create_family,
)
from core.store.schema import WorkspaceError
from core.store.workspace import ConflictError
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.stored import as_stored, from_stored
from dashboard.app.text.error_words import in_users_words

P = ParamSpec("P")
S = TypeVar("S")
DELETED = msg("Another tab deleted this. If you go on working on it here, it is kept after all.")
CHANGED = msg("Another tab changed this, and you now see its version.")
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
    """What Undo would take back. It is another tab's step if that stands in the way of ours.

    A change that the workspace could not take yet has a negative `step`.
    """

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
        self._next_id = max(self.records_of(state)) + 1
        self._unsaved: list[_Unsaved[State]] = []
        # Ids that unsaved changes gave to new records, and that other documents took meanwhile.
        self._lost_ids: set[int] = set()
        self._offered: tuple[int, Undoable | None] | None = None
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
        _refuse_while_drawing()

        def bound(state: State) -> Done[State]:
            return action(state, *arguments, **named)

        self._catch_up_to_change()
        done = bound(self.state)
        if done.state != self.state:
            self._unsaved.append(_Unsaved(bound, self.state, done))
            self.state = done.state
            self._next_id = max(self._next_id, max(self.records_of(done.state)) + 1)
            self._drop_news_of_other_tabs()
            self.catch_up()

    def undoable(self) -> Undoable | None:
        """This tab's last step, if there is one."""
        if self._unsaved:
            return Undoable(-len(self._unsaved), self._unsaved[-1].done.description)
        try:
            if self._offered is None or self._offered[0] != self.revision:
                self._offered = self.revision, self._stored_undoable()
        except WorkspaceError:
            return None
        return self._offered[1]

    def undo(self, step: int) -> None:
        """Take back the step that `undoable` named. Raises `InputError` if it is no longer that."""
        _refuse_while_drawing()
        if self._unsaved and step == -len(self._unsaved):
            self.state = self._unsaved.pop().before
            self.catch_up(thorough=True)
            return
        self._catch_up_to_change()
        offered = self.undoable()
        reversal = self._without(step) if offered and offered.step == step else None
        if reversal is None:
            raise InputError(msg("Nothing was undone, as another tab changed this meanwhile."))
        self._history().take_back(self.revision, step, reversal)
        self._read()
        self._drop_news_of_other_tabs()

    def as_opened(self) -> State:
        """The state when the user last opened this. A reload is no opening."""
        return self._as_opened

    def reset(self) -> None:
        """Go back to `as_opened`, as a step that Undo can take back."""
        self.do(self._back_to_opening)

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
        self.document, self._offered = document, None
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

    def _catch_up_to_change(self) -> None:
        """Old news makes way. That a change could not be saved just now must still be seen."""
        if self.news not in (CHANGED, DELETED):
            self.news = None
        self.catch_up(thorough=True)

    def _drop_news_of_other_tabs(self) -> None:
        if self.news in (CHANGED, DELETED):
            self.news = None

    def _back_to_opening(self, _present: State) -> Done[State]:
        state = self.state_of(self.records_of(self._as_opened), self._next_id)
        return Done(state, msg("going back to how it was opened"), stands_alone=True)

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
            self._next_id = max(self._next_id, max(self.records_of(shown)) + 1)
            raise
        self._read()

    def _save_first(self, is_stale: bool) -> None:
        done = self._unsaved[0].done
        if is_stale:
            self._read()
            try:
                done = self._applied_again(self._unsaved[0])
            except InputError as error:
                self.news = msg(
                    "A change was not saved ({change}): {cause}",
                    change=done.description,
                    cause=in_users_words(error),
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

    def _applied_again(self, unsaved: _Unsaved[State]) -> Done[State]:
        """Raises `InputError` if it named a new record by an id that now means another."""
        before, after = self.records_of(unsaved.before), self.records_of(unsaved.done.state)
        if any(before[key] != after.get(key) for key in self._lost_ids & before.keys()):
            raise InputError(msg("it was changed elsewhere meanwhile"))
        added = after.keys() - before.keys()
        self._lost_ids |= {key for key in added if key < self._next_id}
        return unsaved.action(self.state)

    def _read(self, document: int | None = None) -> None:
        family = self._history(document).family()
        if family is None:
            raise WorkspaceError(msg("It is no longer in the workspace"))
        records = self._records_in(family.parts)
        self.state = self.state_of(records, family.next_id)
        self.revision, self._parts, self._parsed = family.revision, family.parts, records
        self._next_id = family.next_id
        if not self._unsaved:
            self._lost_ids.clear()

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

    def _stored_undoable(self) -> Undoable | None:
        steps = self._history().steps()
        own = [step for step in steps if step.id in self._own_steps]
        if not own:
            return None
        last, since = own[-1], steps[steps.index(own[-1]) :]
        if len(since) == 1 or (
            not any(step.stands_alone for step in since) and self._without(last.id)
        ):
            return Undoable(last.id, last.description)
        return Undoable(steps[-1].id, steps[-1].description, is_own=False)

    def _without(self, step: int) -> Reversal | None:
        """None too if what is left, now or before any later step, could not have been made.

        That is a patient without a scene, say, or two logs of one name.
        """
        merged = self._history().without(step, self._parts)
        if merged is None:
            return None
        try:
            changed = self._checked(merged.changed)
            later = {n: Change(*map(self._checked, one)) for n, one in merged.later.items()}
        except InputError:
            return None
        states = [_applied(self._parts, changed)]
        for change in reversed(later.values()):
            states.append(_applied(states[-1], change.before))
        if later and max(map(_names_repeated, states)) > _names_repeated(self._parts):
            return None
        return Reversal(changed, later)

    def _checked(self, changed: Changed) -> Changed:
        """Each document as its record would be stored. Raises `InputError` if it is no record."""
        records = self._records_in(_applied({}, changed))
        return {key: part and self._part_of(records[key]) for key, part in changed.items()}


def _refuse_while_drawing() -> None:
    if _is_drawing.get():
        raise RuntimeError("Drawing a page must not change stored work. Use a callback.")


def _applied(parts: Parts, changed: Changed) -> Parts:
    return {key: part for key, part in {**parts, **changed}.items() if part}


def _names_repeated(parts: Parts) -> int:
    return len(parts) - len({(part.kind, part.name) for part in parts.values()})
