import json

from core.store.workspace import Workspace
from dashboard.app.launch import LAUNCH
from dashboard.importing import answers, sources


def test_columns_that_release_two_remembered_for_a_log_still_count(monkeypatch):
    monkeypatch.setattr(LAUNCH, "workspace", Workspace())
    (source,) = sources.of_files([sources.File("log.csv", b"who;where\n1;Noord\n2;Zuid\n")])
    stored = {"columns": {"plan": {"0": "patient", "1": "hospital"}}, "kind": "plan"}
    LAUNCH.workspace.remember(answers._recalled(source).memory_key, json.dumps(stored))

    recalled = answers._recalled(source)

    assert recalled.table == {"kind": "log"}
    assert recalled.choices("log").columns == {0: "patient", 1: "hospital"}
