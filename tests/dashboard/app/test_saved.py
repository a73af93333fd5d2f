"""The history behind Undo, as two tabs and a restart meet it."""

from contextlib import contextmanager

import pytest

import core
from core.editing.log_actions import add_logs
from core.editing.record_actions import delete_record, rename_record
from core.editing.work import LOGS, Done, StoredWork
from core.model.edits import change_row
from core.model.log import Log
from core.store.history import MOST_STEPS
from core.store.workspace import Workspace
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident, load_saved
from dashboard.app.state.saved import only_looking

CRASH = core.load("crash")
FIRST, SECOND = (hospital.id for hospital in CRASH.hospitals[:2])


@pytest.fixture
def path(tmp_path, monkeypatch):
    path = tmp_path / "work.sqlite"
    monkeypatch.setattr(LAUNCH, "workspace", Workspace(path))
    return path


@pytest.fixture
def tab(path):
    opened = OpenIncident(StoredWork(CRASH))
    opened.catch_up()
    return opened


def reloaded(tab):
    return load_saved(tab.document, is_reload=True)


def set_beds(work, hospital, beds, stands_alone=False):
    incident = change_row(work.incident, "hospitals", hospital, beds=beds)
    return Done(work.with_incident(incident), f"{beds} beds", stands_alone)


def set_notes(work, notes):
    return Done(work.with_incident(work.incident.replace(notes=notes)), "notes")


def undo(tab):
    tab.catch_up()
    tab.undo(tab.undoable().step)


def beds(tab):
    return [hospital.beds for hospital in reloaded(tab).incident.hospitals[:2]]


def test_one_history_covers_the_incident_and_its_logs_and_survives_a_restart(tab, path):
    states = [tab.work]
    tab.do(add_logs, [Log(name="A"), Log(name="B")])
    first, second = tab.work.all(LOGS)
    for action, *arguments in (
        (set_beds, FIRST, 70),
        (delete_record, LOGS, first),
        (rename_record, LOGS, second, " C "),
    ):
        states.append(tab.work)
        tab.do(action, *arguments)
    LAUNCH.workspace = Workspace(path)
    said = []
    for state in reversed(states):
        tab = reloaded(tab)
        said.append(tab.undoable().description)
        undo(tab)
        assert tab.work == reloaded(tab).work == state
    assert said == ["B renamed to C", "“A” deleted", "70 beds", "A, B added"]
    assert tab.undoable() is None


def test_an_action_on_what_another_tab_deleted_is_refused(tab):
    tab.do(add_logs, [Log(name="A")])
    (number,) = tab.work.all(LOGS)
    reloaded(tab).do(delete_record, LOGS, number)
    with pytest.raises(core.InputError, match="That log is no longer there"):
        tab.do(rename_record, LOGS, number, "B")
    assert reloaded(tab).work == StoredWork(CRASH)


def test_two_tabs_keep_both_edits_and_each_undoes_its_own(tab):
    other, start = reloaded(tab), beds(tab)
    tab.do(set_beds, FIRST, 70)
    other.do(set_beds, SECOND, 80)
    assert beds(tab) == [70, 80]
    undo(tab)
    assert (beds(tab), tab.undoable()) == ([start[0], 80], None)
    undo(other)
    assert reloaded(tab).incident == CRASH


@pytest.mark.parametrize(("hospital", "stands_alone"), [(FIRST, False), (SECOND, True)])
def test_another_tabs_step_that_is_in_the_way_is_offered_first(tab, hospital, stands_alone):
    other = reloaded(tab)
    tab.do(set_beds, FIRST, 70)
    own = tab.undoable()
    other.do(set_beds, hospital, 80, stands_alone)
    with pytest.raises(core.InputError, match="Nothing was undone"):
        tab.undo(own.step)
    assert tab.undoable()[1:] == ("80 beds", False)
    undo(tab)
    assert tab.undoable() == own


def test_reset_goes_to_the_last_opening_and_can_be_undone_after_a_reload(tab):
    tab.do(set_beds, FIRST, 70)
    tab = load_saved(tab.document)
    tab.do(set_beds, FIRST, 80)
    reloaded(tab).reset()
    assert beds(tab)[0] == 70
    undo(reloaded(tab))
    assert beds(tab)[0] == 80


def test_on_a_full_disk_edits_are_kept_and_saved_later_beside_another_tabs(tab):
    other = reloaded(tab)
    LAUNCH.workspace._db.execute("PRAGMA max_page_count = 1")
    tab.do(set_notes, "n" * 30_000)
    tab.do(set_beds, FIRST, 70)
    tab.do(set_beds, FIRST, 71)
    undo(tab)
    assert "disk is full" in tab.problem
    assert (tab.incident.hospitals[0].beds, reloaded(tab).incident) == (70, CRASH)
    LAUNCH.workspace._db.execute("PRAGMA max_page_count = 10000")
    other.do(set_beds, SECOND, 80)
    tab.catch_up()
    assert (tab.problem, beds(tab), len(reloaded(tab).incident.notes)) == (None, [70, 80], 30_000)


def test_work_on_an_incident_that_another_tab_deleted_brings_it_back(tab):
    LAUNCH.workspace.set_deleted(tab.document, True)
    tab.do(set_beds, FIRST, 70)
    assert beds(tab)[0] == 70


def test_the_oldest_steps_make_room(tab):
    for count in range(100, 100 + MOST_STEPS + 2):
        tab.do(set_beds, FIRST, count)
    while tab.undoable():
        undo(tab)
    assert beds(tab)[0] == 101


def test_drawing_cannot_write(tab):
    with only_looking(), pytest.raises(RuntimeError):
        tab.do(set_beds, FIRST, 70)


def test_drawing_cannot_undo(tab):
    tab.do(set_beds, FIRST, 70)
    with only_looking(), pytest.raises(RuntimeError):
        undo(tab)


@pytest.mark.parametrize("later", [(80, 70), (CRASH.hospitals[0].beds,)])
def test_a_value_that_another_tab_changed_and_changed_back_is_undone_in_order(tab, later):
    other = reloaded(tab)
    tab.do(set_beds, FIRST, 70)
    for count in later:
        other.do(set_beds, FIRST, count)
    for expected in reversed([CRASH.hospitals[0].beds, 70, *later[:-1]]):
        undo(tab)
        assert beds(tab)[0] == expected


def test_undo_gives_no_two_logs_one_name(tab):
    tab.do(add_logs, [Log(name="A")])
    other = reloaded(tab)
    tab.do(delete_record, LOGS, *tab.work.all(LOGS))
    other.do(add_logs, [Log(name="A", in_order=True)])
    other.do(delete_record, LOGS, *other.work.all(LOGS))
    tab.catch_up()
    assert not tab.undoable().is_own


@contextmanager
def no_writing():
    LAUNCH.workspace._db.execute("PRAGMA query_only = ON")
    yield
    LAUNCH.workspace._db.execute("PRAGMA query_only = OFF")


def test_an_unsaved_change_never_hits_the_log_that_took_its_id(tab):
    other = reloaded(tab)
    with no_writing():
        tab.do(add_logs, [Log(name="Mine")])
        tab.do(delete_record, LOGS, *tab.work.all(LOGS))
    other.do(add_logs, [Log(name="Theirs")])
    tab.do(set_beds, FIRST, 70)
    assert [log.name for log in tab.work.exercise.logs] == ["Theirs", "Mine"]
    assert "A change was not saved (“Mine” deleted)" in tab.news


def test_undoing_the_last_unsaved_change_shows_what_is_stored(tab):
    other = reloaded(tab)
    with no_writing():
        tab.do(set_beds, FIRST, 70)
    other.do(set_beds, SECOND, 80)
    with no_writing():
        undo(tab)
    tab.catch_up()
    assert tab.work == other.work


def test_a_double_click_takes_back_one_unsaved_change(tab):
    with no_writing():
        tab.do(set_beds, FIRST, 70)
        tab.do(set_beds, FIRST, 71)
        clicked = tab.undoable().step
        tab.undo(clicked)
        with pytest.raises(core.InputError, match="Nothing was undone"):
            tab.undo(clicked)
    assert tab.incident.hospitals[0].beds == 70


def test_a_log_that_is_added_after_an_unsaved_reset_keeps_its_id(tab):
    tab.do(set_beds, FIRST, 70)
    tab = reloaded(tab)
    with no_writing():
        tab.reset()
        tab.do(add_logs, [Log(name="A")])
        tab.do(rename_record, LOGS, *tab.work.all(LOGS), "B")
    tab.catch_up()
    assert reloaded(tab).work.exercise == (CRASH, (Log(name="B"),))
