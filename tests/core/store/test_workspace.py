import sqlite3
from contextlib import closing

import pytest

from core.store import schema
from core.store.schema import WorkspaceError
from core.store.workspace import Workspace


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "new" / "work.sqlite"
    Workspace(path).create("note", "first", "x" * 20_000)
    return path


def sql(path, statement):
    with closing(sqlite3.connect(path)) as db:
        db.execute(statement)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_bytes(b"not a database" * 50), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-9000]), "damaged"),
        (lambda path: sql(path, "PRAGMA user_version = 99"), "newer Surgeboard"),
        (lambda path: sql(path, "PRAGMA application_id = 1"), "another program"),
    ],
)
def test_a_file_that_cannot_be_used_is_left_untouched(path, spoil, message):
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(WorkspaceError, match=message):
        Workspace(path)
    assert path.read_bytes() == before


def test_a_migration_keeps_the_work_and_a_failed_one_changes_nothing(path, monkeypatch):
    before, steps = path.read_bytes(), schema.MIGRATIONS
    monkeypatch.setattr(schema, "MIGRATIONS", [*steps, "DROP TABLE memory; nonsense"])
    with pytest.raises(WorkspaceError):
        Workspace(path)
    assert path.read_bytes() == before
    monkeypatch.setattr(schema, "MIGRATIONS", [*steps, "ALTER TABLE documents ADD colour"])
    assert [entry.name for entry in Workspace(path).listed("note")] == ["first"]
    assert path.with_name(f"work.sqlite.version-{len(steps)}").exists()


def test_work_saved_under_a_deleted_incident_brings_it_back():
    workspace = Workspace()
    incident = workspace.create("incident", "a", "{}")
    attempt = workspace.create("attempt", "b", "{}", incident)
    for work in (
        lambda: workspace.create("log", "c", "{}", incident),
        lambda: workspace.append(attempt, 0, "{}"),
    ):
        workspace.set_deleted(incident, True)
        work()
        assert [entry.id for entry in workspace.listed("incident")] == [incident]
