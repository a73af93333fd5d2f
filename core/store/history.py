"""A document and its children, changed as one, with the history of those changes."""

import json
import sqlite3
import zlib
from collections.abc import Collection, Mapping
from datetime import datetime
from typing import NamedTuple

from core.store.merging import OverlapError, taken_back
from core.store.workspace import ConflictError, Workspace
from core.text import msg
from core.text.message import from_data, to_data

# The key of the parent among its documents. A child's key is its id in the workspace.
PARENT = 0
MOST_STEPS = 100
_EARLIER_CHANGES = msg("your changes in an earlier version")


class Part(NamedTuple):
    """One document. `body` is its record as JSON."""

    kind: str
    name: str
    body: str


Parts = Mapping[int, Part]
# None stands for a document that is not there.
Changed = Mapping[int, Part | None]


class Family(NamedTuple):
    """`revision` rises with every change of a part. From `next_id` on, ids are free."""

    revision: int
    parts: Parts
    next_id: int


class Step(NamedTuple):
    """One action in the history. If it `stands_alone`, no other can be undone past it."""

    id: int
    description: str
    stands_alone: bool


class Change(NamedTuple):
    """The documents that one step touched."""

    before: Changed
    after: Changed


class Reversal(NamedTuple):
    """How to take a step back: what is `changed`, and what becomes of the `later` steps, by id.

    They are rewritten as if the step had never been, so that each can still be taken back exactly.
    """

    changed: Changed
    later: Mapping[int, Change]


def create_family(workspace: Workspace, parts: Parts) -> int:
    """Store a new parent with its children, all or none. Gives the parent's id."""
    insert = (
        "INSERT INTO documents (kind, name, body, original, parent, changed) "
        "VALUES (?, ?, ?, ?, ?, ?)"
    )
    now, own = datetime.now().isoformat(), parts[PARENT]
    with workspace.transaction() as db:
        parent = db.execute(insert, [*own, own.body, None, now]).lastrowid or 0
        children = (part for key, part in sorted(parts.items()) if key != PARENT)
        db.executemany(insert, ([*child, "", parent, now] for child in children))
    return parent


class History:
    """The documents of some `kinds` under one parent. Raises `WorkspaceError`."""

    def __init__(self, workspace: Workspace, parent: int, kinds: Collection[str]) -> None:
        self._workspace, self._parent, self._kinds = workspace, parent, kinds

    def family(self) -> Family | None:
        """The present state, also of a parent that is deleted but not yet purged."""
        with self._workspace.transaction() as db:
            return self._family(db)

    def steps(self) -> list[Step]:
        """Oldest first."""
        query = "SELECT id, description, stands_alone FROM history WHERE document = ? ORDER BY id"
        with self._workspace.transaction() as db:
            rows = db.execute(query, [self._parent]).fetchall()
        return [Step(number, _description(text), bool(alone)) for number, text, alone in rows]

    def record(
        self, revision: int, changed: Changed, description: str, *, stands_alone: bool
    ) -> int:
        """Store a change with its step, and give the step's id.

        Raises `ConflictError` unless `revision` is the stored one and each new id is still free.
        """
        with self._workspace.transaction() as db:
            present = self._claim(db, revision)
            before = {key: present.get(key) for key in changed}
            self._write(db, present, changed)
            text = json.dumps(to_data(description))
            step = db.execute(
                "INSERT INTO history (document, description, stands_alone, before, after) "
                "VALUES (?, ?, ?, ?, ?)",
                [self._parent, text, stands_alone, _packed(before), _packed(changed)],
            )
            db.execute(
                "DELETE FROM history WHERE document = :parent AND id NOT IN "
                "(SELECT id FROM history WHERE document = :parent ORDER BY id DESC LIMIT :most)",
                {"parent": self._parent, "most": MOST_STEPS},
            )
        return step.lastrowid or 0

    def without(self, step: int, present: Parts) -> Reversal | None:
        """None if the step is gone, or if a later one touched a value that it changed."""
        query = "SELECT id, before, after FROM history WHERE document = ? AND id >= ? ORDER BY id"
        with self._workspace.transaction() as db:
            rows = db.execute(query, [self._parent, step]).fetchall()
        later = {number: Change(*map(_unpacked, sides)) for number, *sides in rows}
        own = later.pop(step, None)
        if own is None:
            return None
        if not later:
            return Reversal(own.before, {})
        try:
            return Reversal(
                _all_reverted(own, {key: present.get(key) for key in own.before}),
                {
                    number: Change(_all_reverted(own, before), _all_reverted(own, after))
                    for number, (before, after) in later.items()
                },
            )
        except OverlapError:
            return None

    def take_back(self, revision: int, step: int, reversal: Reversal) -> None:
        """Store what `without` gave, and drop the step. Raises `ConflictError` as `record` does."""
        with self._workspace.transaction() as db:
            self._write(db, self._claim(db, revision), reversal.changed)
            db.execute("DELETE FROM history WHERE id = ?", [step])
            for number, (before, after) in reversal.later.items():
                query = "UPDATE history SET before = ?, after = ? WHERE id = ?"
                db.execute(query, [_packed(before), _packed(after), number])

    def mark_opened(self) -> None:
        """Keep the present state as the one that `as_opened` gives."""
        with self._workspace.transaction() as db:
            if family := self._family(db):
                db.execute(
                    "UPDATE documents SET as_opened = ? WHERE id = ?",
                    [_packed(family.parts), self._parent],
                )

    def as_opened(self) -> Parts | None:
        """The state at the last `mark_opened`, if there was one."""
        with self._workspace.transaction() as db:
            query = "SELECT as_opened FROM documents WHERE id = ?"
            row = db.execute(query, [self._parent]).fetchone()
        if row is None or row[0] is None:
            return None
        return {key: part for key, part in _unpacked(row[0]).items() if part}

    def _family(self, db: sqlite3.Connection) -> Family | None:
        query = "SELECT revision, kind, name, body FROM documents WHERE id = ?"
        parent = db.execute(query, [self._parent]).fetchone()
        if parent is None:
            return None
        parts = {PARENT: Part(*parent[1:])}
        children = db.execute(
            "SELECT id, kind, name, body FROM documents WHERE parent = ? AND deleted IS NULL "
            "AND kind IN (SELECT value FROM json_each(?)) ORDER BY id",
            [self._parent, json.dumps(list(self._kinds))],
        )
        parts |= {number: Part(*rest) for number, *rest in children}
        (last_id,) = db.execute(
            "SELECT seq FROM sqlite_sequence WHERE name = 'documents'"
        ).fetchone()
        return Family(parent[0], parts, last_id + 1)

    def _claim(self, db: sqlite3.Connection, revision: int) -> Parts:
        """Raise the revision and give the parts. Work on a deleted parent brings it back."""
        claimed = db.execute(
            "UPDATE documents SET revision = revision + 1, changed = ?, deleted = NULL "
            "WHERE id = ? AND revision = ?",
            [datetime.now().isoformat(), self._parent, revision],
        )
        family = self._family(db)
        if not claimed.rowcount or family is None:
            raise ConflictError(msg("it was changed elsewhere meanwhile"))
        return family.parts

    def _write(self, db: sqlite3.Connection, present: Parts, changed: Changed) -> None:
        now = datetime.now().isoformat()
        for key, part in changed.items():
            number = self._parent if key == PARENT else key
            if part is None:
                query = "DELETE FROM documents WHERE id = ? AND parent = ?"
                db.execute(query, [number, self._parent])
            elif key in present:
                query = "UPDATE documents SET name = ?, body = ?, changed = ? WHERE id = ?"
                db.execute(query, [part.name, part.body, now, number])
            else:
                db.execute(
                    "INSERT INTO documents (id, kind, name, body, parent, changed, original) "
                    "VALUES (?, ?, ?, ?, ?, ?, '')",
                    [number, *part, self._parent, now],
                )


def _all_reverted(change: Change, parts: Changed) -> Changed:
    return {
        key: _reverted(change.before[key], change.after[key], part) if key in change.after else part
        for key, part in parts.items()
    }


def _reverted(before: Part | None, after: Part | None, present: Part | None) -> Part | None:
    if present == after:
        return before
    if before is None or after is None or present is None:
        raise OverlapError
    name = taken_back(before.name, after.name, present.name)
    data = taken_back(*(json.loads(part.body) for part in (before, after, present)))
    return Part(present.kind, name, json.dumps(data, ensure_ascii=False, separators=(",", ":")))


def _description(stored: str | None) -> str:
    return _EARLIER_CHANGES if stored is None else str(from_data(json.loads(stored)))


def _packed(parts: Changed) -> bytes:
    return zlib.compress(json.dumps(parts).encode(), level=1)


def _unpacked(stored: bytes | str) -> Changed:
    """The step that a migration adds is plain text, as SQL cannot compress."""
    text = zlib.decompress(stored) if isinstance(stored, bytes) else stored
    return {int(key): part and Part(*part) for key, part in json.loads(text).items()}
