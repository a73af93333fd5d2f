"""Documents as JSON text. Each write is committed before it returns.

An incident's logs, variations and attempts are documents with it as their parent. A document may
have a journal, which only grows: the decisions of a drill or a live exercise.
"""

import sqlite3
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path
from threading import RLock
from typing import NamedTuple

from core.store.schema import WorkspaceError, connect, explained
from core.text import msg

KEPT_AFTER_DELETING = timedelta(days=30)


class ConflictError(WorkspaceError):
    """Someone else changed or deleted the document since it was read."""


class DocumentListing(NamedTuple):
    id: int
    name: str
    revision: int
    changed: str


class Document(NamedTuple):
    """`original` is the body as first stored. `view` holds choices that are no edit."""

    id: int
    name: str
    revision: int
    view: str
    body: str
    original: str


def _now() -> str:
    return datetime.now().isoformat()


def _revive_parent(db: sqlite3.Connection, number: int) -> None:
    """New work on an incident that another tab has deleted brings it back, and so is not lost."""
    db.execute(
        "UPDATE documents SET deleted = NULL WHERE deleted IS NOT NULL "
        "AND id = (SELECT parent FROM documents WHERE id = ?)",
        [number],
    )


class Workspace:
    def __init__(self, path: Path | None = None) -> None:
        self.path, self._db, self._lock = path, connect(path), RLock()
        with suppress(WorkspaceError), self.transaction() as db:
            long_ago = (datetime.now() - KEPT_AFTER_DELETING).isoformat()
            db.execute("DELETE FROM documents WHERE deleted < ?", [long_ago])

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All that is done in it is stored, or nothing. Raises `WorkspaceError`."""
        try:
            with self._lock, self._db:
                yield self._db
        except sqlite3.IntegrityError:
            raise ConflictError(msg("it was changed elsewhere meanwhile")) from None
        except sqlite3.Error as error:
            raise WorkspaceError(
                msg("The workspace cannot be used: {cause}", cause=explained(error))
            ) from None

    def close(self) -> None:
        """Release the file. Nothing is left to write."""
        self._db.close()

    def create(
        self, kind: str, name: str, body: str, parent: int | None = None, original: str = ""
    ) -> int:
        """Store a new document at revision 1, and give its number."""
        with self.transaction() as db:
            row = db.execute(
                "INSERT INTO documents (kind, parent, name, changed, body, original) "
                "VALUES (?, ?, ?, ?, ?, ?)",
                [kind, parent, name, _now(), body, original],
            )
            _revive_parent(db, row.lastrowid or 0)
        return row.lastrowid or 0

    def read(self, number: int, kind: str, *, deleted: bool = False) -> Document | None:
        """None if there is none of this kind. With `deleted`, only a deleted one is found."""
        with self.transaction() as db:
            row = db.execute(
                f"SELECT {', '.join(Document._fields)} FROM documents "
                "WHERE id = ? AND kind = ? AND (deleted IS NOT NULL) = ?",
                [number, kind, deleted],
            ).fetchone()
        return Document(*row) if row else None

    def revision(self, number: int) -> int | None:
        """The number that each change raises; None if the document is deleted or absent."""
        with self.transaction() as db:
            query = "SELECT revision FROM documents WHERE id = ? AND deleted IS NULL"
            row = db.execute(query, [number]).fetchone()
        return row[0] if row else None

    def listed(
        self, kind: str, parent: int | None = None, *, deleted: bool = False
    ) -> list[DocumentListing]:
        """The most recently changed first."""
        with self.transaction() as db:
            rows = db.execute(
                f"SELECT {', '.join(DocumentListing._fields)} FROM documents "
                "WHERE kind = ? AND parent IS ? "
                "AND (deleted IS NOT NULL) = ? ORDER BY deleted DESC, changed DESC",
                [kind, parent, deleted],
            )
            return [DocumentListing(*row) for row in rows]

    def made_from(self, kind: str, original: str) -> list[int]:
        """The documents that began as this, the most recently changed first."""
        with self.transaction() as db:
            rows = db.execute(
                "SELECT id FROM documents WHERE kind = ? AND deleted IS NULL AND original = ? "
                "ORDER BY changed DESC",
                [kind, original],
            )
            return [number for (number,) in rows]

    def untouched(self, kind: str, originals: Collection[str]) -> set[int]:
        """The documents that are still one of these `originals`, with no history and no child."""
        with self.transaction() as db:
            rows = db.execute(
                "SELECT id FROM documents AS one WHERE kind = ? AND body = original "
                f"AND original IN ({', '.join('?' * len(originals))}) "
                "AND NOT EXISTS (SELECT 1 FROM history WHERE document = one.id) "
                "AND NOT EXISTS (SELECT 1 FROM documents WHERE parent = one.id)",
                [kind, *originals],
            )
            return {number for (number,) in rows}

    def set_view(self, number: int, view: str) -> None:
        """Store choices that are no edit: the revision stays, and the last writer wins."""
        with self.transaction() as db:
            db.execute("UPDATE documents SET view = ? WHERE id = ?", [view, number])

    def set_deleted(self, number: int, deleted: bool) -> None:
        """Delete or restore. A deleted document is kept for `KEPT_AFTER_DELETING`."""
        with self.transaction() as db:
            query = "UPDATE documents SET deleted = ? WHERE id = ?"
            db.execute(query, [_now() if deleted else None, number])

    def journal(self, number: int) -> list[str]:
        """The document's entries, oldest first."""
        with self.transaction() as db:
            query = "SELECT body FROM journal WHERE document = ? ORDER BY number"
            return [row[0] for row in db.execute(query, [number])]

    def append(self, number: int, length: int, *bodies: str) -> None:
        """All or none. Raises `ConflictError` if the journal has grown past `length`."""
        with self.transaction() as db:
            rows = [(number, at, body) for at, body in enumerate(bodies, length)]
            db.executemany("INSERT INTO journal VALUES (?, ?, ?)", rows)
            _revive_parent(db, number)

    def recall(self, key: str) -> str | None:
        """What `remember` last stored under this key, if anything."""
        with self.transaction() as db:
            row = db.execute("SELECT value FROM memory WHERE key = ?", [key]).fetchone()
        return row[0] if row else None

    def remember(self, key: str, value: str) -> None:
        """Keep a value that belongs to no document. An unchanged one is not written."""
        if self.recall(key) != value:
            with self.transaction() as db:
                db.execute("REPLACE INTO memory VALUES (?, ?)", [key, value])
