import pytest

import core
from tests.workbooks import workbook

HOSPITALS = "Ziekenhuis | Reistijd (min) | T1 per uur\nNoord | 10 | 1\nZuid | 12 | 2"
LOG = """
    Nr | Triage | Vertrek | Aankomst | Ziekenhuis | Ambulance
    1  | T1     | 14:10   | 14:20    | Noord      | A1
    2  | T1     | 14:12   |          | Noord      | A2
"""


def test_a_workbook_gives_its_teams_debrief(tmp_path):
    (path := tmp_path / "oefening.xlsx").write_bytes(workbook(Ziekenhuizen=HOSPITALS, Logboek=LOG))
    (team,) = core.debrief(path)
    assert [team.incident.clock(trip.care_min) for trip in team.outcome.trips] == ["14:20", "15:20"]
    assert team.estimated == {"1": [], "2": ["arrive_min"]}
    assert (team.lessons[0].kind, team.lessons[0].minutes) == ("overload", 56)  # 15:20 - 14:24
    assert "ready_times_unknown" in team.assumptions


def test_an_incident_without_a_log_is_refused():
    with pytest.raises(core.InputError, match="holds no log"):
        core.debrief("crash")
