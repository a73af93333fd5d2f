"""One outcome, worked out by hand.

Patient  Class        Ready  Leaves  Arrives  Care
1        T1, level 1  0      0       10       10
2        T1           4      4       14       70   (one T1 an hour)
3        T2           2      2       22       22
4        T2           0      30      50       50   (held)
5        T2           left behind; 6 is a T3, who stays
"""

from dataclasses import asdict

import pytest

import core
from core.referee import scene_of
from core.referee.second_look import mean_stages, minutes_to_care, truly_tagged
from core.referee.series import care_minutes, load_over_time, room_ahead
from tests.incidents import incident, plan

GIVEN = incident(
    [
        {"id": "A", "level": 1, "t1_per_hour": 1, "total_per_hour": 4},
        {"id": "B", "minutes": 20, "beds": 4},
    ],
    [
        {"triage": "T1", "needs_level1": True},
        {"triage": "T1", "ready_min": 4},
        {"triage": "T2", "ready_min": 2},
        "T2",
        "T2",
        "T3",
    ],
)
HELD = {"patient": "4", "hospital": "B", "depart_min": 30}
OUTCOME = core.score(GIVEN, plan(("1", "A"), ("2", "A"), ("3", "B"), HELD))


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        # Due, placed, mean and last arrival, mean wait and delay, last departure and care, in time.
        ("T1", (2, 2, 12, 14, 28, 38, 4, 70, 2)),
        ("T1_level1", (1, 1, 10, 10, 0, 10, 0, 10, 1)),
        ("T1_other", (1, 1, 14, 14, 56, 66, 4, 70, 1)),
        ("T2", (3, 2, 36, 50, 0, 35, 30, 50, 2)),
        ("T3", (0, 0, None, None, None, None, None, None, 0)),
    ],
)
def test_each_class(name, figures):
    assert tuple(asdict(OUTCOME.kpis.by_class[name]).values()) == figures


def test_the_totals():
    kpis = OUTCOME.kpis
    assert (kpis.placed, kpis.unplaced, kpis.staying) == (4, 1, {"T3": 1})
    assert (kpis.arrival_sum_min, kpis.mean_wait_min, kpis.peak_load) == (96, 14, 2)
    assert (kpis.vehicles_used, kpis.vehicles_used_twice, kpis.helicopter_trips) == (4, 0, 0)


def test_each_hospitals_load():
    first, second = OUTCOME.loads["A"], OUTCOME.loads["B"]
    assert (first.sent, first.longest_wait_min, second.peak_load) == ({"T1": 2}, 56, 0.5)
    loads = load_over_time(scene_of(GIVEN), OUTCOME, [5, 10, 14, 70, 74])
    assert loads == {"A": [0, 1, 2, 1, 0], "B": [0, 0, 0, 0.5, 0.5]}


def test_the_minutes_of_one_class():
    assert care_minutes(OUTCOME, "T2") == [22, 50]
    assert mean_stages(GIVEN, OUTCOME, "T2") == [1, 15, 20, 0]
    assert minutes_to_care(GIVEN, OUTCOME, "T1") == 80
    assert minutes_to_care(GIVEN, OUTCOME) == 80 + 22 + 50 + 360


@pytest.mark.parametrize(("now", "room"), [(0, (2, 0)), (10, (3, 0)), (70, (4, 1))])
def test_the_room_in_the_coming_hour(now, room):
    assert room_ahead(scene_of(GIVEN), OUTCOME.trips[:2], "A", now) == room


def test_a_true_tag_replaces_only_that_patients_tag_and_retriage():
    events = [{"at_min": 9, "patient": name, "set": {"triage": "T3"}} for name in "12"]
    given = incident([{"id": "A"}], [{"triage": "T2", "true_triage": "T1"}, "T2"], events=events)
    truly = truly_tagged(given)
    assert [patient.triage for patient in truly.patients] == ["T1", "T2"]
    assert [patient.triage for patient in scene_of(truly).patients.values()] == ["T1", "T3"]
