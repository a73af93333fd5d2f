import core
from core.editing.work import StoredWork
from core.formats.spreadsheets import csv_bytes
from core.model.edits import set_leg
from dashboard.widgets.editors import rows
from dashboard.widgets.editors.grid_edits import Edit, Ledger, settle
from tests.incidents import CASES

QUEUE = core.load(CASES / "queue.json")


class Typist:
    """Reports edits to one list as a browser does: all of them, each time."""

    def __init__(self, part, incident=QUEUE):
        self.part, self.work = part, StoredWork(incident)
        table = rows.grid_table(part, self.work)
        self.ledger = Ledger(table.ids, lambda row, column: table.frame.at[row, column])

    def report(self, edited=None, added=(), deleted=()):
        report = {"edited_rows": edited or {}, "added_rows": added, "deleted_rows": deleted}
        return self.save(self.ledger.unsaved(report))

    def save(self, edits):
        before = self.ids
        settled = settle(
            lambda some: rows.edit(self.part, self.work, self.ledger.changes(some)), edits
        )
        self.work = settled.done.state if settled.done else self.work
        self.ledger.note_saved(settled.accepted, before, self.ids)
        return settled

    @property
    def rows(self):
        return getattr(self.work.incident, self.part)

    @property
    def ids(self):
        return [row.id for row in self.rows]


def edited(part, wanted, base=QUEUE):
    typist = Typist(part, base)
    settled = typist.save(wanted)
    return typist.work.incident, settled.accepted, settled.refused


def test_a_bad_cell_keeps_its_last_good_value_and_costs_no_other_edit():
    typist = Typist("hospitals")
    typist.report({0: {"total_per_hour": "7"}})
    settled = typist.report({0: {"total_per_hour": "-3", "level": "1"}})
    assert (typist.rows[0].total_per_hour, typist.rows[0].level) == (7, 1)
    assert list(settled.refused) == [Edit("cell", 0, "total_per_hour")]


def test_a_row_is_still_found_after_its_code_changed_and_one_above_it_went():
    typist = Typist("patients", core.load("crash"))
    typist.report({2: {"id": "X"}})
    typist.report({2: {"id": "X"}}, deleted=[0])
    typist.report({2: {"id": "X", "age": "2,5"}}, deleted=[0])
    assert [(p.id, p.age) for p in typist.rows[:3]] == [("2", None), ("X", 2.5), ("4", None)]


def test_a_new_row_waits_until_it_is_whole_and_is_then_added_once():
    typist = Typist("hospitals", core.load("crash"))
    assert typist.report(added=[{"name": "New", "lat": "52,1"}]).refused
    typist.report(added=[{"name": "New", "lat": "52,1", "lon": "6.125"}])
    typist.report(added=[{"name": "New", "lat": "52,1", "lon": "6.125", "beds": "4"}])
    assert [(h.id, h.lat, h.lon, h.beds) for h in typist.rows[2:]] == [("H1", 52.1, 6.125, 4)]


def test_deleting_a_new_row_leaves_the_next_one_its_code():
    typist = Typist("patients", core.load("crash"))
    typist.report(added=[{"triage": "T1"}, {"triage": "T2"}, {"triage": "T3"}])
    typist.report(added=[{"triage": "T1"}, {"triage": "T3"}])
    assert [(p.id, p.triage) for p in typist.rows[6:]] == [("001", "T1"), ("003", "T3")]


def test_a_cell_that_is_no_longer_reported_is_as_at_first():
    typist = Typist("hospitals", core.load("crash"))
    typist.report({0: {"level": "3"}})
    typist.report({})
    assert typist.rows[0].level == 2


def test_a_refused_limit_counts_once_the_other_limit_allows_it():
    typist = Typist("hospitals", core.load("crash"))
    assert typist.report({0: {"t1_per_hour": "8"}}).refused
    assert not typist.report({0: {"t1_per_hour": "8", "total_per_hour": "9"}}).refused
    assert (typist.rows[0].t1_per_hour, typist.rows[0].total_per_hour) == (8, 9)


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


def test_another_kind_of_vehicle_brings_its_practice_values_and_takes_them_away():
    own = {"id": "A", "kind": "ambulance", "ready_min": 7}
    typist = Typist("vehicles", QUEUE.replace(vehicles=[own]))
    before = typist.rows[0]
    typist.report({0: {"kind": "bus"}})
    assert (typist.rows[0].seats, typist.rows[0].carries) == (20, ("T3",))
    assert rows.grid_table("vehicles", typist.work).frame.at[0, "kind"] == "bus"
    typist.report({0: {"kind": "ambulance"}})
    assert typist.rows[0] == before


def test_a_vehicles_limits_and_ticks_are_kept():
    typist = Typist("vehicles", QUEUE.replace(vehicles=[]))
    typist.report(added=[{"kind": "ktw", "seats": "3", "role": True, "on_call": True}])
    new = typist.rows[0]
    assert (new.seats, new.carries, new.role, new.on_call) == (3, ("T2", "T3"), "command", True)
    typist.report(added=[{"kind": "ktw", "seats": "3", "role": False, "carries": ["T2"]}])
    assert (typist.rows[0].role, typist.rows[0].carries) == (None, ("T2",))
