import pytest

import core
from benchmarks.soundness import with_format_2
from core.algorithms.best.bound.dive import Dive, for_diving
from core.algorithms.best.bound.lagrangian import Pricer
from core.algorithms.best.search.arrays import layout_of
from core.algorithms.best.search.plans import plan_of, routes_of
from core.algorithms.request import Request
from core.model import GOALS
from core.referee import scene_of
from tests.incidents import incident, random_incident


def dived(request, step=1):
    x = layout_of(request)
    pricer = Pricer(for_diving(request, x, step, 200, 1000), 0.002)
    list(pricer.descend(iter([part / 20 for part in range(20)]), turns=10))
    return Dive(pricer, x, 0).run(200, lambda: 0.0)


def test_the_near_bed_goes_to_the_patient_who_cannot_wait():
    hospitals = [{"id": "near", "beds": 1}, {"id": "far", "minutes": 30}]
    patients = ["T1", {"triage": "T2", "deadline_min": 10}]
    given = incident(hospitals, patients, [{"id": "A"}])
    request = Request(scene_of(given), "in_time")
    trips = core.score(given, plan_of(request, dived(request))).trips
    assert [(t.patient, t.hospital, t.care_min) for t in trips] == [
        ("2", "near", 10),
        ("1", "far", 50),
    ]


def test_a_ktw_takes_two_at_once_and_no_t1():
    ktw = {"id": "K", "seats": 2, "carries": ["T2", "T3"]}
    patients = ["T1", "T2", {"triage": "T2", "deadline_min": 100}]
    given = incident([{"id": "H", "minutes": 30}], patients, [ktw])
    request = Request(scene_of(given))
    trips = core.score(given, plan_of(request, dived(request))).trips
    assert {trip.patient: trip.care_min for trip in trips} == {"2": 30, "3": 30}


@pytest.mark.parametrize("goal", GOALS)
def test_nobody_is_carried_twice_or_to_a_hospital_that_does_not_suit(goal):
    carried = 0
    for seed in range(25):
        request = Request(scene_of(with_format_2(random_incident(seed), seed)), goal)
        if request.waiting() and not request.scene.settings.unlimited_ambulances:
            x = dived(request, step=1 + seed % 3)
            stops = list(routes_of(x))
            assert len({p for _, p, _ in stops}) == len(stops), seed
            assert all(x.suits[x.people["need"][p], h] for _, p, h in stops), seed
            carried += len(stops)
    assert carried > 20
