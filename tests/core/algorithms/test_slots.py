import pytest

import core
from benchmarks.soundness import awkward_incident, with_format_2
from core.algorithms.best.bound.slots import best_matching
from core.algorithms.best.search.arrays import layout_of
from core.algorithms.best.search.plans import plan_of
from core.algorithms.request import Request
from core.referee import scene_of
from tests.core.algorithms.every_plan import every_outcome
from tests.incidents import incident


def test_a_free_bed_is_kept_for_the_t1_who_comes_just_later():
    hospital = {"id": "H", "beds": 1, "discharges_per_hour": 2}
    given = incident([hospital], ["T2", "T2", {"triage": "T1", "ready_min": 5}])
    request = Request(scene_of(given), "time")
    found = best_matching(request, layout_of(request), 1000, 60)
    # Beds are free at minutes 0, 30 and 60. The T1 weighs 8 and arrives at 15.
    assert found.most == pytest.approx(1000 * 10 - (8 * 15 + 30 + 60))
    trips = core.score(given, plan_of(request, found.layout)).trips
    assert sorted(trip.care_min for trip in trips) == [15, 30, 60]


def test_no_legal_plan_is_worth_more_than_the_matching():
    compared = 0
    for seed in range(40):
        given = awkward_incident(seed, 3)
        given = with_format_2(given, seed) if seed % 2 else given
        request = Request(scene_of(given))
        x = layout_of(request) if request.waiting() else None
        found = x and best_matching(request, x, 0, 60)
        if found:
            legal = [one for one in every_outcome(given) if not one.breaches]
            top = max(one.kpis.expected_survivors for one in legal)
            assert x.people["uncared"].sum() + found.most >= top - 1e-6, seed
            compared += 1
    assert compared > 20
