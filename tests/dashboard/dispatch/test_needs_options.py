import json

import pytest

from core.formats.incident_json import record_json
from tests.incidents import incident


@pytest.fixture
def solve(command, tmp_path):
    hospitals = [{"id": "near"}, {"id": "far", "minutes": 20, "level": 1, "offers": ["neuro"]}]
    patients = [{"triage": "T1", "injury": "schedelletsel"}, {"triage": "T2", "needs": ["burns"]}]
    (file := tmp_path / "needs.json").write_text(record_json(incident(hospitals, patients)))

    def run(*options):
        _, printed, notes = command("solve", file, "--algorithm", "nearest", "--json", *options)
        return [trip["hospital"] for trip in json.loads(printed)["trips"]], notes

    return run


def test_needs_are_said_and_nothing_is_changed_unasked(solve):
    hospitals, notes = solve()
    assert hospitals == ["near", "near"]
    assert "No hospital offers burn care" in notes
    assert "suggests needs for 1 patient" in notes


def test_waived_and_suggested_needs_are_listed(solve):
    hospitals, notes = solve("--waive", "--suggested-needs", "--goal", "in_time")
    assert hospitals == ["far", "near"]
    assert "Waived burn care for: 2." in notes
    assert "Patient 1 now needs level 1 + neurosurgery." in notes
