import pytest

import core
from core import InputError
from core.editing.assumption_actions import (
    answer_rows,
    answer_times,
    answer_travel,
    use_listed_ambulances,
)
from core.editing.event_actions import add_events, remove_event
from core.editing.place_actions import add_place, move_place
from core.editing.work import LOGS, StoredWork
from core.model.edits import change_row
from core.model.log import Log

CRASH = core.load("crash")


@pytest.fixture
def work():
    """The log adds two ambulances and two drives to the incident."""
    rows = [
        {"patient": "1", "hospital": "MST", "vehicle": "X1", "depart_min": 5.0, "arrive_min": 30.0},
        {"patient": "2", "hospital": "ALM", "vehicle": "X2", "depart_min": 9.0, "arrive_min": 20.0},
    ]
    log = Log.from_dict({"name": "Blue", "rows": [row | {"line": 1} for row in rows]})
    return StoredWork(CRASH.replace(vehicles=[], travel=[])).adding(LOGS, log)


def test_a_capacity_leaves_out_what_the_logs_add(work):
    answered = answer_rows(work, "hospitals", {"ALM": {"t1_per_hour": 2}}, "capacity_unknown")
    expected = change_row(work.incident, "hospitals", "ALM", t1_per_hour=2)
    assert answered.state == work.with_incident(expected)


def test_an_answer_about_a_vehicle_that_only_the_log_names_stores_that_one(work):
    answered = answer_rows(work, "vehicles", {"X2": {}}, "vehicle_times_unknown").state.incident
    # It left at minute 9, after 2 minutes of loading.
    assert [(one.id, one.ready_min, one.assumed) for one in answered.vehicles] == [
        ("X2", 7, ("not_in_handbook",))
    ]
    assert answered.travel == ()


def test_a_drive_is_stored_alone(work):
    station = CRASH.stations[0].id
    answered = answer_travel(work, "ambulance_min", {(station, "MST"): 22.5}).state.incident
    assert [(leg.destination, leg.ambulance_min) for leg in answered.travel] == [("MST", 22.5)]
    assert answered.vehicles == ()


def test_planning_with_the_listed_ambulances_keeps_those_of_the_log(work):
    answered = use_listed_ambulances(work).state.incident
    assert [vehicle.id for vehicle in answered.vehicles] == ["X1", "X2"]
    assert (answered.settings.unlimited_ambulances, answered.travel) == (False, ())


def test_an_event_is_removed_by_its_value_wherever_it_stands():
    work = StoredWork(CRASH.replace(events=[]))
    for name in ("ALM", "MST"):
        done = add_events(work, [{"at_min": 30, "hospital": name, "set": {"available": False}}])
        work = done.state
    first, second = work.incident.events
    work, description, _ = remove_event(work, first)
    assert description == "event for ZGT Almelo at 10:30 removed"
    with pytest.raises(InputError, match="no longer there"):
        remove_event(work, first)
    assert work.incident.events == (second,)


def test_a_second_place_in_a_town_gets_a_number_and_a_place_that_is_gone_cannot_move():
    work = StoredWork(CRASH)
    for _ in range(2):
        work = add_place(work, "hospitals", "Hospital Goor", (52.2, 6.6)).state
    names = [hospital.name for hospital in work.incident.hospitals[-2:]]
    assert names == ["Hospital Goor", "Hospital Goor (2)"]
    with pytest.raises(InputError, match="there is no hospital"):
        move_place(work, "hospitals", "gone", (52.2, 6.6))


@pytest.mark.parametrize("minutes", [2, 7])
def test_an_answer_confirms_the_times_whether_or_not_they_change(minutes):
    assumed = StoredWork(CRASH.assuming("times_assumed"))
    answered = answer_times(assumed, {"load_min": minutes}).state.incident
    assert (answered.settings.load_min, answered.assumed) == (minutes, ())
