"""One ambulance and a hospital 10 minutes away bring a patient at minutes 10, 30, 50, 70, 90.

A new one is at the scene after 15 minutes, and brings them at minutes 25, 45, 65 and 85.
"""

from collections import Counter
from threading import Event

import pytest

from core import InputError
from core.what_if import in_time
from core.what_if.casualties import resized, urgent
from core.what_if.in_time import Shortage
from core.what_if.sizing import find_size
from tests.core.what_if.posts import with_post
from tests.incidents import incident, plan, random_incident

ONE = [{"id": "V"}]
LEVEL1 = {"triage": "T1", "needs_level1": True}


def shares(sizing):
    return {point.size: point.share for point in sizing.curve}


@pytest.mark.parametrize(("target", "answer"), [(0.4, 1), (0.5, 2), (9 / 12, 2), (0.9, 3), (1, 3)])
def test_each_new_ambulance_brings_four_t1s_in_time(target, answer):
    sizing = find_size(with_post(incident([{"id": "H"}], ["T1"] * 12, ONE)), "ambulances", target)
    assert (sizing.answer, sizing.today) == (answer, 1)
    assert shares(sizing) == {n: min(12, 5 * n, 1 + 4 * n) / 12 for n in shares(sizing)}
    assert {1, answer - 1, answer} <= shares(sizing).keys()


def test_unlimited_ambulances_are_counted_from_none():
    sizing = find_size(with_post(incident([{"id": "H"}], ["T1"] * 12)), "ambulances", 1)
    assert (sizing.answer, sizing.today) == (3, None)


def test_a_helicopter_may_be_enough():
    helicopter = [{"id": "L", "kind": "helicopter"}, *ONE]
    assert find_size(incident([{"id": "H"}], ["T1"], helicopter), "ambulances", 1).answer == 0


@pytest.mark.parametrize(
    ("hospital", "patients", "short"),
    [
        ({"level": 1, "t1_per_hour": 1}, [LEVEL1] * 3, Shortage("level1_room", 1)),
        ({"t1_beds": 1}, ["T1"] * 3, Shortage("t1_room", 2)),
        ({"beds": 2}, ["T2"] * 3, Shortage("room", 1)),
        ({"minutes": 91}, ["T1", "T2"], Shortage("reach", 1)),
    ],
)
def test_where_no_fleet_is_enough_it_names_what_is_short(hospital, patients, short):
    sizing = find_size(incident([{"id": "H", **hospital}], patients, ONE), "ambulances", 1)
    assert (sizing.answer, sizing.shortages) == (None, (short,))


@pytest.mark.parametrize(("target", "answer"), [(0.8, 6), (0.5, 10)])
def test_the_most_casualties_for_one_ambulance(target, answer):
    sizing = find_size(incident([{"id": "H"}], ["T1"] * 3, ONE), "casualties", target)
    assert sizing.answer == answer
    assert sizing.shortages == (Shortage("ambulances", answer + 1 - 5),)


def test_the_most_casualties_for_nine_beds():
    sizing = find_size(incident([{"id": "H", "beds": 9}], ["T2"] * 30), "casualties", 0.9)
    assert (sizing.answer, sizing.shortages) == (10, (Shortage("room", 2),))


def test_an_own_deadline_counts():
    """The first ambulance brings two by minute 30, and each new one brings one."""
    patients = [{"triage": "T2", "deadline_min": 30}] * 10
    given = with_post(incident([{"id": "H"}], patients, ONE))
    assert find_size(given, "ambulances", 1).answer == 9


@pytest.mark.parametrize(("find", "answer"), [("casualties", 20), ("ambulances", 1)])
def test_the_search_goes_on_when_a_second_look_reaches_the_target(monkeypatch, find, answer):
    given = incident([{"id": "H", "beds": 20, "minutes": 1}], ["T2"] * 12, ONE)
    given = given.replace(vehicles=[given.vehicles[0].replace(id=f"V{n}") for n in range(12)])
    search = in_time.most_in_time

    def weak_at_first(varied, steps_each, *rest):
        at_the_edge = len(varied.patients) == 18 or len(varied.vehicles) == 3
        if at_the_edge and steps_each == in_time.QUICK:
            return in_time.carried_over(varied, plan())
        return search(varied, steps_each, *rest)

    monkeypatch.setattr(in_time, "most_in_time", weak_at_first)
    assert find_size(given, find, 1).answer == answer


def test_a_stop_gives_no_answer():
    stop = Event()
    given = incident([{"id": "H"}], ["T1"] * 12, ONE)
    sizing = find_size(given, "ambulances", 1, stop, lambda done: done[0] == 2 and stop.set())
    assert (sizing.stopped, sizing.answer, len(sizing.curve)) == (True, None, 2)


@pytest.mark.parametrize("target", [0, 90, float("nan")])
def test_a_target_is_a_share(target):
    with pytest.raises(InputError, match="must be a share"):
        find_size(incident([{"id": "H"}], ["T1"]), "ambulances", target)


def test_resizing_keeps_the_mix_and_leaves_the_others():
    given = incident([{"id": "H"}], ["T1", "T2", "T2", "T2", "T3"])
    assert Counter(p.triage for p in resized(given, 12).patients) == {"T1": 3, "T2": 9, "T3": 1}


@pytest.mark.parametrize("seed", range(10))
def test_a_larger_incident_holds_a_smaller_one(seed):
    given = random_incident(seed)
    smaller, larger = (urgent(resized(given, count)) for count in (1 + seed, 3 + 2 * seed))
    assert (len(smaller), len(larger)) == (1 + seed, 3 + 2 * seed)
    assert set(smaller) < set(larger)


@pytest.mark.parametrize("seed", range(4))
def test_more_ambulances_never_do_worse(seed):
    curve = list(shares(find_size(random_incident(seed), "ambulances", 0.8)).values())
    assert curve == sorted(curve)
