import pytest

import core
from tests.incidents import incident, plan

FLYER = {"id": "L", "kind": "helicopter"}


@pytest.mark.parametrize(
    ("hospital", "fleet", "reason"),
    [
        ({"available": False}, [], "No level 1 hospital is open"),
        ({"t1_beds": 0}, [], "No level 1 hospital has a bed"),
        ({}, [{"id": "V", "available": False}], "No vehicle is available"),
        ({}, [{"id": "V", "only_to": ["other"]}], "No available vehicle may go"),
        ({"helicopters_per_hour": 0}, [FLYER, {"id": "V", "available": False}], "No available"),
        ({"min_patients": 2}, [], "Each suitable hospital with a bed opens only for a minimum"),
        ({}, [], "The plan has no trip"),
    ],
)
def test_why_a_patient_who_needs_level_1_is_left(hospital, fleet, reason):
    hospitals = [{"id": "H", "level": 1, **hospital}, {"id": "other"}]
    given = incident(hospitals, [{"triage": "T1", "needs_level1": True}], fleet)
    (left,) = core.score(given, plan()).left
    assert left.reason.startswith(reason)


def test_a_t2_does_not_use_up_a_t1_bed():
    given = incident([{"id": "H", "t1_beds": 1}], ["T2", "T1", "T1"])
    assert core.score(given, plan(("1", "H"))).left[0].reason.startswith("The plan has no trip")
    assert core.score(given, plan(("2", "H"))).left[1].reason == "No hospital has a bed"
