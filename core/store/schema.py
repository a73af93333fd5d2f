"""The workspace's tables, and opening a file without harming one that we cannot use."""

import sqlite3
from contextlib import closing
from pathlib import Path

from core.model import InputError
from core.text import msg

APPLICATION_ID = 0x53524745
# Entry n takes a workspace from version n to n + 1. A released entry never changes.
MIGRATIONS = [
    """
    CREATE TABLE documents (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        kind TEXT NOT NULL,
        parent INTEGER REFERENCES documents ON DELETE CASCADE,
        name TEXT NOT NULL,
        revision INTEGER NOT NULL DEFAULT 1,
        changed TEXT NOT NULL,
        deleted TEXT,
        view TEXT NOT NULL DEFAULT '{}',
        body TEXT NOT NULL,
        original TEXT NOT NULL
    );
    CREATE INDEX documents_by_kind ON documents (kind, parent);
    CREATE TABLE journal (
        document INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
        number INTEGER NOT NULL,
        body TEXT NOT NULL,
        PRIMARY KEY (document, number)
    );
    CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    """,
    # The history behind Undo. Its first step leads back to what Reset gave until then.
    """
    ALTER TABLE documents ADD as_opened BLOB;
    CREATE TABLE history (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        document INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
        description TEXT,
        stands_alone INTEGER NOT NULL,
        before BLOB NOT NULL,
        after BLOB NOT NULL
    );
    CREATE INDEX history_by_document ON history (document);
    INSERT INTO history (document, stands_alone, before, after)
    SELECT
        id,
        1,
        json_object('0', json_array(kind, name, original)),
        json_object('0', json_array(kind, name, body))
    FROM documents WHERE parent IS NULL AND original NOT IN ('', body);
    """,
]


class WorkspaceError(InputError):
    """The workspace cannot be read or written."""


def explained(error: OSError | sqlite3.Error) -> str:
    """The cause in a user's words where we know it, and otherwise in the system's."""
    code = getattr(error, "sqlite_errorname", "")
    causes = {
        "SQLITE_FULL": msg("the disk is full"),
        "SQLITE_IOERR": msg("the disk is full or failing"),
        "SQLITE_READONLY": msg("it may not be written to"),
        "SQLITE_BUSY": msg("another program has it locked"),
        "SQLITE_CANTOPEN": msg("it cannot be opened as a file"),
        "SQLITE_CORRUPT": msg("it is damaged"),
        "SQLITE_NOTADB": msg("it is damaged, or is no workspace"),
    }
    for prefix, cause in causes.items():
        if code.startswith(prefix):
            return cause
    return getattr(error, "strerror", None) or str(error)


def connect(path: Path | None) -> sqlite3.Connection:
    """With no path, one in memory. Raises `WorkspaceError`, with the file left as it was."""
    connection = None
    try:
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(path or ":memory:", check_same_thread=False)
        version = _version(connection)
        if path and 0 < version < len(MIGRATIONS):
            with closing(sqlite3.connect(f"{path}.version-{version}")) as backup:
                connection.backup(backup)
        if steps := MIGRATIONS[version:]:
            connection.executescript(
                f"BEGIN IMMEDIATE; {';'.join(steps)}; PRAGMA application_id = {APPLICATION_ID}; "
                f"PRAGMA user_version = {len(MIGRATIONS)}; COMMIT"
            )
        connection.execute("PRAGMA foreign_keys = ON")
    except (OSError, sqlite3.Error, WorkspaceError) as error:
        if connection:
            connection.close()
        cause = str(error) if isinstance(error, WorkspaceError) else explained(error)
        raise WorkspaceError(
            msg("The workspace {path} was left untouched: {cause}", path=str(path), cause=cause)
        ) from None
    return connection


def _version(connection: sqlite3.Connection) -> int:
    version, owner, tables, health = (
        connection.execute(query).fetchone()[0]
        for query in (
            "PRAGMA user_version",
            "PRAGMA application_id",
            "SELECT count(*) FROM sqlite_master",
            "PRAGMA quick_check(1)",
        )
    )
    if health != "ok":
        raise WorkspaceError(msg("it is damaged"))
    if version > len(MIGRATIONS):
        raise WorkspaceError(msg("it was made by a newer Surgeboard"))
    if owner != APPLICATION_ID and (tables or owner or version):
        raise WorkspaceError(msg("it belongs to another program"))
    return int(version)
