from functools import partial

import core
from core.formats.spreadsheets import csv_bytes
from core.model.edits import set_leg
from dashboard.widgets.editors import rows
from dashboard.widgets.editors.grid import Edit, settle
from tests.incidents import CASES

QUEUE = core.load(CASES / "queue.json")


def edited(part, wanted, accepted=None, base=QUEUE):
    return settle(base, partial(rows.apply, part), accepted or {}, wanted)


def test_a_bad_cell_keeps_its_last_good_value_and_costs_no_other_edit():
    bad, good = Edit("cell", 0, "total_per_hour"), Edit("cell", 0, "level")
    incident, _, refused = edited("hospitals", {bad: -3, good: 1}, accepted={bad: 7})
    assert (incident.hospitals[0].total_per_hour, incident.hospitals[0].level) == (7, 1)
    assert list(refused) == [bad]


def test_references_follow_a_changed_id():
    incident, _, _ = edited("hospitals", {Edit("cell", 0, "id"): "ALM"})
    assert (incident.vehicles[1].base, incident.travel[0].destination) == ("ALM", "ALM")


def test_a_place_in_use_cannot_be_removed():
    incident, _, refused = edited("stations", {Edit("delete", 0): True})
    assert incident == QUEUE
    assert "patient 007 is there" in str(*refused.values())


def test_a_removed_hospital_takes_its_travel_times_along():
    incident, _, _ = edited("hospitals", {Edit("delete", 0): True}, base=core.load("crash"))
    assert [leg.destination for leg in incident.travel] == ["MST"]


def test_a_new_row_gets_an_id_and_reads_a_clock_time():
    wanted = {Edit("add", 6): {"triage": "T1", "ready_min": "10:25"}, Edit("add", 7): {}}
    incident, _, refused = edited("patients", wanted, base=core.load("crash"))
    assert [(p.id, p.station, p.ready_min) for p in incident.patients[6:]] == [("001", "crash", 25)]
    assert list(refused) == [Edit("add", 7)]


def test_a_cleared_travel_time_falls_back_to_the_estimate():
    incident = set_leg(core.load("crash"), "ALM", {"crash": {"ambulance_min": None}})
    assert [leg.destination for leg in incident.travel] == ["MST"]


def test_csv_keeps_formulas_as_text():
    content = csv_bytes(["a", "b", "c"], [["=1+1", -1.5, "Münster"]])
    assert content == "\ufeffa;b;c\r\n'=1+1;-1,5;Münster\r\n".encode()
