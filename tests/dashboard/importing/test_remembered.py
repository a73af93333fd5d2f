import hashlib
import json

import pytest

from core.importing.load.sheet import Sheet
from core.importing.mapping import Area, Correction, TableMap
from core.store.workspace import Workspace
from dashboard.app.launch import LAUNCH
from dashboard.importing import remembered

ROWS = [["who", "where"], ["1", "Noord"], ["2", "Zuid"]]


@pytest.fixture(autouse=True)
def workspace(monkeypatch):
    monkeypatch.setattr(LAUNCH, "workspace", Workspace())


def said(corrections):
    return [(one.about, one.subject, one.value) for one in corrections]


def test_columns_that_release_two_remembered_for_a_log_still_count():
    stored = {"columns": {"plan": {"0": "patient", "1": "hospital"}}, "kind": "plan"}
    digest = hashlib.sha256(b"who|where").hexdigest()
    LAUNCH.workspace.remember(f"columns-{digest[:24]}", json.dumps(stored))

    assert said(remembered.recalled("log.csv", Sheet("", ROWS))) == [
        ("kind", "", "log"),
        ("column", "@A", "patient"),
        ("column", "@B", "hospital"),
    ]


def test_the_header_is_followed_down_the_next_sheet_and_one_days_rows_are_not():
    table = TableMap(file="a.csv", areas=[Area(header=[0], top=1, bottom=3, right=2)])
    corrections = [
        Correction(about="range", subject="A1:B3", value="1"),
        Correction(about="rows", subject="2", value="skip"),
        Correction(about="start", value="10:00"),
    ]
    remembered.remember(Sheet("", ROWS), [table], corrections)

    longer = Sheet("May", [["Title"], [], *ROWS, ["3", "Oost"]])
    assert said(remembered.recalled("b.xlsx", longer)) == [("range", "A3:B6", "1")]
