import json

import pytest

import core
from core.formats.plans import plan_from_json
from tests.incidents import CASES, random_incident, random_plan


@pytest.mark.parametrize("case", ["queue", "breaches"])
def test_worked_cases(case):
    outcome = core.score(
        core.load(CASES / f"{case}.json"), core.load_plan(CASES / f"{case}.plan.csv")
    )
    got, expected = outcome.to_dict(), json.loads((CASES / f"{case}.expected.json").read_text())
    for trip, wanted in zip(got["trips"], expected["trips"], strict=True):
        assert trip == pytest.approx(wanted, abs=1e-6)
    assert sorted({breach.rule for breach in outcome.breaches}) == expected["breach_rules"]
    assert {k: got["kpis"][k] for k in expected["kpis"]} == pytest.approx(
        expected["kpis"], abs=1e-6
    )


def test_further_kpis_of_the_queue_case():
    outcome = core.score(core.load(CASES / "queue.json"), core.load_plan(CASES / "queue.plan.csv"))
    kpis, t2 = outcome.kpis, outcome.kpis.by_class["T2"]
    assert kpis.arrival_sum_min == 12 + 20 + 34 + 39 + 65 + 81
    assert (kpis.trips, kpis.vehicles_used, kpis.vehicles_used_twice) == (6, 3, 2)
    assert kpis.helicopter_trips == 1
    assert kpis.staying == {"T3": 1, "dead": 1}
    assert t2.mean_wait_min == pytest.approx((0 + 55 + 39) / 3)
    assert t2.mean_delay_min == pytest.approx((34 + 89 + 120) / 3)
    assert (t2.last_departure_min, t2.last_arrival_min) == (56, 81)
    # Four reach "near" between minutes 12 and 65, against two an hour.
    assert outcome.loads["near"].peak_load == 2
    assert outcome.loads["near"].busiest_hour == {"T1": 2, "T2": 2}


@pytest.mark.parametrize("seed", range(60))
def test_scoring_the_output_gives_the_same_output(seed):
    given = random_incident(seed)
    first = core.score(given, random_plan(given, seed)).to_dict()
    again = core.score(given, plan_from_json(json.loads(json.dumps(first)))).to_dict()
    assert again == first
